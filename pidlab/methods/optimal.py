"""The PI and the PID with the least IAE under a limit on Ms, by numerical search.

They act on the whole set point (β = 1). The PID differentiates the measurement.
"""

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import lru_cache
from operator import attrgetter
from typing import NamedTuple

from pidlab.core.loop import Loop
from pidlab.core.pid import PID
from pidlab.core.plant import Plant, PlantLike, as_plant, time_scales
from pidlab.methods.design import Design
from pidlab.methods.parts.fragility import tuning_rule
from pidlab.methods.search.descent import Cost, descend, safest
from pidlab.methods.search.survey import Candidate, Survey
from pidlab.methods.search.target_ms import OutOfReachError, checked_ms
from pidlab.support.errors import PidlabError, positive

__all__ = ["pi", "pid"]

_OBJECTIVES = ("load", "setpoint", "both")
_HOPELESS = 2.0  # times the least cost so far: a start that is not worth a descent
_MOST_SIMULATED = 60
_MOST_DESCENTS = 4
_APART = 1.2  # in the logarithm of a setting, for two starts to lie in different valleys
_LEVELS = (1.02, 1.1, 1.3, 1.6, 2, 3, 5, 10, 30, 100)  # of Ms, in the search for the least
_FILTERS = (0.5, 2.0, 10.0, 60.0)  # the N to start from, where it is free


class _Form(NamedTuple):
    """The controllers to choose among. Under a finite `noise_gain`, N is free."""

    derivative: bool
    n: float = 10.0
    noise_gain: float = math.inf

    def starts(self, plant: Plant, ms: float, *, integral: bool = True) -> list[Candidate]:
        filters = _FILTERS if self.derivative and self.noise_gain < math.inf else (self.n,)
        surveys = (_survey(plant, integral, self.derivative, n) for n in filters)
        return [start for survey in surveys for start in survey.starts(ms, self.noise_gain)]

    @property
    def and_simpler(self) -> list["_Form"]:
        return [self, _Form(False, noise_gain=self.noise_gain)] if self.derivative else [self]


@tuning_rule
def pi(
    plant: PlantLike, ms: float = 1.6, objective: str = "load", *, noise_gain: float | None = None
) -> Design:
    """Find the best PI.

    Parameters
    ----------
    plant : Plant
        Of any shape.
    ms : float
        The largest Ms allowed.
    objective : {"load", "setpoint", "both"}
        Which step's IAE to minimise. "both" is the mean of the two, each divided by its least.
    noise_gain : float, optional
        The largest |Kc| allowed.
    """
    form = _Form(False, noise_gain=checked_noise_gain(noise_gain))
    return _best(as_plant(plant), checked_ms(ms), _checked(objective), form)


@tuning_rule
def pid(
    plant: PlantLike,
    ms: float = 1.6,
    objective: str = "load",
    *,
    n: float = 10,
    noise_gain: float | None = None,
) -> Design:
    """Find the best PID.

    Parameters
    ----------
    plant : Plant
        Of any shape.
    ms : float
        The largest Ms allowed.
    objective : {"load", "setpoint", "both"}
        Which step's IAE to minimise. "both" is the mean of the two, each divided by its least.
    n : float
        The derivative's filter. inf gives an ideal derivative.
    noise_gain : float, optional
        In place of `n`: the largest |C(∞)| = |Kc|·(1 + N) allowed, under which N is free.
    """
    if noise_gain is not None and n != 10:
        raise PidlabError("Give either n or noise_gain, not both: under that limit N is free.")
    form = _Form(True, positive("n", n, infinite=True), checked_noise_gain(noise_gain))
    if noise_gain == math.inf:
        form = _Form(True, math.inf)
    return _best(as_plant(plant), checked_ms(ms), _checked(objective), form)


def checked_noise_gain(limit: float | None) -> float:
    return math.inf if limit is None else positive("noise_gain", limit, infinite=True)


