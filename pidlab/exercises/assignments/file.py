"""Read an assignment from TOML. Every mistake is named with its line."""

import difflib
import re
import tomllib
from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NamedTuple

from pidlab.core.plant import Plant
from pidlab.exercises.assignments.task import FIGURES, Task
from pidlab.exercises.registry import define, defined, find
from pidlab.identify.reading.files.source import text_of
from pidlab.support.errors import PidlabError

_MAX_BYTES, _LONGEST_TITLE = 50_000, 120
_TASK_KEYS = "plant", "requirements", "controller", "minimise", "vary", "weight", "title", "text"
_MINIMISED = [name for name, x in FIGURES.items() if x.times]
_TASKS: dict[str, Path] = {}  # the file that set each


class Limit(NamedTuple):
    sets: int
    title: str  # of the assignment


LIMITS: dict[str, Limit] = {}  # by exercise, so that its card in a lesson can tell of it


class Assignment(NamedTuple):
    title: str
    weights: Mapping[str, float]  # by exercise
    sets: int | None = None  # of numbers, that count for each exercise

    @property
    def maximum(self) -> float:
        return sum(self.weights.values())

    def total(self, scores: Mapping[str, float]) -> float:
        return sum(weight * scores.get(name, 0.0) for name, weight in self.weights.items())


def read_assignment(path: Path) -> Assignment:
    """Its tasks become exercises, once it has been shown that they can be solved."""
    return _File(path).assignment()


def note_limits(path: Path) -> None:
    """Enter its `sets` in LIMITS, without the slow search for its tasks' solutions."""
    with suppress(PidlabError):  # its own page says what is wrong
        for name, limit in _File(path).limits().items():
            LIMITS[name] = min(limit, LIMITS.get(name, limit))


def title_of(path: Path) -> str:
    return _File(path).title()


