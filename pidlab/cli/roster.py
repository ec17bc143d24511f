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
_SUMMARY = re.compile(r"(totals?|(overall )?average|points possible):?")


class Roster:
    """`cells` has each student's naming cells, under the `headings`, by their joined name."""

    def __init__(self, path: Path) -> None:
        self.headings, rows = _naming_columns(_rows(path))
        self.cells: dict[str, list[str]] = {}
        self._matches: dict[frozenset[str], set[str]] = {}
        for row in rows:
            person = [cell for cell in row if re.search(r"\w", cell)][:_MOST_CELLS]
            if not person or _SUMMARY.fullmatch(identity(person[0])):
                continue
            name = ", ".join(person)
            self.cells[name] = row if self.headings else []
            for count in (1, 2, 3):
                for cells in combinations(person, count):
                    self._matches.setdefault(_words(" ".join(cells)), set()).add(name)

    def find(self, student: str) -> str | None:
        """The one row that has this name or ID, whatever its accents and the order of its words."""
        found = self._matches.get(_words(student), set())
        return next(iter(found)) if len(found) == 1 else None


def _naming_columns(rows: list[list[str]]) -> tuple[list[str], list[list[str]]]:
    """The other columns, such as marks and groups, are no names. With no headings, all are."""
    for index, header in enumerate(rows[:_PREAMBLE]):
        if named := [i for i, cell in enumerate(header) if _HEADING.fullmatch(identity(cell))]:
            headings, *people = ([x[i] if i < len(x) else "" for i in named] for x in rows[index:])
            return headings, people
    return [], rows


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
        separator = max("\t;,", key=lambda x: sum(x in line for line in lines))
        found = csv.reader(lines, delimiter=separator, skipinitialspace=True)
        if not (rows := [[" ".join(cell.split()) for cell in row] for row in found]):
            raise PidlabError("It is empty.")
    except OSError as error:
        raise PidlabError(f"Cannot read the roster {path}: {error.strerror}.") from None
    except (PidlabError, csv.Error) as error:
        raise PidlabError(f"Cannot read the roster {path}. {error}") from None
    return rows
