"""From the cells of each column to numbers, clock times or stamps under a name."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from pidlab.identify.reading import cells, numbers
from pidlab.identify.reading.header import Header
from pidlab.identify.reading.layout import TextLayout
from pidlab.identify.reading.names import name_words
from pidlab.identify.reading.times import units
from pidlab.support.arrays import Floats

_MILLISECONDS = {"ms", "msec", "millis", "millitm", "millisecond", "milliseconds"}
_WHOLE_SECONDS = re.compile(r"\d:\d\d:\d\d(?![.,:]\d)")


@dataclass(frozen=True, eq=False)
class Column:
    number: int  # counted from 1
    name: str
    kind: str  # "number", "clock" or "stamp"
    text: str  # one cell to a line; kept only for times
    values: Floats
    doubt: str = ""  # why the column cannot be used as it is
    note: str = ""  # a warning, if it is used
    is_switch: bool = False  # written as ON and OFF
    has_own_times: bool = False  # so its empty cells are only the times of other columns

    def at(self, rows: NDArray[np.intp]) -> "Column":
        lines = self.text.split("\n")
        text = "\n".join(lines[row] for row in rows) if self.text else ""
        return replace(self, text=text, values=self.values[rows])

    def extended(self, values: Floats | None, text: str) -> "Column | None":
        """With all the rows of a file of which this is the start; None if they begin otherwise."""
        if values is None:
            blank = np.broadcast_to(np.nan, text.count("\n") + 1)
            is_same = self.text and text.startswith(self.text)
            return replace(self, text=text, values=blank) if is_same else None
        start = values[: len(self.values)]
        is_same = len(start) == len(self.values) and np.allclose(start, self.values, 1e-12, 0, True)
        return replace(self, values=values) if is_same else None

    def __str__(self) -> str:
        return f"“{self.name}” (column {self.number})" if self.name else f"column {self.number}"


def build(
    texts: dict[int, str], shape: TextLayout, titles: Header, decimal: str | None
) -> tuple[Column, ...]:
    columns: list[Column] = []
    for column in _each(texts, shape, titles, decimal):
        if columns and _is_fraction_of(columns[-1], column):
            columns[-1] = _with_milliseconds(columns[-1], column.values)
        else:
            columns.append(column)
    return tuple(columns)


def _each(
    texts: dict[int, str], shape: TextLayout, titles: Header, decimal: str | None
) -> Iterator[Column]:
    numeric = [text for i, text in texts.items() if shape.kinds[i] == "number"]
    marks = set().union(*map(numbers.decimal_marks, numeric)) or (
        {","} if shape.separator == ";" and not any("." in text for text in numeric) else set()
    )
    kinds = {
        i: "clock" if kind == "date" and _is_dotted_clock(texts[i]) else kind
        for i, kind in shape.kinds.items()
    }
    for i, text in texts.items():
        kind, name = kinds[i], titles.title(i)
        if kind == "number":
            column = _numbers(i + 1, name, text, marks, decimal)
            unproven = shape.separator == ";" and not marks and not decimal
            yield _with_dots_in_doubt(column, text) if unproven else column
            continue
        if kind == "switch":
            values = numbers.read(text, marks, decimal).values
            yield Column(
                i + 1, name, "number", "", values, is_switch=not (np.nan_to_num(values) > 1).any()
            )
            continue
        if kind == "date" and kinds.get(i + 1) == "clock":
            continue
        if kind != shape.kinds[i]:
            text = text.replace(".", ":")
        date = next((j for j in (i - 1, i + 1) if kinds.get(j) == "date"), None)
        if kind == "clock" and date is not None:
            text, kind = stamps(texts[date], text), "stamp"
        blank = np.full(text.count("\n") + 1, np.nan)
        yield Column(i + 1, name, "clock" if kind == "clock" else "stamp", text, blank)


def stamps(days: str, clocks: str) -> str:
    pairs = zip(days.split("\n"), clocks.split("\n"), strict=True)
    return "\n".join(f"{day.strip()} {clock.strip()}" for day, clock in pairs)


def _numbers(number: int, name: str, text: str, marks: set[str], decimal: str | None) -> Column:
    opening = cells.NUMBER.fullmatch(text.lstrip()[:60].partition("\n")[0].strip())
    if opening:
        name = Header([name or opening["label"] or ""], [opening["unit"] or ""]).title(0)
    values, example = numbers.read(text, marks, decimal)
    column = Column(number, name, "number", "", values)
    if example:
        column = replace(column, doubt=_mark_in_doubt(column, "comma", example))
    return _in_one_unit(column, text)


def _mark_in_doubt(column: Column, mark: str, example: str) -> str:
    return (
        f"In {column}, the {mark} of “{example}” may mark decimals or thousands. "
        "Give the decimal mark."
    )


def _with_dots_in_doubt(column: Column, text: str) -> Column:
    """Those who part columns with semicolons mostly write 2501 as 2.501."""
    example = re.search(r"\d+\.\d{3}(?!\d)", text)
    if not example or column.doubt:
        return column
    if re.search(r"(?<![\d.])\d{3}(?![\d.])", text):  # 999 beside 1.000
        return replace(column, doubt=_mark_in_doubt(column, "dot", example[0]))
    return replace(
        column,
        note=f"In {column}, the dot of “{example[0]}” was read as a decimal point. "
        "If it marks thousands, give the decimal mark as a comma.",
    )


def _in_one_unit(column: Column, text: str) -> Column:
    """Meters and dashboards go from 999 mV to 1.000 V; the first cell's unit holds."""
    if not re.search(r"[^-+.,\deE\s]", text):
        return column
    if len(set(re.findall(r"(?m)\d ?([^\d\s.,]*)[ \t]*$", text))) < 2:
        return column
    found = (cells.NUMBER.fullmatch(cell.strip()[:60]) for cell in text.split("\n"))
    written = [(cell["unit"] or "") if cell else None for cell in found]
    distinct = [unit for unit in dict.fromkeys(written) if unit is not None]
    if len(distinct) < 2:
        return column
    ratios = {unit: units.ratio(unit, distinct[0]) for unit in distinct}
    if "" in ratios:  # beside bare numbers, “m” or “h” is more likely a unit than a prefix
        ratios |= {unit: None for unit in distinct[1:] if {unit, distinct[0]} != {"", "k"}}
    factors = np.array([1 if unit is None else ratios[unit] or 1 for unit in written])
    column = replace(column, values=column.values * factors)
    strange = [unit for unit in distinct if ratios[unit] is None]
    if not strange:
        return column
    first, other = (f"“{unit}”" if unit else "none" for unit in (distinct[0], strange[0]))
    return replace(
        column,
        note=f"In {column}, the unit changes from {first} to {other}, and those numbers were "
        "not converted. Save the column in one unit.",
    )