class _File:
    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            with path.open("rb") as file:
                data = file.read(_MAX_BYTES + 1)
            if len(data) > _MAX_BYTES:
                raise PidlabError(f"An assignment has at most {_MAX_BYTES:,} bytes.")
            self._text = text_of(data) + "\n"
            self._found = tomllib.loads(self._text)
        except OSError as error:
            raise PidlabError(f"Cannot read {path}: {error.strerror}.") from None
        except tomllib.TOMLDecodeError as error:
            line = re.search(r"at line (\d+)", str(error))
            number = line[1] if line else self._text.count("\n")
            cause = str(error).partition(" (at ")[0]
            raise PidlabError(f"{path}, line {number}: this is not TOML. {cause}.") from None
        except (ValueError, RecursionError) as error:
            raise PidlabError(f"{path} is no assignment. {error}") from None

    def title(self) -> str:
        return self._words("title", default=self._path.stem)

    def assignment(self) -> Assignment:
        self._table(known=("title", "sets", "exercises", "tasks"))
        title, weights, tasks = self.title(), {}, self._table("tasks")
        for name in self._table("exercises"):
            with self._at("exercises", name):
                if name == "sets" and name not in defined():
                    raise PidlabError("sets must stand at the top, above [exercises].")
                if name in tasks:
                    raise PidlabError("A task's weight is given in its own table, as weight = 2.")
                if find(name).is_retired:
                    raise PidlabError(f"{name!r} is no longer asked. Choose another exercise.")
            weights[name] = self._number("exercises", name, low=0, high=1e6)
        for name in tasks:
            self._define(name)
            weights[name] = self._number("tasks", name, "weight", low=0, high=1e6, default=1)
        if not sum(weights.values()):
            with self._at("exercises"):
                raise PidlabError(
                    "Nothing counts yet. Under [exercises], write such as offset = 2."
                )
        return Assignment(title, weights, self._sets())

    def limits(self) -> dict[str, Limit]:
        sets = self._sets()
        return dict.fromkeys(self._table("exercises"), Limit(sets, self.title())) if sets else {}

    def _sets(self) -> int | None:
        if (sets := self._found.get("sets")) is not None and (type(sets) is not int or sets < 1):
            with self._at("sets"):
                raise PidlabError(f"sets takes a whole number from 1, not {sets!r:.40}.")
        return sets

    def _define(self, name: str) -> None:
        here = "tasks", name
        given = self._table(*here, known=_TASK_KEYS)
        with self._at(*here):
            if name in defined() and _TASKS.get(name) != self._path.resolve():
                raise PidlabError(f"There is an exercise {name!r} already. Choose another name.")
            if missing := [key for key in _TASK_KEYS[:2] if not given.get(key)]:
                raise PidlabError(f"The task needs its {missing[0]}.")
            register = define(name, self._words(*here, "title", default=name.replace("-", " ")))
        text = self._words(*here, "plant", longest=500)
        with self._at(*here, "plant"):
            plant = Plant.parse(text)
        task = Task(
            plant,
            self._words(*here, "controller", default="PI", among=("PI", "PID")),
            {
                figure: self._number(*here, "requirements", figure, low=0, high=1e12)
                for figure in self._table(*here, "requirements", known=FIGURES)
            },
            self._words(*here, "minimise", among=_MINIMISED),
            self._number(*here, "vary", low=0, high=50, default=20),
            self._words(*here, "text", longest=2000),
        )
        with self._at(*here, "requirements"):
            _ = task.solution
        register(task.question)
        _TASKS[name] = self._path.resolve()

    def _table(self, *keys: str, known: Collection[str] = ()) -> dict[str, Any]:
        with self._at(*keys):
            if not isinstance(table := _value(self._found, keys, {}), dict):
                raise PidlabError(f"{keys[-1]} must be a table, headed [{'.'.join(keys)}].")
        for key in table if known else ():
            if key not in known:
                close = difflib.get_close_matches(key.lower(), known, n=1)
                hint = f"Did you mean {close[0]}?" if close else f"There is {', '.join(known)}."
                with self._at(*keys, key):
                    raise PidlabError(f"There is no {key!r} here. {hint}")
        return table

    def _number(self, *keys: str, low: float, high: float, default: float | None = None) -> float:
        value = _value(self._found, keys, default)
        if type(value) not in (int, float) or not low <= value <= high:
            with self._at(*keys):
                span = f"from {low:g} to {high:g}" if high < 1e6 else f"of {low:g} or more"
                raise PidlabError(f"{keys[-1]} takes a number {span}, not {value!r:.40}.")
        return float(value)

    def _words(
        self,
        *keys: str,
        default: str = "",
        among: Collection[str] = (),
        longest: int = _LONGEST_TITLE,
    ) -> str:
        value = _value(self._found, keys, default)
        with self._at(*keys):
            if not isinstance(value, str) or len(value) > longest:
                raise PidlabError(f"{keys[-1]} takes text in quotes, of up to {longest} letters.")
            value = next((x for x in among if x.lower() == value.lower()), value)
            if among and value not in (default, *among):
                raise PidlabError(f"{keys[-1]} is {' or '.join(among)}, not {value!r}.")
        return " ".join(value.split()) or default

    @contextmanager
    def _at(self, *keys: str) -> Iterator[None]:
        try:
            yield
        except PidlabError as error:
            if str(error).startswith(f"{self._path}, line"):
                raise
            reason = getattr(error, "reason", error)
            raise PidlabError(f"{self._path}, line {self._line_of(keys)}: {reason}") from None

    def _line_of(self, keys: tuple[str, ...]) -> int:
        """tomllib keeps no places. A key begins after the longest opening that lacks it."""
        lines, lacking = self._text.split("\n"), 0
        for count in range(1, len(lines)):
            with suppress(tomllib.TOMLDecodeError):
                if _value(tomllib.loads("\n".join(lines[:count])), keys, None) is not None:
                    return lacking + 1
                lacking = count
        return 1


def _value(table: Any, keys: tuple[str, ...], default: Any) -> Any:
    for key in keys:
        if not isinstance(table, dict) or key not in table:
            return default
        table = table[key]
    return table
