"""Turn a method's knob until the loop has a wanted Ms."""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np

from pidlab.core.controller import Controller
from pidlab.core.loop import Loop
from pidlab.core.pid import PID
from pidlab.core.plant import Plant, time_scales
from pidlab.methods.design import Design
from pidlab.support.causes import Cause
from pidlab.support.errors import PidlabError, number
from pidlab.support.solver import find_minimum, find_root

_TOLERANCE = 1e-6  # on 1/Ms
_SPARSE = 4  # knob values to a decade, where Ms only creeps towards its limit
_FLAT = 3e-5
_SLOWEST = 1e4  # times the plant's longest time: beyond this no Ms changes in its fourth digit
Tuner = Callable[[float], Design]


class OutOfReachError(PidlabError):
    """No design has the wanted Ms. `least` is the lowest target that can be met, or inf."""

    def __init__(self, nothing: str, ms: float, least: float) -> None:
        if least < math.inf:  # rounded up, so that it can be typed in and met
            step = 10.0 ** (math.floor(math.log10(least)) - 3)
            least = round(math.ceil(least * (1 + 3 * _TOLERANCE * least) / step) * step, 3)
        self.least = least
        best = f"the least Ms is {least:g}" if least < math.inf else "none is stable"
        cure = "Raise the target, or choose" if least < math.inf else "Choose"
        cause = Cause.OUT_OF_REACH if least < math.inf else Cause.UNSTABLE_LOOP
        super().__init__(
            f"{nothing} reaches Ms = {ms:g}: {best}. {cure} another method.", cause=cause
        )

    def __reduce__(self) -> tuple[object, ...]:
        return PidlabError, self.args, vars(self)


@lru_cache(maxsize=4096)
def ms_of(plant: Plant, controller: PID | Controller) -> float:
    """Ms, remembered, because a moving target scans the same knob values again and again."""
    return Loop(plant, controller).ms


def check_knob_or_ms(name: str, knob: float | None, ms: float | None, true_plant: object) -> None:
    if knob is not None and ms is not None:
        raise PidlabError(f"Give either {name} or ms, not both: each decides the other.")
    if ms is None and true_plant is not None:
        raise PidlabError("true_plant is where the target ms is measured; give ms as well.")


def checked_ms(ms: float) -> float:
    if number("ms", ms) <= 1:
        raise PidlabError(f"ms must be greater than 1, not {ms:g}; 1.2 to 2 is the usual range.")
    return float(ms)


def scan(low: float, high: float) -> list[float]:
    """Knob values to try, fastest first."""
    return list(np.geomspace(low, high, max(24, int(12 * math.log10(high / low)))).tolist())


def endless_scan(low: float, high: float, plant: Plant) -> list[float]:
    """The same for a time that has no upper limit; the answer usually lies below `high`."""
    slowest = max(_SLOWEST * max(time_scales(plant)), 100 * high)
    beyond = np.geomspace(high, slowest, int(_SPARSE * math.log10(slowest / high)) + 1)
    return [*scan(low, high), *beyond[1:].tolist()]


def fastest(tune: Tuner, knobs: Sequence[float], plant: Plant, ms: float, symbol: str) -> Design:
    """The design at the first knob value, along `knobs`, at which Ms on `plant` is at most `ms`."""
    ms = checked_ms(ms)

    def distance(knob: float) -> float:
        """1/Ms, the distance to −1, is nearly straight in the knob and finite when unstable."""
        try:
            return 1 / ms_of(plant, tune(knob).controller)
        except PidlabError:
            return 0.0

    def spare(knob: float) -> float:
        return distance(knob) - 1 / ms - _TOLERANCE

    first = next((i for i, knob in enumerate(knobs) if spare(knob) >= 0), None)
    if first == 0:
        design = tune(knobs[0])
        return design.noted(
            f"Even the fastest {symbol} already has Ms = "
            f"{ms_of(plant, design.controller):.3g}, which is safer than the target of {ms:.3g}."
        )
    if first is not None:
        return tune(find_root(spare, knobs[first - 1], knobs[first], _TOLERANCE))

    # Ms rises again for slow designs, so the target may be met only between two scanned values.
    before, safest = _farthest(distance, knobs)
    if spare(safest) >= 0:
        return tune(find_root(spare, before, safest, _TOLERANCE))
    least = 1 / distance(safest) if distance(safest) > 1e-4 else math.inf
    raise OutOfReachError(f"No {symbol}", ms, least)


def _farthest(distance: Callable[[float], float], knobs: Sequence[float]) -> tuple[float, float]:
    """The scanned knob before the largest distance from −1, and the knob that gives it."""
    values = [distance(knob) for knob in knobs]
    if not any(values):  # a narrow range may be stable between two of them
        knobs = np.interp(np.arange(0, len(knobs) - 0.9, 0.25), range(len(knobs)), knobs).tolist()
        values = [distance(knob) for knob in knobs]
    peaks = [i for i, value in enumerate(values) if value == max(values[max(i - 1, 0) : i + 2])]
    found = []
    for peak in sorted(peaks, key=lambda i: -values[i])[:3]:
        before, after = knobs[max(peak - 1, 0)], knobs[min(peak + 1, len(knobs) - 1)]
        found.append((before, knobs[peak]))
        around = values[max(peak - 1, 0) : peak + 2]
        if max(around) - min(around) > _FLAT:  # else nothing higher lies between
            found.append((before, find_minimum(lambda knob: -distance(knob), before, after)))
    return max(found, key=lambda pair: distance(pair[1]))
