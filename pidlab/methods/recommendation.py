"""Settings from any usable record, as cautious as that record makes necessary."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from pidlab.core.loop import Loop
from pidlab.core.pid import PID
from pidlab.core.plant import Plant
from pidlab.identify.checks import gaps
from pidlab.identify.checks.usable import usable
from pidlab.identify.fitting.fit import checked_input
from pidlab.identify.fitting.plausible import plausible
from pidlab.identify.fitting.shapes import Model
from pidlab.identify.record import Record
from pidlab.methods.design import Design
from pidlab.methods.parts import record_advice
from pidlab.methods.search.target_ms import checked_ms
from pidlab.support.arrays import Floats
from pidlab.support.errors import PidlabError

_USELESS = 30  # times less gain than the likeliest model would allow


@dataclass(frozen=True, eq=False)
class Recommendation:
    """A PI that keeps the target Ms on every model that the record allows.

    Attributes
    ----------
    design : Design or None
        None if the record says too little, or has a fault that no caution can allow for.
    advice : str
        Why there is no design; or else how sure it is, and what would help most.
    model, gain, lags, delay, offset
        The likeliest model, as in a `Fit`. An integrator may have a lag.
    plants : tuple of Plant
        The models that were tuned for, the likeliest first. No dead time is under one sample.
    t, fitted : ndarray
        Evenly spaced times, and a row with each model's output.
    warnings : tuple of str
        The record's own, and any about the plant.
    """

    design: Design | None
    advice: str
    model: str
    gain: float
    lags: tuple[float, ...]
    delay: float
    offset: float
    plants: tuple[Plant, ...] = field(repr=False)
    t: Floats = field(repr=False)
    fitted: Floats = field(repr=False)
    warnings: tuple[str, ...]

    def __str__(self) -> str:
        settings = [str(self.design.controller)] if self.design else []
        return "\n".join([*settings, self.advice, *self.warnings])


def recommend(record: Record, ms: float = 1.6, model: str | None = None) -> Recommendation:
    """Find the models that a record allows, and raise SIMC's τc until all of them keep `ms`.

    Parameters
    ----------
    record : Record
        Any test in which the input moves. It need not start at rest.
    ms : float
        The largest Ms allowed.
    model : {"foptd", "soptd", "two-lag", "integrator"}, optional
        The shape. By default, the simplest that fits.
    """
    ms = checked_ms(ms)
    checked_input(record, model or "foptd")
    part = usable(record)
    found = plausible(part.record, model, has_exact_input=not part.cycle)
    least = max(found.least_delay, found.hidden_delay, part.cycle / 2)
    models = [replace(x, delay=max(x.delay, least)) for x in found.models]
    warnings = [*record.warnings, *gaps.longest(record.t), *filter(None, [part.warning])]
    best, design = found.models[0], None
    if not (advice := part.refusal or record_advice.refusal(record, found)):
        try:
            design = _safe_for_all(models, ms)
            slower = _pi(_safe_for_all(models[:1], ms)).kc / _pi(design).kc
        except PidlabError:  # the models lie too far apart even to compute with
            slower = math.inf
        is_in_doubt = bool(warnings) or any(record_advice.doubts(found, has_settings=True))
        advice = record_advice.advice(part.record, found, slower, is_in_doubt=is_in_doubt)
        if slower > _USELESS:
            design, advice = None, f"The record says too little. {advice}"
    if not part.refusal and not gaps.hides_a_step(record):  # those would explain any misfit
        warnings += record_advice.doubts(found, has_settings=bool(design))
    return Recommendation(
        design,
        advice,
        model=best.shape.kind,
        gain=best.gain,
        lags=tuple(lag.real for lag in best.lags),
        delay=best.delay,
        offset=found.offset,
        plants=tuple(x.plant for x in models),
        t=found.rows.t,
        fitted=found.curves,
        warnings=tuple(dict.fromkeys(warnings)),
    )


def _safe_for_all(models: Sequence[Model], ms: float) -> Design:
    """If some of the models are nearly ramps, Ti must not stop at the likeliest one's lag."""
    choices = [True] if models[0].shape.ramps else [False, True]
    designs = [_slowed(models, ms, as_ramp=as_ramp) for as_ramp in choices]
    return max(designs, key=lambda design: abs(_pi(design).kc) / _pi(design).ti)


def _slowed(models: Sequence[Model], ms: float, *, as_ramp: bool) -> Design:
    best, plants = models[0], [model.plant for model in models]
    slow, fast = [*(lag.real for lag in best.lags), 0.0, 0.0][:2]
    # The half rule. For a ramp, all that counts is its slope.
    lag, delay = slow + fast / 2, best.delay + (slow if best.shape.ramps else fast / 2)
    lag = max(lag, delay / 4)  # or a nearly pure delay would get next to no proportional action
    slope = best.gain if best.shape.ramps else best.gain / lag
    lag = math.inf if as_ramp else lag

    def pi(time: float) -> PID:
        """`time` is τc + θ. SIMC's Ti is 4 of those; 3 rejects loads better at the same Ms."""
        return PID(1 / (slope * time), min(lag, max(3, 1 / (ms - 1) ** 2) * time))

    def is_safe(time: float) -> bool:
        return all(Loop(plant, pi(time)).ms <= ms for plant in plants)

    high = delay / 2
    for _ in range(100):
        if is_safe(high):
            break
        high *= 1.5
    low = high / 1.5
    for _ in range(7):
        middle = math.sqrt(low * high)
        low, high = (low, middle) if is_safe(middle) else (middle, high)
    return Design("Recommended PI", pi(high), {"tau_c": high - delay})


def _pi(design: Design) -> PID:
    assert isinstance(design.controller, PID)
    return design.controller
