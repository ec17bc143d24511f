"""The PI and the PID with the least IAE under a limit on Ms, by numerical search.

They act on the whole set point (β = 1). The PID has N = 10, and differentiates the measurement.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache
from operator import attrgetter

from pidlab.core.loop import Loop
from pidlab.core.pid import PID
from pidlab.core.plant import Plant, PlantLike, as_plant, time_scales
from pidlab.methods.design import Design
from pidlab.methods.parts.fragility import tuning_rule
from pidlab.methods.search.descent import Cost, descend, safest
from pidlab.methods.search.survey import Start, Survey
from pidlab.methods.search.target_ms import OutOfReachError, checked_ms
from pidlab.support.errors import PidlabError

__all__ = ["pi", "pid"]

_OBJECTIVES = ("load", "setpoint", "both")
_HOPELESS = 2.0  # times the least cost so far: a start that is not worth a descent
_MOST_SIMULATED = 60
_MOST_DESCENTS = 4
_APART = 1.2  # in the logarithm of a setting, for two starts to lie in different valleys
_LEVELS = (1.02, 1.1, 1.3, 1.6, 2, 3, 5, 10, 30, 100)  # of Ms, in the search for the least


@tuning_rule
def pi(plant: PlantLike, ms: float = 1.6, objective: str = "load") -> Design:
    """Find the best PI.

    Parameters
    ----------
    plant : Plant
        Of any shape.
    ms : float
        The largest Ms allowed.
    objective : {"load", "setpoint", "both"}
        Which step's IAE to minimise. "both" is the mean of the two, each divided by its least.
    """
    return _best(as_plant(plant), checked_ms(ms), _checked(objective), derivative=False)


@tuning_rule
def pid(plant: PlantLike, ms: float = 1.6, objective: str = "load") -> Design:
    """Find the best PID.

    Parameters
    ----------
    plant : Plant
        Of any shape.
    ms : float
        The largest Ms allowed.
    objective : {"load", "setpoint", "both"}
        Which step's IAE to minimise. "both" is the mean of the two, each divided by its least.
    """
    return _best(as_plant(plant), checked_ms(ms), _checked(objective), derivative=True)


def _checked(objective: str) -> str:
    if objective not in _OBJECTIVES:
        raise PidlabError(f"objective must be 'load', 'setpoint' or 'both', not {objective!r}.")
    return objective


@lru_cache(maxsize=256)
def _best(plant: Plant, ms: float, objective: str, *, derivative: bool) -> Design:
    kind = "PID" if derivative else "PI"
    cost, bound = _cost_and_bound(plant, ms, objective, derivative)
    best = _search(plant, ms, objective, derivative, cost, bound)
    if not plant.delay and not best.gain_crossover < 100 / min(time_scales(plant)):
        raise PidlabError(
            f"There is no best {kind}: with no dead time and so few lags, more gain always helps. "
            "Add the dead time or the small lags that the real plant has."
        )
    design = Design(f"Best {kind} ({objective})", best.controller, {"ms": ms})
    if best.ms < 0.99 * ms:
        design = design.noted(f"The best {kind} of all has Ms = {best.ms:.3g}, below the limit.")
    if getattr(best.controller, "ti", 0) == math.inf:
        design = design.noted("It has no integral action, so a load leaves an offset.")
    return design


def _cost_and_bound(
    plant: Plant, ms: float, objective: str, derivative: bool
) -> tuple[Cost, Callable[[Start], float]]:
    def load(loop: Loop) -> float:
        return loop.load_step().iae

    def setpoint(loop: Loop) -> float:
        return loop.setpoint_step().iae

    if objective != "both":
        return load if objective == "load" else setpoint, attrgetter(objective)
    least_load, least_setpoint = (
        cost(Loop(plant, _best(plant, ms, cost.__name__, derivative=derivative).controller))
        for cost in (load, setpoint)
    )
    return (
        lambda loop: load(loop) / least_load + setpoint(loop) / least_setpoint,
        lambda start: start.load / least_load + start.setpoint / least_setpoint,
    )


def _search(
    plant: Plant,
    ms: float,
    objective: str,
    derivative: bool,
    cost: Cost,
    bound: Callable[[Start], float],
) -> Loop:
    """Leaving a term out is no small step from having it, so each set of terms has its own turn."""
    cost = lru_cache(maxsize=256)(cost)
    integrals = (False, True) if objective == "setpoint" and 0 in plant.poles else (True,)
    found: list[Loop] = []
    for with_derivative in sorted({derivative, False}, reverse=True):
        for integral in integrals:
            starts = sorted(_survey(plant, integral, with_derivative).starts(ms), key=bound)
            _explore(plant, ms, cost, [(bound(start), start.pid) for start in starts], found)
    if found:
        return min(found, key=cost)
    if (nearest := _safest(plant, derivative)) and nearest.ms <= ms:
        assert isinstance(nearest.controller, PID)
        return descend(plant, nearest.controller, ms, cost)
    raise OutOfReachError(
        "No PID" if derivative else "No PI", ms, nearest.ms if nearest else math.inf
    )


def _explore(
    plant: Plant, ms: float, cost: Cost, bounded: Sequence[tuple[float, PID]], found: list[Loop]
) -> None:
    """Simulate the starts that their bounds leave a chance, and descend from the best few."""
    least = min(map(cost, found), default=math.inf)
    costs: dict[PID, float] = {}
    for bound, pid in bounded[:_MOST_SIMULATED]:
        if bound > 1.5 * least:
            break
        with suppress(PidlabError):  # it may swing too often to follow
            if (loop := Loop(plant, pid)).ms < 1.1 * ms and cost(loop) < math.inf:
                costs[pid] = cost(loop)
                least = min(least, costs[pid])

    tried: list[PID] = []
    for pid in _valley_floors(costs)[:_MOST_DESCENTS]:
        if costs[pid] < _HOPELESS * least and not any(_are_near(pid, end) for end in tried):
            loop = descend(plant, pid, ms, cost)
            assert isinstance(loop.controller, PID)
            tried.append(loop.controller)
            if loop.ms <= ms:
                found.append(loop)
                least = min(least, cost(loop))


def _valley_floors(costs: dict[PID, float]) -> list[PID]:
    """Those with no cheaper neighbour, the cheapest first."""
    ranked = sorted(costs, key=costs.__getitem__)
    return [
        pid
        for rank, pid in enumerate(ranked)
        if not any(_are_near(pid, better) for better in ranked[:rank])
    ]


def _are_near(one: PID, other: PID) -> bool:
    pairs = ((one.kc, other.kc), (one.ti, other.ti), (one.td, other.td))
    return all(a == b or abs(math.log(a / b)) < _APART for a, b in pairs)


@lru_cache(maxsize=4)
def _survey(plant: Plant, integral: bool, derivative: bool) -> Survey:
    return Survey(plant, integral=integral, derivative=derivative)


@lru_cache(maxsize=32)
def _safest(plant: Plant, derivative: bool) -> Loop | None:
    """The PI or PID with the least Ms, found without regard to any target."""
    found = []
    for with_derivative in {derivative, False}:
        levels = map(_survey(plant, True, with_derivative).starts, _LEVELS)
        roomiest = sorted(next(filter(None, levels), []), key=lambda start: -start.room)[:3]
        found += [safest(plant, x.pid) for x in roomiest if Loop(plant, x.pid).is_stable]
    return min(found, key=lambda loop: loop.ms, default=None)
