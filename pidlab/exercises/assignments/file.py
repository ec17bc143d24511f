"""Read an assignment from TOML: what counts, for how much, and its own tasks and projects."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple

from pidlab.exercises.assignments.reading import read_project, read_task
from pidlab.exercises.assignments.toml_file import TomlFile
from pidlab.exercises.registry import define, defined, find
from pidlab.support.errors import PidlabError

_READERS = {"tasks": read_task, "projects": read_project}
_MOST_QUESTIONS, _LONGEST_QUESTION = 10, 500
_SET_BY: dict[str, tuple[Path, str]] = {}  # the file and the table of each task and project


class Limit(NamedTuple):
    sets: int
    title: str  # of the assignment


LIMITS: dict[str, Limit] = {}  # by exercise, so that its card in a lesson can tell of it


class Assignment(NamedTuple):
    title: str
    weights: Mapping[str, float]  # by exercise
    sets: int | None = None  # of numbers, that count for each exercise
    questions: Mapping[str, Sequence[str]] = MappingProxyType({})  # to answer in writing
    projects: Sequence[str] = ()  # those of the exercises whose plant is hidden

    @property
    def maximum(self) -> float:
        return sum(self.weights.values())

    def total(self, scores: Mapping[str, float]) -> float:
        return sum(weight * scores.get(name, 0.0) for name, weight in self.weights.items())


def read_assignment(path: Path, *, is_for_a_page: bool = False) -> Assignment:
    """Its tasks and projects become exercises, once it has been shown that they can be solved."""
    file = TomlFile(path)
    file.table(known=("title", "sets", "exercises", *_READERS))
    title, weights, questions = _title(file), _chosen(file), {}
    for here in [(kind, name) for kind in _READERS for name in file.table(kind)]:
        weights[here[1]] = file.number(*here, "weight", low=0, high=1e6, default=1)
        if asked := file.texts(*here, "questions", most=_MOST_QUESTIONS, longest=_LONGEST_QUESTION):
            questions[here[1]] = asked
        _define(file, *here, is_for_a_page=is_for_a_page)
    if not sum(weights.values()):
        file.refuse(
            "exercises", why="Nothing counts yet. Under [exercises], write such as offset = 2."
        )
    return Assignment(title, weights, _sets(file), questions, list(file.table("projects")))


def note_limits(path: Path) -> None:
    """Enter its `sets` in LIMITS, without the slow search for its tasks' solutions."""
    with suppress(PidlabError):  # its own page says what is wrong
        file = TomlFile(path)
        if sets := _sets(file):
            limit = Limit(sets, _title(file))
            for name in file.table("exercises"):
                LIMITS[name] = min(limit, LIMITS.get(name, limit))


def title_of(path: Path) -> str:
    return _title(TomlFile(path))


def _title(file: TomlFile) -> str:
    return file.words("title", default=file.path.stem)


def _sets(file: TomlFile) -> int | None:
    if (sets := file.value("sets")) is not None and (type(sets) is not int or sets < 1):
        file.refuse("sets", why=f"sets takes a whole number from 1, not {sets!r:.40}.")
    return sets


def _chosen(file: TomlFile) -> dict[str, float]:
    """The weights under [exercises]."""
    weights = {}
    for name in file.table("exercises"):
        with file.at("exercises", name):
            if name == "sets" and name not in defined():
                raise PidlabError("sets must stand at the top, above [exercises].")
            if any(name in file.table(kind) for kind in _READERS):
                raise PidlabError("Its weight is given in its own table, as weight = 2.")
            if find(name).is_retired:
                raise PidlabError(f"{name!r} is no longer asked. Choose another exercise.")
        weights[name] = file.number("exercises", name, low=0, high=1e6)
    return weights


def _define(file: TomlFile, kind: str, name: str, *, is_for_a_page: bool) -> None:
    origin = file.path.resolve(), kind
    with file.at(kind, name):
        if name in defined() and _SET_BY.get(name) != origin:
            raise PidlabError(f"There is an exercise {name!r} already. Choose another name.")
        register = define(name, file.words(kind, name, "title", default=name.replace("-", " ")))
    brief = _READERS[kind](file, name)
    with file.at(kind, name, "requirements"):
        brief.check_solvable(is_for_a_page=is_for_a_page)
    register(brief.question)
    _SET_BY[name] = origin
