"""Find settings that meet a lecturer's requirements, and the best of those.

Marks hang on what this finds, so a change here must leave tests/samples/task-marks.json true.
"""

import json
import math
import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import product
from typing import Any

import numpy as np

from pidlab.core.measures.requirement import Requirement
from pidlab.core.pid import PID
from pidlab.exercises.tune import Values
from pidlab.support import numerics
from pidlab.support.errors import PidlabError

REACH = 30  # the factor within which it looks, either way from a sound controller
_ROOM = 0.015  # of each limit, for settings and limits that are rounded to three digits
_AMPLE_ROOM, _PENALTY = 0.2, 6.0

# Settings that meet the limits with room, the best ones, and further figures by key.
Solution = tuple[Sequence[float], Sequence[float], Mapping[str, float]]
# A search takes seconds, so a server hands these to the kernels of its pages.
SOLVED: dict[str, Solution] = {}


def is_solved(problem: object) -> bool:
    return json.dumps(problem) in SOLVED


def solved_once(problem: object, solve: Callable[[], Solution]) -> Solution:
    """The `problem` is plain data, with all that the solution depends on."""
    if (key := json.dumps(problem)) not in SOLVED:
        SOLVED[key] = solve()
    return SOLVED[key]


@dataclass(frozen=True)
class Search:
    """Its values are |Kc| and Ti, and Td for a PID. `build` makes of them what is measured."""

    sound: PID
    terms: str  # "PI" or "PID"
    build: Callable[[Values], Any]
    requirements: Sequence[Requirement]

    def feasible(self) -> Values:
        """Settings that meet every requirement with room to spare."""
        if self._excess(self._nearest) > -_ROOM:
            raise PidlabError(self._why_not())
        return self._nearest

    def best(self, measure: Callable[[Any], float]) -> Values:
        """The feasible settings with the least of `measure`."""
        example = self.feasible()

        def figure(values: Values) -> float:
            return measure(self.build(values))

        def cost(values: Values) -> float:
            """A slope beyond the limits, along which a search can slide as it cannot on a wall."""
            if (excess := self._excess(values)) == math.inf:
                return math.inf
            return math.log(max(figure(values), 1e-300)) + _PENALTY * max(excess + 1.2 * _ROOM, 0)

        firsts = [example, *self._starts[:1]]
        if self.terms == "PID":  # too little derivative is a trap: there it makes no difference
            firsts += [(*example[:2], example[1] / ratio) for ratio in (4, 8)]
        found = [self._least(cost, first) for first in firsts]
        found.append(self._least(cost, min(found, key=cost)))
        best = min((x for x in (example, *found) if self._excess(x) <= -_ROOM), key=figure)
        if not 0 < figure(best) < math.inf:
            raise PidlabError(
                f"The figure to minimise is {figure(best):g} at best. Choose another."
            )
        return best

    @property
    def _centre(self) -> Values:
        sound = self.sound
        return (abs(sound.kc), sound.ti, sound.td or sound.ti / 12)[: len(self.terms)]

    @cached_property
    def _starts(self) -> list[Values]:
        """A grid round the centre, the most promising first."""
        grid = product(*[[-1.6, -0.8, 0, 0.8]] * 2, *[[-1.2, 0, 1]] * (len(self.terms) - 2))
        return sorted((tuple(self._centre * np.exp(x)) for x in grid), key=self._excess)

    @cached_property
    def _nearest(self) -> Values:
        for first in self._starts[:3]:
            if self._excess(found := self._least(self._excess, first)) <= -_ROOM:
                return found
        return min(found, self._starts[0], key=self._excess)

    def _least(self, cost: Callable[[Values], float], first: Values) -> Values:
        centre, reach = self._centre, math.log(REACH)
        start = np.log(np.divide(first, centre)).clip(-reach, reach)
        found = numerics.simplex_minimum(
            lambda x: min(cost(tuple(centre * np.exp(x))), 1e30),
            np.vstack([start, start - 0.3 * np.eye(len(start))]).clip(-reach),
            (-reach, reach),
            size=0.004,
            tries=250,
        )
        return tuple(np.multiply(centre, np.exp(found)).tolist())

    def _excess(self, values: Values) -> float:
        """By what share the worst limit is missed. Below zero, it is the room that is left."""
        try:
            built = self.build(values)
            shares = [excess_over(each, built) for each in self.requirements]
        except PidlabError:
            return math.inf
        return max(-_AMPLE_ROOM, *shares)

    def _why_not(self) -> str:
        try:
            built = self.build(self._nearest)
            figures = [each.measure(built) for each in self.requirements]
        except PidlabError:
            figures = [math.nan]
        if all(map(math.isnan, figures)):
            return f"No {self.terms} was found that keeps this plant stable."
        found = (
            f"{each.name} {each.shown(figure)} (wanted {each.limit})"
            for each, figure in zip(self.requirements, figures, strict=True)
        )
        words = (
            f"No {self.terms} was found that meets the requirements with {_ROOM:.1%} to spare. "
            f"The nearest has {', '.join(found)}. {self._way_out()}"
        )
        return re.sub("[$_]", "", words).strip()

    def _way_out(self) -> str:
        """The nearest settings miss several limits at once, and so do not tell what would do."""
        for loose in reversed(self.requirements):
            others = replace(self, requirements=[x for x in self.requirements if x is not loose])
            if not others.requirements or others._excess(others._nearest) > -_ROOM:
                continue

            def cost(values: Values, loose: Requirement = loose, others: Search = others) -> float:
                if (excess := others._excess(values)) == math.inf:
                    return math.inf
                share = math.asinh(excess_over(loose, self.build(values)))
                return share + _PENALTY * max(excess + 1.2 * _ROOM, 0)

            best = self._least(cost, self._least(cost, others._nearest))
            if others._excess(best) <= 0 and math.isfinite(
                figure := loose.measure(self.build(best))
            ):
                enough = loose.shown(figure + 3 * _ROOM * abs(figure))
                return f"With the others kept, a limit of about {enough} on {loose.name} would do."
        return ""


def excess_over(requirement: Requirement, built: Any) -> float:
    """By what share of its limit the `requirement` is missed. Below zero, it is met."""
    figure, limit = requirement.measure(built), requirement.at_most
    if not limit:  # no overshoot at all
        return -_AMPLE_ROOM if figure <= 0 else figure if figure > 0 else math.inf
    return math.inf if math.isnan(figure) else (figure - limit) / abs(limit)
