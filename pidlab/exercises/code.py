"""A rule that the student writes as a function. Its results are the answer, never its code."""

import copy
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from pidlab.exercises.question import Mark, Question
from pidlab.support.errors import PidlabError, number

_TOLERANCE = 1e-3


@dataclass(frozen=True, kw_only=True, eq=False)
class Code(Question):
    """Write a function, which is checked on several cases.

    Parameters
    ----------
    text, hints, solution, plant
        As for every kind: see `define`.
    cases : sequence of mappings
        The arguments of each call, by name. They are passed in order.
    rule : callable
        The right function.
    results : sequence of str
        A name for each number that it returns.
    """

    kind = "Code"
    cases: Sequence[Mapping[str, Any]]
    rule: Callable[..., Any]
    results: Sequence[str]

    def results_of(self, function: Callable[..., Any]) -> list[list[float]]:
        """What `function` returns for each case."""
        found = []
        for case in self.cases:
            try:
                result = function(*copy.deepcopy(list(case.values())))
            except Exception as error:
                failure = f"{type(error).__name__}: {error}"
                raise PidlabError(f"{_with(case)} your function fails. {failure}") from error
            if result is None:
                raise PidlabError("Your function returns nothing yet. Write it, and run it again.")
            try:
                values = list(result)
            except TypeError:
                values = [result]
            found.append(self._checked(values))
        return found

    def _checked(self, values: object) -> list[float]:
        if not isinstance(values, list) or len(values) != len(self.results):
            raise PidlabError(f"Your function must return {', '.join(self.results)}.")
        return [number(name, value) for name, value in zip(self.results, values, strict=True)]

    def mark(self, answer: Any) -> Mark:
        if not isinstance(answer, list) or len(answer) != len(self.cases):
            raise PidlabError(f"The answer must hold the results of {len(self.cases)} cases.")
        for case, given, right in zip(self.cases, answer, self.reference(), strict=True):
            for name, mine, value in zip(self.results, self._checked(given), right, strict=True):
                if abs(mine - value) > _TOLERANCE * abs(value) + 1e-9:
                    found = f"your {name} is {mine:.4g}, and should be {value:.4g}."
                    return Mark(0.0, f"{_with(case)} {found}")
        return Mark(1.0, f"Right, in all {len(self.cases)} cases.")

    def reference(self) -> list[list[float]]:
        return self.results_of(self.rule)

    def worked_solution(self) -> str:
        first = zip(self.results, self.reference()[0], strict=True)
        found = ", ".join(f"{name} = {value:.4g}" for name, value in first)
        return f"{self.solution}\n{_with(self.cases[0])} that gives {found}.".strip()


def _with(case: Mapping[str, Any]) -> str:
    return "With " + ", ".join(f"{name} = {value}" for name, value in case.items()) + ","
