"""Settings from any usable record, as cautious as that record makes necessary."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from pidlab.core.loop import Loop
from pidlab.core.notation.formatting import significant
from pidlab.core.pid import PID
from pidlab.core.plant import Plant
from pidlab.identify.fitting import shapes
from pidlab.identify.fitting.fit import checked_input
from pidlab.identify.fitting.plausible import Plausible, plausible
from pidlab.identify.fitting.shapes import Model
from pidlab.identify.record import Record
from pidlab.methods.design import Design
from pidlab.methods.parts.next_test import how_to_repeat
from pidlab.methods.search.target_ms import checked_ms
from pidlab.support.arrays import Floats

_LEAST_EVIDENCE = 20
_USELESS = 30  # times less gain than the likeliest model would allow
_SHAPES = {"foptd": "one lag", "two-lag": "two lags", "integrator": "an integrator"}


@dataclass(frozen=True, eq=False)
class Recommendation:
    """A PI that keeps the target Ms on every model that the record allows.

    Attributes
    ----------
    design : Design or None
        None if the record says too little, or the plant is plainly not linear.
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
    found = plausible(record, model)
    models = [replace(x, delay=max(x.delay, found.least_delay)) for x in found.models]
    best, design = found.models[0], None
    if not (advice := _refusal(record, found)):
        design = _safe_for_all(models, ms)
        slower = _pi(_safe_for_all(models[:1], ms)).kc / _pi(design).kc
        advice = _advice(record, found, slower)
        if slower > _USELESS:
            design, advice = None, f"The record says too little. {advice}"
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
        warnings=(*record.warnings, *_doubts(found)),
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


def _refusal(record: Record, found: Plausible) -> str:
    if found.gain_ratio < -0.2:
        return (
            "The plant is plainly not linear: some steps move the output one way, and some the "
            "other. Crop the record to the range in which the loop is to work."
        )
    signs = {np.sign(model.gain) for model in found.models}
    if found.evidence < _LEAST_EVIDENCE or len(signs) > 1:
        return (
            "The record says too little: the output might move like this with no input at all. "
            f"Check the columns. {how_to_repeat(record, 3)}"
        )
    return ""


def _advice(record: Record, found: Plausible, slower: float) -> str:
    """`slower` is the gain for the likeliest model alone, over that for all."""
    best, dt = found.models[0], found.rows.dt
    price = f"Doubt about the model costs {100 * (1 - 1 / slower):.0f} % of the likeliest one's Kc."
    if best.delay < found.least_delay > dt:
        price, slower = "The dead time is lost in the noise, so a cautious one was used.", math.inf
    held = found.rows.t[-1] - found.rows.t[np.flatnonzero(found.rows.jumps)[0]]
    if best.delay < dt == found.least_delay and len(best.lags) + best.shape.ramps < 2:
        return f"The gain is limited by the sample time, {significant(dt)} s. Sample faster."
    if found.gain_ratio < 0.75:
        return "A crop to the range in which the loop is to work would help most."
    if best.shape.ramps:
        return "The output never levels off here. If in truth it does, record for longer."
    is_short = held < best.delay + 2 * best.lags[0].real
    if slower < 1.15 and not is_short:
        return "The record pins the model down well."
    if found.other_shape and (words := _SHAPES.get(found.other_shape.shape.kind)):
        return f"{price} Another shape would help most: try {words}."
    if found.other_shape and found.other_shape.shape == shapes.RINGING:
        return f"{price} The plant is more than lags, so a better test would not change that."
    if is_short:
        return f"{price} A longer record would help most: this one ends before the output settles."
    return f"{price} {how_to_repeat(record, 2)}"


def _pi(design: Design) -> PID:
    assert isinstance(design.controller, PID)
    return design.controller


def _doubts(found: Plausible) -> Iterator[str]:
    if -0.2 <= found.gain_ratio < 0.75:
        yield (
            f"The plant is not quite linear: some steps get {100 * max(found.gain_ratio, 0):.0f} % "
            "of the answer that others get. The settings allow for the stronger answer."
        )
    if found.other_shape and found.other_shape.shape == shapes.RINGING:
        yield "The plant overshoots or rings, which lags cannot do. The settings allow for it."
    misfit = np.ptp(found.curves[1] - found.curves[0]) / np.ptp(found.rows.y)
    if found.other_shape and found.other_shape.shape == shapes.WITH_ZERO and misfit > 0.08:
        yield "A tail, a bump or a drift bends the response. The settings allow for it."