def _is_dotted_clock(text: str) -> bool:
    """12.55.00 looks like a date, but no month is 55 and no year changes from row to row."""
    found = re.findall(r"(?m)^ *[012]?\d\.([0-5]\d)\.([0-5]\d) *$", text[:5000])
    minutes, seconds = ({int(fields[i]) for fields in found} for i in (0, 1))
    return len(found) > text[:5000].count("\n") / 2 and (
        not minutes <= set(range(1, 13)) or (len(seconds) > 1 and max(seconds) > 31)
    )


def _is_fraction_of(clock: Column, column: Column) -> bool:
    """Whether a logger has put the milliseconds of its clock in a column of their own."""
    words = set(name_words(column.name))
    if clock.kind == "number" or column.kind != "number" or not words or words - _MILLISECONDS:
        return False
    values = column.values[np.isfinite(column.values)]
    return bool(
        _WHOLE_SECONDS.search(clock.text[:80])
        and ((values >= 0) & (values < 1000) & (values % 1 == 0)).all()
    )


def _with_milliseconds(clock: Column, milliseconds: Floats) -> Column:
    lines = []
    for line, extra in zip(clock.text.split("\n"), np.nan_to_num(milliseconds), strict=True):
        found = _WHOLE_SECONDS.search(line)
        lines.append(f"{line[: found.end()]}.{extra:03.0f}{line[found.end() :]}" if found else line)
    return replace(clock, text="\n".join(lines))
