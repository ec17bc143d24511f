"""A student's answers as JSON. No score is stored: marks are always computed again."""

import json
from collections.abc import Iterator, Mapping
from types import MappingProxyType
from typing import Any, NamedTuple

from pidlab.exercises.registry import NAME
from pidlab.support.errors import PidlabError
from pidlab.support.versioned import read_versioned

FORMAT, VERSION = "pidlab-answers", 3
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


class Answers(NamedTuple):
    student: str
    given: Mapping[Key, Any]
    helped: Mapping[Key, Help] = MappingProxyType({})


def checked_student(student: object) -> str:
    if isinstance(student, str):
        student = " ".join(student.split())
        if len(student) <= _LONGEST_ID and student.isprintable():
            return student
    raise PidlabError(f"A name or student ID is plain text of up to {_LONGEST_ID} characters.")


def dumps(answers: Answers) -> str:
    """In the oldest version that can hold them, which a teacher's older pidlab can mark too."""
    given, helped = answers.given, answers.helped
    is_renamed = any(key.given_as for key in (*given, *helped))
    found = {
        "format": FORMAT,
        "version": 3 if is_renamed else 2 if helped or any(key.unnamed for key in given) else 1,
        "student": answers.student,
        "answers": [_entry(key, answer=given[key]) for key in sorted(given)],
    }
    if helped:
        found["help"] = [_entry(key, **helped[key]._asdict()) for key in sorted(helped)]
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
    return Answers(checked_student(found.get("student")), given, helped)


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
