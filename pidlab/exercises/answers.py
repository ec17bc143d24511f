"""A student's answers as JSON. No score is stored: marks are always computed again."""

import json
from typing import Any, NamedTuple

from pidlab.exercises.registry import NAME
from pidlab.support.errors import PidlabError
from pidlab.support.versioned import read_versioned

FORMAT, VERSION = "pidlab-answers", 2
MAX_BYTES = 1_000_000
LAST_ATTEMPT = 999
_LONGEST_ID = 80


class Key(NamedTuple):
    exercise: str
    variant: int  # how often "Another one" was pressed
    unnamed: bool = False  # given before the student had a name, and so to the numbers for none

    def seed(self, student: str) -> str:
        return "" if self.unnamed else student


class Answers(NamedTuple):
    student: str
    given: dict[Key, Any]


def checked_student(student: object) -> str:
    if isinstance(student, str):
        student = " ".join(student.split())
        if len(student) <= _LONGEST_ID and student.isprintable():
            return student
    raise PidlabError(f"A name or student ID is plain text of up to {_LONGEST_ID} characters.")


def dumps(answers: Answers) -> str:
    """In the oldest version that can hold them, which a teacher's older pidlab can mark too."""
    entries = []
    for key in sorted(answers.given):
        entry = {"exercise": key.exercise, "variant": key.variant, "answer": answers.given[key]}
        entries.append(entry | {"unnamed": True} if key.unnamed else entry)
    version = 2 if any(key.unnamed for key in answers.given) else 1
    found = {"format": FORMAT, "version": version, "student": answers.student, "answers": entries}
    return json.dumps(found, indent=1)


def loads(source: str | bytes) -> Answers:
    found = read_versioned(source, "file of answers", FORMAT, VERSION, MAX_BYTES)
    if not isinstance(entries := found.get("answers"), list):
        raise PidlabError('The file of answers is damaged: it has no list of "answers".')
    given = {}
    for index, entry in enumerate(entries, 1):
        match entry:
            case {"exercise": str(name), "variant": float(attempt), "answer": answer} if (
                NAME.fullmatch(name) and attempt in range(LAST_ATTEMPT + 1)
            ):
                given[Key(name, int(attempt), entry.get("unnamed") is True)] = answer
            case _:
                raise PidlabError(f"The file of answers is damaged, at answer {index}.")
    return Answers(checked_student(found.get("student")), given)
