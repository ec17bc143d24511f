"""Who is in the class: a list of names or IDs, or a table with one student in each row."""

import csv
import re
import unicodedata
from itertools import combinations
from pathlib import Path

from pidlab.exercises.registry import identity
from pidlab.identify.reading.files.source import text_of
from pidlab.support.errors import PidlabError

_MAX_BYTES, _MOST_CELLS, _PREAMBLE = 5_000_000, 6, 10
# An ID that a spreadsheet has taken for a number: 1,002 or 1002.0.
_NUMBER = re.compile(r"(\d+(?:[,. ]\d{3})*)(?:[.,]0{1,2})?")
_HEADING = re.compile(
    r"((first|last|given|family|full|user|student|sis user|sis login)[ _]?)?(name|id|number)s?"
    r"|id number|surname|students?|e-?mail( address)?"
)


class Roster:
    def __init__(self, path: Path) -> None:
        rows = _rows(path)
        for index, header in enumerate(rows[:_PREAMBLE]):
            if named := [i for i, cell in enumerate(header) if _HEADING.fullmatch(identity(cell))]:
                # The other columns, such as marks and groups, are no names.
                rows = [[row[i] for i in named if i < len(row)] for row in rows[index + 1 :]]
                break
        people = dict.fromkeys(tuple(filter(None, row))[:_MOST_CELLS] for row in rows)
        self.names = [", ".join(person) for person in people if person]
        self._matches: dict[frozenset[str], set[str]] = {}
        for person in filter(None, people):
            for count in (1, 2, 3):
                for cells in combinations(person, count):
                    self._matches.setdefault(_words(" ".join(cells)), set()).add(", ".join(person))

    def find(self, student: str) -> str | None:
        """The one row that has this name or ID, whatever its accents and the order of its words."""
        found = self._matches.get(_words(student), set())
        return next(iter(found)) if len(found) == 1 else None


def _words(name: str) -> frozenset[str]:
    if number := _NUMBER.fullmatch(identity(name)):
        return frozenset([re.sub(r"\D", "", number[1])])
    letters = unicodedata.normalize("NFKD", identity(name.replace(",", " ")))
    return frozenset("".join(x for x in letters if not unicodedata.combining(x)).split())


def _rows(path: Path) -> list[list[str]]:
    try:
        with path.open("rb") as file:
            data = file.read(_MAX_BYTES + 1)
        if len(data) > _MAX_BYTES or data.startswith(b"PK\x03\x04"):
            raise PidlabError("Save it as CSV, of at most 5 MB.")
        lines = [line for line in text_of(data).split("\n") if line.strip()]
        lines = lines[1:] if lines and re.fullmatch(r"sep=.", lines[0]) else lines
        separator = next((x for x in "\t;" if x in "".join(lines[:_PREAMBLE])), ",")
        found = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        if not (rows := [[" ".join(cell.split()) for cell in row] for row in found]):
            raise PidlabError("It is empty.")
    except OSError as error:
        raise PidlabError(f"Cannot read the roster {path}: {error.strerror}.") from None
    except (PidlabError, csv.Error) as error:
        raise PidlabError(f"Cannot read the roster {path}. {error}") from None
    return rows
