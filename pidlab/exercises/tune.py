"""Tune to a specification, and be scored against the best design that meets it."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from typing import Any, NamedTuple

import numpy as np

from pidlab.core.loop import Loop
from pidlab.core.measures.requirement import Requirement
from pidlab.core.notation.formatting import significant
from pidlab.core.pid import PID
from pidlab.exercises.plots import Plot
from pidlab.exercises.question import Mark, Question
from pidlab.support.errors import PidlabError, number
from pidlab.support.rounding import rounded

Values = tuple[float, ...]
_AS_GOOD = 0.95  # of the best, for the whole mark


class Knob(NamedTuple):
    """A logarithmic slider.

    Parameters
    ----------
    symbol, meaning : str
    low, high, start : float
        All above zero. They are rounded to three digits.
    """

    symbol: str
    meaning: str
    low: float
    high: float
    start: float


@dataclass(frozen=True, kw_only=True, eq=False)
class Tune(Question):
    """Meet every requirement, and make the last one's figure as small as you can.

    Parameters
    ----------
    text, hints, solution, plant
        As for every kind: see `define`.
    knobs : mapping of str to Knob
    build : callable
        Takes the knobs' values in order, and returns a Loop or whatever is to be measured.
    requirements : sequence of Requirement
    plots : callable
        Returns Plots of what `build` returns.
    example : sequence of float
        Values that meet the requirements. The search for the best starts here.
    optimum : callable, optional
        Returns the best values, where they are known.
    minimises : bool
        If not, any design that meets the requirements earns the whole mark.
    """

    kind = "Tune"
    knobs: Mapping[str, Knob]
    build: Callable[..., Any]
    requirements: Sequence[Requirement]
    plots: Callable[[Any], Sequence[Plot]]
    example: Sequence[float]
    optimum: Callable[[], Sequence[float]] | None = None
    minimises: bool = True

    def measured(self, built: Any) -> list[float]:
        """The value of each requirement, for what `built` is."""
        figures = (requirement.measure(built) for requirement in self.requirements)
        return [math.inf if math.isnan(figure) else figure for figure in figures]

    def values_in(self, answer: Any) -> Values:
        """The knobs' values in a stored `answer`."""
        if not isinstance(answer, dict) or answer.keys() != self.knobs.keys():
            raise PidlabError(f"The answer must give {', '.join(self.knobs)}.")
        values = tuple(number(name, answer[name]) for name in self.knobs)
        for (name, knob), value in zip(self.knobs.items(), values, strict=True):
            if not rounded(knob.low) <= value <= rounded(knob.high):
                raise PidlabError(f"{name} = {value:g} is beyond its slider.")
        return values

    def _cost(self, values: Values) -> float:
        """The last figure, or inf if a requirement is missed."""
        try:
            built = self.build(*values)
            for requirement in self.requirements:
                if not (figure := requirement.measure(built)) <= requirement.at_most:
                    return math.inf
        except PidlabError:
            return math.inf
        return figure if self.minimises else 0.0

    def _on_sliders(self, values: Sequence[float]) -> Values:
        pairs = zip(self.knobs.values(), values, strict=True)
        return tuple(rounded(min(max(x, knob.low), knob.high)) for knob, x in pairs)

    @cached_property
    def _best(self) -> tuple[float, Values]:
        """By grids that follow the best point so far, and shrink when it stays."""
        starts = [self.example, *([self.optimum()] if self.optimum else [])]
        costs = {x: self._cost(x) for x in map(self._on_sliders, starts)}
        reach = (-1, 0, 1) if self.optimum else np.linspace(-1, 1, 5)
        width = 0.01 if self.optimum else 0.6
        while width > 0.004 and self.minimises:
            centre = min(costs, key=costs.__getitem__)
            for steps in product(reach, repeat=len(centre)):
                x = self._on_sliders((centre * np.exp(width * np.array(steps))).tolist())
                if x not in costs:
                    costs[x] = self._cost(x)
            if not min(costs.values()) < 0.995 * costs[centre]:
                width /= 2.5
        return min((cost, x) for x, cost in costs.items())

    def is_solved_by(self, answer: Any) -> bool:
        return self._cost(self.values_in(answer)) < math.inf

    def mark(self, answer: Any) -> Mark:
        values = self.values_in(answer)
        if (cost := self._cost(values)) == math.inf:
            return Mark(0.0, f"Not yet: {self._faults(values)}. {self._way(values, self.example)}")
        if not self.minimises:
            return Mark(1.0, "Every requirement is met, for the whole mark.")
        least, best = self._best
        share = min(least / cost, 1.0) if cost else 1.0
        found = (
            f"Every requirement is met. Your {self.requirements[-1].name} is {significant(cost)}; "
            f"the best that our search found is {significant(least)}."
        )
        if share >= _AS_GOOD:
            how = "better still" if cost < 0.995 * least else "within 5 %"
            return Mark(1.0, f"{found} Yours is {how}, for the whole mark.")
        score = math.floor(100 * share / _AS_GOOD) / 100
        return Mark(score, f"{found} Your mark is {score:.0%}. {self._way(values, best)}")

    def slip_in(self, answer: Any) -> str:
        missed = self._missed(self.values_in(answer))
        return f"Missed {' and '.join(requirement.name for requirement, _ in missed)}."

    def _missed(self, values: Values) -> list[tuple[Requirement, float]]:
        figures = zip(self.requirements, self.measured(self.build(*values)), strict=True)
        return [(requirement, x) for requirement, x in figures if x > requirement.at_most]

    def _shortfall(self, values: Values) -> tuple[float, float]:
        """How far the requirements are missed in all, and then the figure to be made small."""
        try:
            figures = self.measured(self.build(*values))
        except PidlabError:
            return math.inf, math.inf
        limits = (requirement.at_most for requirement in self.requirements)
        excess = (max(x - top, 0) / (abs(top) or 1) for x, top in zip(figures, limits, strict=True))
        return sum(excess), figures[-1]

    def _faults(self, values: Values) -> str:
        missed = list(self._missed(values))
        if any(figure == math.inf for _, figure in missed):
            built = self.build(*values)
            if isinstance(built, Loop) and not built.is_stable:
                return "the loop is unstable"
        return "; ".join(requirement.missed_by(figure) for requirement, figure in missed)

    def _way(self, values: Values, goal: Sequence[float]) -> str:
        """Name the knob whose step towards `goal` helps most; if none does, the farthest."""
        distances = np.log(np.divide(goal, values))
        steps = np.diag(distances.clip(-0.3, 0.3))
        trials = [self._shortfall(self._on_sliders(values * np.exp(step))) for step in steps]
        helps = min(trials) < self._shortfall(values)
        index = trials.index(min(trials)) if helps else int(np.abs(distances).argmax())
        size = "larger" if distances[index] > 0 else "smaller"
        return f"Try a {size} {list(self.knobs.values())[index].symbol}."

    def reference(self) -> dict[str, float]:
        return dict(zip(self.knobs, self._best[1], strict=True))

    def worked_solution(self) -> str:
        values = self._best[1]
        knobs = zip(self.knobs.values(), values, strict=True)
        figures = zip(self.requirements, self.measured(self.build(*values)), strict=True)
        settings = ", ".join(f"{knob.symbol} = {x:g}" for knob, x in knobs)
        found = ", ".join(
            f"{requirement.name} {requirement.shown(x)}" for requirement, x in figures
        )
        which = "The best found" if self.minimises else "One answer"
        return f"{self.solution} {which} is {settings}, with {found}.".strip()


def pid_knobs(example: PID) -> dict[str, Knob]:
    """Knobs for a Tune exercise. They start timid, with `example` well off their middle."""
    kc, ti = rounded(example.kc, 1), rounded(example.ti, 1)
    knobs = {
        "kc": Knob("$K_c$", "gain", kc / 10, 3 * kc, kc / 4),
        "ti": Knob("$T_i$", "integral time", ti / 4, 10 * ti, 2 * ti),
    }
    td = rounded(example.td, 1)
    return knobs | (
        {"td": Knob("$T_d$", "derivative time", td / 20, 4 * td, td / 10)} if td else {}
    )