def _checked(objective: str) -> str:
    if objective not in _OBJECTIVES:
        raise PidlabError(f"objective must be 'load', 'setpoint' or 'both', not {objective!r}.")
    return objective


@lru_cache(maxsize=256)
def _best(plant: Plant, ms: float, objective: str, form: _Form) -> Design:
    kind = "PID" if form.derivative else "PI"
    cost, bound = _cost_and_bound(plant, ms, objective, form)
    best = _search(plant, ms, objective, form, cost, bound)
    is_unlimited = not plant.delay and form.noise_gain == math.inf
    if is_unlimited and not best.gain_crossover < 100 / min(time_scales(plant)):
        raise PidlabError(
            f"There is no best {kind}: with no dead time and so few lags, more gain always helps. "
            "Limit the noise gain, or add the dead time that the real plant has."
        )
    design = Design(f"Best {kind} ({objective})", best.controller, {"ms": ms})
    if best.ms < 0.99 * ms:
        design = design.noted(f"The best {kind} of all has Ms = {best.ms:.3g}, below the limit.")
    if getattr(best.controller, "ti", 0) == math.inf:
        design = design.noted("It has no integral action, so a load leaves an offset.")
    return design


def _cost_and_bound(
    plant: Plant, ms: float, objective: str, form: _Form
) -> tuple[Cost, Callable[[Candidate], float]]:
    def load(loop: Loop) -> float:
        return loop.load_step().iae

    def setpoint(loop: Loop) -> float:
        return loop.setpoint_step().iae

    if objective != "both":
        return load if objective == "load" else setpoint, attrgetter(objective)
    least_load, least_setpoint = (
        cost(Loop(plant, _best(plant, ms, cost.__name__, form).controller))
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
    form: _Form,
    cost: Cost,
    bound: Callable[[Candidate], float],
) -> Loop:
    """Leaving a term out is no small step from having it, so each set of terms has its own turn."""
    cost = lru_cache(maxsize=256)(cost)
    integrals = (False, True) if objective == "setpoint" and 0 in plant.poles else (True,)
    found: list[Loop] = []
    for each in form.and_simpler:
        for integral in integrals:
            starts = sorted(each.starts(plant, ms, integral=integral), key=bound)
            _explore(plant, (ms, form.noise_gain), cost, [(bound(x), x.pid) for x in starts], found)
    if found:
        return min(found, key=cost)
    if (nearest := _safest(plant, form)) and nearest.ms <= ms:
        assert isinstance(nearest.controller, PID)
        return descend(plant, nearest.controller, ms, cost, form.noise_gain)
    raise OutOfReachError(
        "No PID" if form.derivative else "No PI", ms, nearest.ms if nearest else math.inf
    )


def _explore(
    plant: Plant,
    limits: tuple[float, float],
    cost: Cost,
    bounded: Sequence[tuple[float, PID]],
    found: list[Loop],
) -> None:
    """Simulate the starts that their bounds leave a chance, and descend from the best few."""
    (ms, noise_limit), least = limits, min(map(cost, found), default=math.inf)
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
            loop = descend(
                plant, pid, ms, cost, noise_limit, min(map(cost, found), default=math.inf)
            )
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


@lru_cache(maxsize=6)
def _survey(plant: Plant, integral: bool, derivative: bool, n: float) -> Survey:
    return Survey(plant, integral=integral, derivative=derivative, n=n)


@lru_cache(maxsize=32)
def _safest(plant: Plant, form: _Form) -> Loop | None:
    """The PI or PID with the least Ms, found without regard to any target."""
    found = []
    for each in form.and_simpler:
        levels = (each.starts(plant, level) for level in _LEVELS)
        roomiest = sorted(next(filter(None, levels), []), key=lambda start: -start.room)[:3]
        found += [
            safest(plant, x.pid, form.noise_gain) for x in roomiest if Loop(plant, x.pid).is_stable
        ]
    return min(found, key=lambda loop: loop.ms, default=None)
