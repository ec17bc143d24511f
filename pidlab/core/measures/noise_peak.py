"""How strongly a controller passes on its sensor's noise."""

import math

import numpy as np

from pidlab.core.loop import Loop
from pidlab.core.pid import as_rational, noise_gain

_LOUD = 50  # times the controller's gain at the crossover; N = 10 gives about 10


def noise_peak(loop: Loop) -> float:
    """|C(∞)|; or if a filter takes that to zero, the most that |C| has beyond the loop's reach."""
    if gain := noise_gain(loop.controller):
        return gain
    return float(_gains(loop, _reach(loop) * np.geomspace(1, 1e4, 200)).max())


def is_loud(loop: Loop) -> bool:
    """Whether noise is amplified far more than the loop's work calls for."""
    return noise_peak(loop) > _LOUD * float(_gains(loop, np.array([_reach(loop)]))[0])


def _reach(loop: Loop) -> float:
    found = (loop.gain_crossover, loop.ms_frequency, 1.0)
    return next(omega for omega in found if 0 < omega < math.inf)


def _gains(loop: Loop, omega: np.ndarray) -> np.ndarray:
    law = as_rational(loop.controller)
    return np.asarray(np.abs(np.polyval(law.num, 1j * omega) / np.polyval(law.den, 1j * omega)))
