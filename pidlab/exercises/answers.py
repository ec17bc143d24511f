"""A student's answers as JSON. No score is stored: marks are always computed again."""

import json
import math
from collections.abc import Iterable, Iterator, Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

from pidlab.exercises.registry import NAME
from pidlab.support.errors import PidlabError
from pidlab.support.versioned import read_versioned

FORMAT, VERSION = "pidlab-answers", 4
MAX_BYTES = 1_000_000
LAST_ATTEMPT = 999
_LONGEST_ID, _MOST_HINTS = 80, 1000


class Key(NamedTuple):
    exercise: str
    variant: int  # how often "Another one" was pressed
    unnamed: bool = False  # given before the student had a name, and so to the numbers for none
    given_as: str = ""  # an earlier name, under which it was given and whose numbers it has

    @property
    def is_carried(self) -> bool:
        """Whether its numbers are other than those of the present name."""
        return self.unnamed or bool(self.given_as)

    def seed(self, student: str) -> str:
        return "" if self.unnamed else self.given_as or student


class Help(NamedTuple):
    """What was opened for one variant. No answer is taken once the solution has been."""

    hints: int = 0
    solution: bool = False

    def joined(self, other: "Help") -> "Help":
        return Help(max(self.hints, other.hints), self.solution or other.solution)


class Note(NamedTuple):
    """Work that earns no mark by itself, such as a model or a written answer. The latest stands."""

    value: Any
    saved: float  # seconds since 1970


Notes = Mapping[str, Note]  # by name


def latest(several: Iterable[Notes]) -> dict[str, Note]:
    """Of the notes with one name, the last that was saved."""
    notes = (each for found in several for each in found.items())
    return dict(sorted(notes, key=lambda each: each[1].saved))


def saved_at(answer: Any) -> float | None:
    """An answer with a time is replaced by a later one, and any other only by a better one."""
    saved = answer.get("saved") if isinstance(answer, dict) else None
    return saved if isinstance(saved, float) and math.isfinite(saved) else None


class Answers(NamedTuple):
    student: str
    given: Mapping[Key, Any]
    helped: Mapping[Key, Help] = MappingProxyType({})
    notes: Mapping[Key, Notes] = MappingProxyType({})


def checked_student(student: object) -> str:
    if isinstance(student, str):
        student = " ".join(student.split())
        if len(student) <= _LONGEST_ID and student.isprintable():
            return student
    raise PidlabError(f"A name or student ID is plain text of up to {_LONGEST_ID} characters.")


def dumps(answers: Answers) -> str:
    """In the oldest version that can hold them, which a teacher's older pidlab can mark too."""
    _, given, helped, notes = answers
    needs = {
        4: notes or any(map(saved_at, given.values())),
        3: any(key.given_as for key in (*given, *helped)),
        2: helped or any(key.unnamed for key in given),
    }
    found = {
        "format": FORMAT,
        "version": max((version for version, is_needed in needs.items() if is_needed), default=1),
        "student": answers.student,
        "answers": [_entry(key, answer=given[key]) for key in sorted(given)],
    }
    if helped:
        found["help"] = [_entry(key, **helped[key]._asdict()) for key in sorted(helped)]
    if notes:
        found["notes"] = [
            _entry(key, name=name, **note._asdict())
            for key in sorted(notes)
            for name, note in sorted(notes[key].items())
        ]
    return json.dumps(found, indent=1)


def _entry(key: Key, **contents: object) -> dict[str, object]:
    entry = {"exercise": key.exercise, "variant": key.variant, **contents}
    origin = {"unnamed": key.unnamed, "given_as": key.given_as}
    return entry | {name: value for name, value in origin.items() if value}


def loads(source: str | bytes) -> Answers:
    found = read_versioned(source, "file of answers", FORMAT, VERSION, MAX_BYTES)
    given = {key: x["answer"] for key, x in _entries(found.get("answers"), "answers", "answer")}
    helped = {}
    for key, entry in _entries(found.get("help", []), "help", "hints"):
        if entry["hints"] not in range(_MOST_HINTS):
            raise PidlabError(f"The file of answers is damaged, in the hints to {key.exercise}.")
        helped[key] = Help(int(entry["hints"]), entry.get("solution") is True)
    notes: dict[Key, dict[str, Note]] = {}
    for key, entry in _entries(found.get("notes", []), "notes", "value"):
        if not isinstance(entry.get("name"), str) or (saved := saved_at(entry)) is None:
            raise PidlabError(f"The file of answers is damaged, in the notes on {key.exercise}.")
        notes.setdefault(key, {})[entry["name"]] = Note(entry["value"], saved)
    return Answers(checked_student(found.get("student")), given, helped, notes)


def _entries(entries: object, name: str, needed: str) -> Iterator[tuple[Key, dict[str, Any]]]:
    if not isinstance(entries, list):
        raise PidlabError(f'The file of answers is damaged: it has no list of "{name}".')
    for index, entry in enumerate(entries, 1):
        match entry:
            case {"exercise": str(exercise), "variant": float(attempt)} if (
                needed in entry and NAME.fullmatch(exercise) and attempt in range(LAST_ATTEMPT + 1)
            ):
                if not isinstance(earlier := entry.get("given_as", ""), str):
                    raise PidlabError(f"The file of answers is damaged, in a name of {exercise}.")
                yield Key(exercise, int(attempt), entry.get("unnamed") is True, earlier), entry
            case _:
                raise PidlabError(f'The file of answers is damaged, at entry {index} of "{name}".')
