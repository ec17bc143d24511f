"""A tuning task that needs no Python: a plant, limits, and how much the numbers vary.

A variant has the plant's gain and all of its times multiplied by two factors, and its limits with
them. So every student's task is equally hard, and one search shows that all can be solved.
"""

import json
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import NamedTuple

import numpy as np

from pidlab.core.loop import Loop
from pidlab.core.pid import PID, noise_gain
from pidlab.core.plant import Plant
from pidlab.exercises.dice import Dice
from pidlab.exercises.plots import responses
from pidlab.exercises.tune import Floor, Requirement, Tune, Values, pid_knobs
from pidlab.methods.search.starting_point import starting_pid
from pidlab.support import numerics
from pidlab.support.errors import PidlabError
from pidlab.support.rounding import round_up, rounded


class Figure(NamedTuple):
    name: str
    of: Callable[[Loop], float]
    is_floor: bool = False
    gains: int = 0  # the powers of the plant's gain and of its time that it grows with
    times: int = 0


FIGURES = {
    "ms": Figure("$M_s$", lambda loop: loop.ms),
    "gain_margin": Figure("gain margin", lambda loop: loop.gain_margin, is_floor=True),
    "phase_margin": Figure("phase margin (°)", lambda loop: loop.phase_margin, is_floor=True),
    "noise_gain": Figure("noise gain", lambda loop: noise_gain(loop.controller), gains=-1),
    "overshoot": Figure("overshoot (%)", lambda loop: round(loop.setpoint_step().overshoot, 3)),
    "settling_time": Figure(
        "settling time", lambda loop: loop.setpoint_step().settling_time, times=1
    ),
    "setpoint_iae": Figure("set-point IAE", lambda loop: loop.setpoint_step().iae, times=1),
    "load_iae": Figure("load IAE", lambda loop: loop.load_step().iae, gains=1, times=1),
}
_HINT = "Raise the gain until a limit stops you. Then change another setting a little, and repeat."
_FORMS = {
    "PI": "The controller is in standard form.",
    "PID": (
        "The controller is in standard form, with the derivative on the measurement and $N$ = 10."
    ),
}
_ROOM = 0.015  # of each limit, for settings and limits that are rounded to three digits
_AMPLE_ROOM, _PENALTY = 0.2, 6.0
_REACH = math.log(30)  # of the search, either way from a sound controller

Solution = tuple[Sequence[float], Sequence[float], Mapping[str, float]]
# A search takes seconds, so a server hands these to the kernels of its pages.
SOLVED: dict[str, Solution] = {}


