"""A CSV file that can be written back with one column filled in, and its other bytes the same."""

import codecs
import re
from collections.abc import Mapping
from pathlib import Path

from pidlab.identify.reading.files.source import encoding_of, text_of
from pidlab.support.errors import PidlabError
from pidlab.support.spreadsheet import as_text

_MAX_BYTES = 5_000_000
_HARMLESS = re.compile(r"\s*[-+]?[\d\s.,]*%?\s*")  # a number, or a platform's dash for no mark


class RosterSheet:
    """`rows` has each cell as plain text. Rows count from 0, with the empty ones."""

    def __init__(self, path: Path) -> None:
        try:
            with path.open("rb") as file:
                data = file.read(_MAX_BYTES + 1)
        except OSError as error:
            raise PidlabError(f"{error.strerror}.") from None
        if len(data) > _MAX_BYTES or data.startswith(b"PK\x03\x04"):
            raise PidlabError("Save it as CSV, of at most 5 MB.")
        if not (lines := [line for line in text_of(data).split("\n") if line.strip()]):
            raise PidlabError("It is empty.")
        self._encoding = _without_guessing_the_order(encoding_of(data), data)
        try:
            text = data.decode(self._encoding, "surrogateescape")
        except UnicodeError:
            raise PidlabError(f"It is damaged: it is not all {self._encoding}.") from None
        self._opening = text[: re.match("\ufeff*(sep=.(\r\n?|\n))?", text).end()]  # type: ignore[union-attr]
        unquoted = [re.sub('"[^"]*"', "", line) for line in lines]
        self.separator = max("\t;,", key=lambda x: (sum(x in line for line in unquoted), x == ","))
        self._cells, self._line_ends = _split(text[len(self._opening) :], self.separator)
        self.rows = [
            [" ".join(_unquoted(cell).replace("\0", "").split()) for cell in row]
            for row in self._cells
        ]

    def filled(self, column: int, values: Mapping[int, str], *, is_new: bool) -> tuple[bytes, int]:
        """With `values` by row. Also return how many cells had to be marked as text."""
        lines, marked = [self._opening], 0
        for index, (cells, end) in enumerate(zip(self._cells, self._line_ends, strict=True)):
            row = [self._inert(cell) for cell in cells]
            marked += sum(a != b for a, b in zip(row, cells, strict=True))
            if index in values or (is_new and index > min(values) and len(row) >= max(column, 2)):
                is_quoted = all(cell.startswith('"') for cell in row if cell)
                row += [""] * (column + (not is_new) - len(row))
                cell = self._written(values.get(index, ""), is_quoted=is_quoted)
                row[column : column + (not is_new)] = [cell]
            lines.append(self.separator.join(row) + end)
        try:
            return "".join(lines).encode(self._encoding, "surrogateescape"), marked
        except UnicodeError:
            raise PidlabError(f"The roster's {self._encoding} cannot hold that heading.") from None

    def _written(self, text: str, *, is_quoted: bool) -> str:
        needs_quotes = is_quoted or re.search(f'["\r\n{self.separator}]', text)
        return '"{}"'.format(text.replace('"', '""')) if needs_quotes else text

    def _inert(self, cell: str) -> str:
        text = _unquoted(cell)
        safe = as_text(text, ";\t" if self.separator == "," else ";\t,")
        if safe == text or _HARMLESS.fullmatch(text):
            return cell
        return self._written(safe, is_quoted=text != cell)


def _without_guessing_the_order(encoding: str, data: bytes) -> str:
    """Python's plain utf-16 would write its own byte order."""
    if encoding not in ("utf-16", "utf-32"):
        return encoding
    return f"{encoding}-{'le' if data.startswith(codecs.BOM_UTF16_LE) else 'be'}"


def _split(text: str, separator: str) -> tuple[list[list[str]], list[str]]:
    """The csv module would not say how each cell was quoted, or how each line ended."""
    rest = rf"[^{separator}\r\n]*"
    cells = rf'( *"(?:[^"]|"")*+" *(?=[{separator}\r\n]|\Z)|{rest})({separator}|\r\n?|\n|\Z)'
    rows: list[list[str]] = [[]]
    ends = []
    for found in re.finditer(cells, text):
        rows[-1].append(found[1])
        if found[2] != separator:
            ends.append(found[2])
            if not found[2]:
                break
            rows.append([])
    return rows, ends


def _unquoted(cell: str) -> str:
    found = re.fullmatch(r'(?s) *"(.*)" *', cell)
    return found[1].replace('""', '"') if found else cell
