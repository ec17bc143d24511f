"""What every kind of question has."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

from pidlab.core.plant import Plant, as_plant


class Mark(NamedTuple):
    score: float  # from 0 to 1
    feedback: str


@dataclass(frozen=True, kw_only=True, eq=False)
class Question:
    """An answer is plain data, so that it can be stored and marked again."""

    kind: ClassVar[str]
    has_one_set: ClassVar[bool] = False  # of numbers for each student, with no "Another one"
    text: str
    hints: Sequence[str] = ()
    solution: str = ""
    plant: Plant | None = None

    def __post_init__(self) -> None:
        if self.plant is not None:
            object.__setattr__(self, "plant", as_plant(self.plant))

    def mark(self, answer: Any) -> Mark:
        """Score `answer`. Raise PidlabError for what is no answer at all."""
        raise NotImplementedError

    def reference(self) -> Any:
        """An answer that earns the whole mark."""
        raise NotImplementedError

    def is_solved_by(self, answer: Any) -> bool:
        """Whether `answer` earns any mark, which may be quicker to tell than how much."""
        return self.mark(answer).score > 0

    def slip_in(self, answer: Any) -> str:
        """What a wrong `answer` shows, in the same words for every variant; or ""."""
        return ""

    def worked_solution(self) -> str:
        """The solution, with the answer."""
        return self.solution
