"""The exercises by name, and each student's variant of them."""

import difflib
import re
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache

from pidlab.exercises.code import Code
from pidlab.exercises.dice import Dice
from pidlab.exercises.question import Question
from pidlab.support.blame import in_one_line, place_of
from pidlab.support.errors import PidlabError
from pidlab.support.page import IN_BROWSER

NAME = re.compile(r"[a-z][a-z0-9-]{0,39}")
Maker = Callable[[Dice], Question]


Lesson = int | str


@dataclass(frozen=True)
class Exercise:
    name: str
    title: str
    make: Maker
    lesson: Lesson | None
    is_retired: bool = False
    replaces: Maker | None = None  # an earlier one of this name, as when a cell is run again


_DEFINED: dict[str, Exercise] = {}
_RESERVED: set[str] = set()
_WAITING: list[Callable[[], None]] = []


def define(
    name: str, title: str, *, lesson: Lesson | None = None, retired: bool = False
) -> Callable[[Maker], Maker]:
    """Decorate a function that takes Dice and returns a question.

    Every kind of question takes `text`, and optionally `hints` to show one at a time, a worked
    `solution`, and a `plant` to show as a formula. In any text, $K_c$ is set as a symbol.

    Parameters
    ----------
    name : str
        Small letters, digits and hyphens. Answers are stored under it.
    title : str
    lesson : int or str, optional
        Where it counts in the progress and in the marks: a lesson's number, or a name for a
        lesson of your own.
    retired : bool
        Whether it is no longer asked. Stored answers to it keep their marks.
    """
    if not isinstance(name, str) or not NAME.fullmatch(name):
        raise PidlabError(f"A name has up to 40 small letters, digits and hyphens, not {name!r}.")
    if lesson is not None and (type(lesson) not in (int, str) or not lesson):
        raise PidlabError(f"lesson is a number from 1 or a name, not {lesson!r}.")

    def register(make: Maker) -> Maker:
        if name in defined() and name in _RESERVED:
            raise PidlabError(f"The course has an exercise {name!r} already. Choose another name.")
        earlier = _DEFINED[name].make if name in _DEFINED else None
        _DEFINED[name] = Exercise(name, title, make, lesson, retired, earlier)
        return make

    return register


def start_with(define_exercises: Callable[[], None]) -> None:
    """Have the course's own exercises defined before any is needed. Their names are reserved."""
    _WAITING.append(define_exercises)


def defined() -> dict[str, Exercise]:
    while _WAITING:
        _WAITING.pop()()
        _RESERVED.update(_DEFINED)
    return _DEFINED


def own_exercises() -> list[Exercise]:
    """Those that a lecturer has added."""
    return [exercise for name, exercise in defined().items() if name not in _RESERVED]


def by_lesson() -> dict[Lesson, list[Exercise]]:
    """Numbered lessons in order, and then the named ones as they were defined."""
    lessons: dict[Lesson, list[Exercise]] = {}
    for exercise in defined().values():
        if exercise.lesson is not None:
            lessons.setdefault(exercise.lesson, []).append(exercise)
    numbered = sorted(lesson for lesson in lessons if isinstance(lesson, int))
    return {lesson: lessons[lesson] for lesson in (*numbered, *lessons)}


def find(name: str) -> Exercise:
    if not isinstance(name, str) or name not in defined():
        close = difflib.get_close_matches(str(name), defined(), n=1)
        hint = f"Did you mean {close[0]!r}?" if close else "If it is your own, define it first."
        raise PidlabError(f"There is no exercise {name!r}. {hint}")
    return defined()[name]


def identity(student: str) -> str:
    """Capitals, spacing and the way in which an accent was typed do not make another student."""
    return " ".join(unicodedata.normalize("NFKC", student).casefold().split())


@lru_cache(maxsize=256)
def variant(exercise: Exercise, student: str, attempt: int) -> Question:
    try:
        question = exercise.make(Dice(f"{exercise.name}\n{attempt}\n{identity(student)}"))
    except Exception as error:  # it may be a lecturer's own
        raise PidlabError(f"Exercise {exercise.name!r} fails. {in_one_line(error)}") from error
    if not isinstance(question, Question):
        words = f"Exercise {exercise.name!r} must return a question, such as Calculate."
        raise PidlabError(f"{words} {place_of(exercise.make)}")
    return question


def needs_notebook(exercise: Exercise, student: str) -> bool:
    """Whether it is answered with code, which a server must not run."""
    return not IN_BROWSER and isinstance(variant(exercise, student, 0), Code)
