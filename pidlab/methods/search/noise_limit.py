"""The other half of a fair contest: how strongly a controller passes on its sensor's noise."""

import math
from collections.abc import Callable

import numpy as np

from pidlab.core.loop import Loop
from pidlab.core.pid import as_rational, noise_gain
from pidlab.core.plant import Plant
from pidlab.methods.design import Design
from pidlab.methods.search.target_ms import ms_of
from pidlab.support.errors import PidlabError
from pidlab.support.solver import find_edge

_FACTORS = np.geomspace(1, 1e4, 49).tolist()
_LOUD = 50  # times the controller's gain at the crossover; N = 10 gives about 10


def noise_peak(loop: Loop) -> float:
    """|C(∞)|; or if a filter takes that to zero, the most that |C| has beyond the loop's reach."""
    if gain := noise_gain(loop.controller):
        return gain
    return float(_gains(loop, _reach(loop) * np.geomspace(1, 1e4, 200)).max())


def is_loud(loop: Loop) -> bool:
    """Whether noise is amplified far more than the loop's work calls for."""
    return noise_peak(loop) > _LOUD * float(_gains(loop, np.array([_reach(loop)]))[0])


def quietened(slowed: Callable[[float], Design], plant: Plant, ms: float, limit: float) -> Design:
    """The fastest design that keeps both limits. `slowed` takes a factor on the knob, from 1 up."""

    def keeps(factor: float) -> bool:
        try:
            controller = slowed(float(factor)).controller
            is_safe = ms_of(plant, controller) <= 1.001 * ms
            return is_safe and noise_peak(Loop(plant, controller)) <= limit
        except PidlabError:
            return False

    first = next((i for i, factor in enumerate(_FACTORS) if keeps(factor)), None)
    if first is None:
        raise PidlabError(f"No setting of its knob keeps both Ms and a noise gain of {limit:.3g}.")
    design = slowed(float(find_edge(keeps, _FACTORS[first], _FACTORS[max(first - 1, 0)], 14)))
    return design.noted("It was slowed down to keep the limit on the noise gain.")


def _reach(loop: Loop) -> float:
    found = (loop.gain_crossover, loop.ms_frequency, 1.0)
    return next(omega for omega in found if 0 < omega < math.inf)


def _gains(loop: Loop, omega: np.ndarray) -> np.ndarray:
    law = as_rational(loop.controller)
    return np.asarray(np.abs(np.polyval(law.num, 1j * omega) / np.polyval(law.den, 1j * omega)))
