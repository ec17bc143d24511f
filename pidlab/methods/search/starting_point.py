"""A sensible controller for any plant: where a panel's sliders start."""

import math
from functools import lru_cache
from itertools import product

import numpy as np

from pidlab.core.frequency.open_loop import OpenLoop
from pidlab.core.loop import Loop
from pidlab.core.pid import PID
from pidlab.core.plant import Plant, PlantLike, as_plant
from pidlab.identify import half_rule
from pidlab.methods import simc
from pidlab.support.errors import PidlabError
from pidlab.support.rounding import rounded

_ROBUST_MS = 1.75


def starting_pid(plant: PlantLike) -> PID:
    """A PI with round settings that stabilises `plant`, or a PID if no PI was found."""
    return _starting_pid(as_plant(plant))


@lru_cache(maxsize=64)
def _starting_pid(plant: Plant) -> PID:
    for target in (None, 1.6):
        if (by_rule := _simc(plant, target)) and Loop(plant, by_rule).ms <= _ROBUST_MS:
            return by_rule
    for lead in (0.0, 1.5):
        loops = [loop for loop in candidates(plant, lead) if loop[0] < math.inf]
        if robust := [pid for ms, pid in loops if ms <= _ROBUST_MS]:
            return max(robust, key=lambda pid: abs(pid.kc) / pid.ti)
        if loops:
            return min(loops, key=lambda loop: loop[0])[1]
    raise PidlabError(
        f"No PI or PID was found that stabilises {plant}. Look for an unstable pole that is too "
        "fast for the dead time, a pole that cancels, or a zero at s = 0."
    )


def _simc(plant: Plant, ms: float | None) -> PID | None:
    try:
        model = half_rule(plant)
        if model.delay:
            pid = simc.pi(model, ms=ms, true_plant=plant if ms else None).controller
        else:  # robustness then sets no limit to the speed, so twice the plant's own will do
            lag = max((-1 / pole.real for pole in model.poles if pole.real), default=2.0)
            pid = simc.pi(model, lag / 2).controller
    except PidlabError:
        return None
    return PID(rounded(pid.kc, 2), rounded(pid.ti, 2)) if isinstance(pid, PID) else None


@lru_cache(maxsize=16)
def candidates(plant: Plant, lead: float) -> list[tuple[float, PID]]:
    """Ms for controllers that put the gain crossover at one frequency after another."""
    sizes = [abs(root) for root in plant.poles + plant.zeros if root]
    sizes += [1 / plant.delay] if plant.delay else []
    sizes = sizes or OpenLoop([plant.num], [plant.den], 0).corners
    unstable = sum(pole.real > 0 for pole in plant.poles)
    sign = math.copysign(1, plant.gain) * (-1) ** unstable
    found = []
    crossovers = np.geomspace(min(sizes) / 300, 2.9 * max(sizes), 40).tolist()
    for omega, reset in product(crossovers, (0.4, 1.5, 5, 25)):
        size = abs(plant.frequency_response(omega)[0] * complex(1, lead - 1 / reset))
        if 0 < size < math.inf:
            pid = PID(*(rounded(x, 2) for x in (sign / size, reset / omega, lead / omega)))
            found.append((Loop(plant, pid).ms, pid))
    return found
