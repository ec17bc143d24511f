"""A tuning task that needs no Python. Its plant is shown, and its steps have the size one."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from pidlab.core.loop import Loop
from pidlab.core.measures.of_runs import Changes
from pidlab.core.measures.requirement import Requirement
from pidlab.core.measures.table import MEASURES, Measure, Units
from pidlab.core.pid import PID
from pidlab.core.sampled.runs import noisy_load_test
from pidlab.exercises.assignments.brief import FORMS, Brief, Factors
from pidlab.exercises.assignments.reasoning import ReasonedTune
from pidlab.exercises.assignments.search import Search, Solution, solved_once
from pidlab.exercises.dice import Dice
from pidlab.exercises.plots import Plot
from pidlab.exercises.tune import Knob, pid_knobs
from pidlab.methods.search.starting_point import starting_pid
from pidlab.rig.apparatus import Quantity
from pidlab.support.rounding import round_up, rounded

_HINT = "Raise the gain until a limit stops you. Then change another setting a little, and repeat."
_POINTS = 400
_EXPLAINED = ("peak_u", "effort", "wobbling")  # whose names say too little


class _NoisyTest(NamedTuple):
    sample_time: float
    duration: float
    noise: float


@lru_cache(maxsize=4)
def _noisy_run(test: _NoisyTest, loop: Loop) -> Changes:
    run = noisy_load_test(loop, *test)
    return Changes(run.t, run.r, run.y, run.u, np.ones_like(run.t))


@dataclass(frozen=True, eq=False, kw_only=True)
class Task(Brief):
    time_unit: str
    duration: float  # of the noisy test; 0 if no figure needs one

    def question(self, dice: Dice) -> ReasonedTune:
        factors = self.factors(dice)
        example, best, limits = self.solution
        plant, test = factors.plant(self.plant), self._test(factors)
        example, best = factors.settings(example), factors.settings(best)
        limits = {
            key: rounded(factors.figure(limit, MEASURES[key], has_unit_steps=True))
            for key, limit in limits.items()
        }
        duration = round_up(1.5 * Loop(plant, self.pid(best)).load_step().settling_time)
        text = self.text or f"Tune a {self.terms} for this plant. {FORMS[self.terms]}"
        return ReasonedTune(
            text=" ".join([text, *self._conditions(test)]),
            hints=[_HINT],
            plant=plant,
            knobs=self._knobs(example, best),
            build=lambda *values: Loop(plant, self.pid(values)),
            requirements=self._requirements(limits, test),
            plots=partial(self._plots, duration, test),
            example=example,
            optimum=lambda: best,
            minimises=bool(self.minimise),
            ms=limits.get("ms"),
        )

    @property
    def solution(self) -> Solution:
        """With the limits in full."""
        return solved_once([*self.problem, self.duration], self._solve)

    def check_solvable(self, *, is_for_a_page: bool) -> None:
        _ = self.solution

    def _solve(self) -> Solution:
        test = self._test(Factors())
        search = Search(
            starting_pid(self.plant),
            self.terms,
            lambda values: Loop(self.plant, self.pid(values)),
            self._requirements(self.limits, test),
        )
        if not self.minimise:
            example = search.feasible()
            return example, example, self.limits
        figure = _finder(MEASURES[self.minimise], test)
        best = search.best(figure)
        return best, best, {self.minimise: round_up(2 * figure(search.build(best))), **self.limits}

    @property
    def _units(self) -> Units:
        return Units(self.output.unit, self.input.unit, self.time_unit)

    def _test(self, factors: Factors) -> _NoisyTest:
        gain, time = factors
        return _NoisyTest(time * self.sample_time, time * self.duration, gain * self.noise)

    def _conditions(self, test: _NoisyTest) -> list[str]:
        """Under which the figures are found, where that is not plain."""
        time, sentences = Quantity("", self.time_unit), []
        if self.input.unit and self.output.unit:
            steps = self.output.amount(1), self.input.amount(1)
            sentences.append("The set point steps by {}, and the load by {}.".format(*steps))
        if test.duration:
            sentences.append(
                f"In the noisy test, the sensor is off by up to ±{self.output.amount(test.noise)}, "
                f"the sample time is {time.amount(test.sample_time)}, and the load stays for "
                f"{time.amount(test.duration)}."
            )
        keys = (x for x in _EXPLAINED if x in self.limits or x == self.minimise)
        return sentences + [f"The {MEASURES[x].name} is {MEASURES[x].meaning}." for x in keys]

    def _knobs(self, example: Sequence[float], best: Sequence[float]) -> dict[str, Knob]:
        knobs = {}
        for (key, knob), value in zip(pid_knobs(PID(*best)).items(), example, strict=True):
            knobs[key] = knob._replace(
                symbol="−" * (key == "kc" and self.sign < 0) + knob.symbol,
                meaning=Quantity(knob.meaning, MEASURES[key].unit_in(self._units)).label,
                low=min(knob.low, value / 1.5),
                high=max(knob.high, 1.5 * value, best[1] / 2 * (key == "td")),  # as rules give
            )
        return knobs

    def _requirements(self, limits: Mapping[str, float], test: _NoisyTest) -> list[Requirement]:
        return [
            measure.limited(limit, _finder(measure, test), self._units)
            for measure, limit in self.in_order(limits)
        ]

    def _plots(self, duration: float, test: _NoisyTest, loop: Loop) -> list[Plot]:
        time = Quantity("time", self.time_unit).label if self.time_unit else "time t"
        of_output = partial(Plot, x_label=time, y_label=self.output.label)
        of_input = partial(Plot, "Controller output", x_label=time, y_label=self.input.label)
        t = np.linspace(0, duration, _POINTS)
        step, load = loop.setpoint_step(t), loop.load_step(t)
        noisy = _noisy_run(test, loop) if test.duration else None
        title = "Load step of +1" + ", noisy sensor" * bool(noisy)
        after = noisy or load
        return [
            of_output("Set-point step", t, {"set point": np.ones_like(t), "": step.y}),
            of_input(t, {"": step.u}, is_input=True),
            of_output(title, after.t, {"": after.y}),
            of_input(after.t, {"": after.u}, is_input=True),
        ]


def _finder(measure: Measure, test: _NoisyTest) -> Callable[[Loop], float]:
    def figure(loop: Loop) -> float:
        if not loop.is_stable:
            return math.nan
        if measure.needs_noise and measure.of_run:
            return measure.of_run(_noisy_run(test, loop))
        return measure.of(loop)

    return figure