@dataclass(frozen=True, eq=False)
class Task:
    plant: Plant
    terms: str  # "PI" or "PID"
    limits: Mapping[str, float]  # by the names of FIGURES
    minimise: str  # one of those names, or ""
    vary: float  # percent
    text: str

    def question(self, dice: Dice) -> Tune:
        factors = [round(1 + self.vary * step / 1000, 2) for step in range(-10, 11)]
        gain, time = dice.pick(*factors), dice.pick(*factors)
        example, best, limits = self.solution
        plant = _stretched(self.plant, gain, time)
        scales = (1 / gain, time, time)[: len(example)]
        example, best = (tuple(np.multiply(x, scales).tolist()) for x in (example, best))
        limits = {
            name: rounded(limit * gain ** FIGURES[name].gains * time ** FIGURES[name].times)
            for name, limit in limits.items()
        }
        knobs = pid_knobs(PID(*best))
        knobs = {
            name: knob._replace(low=min(knob.low, x / 1.5), high=max(knob.high, 1.5 * x))
            for (name, knob), x in zip(knobs.items(), example, strict=True)
        }
        if self._sign < 0:
            knobs["kc"] = knobs["kc"]._replace(symbol="−$K_c$")
        duration = round_up(1.5 * self._loop(plant, best).load_step().settling_time)
        return Tune(
            text=self.text or f"Tune a {self.terms} for this plant. {_FORMS[self.terms]}",
            hints=[_HINT],
            plant=plant,
            knobs=knobs,
            build=lambda *values: self._loop(plant, values),
            requirements=self._requirements(limits),
            plots=lambda loop: responses(duration, loop),
            example=example,
            optimum=lambda: best,
            minimises=bool(self.minimise),
        )

    @property
    def solution(self) -> Solution:
        """Settings that meet the limits with room, the best ones, and the limits in full."""
        plant = self.plant
        key = json.dumps(
            [plant.num, plant.den, plant.delay, self.terms, self.limits, self.minimise]
        )
        if key not in SOLVED:
            SOLVED[key] = self._search()
        return SOLVED[key]

    def _search(self) -> Solution:
        sound = starting_pid(self.plant)
        start = (abs(sound.kc), sound.ti, sound.td or sound.ti / 12)[: len(self.terms)]
        grid = product(*[[-1.6, -0.8, 0, 0.8]] * 2, *[[-1.2, 0, 1]] * (len(start) - 2))
        starts = sorted((tuple(start * np.exp(x)) for x in grid), key=self._excess)
        for first in starts[:3]:
            if self._excess(example := _least(self._excess, first, start)) <= -_ROOM:
                break
        else:
            raise PidlabError(self._why_not(min(example, starts[0], key=self._excess)))
        if not self.minimise:
            return example, example, self.limits

        def figure(values: Values) -> float:
            return FIGURES[self.minimise].of(self._loop(self.plant, values))

        def cost(values: Values) -> float:
            """A slope beyond the limits, along which a search can slide as it cannot on a wall."""
            if (excess := self._excess(values)) == math.inf:
                return math.inf
            return math.log(figure(values)) + _PENALTY * max(excess + 1.2 * _ROOM, 0)

        firsts = [example, *starts[:1]]
        if self.terms == "PID":  # too little derivative is a trap: there it makes no difference
            firsts += [(*example[:2], example[1] / ratio) for ratio in (4, 8)]
        found = [_least(cost, first, start) for first in firsts]
        found.append(_least(cost, min(found, key=cost), start))
        best = min((x for x in (example, *found) if self._excess(x) <= -_ROOM), key=figure)
        limits = {self.minimise: round_up(2 * figure(best)), **self.limits}
        return best, best, limits

    @cached_property
    def _sign(self) -> float:
        return math.copysign(1, starting_pid(self.plant).kc)

    def _loop(self, plant: Plant, values: Sequence[float]) -> Loop:
        return Loop(plant, PID(self._sign * values[0], *values[1:]))

    def _requirements(self, limits: Mapping[str, float]) -> list[Requirement]:
        """The quick ones first, and last the one to be made small."""
        found = []
        for name in sorted((x for x in FIGURES if x in limits), key=lambda x: x == self.minimise):
            figure = FIGURES[name]
            make = Floor.of if figure.is_floor else Requirement
            found.append(make(figure.name, _if_stable(figure.of), limits[name]))
        return found

    def _excess(self, values: Values) -> float:
        """By what share the worst limit is missed. Below zero, it is the room that is left."""
        try:
            loop = self._loop(self.plant, values)
            shares = [
                _share(each.measure(loop), each.at_most) for each in self._requirements(self.limits)
            ]
        except PidlabError:
            return math.inf
        return max(-_AMPLE_ROOM, *shares)

    def _why_not(self, nearest: Values) -> str:
        if self._excess(nearest) == math.inf:
            return f"No {self.terms} was found that keeps this plant stable."
        loop = self._loop(self.plant, nearest)
        found = (
            f"{each.name} {each.shown(each.measure(loop))} (wanted {each.limit})"
            for each in self._requirements(self.limits)
        )
        words = ", ".join(found).replace("$M_s$", "Ms")
        return (
            f"No {self.terms} was found that meets the requirements with {_ROOM:.1%} to spare. "
            f"The nearest has {words}."
        )


def _if_stable(measure: Callable[[Loop], float]) -> Callable[[Loop], float]:
    return lambda loop: measure(loop) if loop.is_stable else math.nan


def _share(figure: float, limit: float) -> float:
    if not limit:  # no overshoot at all
        return -_AMPLE_ROOM if figure <= 0 else figure if figure > 0 else math.inf
    return math.inf if math.isnan(figure) else (figure - limit) / abs(limit)


def _least(cost: Callable[[Values], float], first: Values, centre: Values) -> Values:
    start = np.log(np.divide(first, centre)).clip(-_REACH, _REACH)
    found = numerics.simplex_minimum(
        lambda x: min(cost(tuple(centre * np.exp(x))), 1e30),
        np.vstack([start, start - 0.3 * np.eye(len(start))]).clip(-_REACH),
        (-_REACH, _REACH),
        size=0.004,
        tries=250,
    )
    return tuple(np.multiply(centre, np.exp(found)).tolist())


def _stretched(plant: Plant, gain: float, time: float) -> Plant:
    num, den = (np.array(x) * time ** np.arange(len(x))[::-1] for x in (plant.num, plant.den))
    lowest = den[np.flatnonzero(den)[-1]] / plant.den[np.flatnonzero(den)[-1]]
    return Plant(gain * num / lowest, den / lowest, time * plant.delay)
