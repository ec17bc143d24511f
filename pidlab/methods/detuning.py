"""Gain reduction after a disturbed step test: A. Bożek and L. Trybus, "Reduced gain PI/PID
controllers for FOPTD/SOPTD processes under load disturbance".

A load during the test bends the response, and the fit with it. The bend shows in the relative
error r. The gain is lowered until even the worst fit with that r keeps SIMC's gain margin, π.
"""

import math
import warnings
from dataclasses import dataclass
from functools import partial

import numpy as np

from pidlab.core.pid import PID
from pidlab.identify.checks import gaps
from pidlab.identify.checks.usable import usable
from pidlab.identify.fitting.fit import Fit
from pidlab.methods.design import Design
from pidlab.methods.parts.next_test import how_to_repeat
from pidlab.methods.parts.nomograms import Nomogram, nomogram, table
from pidlab.support.errors import PidlabError, non_negative
from pidlab.support.rounding import round_up

__all__ = ["Verdict", "gain_factor", "r_max", "tune"]

_MOST_LARGER = 20  # times the step; past this, a larger one is hardly the cure


@dataclass(frozen=True)
class Verdict:
    """What a step test is good for.

    Attributes
    ----------
    accepted : bool
        Whether r is below `r_max`, on a record without a fault that r cannot show.
    r_max, delay_ratio : float
        The limit, and the delay ÷ lag for which it holds.
    gain_factor : float or None
        κ; None for a rejected test.
    design : Design or None
        SIMC with its gain times κ; None for a rejected test.
    advice : str
        The verdict in words, and what to do next.
    warnings : tuple of str
        Those of the record, the fit and the tuning.
    """

    accepted: bool
    r_max: float
    delay_ratio: float
    gain_factor: float | None
    design: Design | None
    advice: str
    warnings: tuple[str, ...]

    def __str__(self) -> str:
        settings = [str(self.design.controller)] if self.design else []
        return "\n".join([self.advice, *settings, *self.warnings])


def gain_factor(r: float, delay_ratio: float, controller: str = "PI") -> float:
    """Return κ, the factor on SIMC's gain. Outside the table, a warning says what was done.

    Parameters
    ----------
    r : float
        The fit's relative error.
    delay_ratio : float
        Its delay ÷ lag; the table covers 0.02 to 1.
    controller : {"PI", "PID"}
        PI for one lag, PID for a double lag.

    Examples
    --------
    >>> round(gain_factor(r=0.01, delay_ratio=0.32), 1)
    0.7
    """
    curve = _announced(nomogram(delay_ratio, controller))
    if non_negative("r", r) > curve.r_max:
        warnings.warn(
            f"r = {r:g} is above r_max = {curve.r_max:.3g}: reject this test.", stacklevel=2
        )
    return curve.gain_factor(r)


def r_max(delay_ratio: float, controller: str = "PI") -> float:
    """Return the largest r at which a test is accepted.

    Parameters
    ----------
    delay_ratio : float
        The fit's delay ÷ lag; the table covers 0.02 to 1.
    controller : {"PI", "PID"}
        PI for one lag, PID for a double lag.
    """
    return _announced(nomogram(delay_ratio, controller)).r_max


def tune(fit: Fit) -> Verdict:
    """Accept or reject a step test; if it is accepted, tune SIMC with τc = θ and lower its gain.

    One lag gets a PI with Ti = τ. Two get a PID that cancels both, with an ideal derivative.

    Parameters
    ----------
    fit : Fit
        From `identify.fit`.
    """
    if not isinstance(fit, Fit):
        raise PidlabError(f"Expected the result of identify.fit, not {type(fit).__name__}.")
    kind = "PID" if len(fit.lags) == 2 else "PI"
    shortest = table()[kind][0][0]
    delay, notes = fit.delay, []
    lag = sum(fit.lags) / len(fit.lags) if fit.lags else math.inf
    if delay < fit.record.sample_time:
        delay = max(fit.record.sample_time, shortest * lag if fit.lags else 0)
        notes.append(f"So that the gain stays finite, the tuning takes the delay as {delay:.3g} s.")
    ratio = delay / lag if fit.lags else shortest
    if fit.model == "two-lag":
        notes.append("The table is for equal lags; it was read at the mean of these two.")
    if not fit.lags:
        notes.append(
            "The paper does not cover integrators; the table's most cautious row was used."
        )
    curve = nomogram(ratio, kind)
    notes += curve.notes
    found = f"r = {fit.r:.3g} against a limit of {curve.r_max:.3g}"
    verdict = partial(
        Verdict, r_max=curve.r_max, delay_ratio=ratio, warnings=(*fit.warnings, *notes)
    )
    if fault := _fault(fit):
        return verdict(accepted=False, gain_factor=None, design=None, advice=f"Rejected. {fault}")
    if fit.r >= curve.r_max:
        advice = f"Rejected: {found}. {_what_next(fit, fit.r / curve.r_max)}"
        return verdict(accepted=False, gain_factor=None, design=None, advice=advice)
    factor = curve.gain_factor(fit.r)
    design = Design(
        f"Detuned SIMC {kind}",
        simc_settings(fit.gain / factor, fit.lags, delay),
        {"gain_factor": factor},
        tuple(notes),
    )
    advice = f"Accepted: {found}. SIMC's gain is multiplied by {factor:.3g}."
    return verdict(accepted=True, gain_factor=factor, design=design, advice=advice)


def simc_settings(gain: float, lags: tuple[float, ...], delay: float) -> PID:
    """The paper's form of SIMC, (5) and (9b), which never shortens Ti."""
    if not lags:
        return PID(1 / (2 * gain * delay), 8 * delay)
    kc = lags[0] / (2 * gain * delay)
    return PID.from_series(kc, lags[0], lags[1], math.inf) if len(lags) == 2 else PID(kc, lags[0])


def _fault(fit: Fit) -> str:
    """The method takes every row as true, and the input as known at all times."""
    record, part = fit.record, usable(fit.record)
    if part.refusal or part.warning:
        return part.refusal or "The method cannot allow for a dead sensor, or a switching input."
    onset = record.t[np.argmax(record.u != record.input_before)] + fit.delay
    is_hidden = any(start < onset < end - fit.delay / 2 for start, end in gaps.in_output(record))
    if is_hidden or gaps.hides_a_step(record):
        return "A gap in the record hides a step or the start of its answer."
    return ""


def _what_next(fit: Fit, excess: float) -> str:
    # A disturbance's share of the response falls as the step grows; aim well inside the limit.
    larger = round_up(1.5 * excess, (1, 1.5, 2, 3, 5, 10))
    if larger > _MOST_LARGER:
        return "The model is far from the record. Check the warnings and columns, or try another."
    repeat = how_to_repeat(fit.record, larger)
    return f"{repeat} If r does not fall, the model's shape is wrong: try another."


def _announced(curve: Nomogram) -> Nomogram:
    for note in curve.notes:
        warnings.warn(note, stacklevel=3)
    return curve
