"""Who is in the class: a list of names or IDs, or a table with one student in each row."""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from pathlib import Path

from pidlab.cli.marking.columns import Kind, beginning_with, header_of, kinds_of
from pidlab.cli.marking.names import Words, run_together, words_of
from pidlab.cli.marking.senders import Sender
from pidlab.cli.marking.sheet import RosterSheet
from pidlab.support.errors import PidlabError

_MOST_CELLS = 6  # in a row's label, or that may be parts of its name
_SUMMARY = re.compile(r"totals?:?|(overall )?average:?|points possible|manual posting|muted")
_PARTS = Kind.FIRST, Kind.LAST, Kind.WORDS
_LAST_COLUMN = "End-of-Line Indicator"  # Brightspace wants it to stay the last


class Roster:
    """`cells` has each student's naming cells, under the `headings`, by the number of the row.

    `into` is how the heading begins of a column that is to be filled in.
    """

    def __init__(self, path: Path, into: str = "") -> None:
        try:
            self._sheet = RosterSheet(path)
        except PidlabError as error:
            raise PidlabError(f"Cannot read the roster {path}. {error}") from None
        rows = self._sheet.rows
        self._header, self._into = header_of(rows, into), into
        self._all_headings = headings = [] if self._header is None else rows[self._header]
        width = len(headings) or max(map(len, rows))
        people = {
            index: [*row, *[""] * width][:width]
            for index, row in enumerate(rows)
            if (self._header is None or index > self._header) and not _is_no_student(row)
        }
        self._kinds = kinds_of(headings, list(people.values()))
        self._column = self._column_to_fill() if into else None
        if self._column is not None and people:
            self._kinds[self._column] = Kind.OTHER
        naming = [i for i, kind in enumerate(self._kinds) if kind != Kind.OTHER]
        self.headings = [headings[i] for i in naming] if headings else []
        self.cells = {index: [row[i] for i in naming] for index, row in people.items()}
        self.cells = {index: row for index, row in self.cells.items() if any(map(words_of, row))}
        self._people = {index: people[index] for index in self.cells}
        self._by_id: dict[Words, set[int]] = defaultdict(set)
        self._by_words: dict[Words, set[int]] = defaultdict(set)  # sorted
        self._by_run_together: dict[str, set[int]] = defaultdict(set)
        for index in self._people:
            for words in self._of(index, Kind.ID):
                self._by_id[words].add(index)
            codes = self._of(index, Kind.ID, Kind.CODE)
            for name in ((), *self._names(index)):
                for text in run_together(name):
                    self._by_run_together[text].add(index)
                for code in ((), *codes):
                    self._by_words[tuple(sorted(name + code))].add(index)

    def label(self, row: int) -> str:
        return ", ".join([cell for cell in self.cells[row] if words_of(cell)][:_MOST_CELLS])

    def find(self, text: str) -> set[int]:
        """The rows whose whole name, ID or address this is. Word order only breaks a tie."""
        if not (words := words_of(text)):
            return set()
        found = self._by_id.get(words) or self._by_words.get(tuple(sorted(words)), set())
        return {row for row in found if words in self._in_order(row)} or set(found)

    def find_sender(self, sender: Sender) -> set[int]:
        """The numbers in Moodle's and Brightspace's paths are not the students' own."""
        if sender.platform == "Blackboard":  # a username may itself have an underscore
            ends = (sender.id[found.end() :] for found in re.finditer("_", sender.id))
            return next(filter(None, map(self.find, ends)), set())
        if sender.platform == "Canvas":
            places = [i for i, heading in enumerate(self._all_headings) if heading == "ID"]
            by_id = {i for i, row in self._people.items() for x in places if row[x] == sender.id}
            by_name = set(self._by_run_together.get("".join(words_of(sender.name)), ()))
            return by_id & by_name or by_name or by_id
        worksheet = re.compile(rf"[^\d@]{{8,}}{sender.id}")  # as in “Participant 4400”
        by_id = {i for i, row in self._people.items() if any(map(worksheet.fullmatch, row))}
        by_name = self.find(sender.name)
        return by_id & by_name or by_name or (by_id if sender.platform == "Moodle" else set())

    def may_be(self, row: int, sender: Sender) -> bool:
        """False only if the two have names, and those have no word in common."""
        own = {word for name in self._names(row) for word in name}
        theirs = "".join(words_of(sender.name))
        return not (own and theirs) or any(len(word) > 1 and word in theirs for word in own)

    def filled(self, totals: Mapping[int, float]) -> tuple[bytes, list[str]]:
        """The file with these totals by row, and what to tell of it."""
        assert self._header is not None
        cells = (cell for row in self._people.values() for cell in row)
        has_points = any(re.fullmatch(r"\d+\.\d\d?", cell) for cell in cells)
        mark = "," if self._sheet.separator == ";" and not has_points else "."
        values = {row: f"{round(total, 2):g}".replace(".", mark) for row, total in totals.items()}
        headings, column = self._all_headings, self._column
        if is_new := column is None:
            column, values[self._header] = (
                len(headings) - (headings[-1] == _LAST_COLUMN),
                self._into,
            )
        assert column is not None
        where = f"a new column, “{self._into}”" if is_new else f"the column “{headings[column]}”"
        data, marked = self._sheet.filled(column, values, is_new=is_new)
        notes = [f"Marks entered in {where}: {len(totals)}."]
        if marked:
            notes.append(f"Cells that looked like formulas, and got an apostrophe: {marked}.")
        return data, notes

    def _column_to_fill(self) -> int | None:
        if self._header is None:
            raise PidlabError("--into needs a roster with headings, as a platform exports it.")
        found = beginning_with(self._into, self._all_headings)
        listed = ", ".join(f"“{self._all_headings[i]}”" for i in found)
        if found[1:]:
            raise PidlabError(f"Several headings begin so: {listed}. Give more of one to --into.")
        if (
            found
            and self._kinds
            and self._kinds[found[0]] in (Kind.ID, Kind.FIRST, Kind.LAST, Kind.FULL)
        ):
            raise PidlabError(f"The column {listed} names the students. Choose another for --into.")
        return found[0] if found else None

    def _of(self, row: int, *kinds: Kind) -> list[Words]:
        cells = (x for x, kind in zip(self._people[row], self._kinds, strict=True) if kind in kinds)
        return list(filter(None, map(words_of, cells)))

    def _names(self, row: int) -> Iterator[Words]:
        """Every whole name that the row may hold."""
        yield from (name for name in self._of(row, Kind.FULL) if name[1:])
        needed, parts = self._of(row, Kind.FIRST, Kind.LAST), self._of(row, *_PARTS, Kind.FULL)
        if len(parts) == 1:
            yield parts[0]
        for count in (2, 3):
            for chosen in combinations(
                (needed + [x for x in parts if x not in needed])[:_MOST_CELLS], count
            ):
                if all(part in chosen for part in needed):
                    yield sum(chosen, ())

    def _in_order(self, row: int) -> list[Words]:
        """Only where it is known which name comes first."""
        first, last = self._of(row, Kind.FIRST), self._of(row, Kind.LAST)
        return [*self._of(row, Kind.FULL), *([first[0] + last[0]] if first and last else [])]


def _is_no_student(row: Sequence[str]) -> bool:
    filled = [words for words in map(words_of, row) if words]
    return not filled or bool(_SUMMARY.fullmatch(" ".join(filled[0])))
