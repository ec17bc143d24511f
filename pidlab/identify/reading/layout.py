"""Find the separator, the columns that hold data, and the row at which they start."""

import csv
import re
from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache

from pidlab.identify.reading import cells
from pidlab.support.errors import PidlabError

SEPARATORS = ("\t", ";", ",", "|", " ")
_SAMPLE_ROWS = 200
_MAX_COLUMNS = 1000
_MAX_LINE = 100_000
_kind = lru_cache(maxsize=20_000)(cells.kind)
_COMMENT = re.compile(r"\s*(?:#(?!N/A|[A-Z/0]+[!?])|//|%)")


@dataclass(frozen=True)
class TextLayout:
    separator: str
    first: int  # the index of the first line of data
    kinds: dict[int, str]  # for each column with any data, what most of its cells are
    dense: tuple[int, ...]  # the columns that are filled in most rows
    width: int
    words: tuple[int, ...]  # the columns that are mostly text


def split(line: str, separator: str) -> list[str]:
    """One line's cells. A line is a row by itself, so a stray quote cannot swallow the next."""
    if separator == " ":
        line = re.sub(r"(?<=\d) (?=[AP]M\b)", "", " ".join(line.split()))
    if '"' in line and len(line) < _MAX_LINE:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True))
    return line.split(separator)


def data_lines(lines: Iterable[str]) -> Iterator[str]:
    return (line for line in lines if line.strip(' \t;,|"') and not _COMMENT.match(line))


def unquoted(lines: list[str]) -> list[str]:
    """Undo a spreadsheet that took each whole line for one cell."""
    sample = [line for line in spread(lines) if line.strip()]
    whole = [
        line
        for line in sample
        if re.fullmatch(r'"(?:[^"]|"")*"', line[:_MAX_LINE]) and _kind(line[1:-1]) == "text"
    ]
    if len(whole) <= len(sample) / 2:
        return lines
    return [line[1:-1].replace('""', '"') if line.startswith('"') else line for line in lines]


def find(lines: list[str]) -> TextLayout:
    sample = [line for line in data_lines(spread(lines)) if len(line) < _MAX_LINE]
    separator = max(SEPARATORS, key=lambda candidate: _score(sample, candidate))
    rows = [_kinds(line, separator) for line in sample]
    rows = [row for row in rows if any(map(cells.is_value, row))]
    if not rows:
        raise PidlabError("The file holds no rows of numbers.")
    width = max(map(len, rows))
    if width > _MAX_COLUMNS or (width > 20 and len(rows) < 5):
        raise PidlabError(
            f"A row has {width} cells. Each signal must be a column, one sample to a row."
        )
    counts = [
        Counter(row[i] for row in rows if i < len(row) and cells.is_value(row[i]))
        for i in range(width)
    ]
    most = max(count.total() for count in counts)
    dense = tuple(i for i, count in enumerate(counts) if count.total() > most / 2)
    usual = {i: counts[i].most_common(1)[0][0] for i in dense}
    words = tuple(i for i in range(width) if sum(r[i : i + 1] == ["text"] for r in rows) > most / 2)

    def is_data(line: str) -> bool:
        row = _kinds(line, separator) + ["empty"] * width if any(data_lines([line])) else []
        found = [row[i] for i in dense] if row else ["text"]
        if found[0] == usual[dense[0]] and all(
            row[i] != "text" for i in range(width) if i not in words
        ):
            # A row may hold nothing but its time and a signal that is logged only when it changes.
            sparse = sum(row[i] == "number" for i in range(width) if i not in dense)
        else:
            sparse = 0
        return (
            found[0] != "text" and sparse + sum(row[i] == usual[i] for i in dense) > len(dense) / 2
        )

    first = next(
        (i for i, line in enumerate(lines) if is_data(line) and _goes_on(lines, i, is_data)), None
    )
    if first is None:
        raise PidlabError("The file holds no block of rows with numbers in the same columns.")
    opening = _kinds(lines[first], separator)
    kinds = {i: "number" for i, found in enumerate(opening) if found == "number"}
    kinds |= {i: count.most_common(1)[0][0] for i, count in enumerate(counts) if count.total() > 1}
    body = [_kinds(line, separator) for line in data_lines(lines[first : first + _SAMPLE_ROWS])]
    return TextLayout(
        separator,
        first,
        dict(sorted((kinds | usual).items())),
        dense,
        Counter(map(len, body)).most_common(1)[0][0],
        words,
    )


def _goes_on(lines: list[str], index: int, is_data: Callable[[str], bool]) -> bool:
    """Numbers among the settings above the data are soon followed by more text."""
    following = list(data_lines(lines[index + 1 : index + 12]))[:5]
    return sum(map(is_data, following)) >= len(following) - 1 and not any(
        _is_heading(line) for line in following[:3]
    )


def _is_heading(line: str) -> bool:
    return (
        not any(character.isdigit() for character in re.sub(r"[^\W\d]\w*", "", line))
        and len(re.findall(r"[^\W\d]\w*", line)) > 1
        and not re.search("(?i)nan|null", line)
    )


def spread(lines: list[str]) -> list[str]:
    return lines[:: max(1, len(lines) // _SAMPLE_ROWS) | 1]


def _kinds(line: str, separator: str) -> list[str]:
    return [_kind(cell.strip()) for cell in split(line, separator)[: _MAX_COLUMNS + 1]]


def _score(sample: list[str], separator: str) -> tuple[float, bool]:
    """The share of all digits that lie in cells which make sense, and whether it splits at all."""
    good = total = pieces = 0
    for line in sample:
        row = [cell.strip() for cell in split(line, separator)[: _MAX_COLUMNS + 1]]
        pieces += len(row) > 1
        for cell in row:
            digits = sum(map(str.isdigit, cell))
            total += digits
            good += digits * cells.is_value(_kind(cell))
    return round(good / max(total, 1), 1), pieces > len(sample) / 2
