"""Read an assignment from TOML: what counts, for how much, and its own tasks and projects."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from types import MappingProxyType
from typing import NamedTuple

from pidlab.exercises.assignments.brief import Brief
from pidlab.exercises.assignments.reading import read_project, read_task
from pidlab.exercises.assignments.toml_file import TomlFile
from pidlab.exercises.registry import Maker, define, defined, find
from pidlab.support.errors import PidlabError

_READERS = {"tasks": read_task, "projects": read_project}
_MOST_QUESTIONS, _LONGEST = 10, 500
_SET_BY: dict[str, Path] = {}  # the file of each task and project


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
    briefs: Mapping[str, Brief] = MappingProxyType({})  # its own tasks and projects

    @property
    def maximum(self) -> float:
        return sum(self.weights.values())

    def total(self, scores: Mapping[str, float]) -> float:
        return sum(weight * scores.get(name, 0.0) for name, weight in self.weights.items())


def read_assignment(
    path: Path, *, is_for_a_page: bool = False, on_search: Callable[[str], None] = lambda _: None
) -> Assignment:
    """Its tasks and projects become exercises, once it has been shown that they can be solved.

    That takes seconds, so it comes after every other check. `on_search` is told each one's name.
    """
    file = TomlFile(path)
    file.table(known=("title", "sets", "exercises", *_READERS))
    title, sets, weights, questions = _title(file), _sets(file), _chosen(file), {}
    briefs: dict[tuple[str, str], tuple[Brief, Callable[[Maker], Maker]]] = {}
    for kind, name in [(table, key) for table in _READERS for key in file.table(table)]:
        register = _registrar(file, kind, name, is_taken=name in weights)
        briefs[kind, name] = _READERS[kind](file, name), register
        weights[name] = file.number(kind, name, "weight", low=0, high=1e6, default=1)
        if asked := file.texts(kind, name, "questions", most=_MOST_QUESTIONS, longest=_LONGEST):
            questions[name] = asked
    if not sum(weights.values()):
        file.refuse(
            "exercises", why="Nothing counts yet. Under [exercises], write such as offset = 2."
        )
    for (kind, name), (brief, register) in briefs.items():
        on_search(name)
        with file.at(kind, name, "requirements"):
            brief.check_solvable(is_for_a_page=is_for_a_page)
        register(brief.question)
        _SET_BY[name] = path.resolve()
    own = {name: brief for (_, name), (brief, _) in briefs.items()}
    return Assignment(title, weights, sets, questions, list(file.table("projects")), own)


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


def _registrar(file: TomlFile, kind: str, name: str, *, is_taken: bool) -> Callable[[Maker], Maker]:
    with file.at(kind, name):
        if is_taken or (name in defined() and _SET_BY.get(name) != file.path.resolve()):
            raise PidlabError(f"There is an exercise {name!r} already. Choose another name.")
        return define(name, file.words(kind, name, "title", default=name.replace("-", " ")))
