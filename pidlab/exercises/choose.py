"""Questions with a few answers to choose from."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from pidlab.exercises.plots import Plot
from pidlab.exercises.question import Mark, Question
from pidlab.support.errors import PidlabError


@dataclass(frozen=True, kw_only=True, eq=False)
class Choose(Question):
    replies: Mapping[str, str]
    right: str
    plots: Callable[[], Sequence[Plot]] = list

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.right not in self.replies:
            raise PidlabError(f"The right choice, {self.right!r}, is not among the replies.")

    def mark(self, answer: Any) -> Mark:
        if not isinstance(answer, str) or answer not in self.replies:
            raise PidlabError("Choose one of the answers.")
        if answer == self.right:
            return Mark(1.0, f"Right. {self.solution}".strip())
        return Mark(0.0, f"Not so. {self.replies[answer]}")

    def slip_in(self, answer: Any) -> str:
        return f"Chose “{answer}” for “{self.right}”."

    def reference(self) -> str:
        return self.right

    def worked_solution(self) -> str:
        return f"{self.right}. {self.solution}".strip()


class Predict(Choose):
    """Say what will happen, and then see it run.

    Parameters
    ----------
    text, hints, solution, plant
        As for every kind: see `define`.
    replies : mapping of str to str
        Each choice, and the reply to it when it is wrong.
    right : str
        The right choice.
    plots : callable
        Returns the Plots to show after an answer.
    """

    kind = "Predict"


class Diagnose(Choose):
    """Read the cause from a response.

    Parameters
    ----------
    text, hints, solution, plant
        As for every kind: see `define`.
    replies : mapping of str to str
        Each choice, and the reply to it when it is wrong.
    right : str
        The right choice.
    plots : callable
        Returns the Plots to show with the question.
    """

    kind = "Diagnose"
