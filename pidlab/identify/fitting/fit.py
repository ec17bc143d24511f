"""Fit a model to a record, and measure how far it is out."""

import math
from dataclasses import dataclass, field

import numpy as np

from pidlab.core.notation.formatting import latex_number
from pidlab.core.plant import Plant, brief
from pidlab.identify.fitting.doubts import doubts
from pidlab.identify.fitting.held_input import HeldInput
from pidlab.identify.fitting.least_squares import MODELS, Solution, solve
from pidlab.identify.record import Record
from pidlab.identify.reduction.lags import LagModel
from pidlab.support.arrays import Floats, read_only
from pidlab.support.errors import PidlabError

HORIZONS = {1: 10.0, 2: 14.0}  # in lags, for one lag and for two: twice the time to settle


@dataclass(frozen=True, eq=False, repr=False)
class Fit:
    """y ≈ offset + gain·exp(−delay·s)/Π(lag·s + 1) applied to u − input_before.

    Attributes
    ----------
    record : Record
    model : str
    gain, delay, offset : float
        An integrator's gain is its slope.
    lags : tuple of float
        The largest first; none for an integrator.
    fitted : ndarray
        The model's output at the record's times.
    r : float
        The relative error of Bożek and Trybus: ∫|y − fitted| / ∫|y − offset| from the first step
        on, over at most 10 lags, or 14 for a model with two.
    warnings : tuple of str
        The record's own, and those of the fit.
    """

    record: Record
    model: str
    gain: float
    lags: tuple[float, ...]
    delay: float
    offset: float
    fitted: Floats = field(repr=False)
    r: float
    warnings: tuple[str, ...]

    @property
    def plant(self) -> Plant:
        """The fitted model."""
        return LagModel(self.gain, self.lags, self.delay, 0 if self.lags else 1).to_plant()

    @property
    def rms(self) -> float:
        """The root mean square of the residual, over all rows."""
        return float(np.sqrt(np.mean((self.record.y - self.fitted) ** 2)))

    def __repr__(self) -> str:
        return f"<fit: {brief(self.plant)}, rms {self.rms:.3g}, r {self.r:.3g}>"

    def _repr_latex_(self) -> str:
        return rf"{self.plant._repr_latex_()[:-1]},\quad r = {latex_number(self.r)}$"


def fit(record: Record, model: str = "foptd") -> Fit:
    """Fit a model to the recorded input and output by least squares, with the offset free.

    Parameters
    ----------
    record : Record
        Starting at rest.
    model : {"foptd", "soptd", "two-lag", "integrator"}
        One lag, a double lag, two lags or an integrator, each with a dead time.
    """
    held = checked_input(record, model)
    found = solve(record, held, model)
    if not found.gain:
        raise PidlabError("The output does not answer the input at all. Check the columns.")
    # A noisy input changes at every row; the test begins at its first real step.
    step = float(held.times[np.argmax(np.abs(held.jumps) >= 0.2 * np.abs(held.jumps).max())])
    warnings = (*record.warnings, *doubts(record, held, found, step))
    r = _relative_error(record, found, step)
    return Fit(
        record,
        model,
        gain=found.gain,
        lags=found.lags,
        delay=found.delay,
        offset=found.offset,
        fitted=read_only(found.fitted),
        r=r,
        warnings=warnings,
    )


def checked_input(record: Record, model: str) -> HeldInput:
    """Refuse what no model can be fitted to."""
    if not isinstance(record, Record):
        raise PidlabError(
            f"Expected a Record, from read_record or Record(t, u, y), not {type(record).__name__}."
        )
    if model not in MODELS:
        raise PidlabError(f"model must be one of {', '.join(MODELS)}, not {model!r}.")
    held = HeldInput(record)
    if not held.times.size or (record.t > held.times[0]).sum() < 4:
        cause = "The input has no step with rows after it in this part of the record."
        raise PidlabError(" ".join([cause, *record.warnings]))
    if not np.ptp(record.y):
        raise PidlabError("The output never changes in this part of the record.")
    return held


def _relative_error(record: Record, found: Solution, step: float) -> float:
    horizon = math.inf
    if found.lags:
        lag = float(np.mean(found.lags))
        # A dead time far longer than the lag must not leave the response out of the window.
        response = found.delay + max(HORIZONS[len(found.lags)] / 2 * lag, 5 * record.sample_time)
        horizon = max(HORIZONS[len(found.lags)] * lag, response)
    rows = (record.t >= step) & (record.t <= step + horizon)
    t, y = record.t[rows], record.y[rows]
    area = np.trapezoid(np.abs(y - found.offset), t)
    return float(np.trapezoid(np.abs(y - found.fitted[rows]), t) / area) if area else 1.0
