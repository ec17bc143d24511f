"""Find the names of the columns, and their units, in the lines above the data."""

import re
from typing import NamedTuple

from pidlab.identify.reading import cells
from pidlab.identify.reading.layout import SEPARATORS, TextLayout, split

_LINES_SEARCHED = 30
UNIT = re.compile(
    r"[\[(].*[\])]|[°º]\s?[CFK]?|deg ?[CF]?|%|-|1|[mµuμn]?s|secs?|seconds?"
    r"|min(utes?)?|h(ours?|rs?)?|d(ays?)?"
    r"|[CFK]|[mk]?[VAW]|volts?|[km]?Pa|m?bar|psi|rpm|[cm]?m|kg|Hz|\w{1,4}/\w{1,4}|hh:mm.*|",
    re.IGNORECASE,
)


class Header(NamedTuple):
    names: list[str]
    units: list[str]

    def title(self, column: int) -> str:
        name, unit = ((row[column:] or [""])[0] for row in self)
        unit = unit.strip("[]()")
        whole = f"{name} ({unit})".strip() if unit not in ("", "-") else name
        return "".join(c for c in " ".join(whole.split()) if c.isprintable())[:80]


def find(above: list[str], layout: TextLayout) -> Header:
    """Take the nearest line that splits into as many names as there are columns, or nearly."""
    needed = layout.dense[-1] + 1
    rows = [_split_to_fit(line, layout, needed) for line in above[-_LINES_SEARCHED:][::-1]]
    rows = [row for row in rows if any(row)]

    def is_units(row: list[str]) -> bool:
        return all(UNIT.fullmatch(cell) for cell in row) and len(row) >= min(needed, 2)

    def fit(row: list[str]) -> tuple[bool, bool, bool, int]:
        named = sum(_is_name(row[i]) for i in layout.dense if i < len(row))
        return (
            named >= len(layout.dense) - 1 and named > 0,
            not is_units(row),
            named == len(layout.dense),
            -abs(_length(row) - needed),
        )

    candidates = [row for row in rows if fit(row)[0] or _is_short_header(row, layout)]
    if not candidates:
        return Header([], [])
    names = max(candidates, key=fit)
    place = rows.index(names)
    over = rows[place + 1 : place + 2]
    if over and over[0] in candidates and _is_units_under(over[0], names, layout):
        return _without_settings(Header(over[0], names), needed)
    neighbours = rows[:place][::-1] + rows[place + 1 : place + 2]
    return Header(names, next((row for row in neighbours if is_units(row)), []))


def _is_name(cell: str) -> bool:
    """Below the header “Unnamed: 0” would be a labelled number, and “heater: 10 1” is an event."""
    return (cells.kind(cell) == "text" and not re.search(r"[:=]\s*[-+\d.\s]*$|^$", cell)) or bool(
        re.fullmatch(r"Unnamed: [\d.]+", cell)
    )


def _is_units_under(names: list[str], row: list[str], layout: TextLayout) -> bool:
    """Loggers fill a row of units with words of their own, such as “TS” and “Sequence”."""

    def unit_count(line: list[str]) -> int:
        return sum(bool(line[i] and UNIT.fullmatch(line[i])) for i in layout.dense if line[i:])

    return _length(names) == _length(row) and (
        unit_count(row) >= len(layout.dense) / 2 > unit_count(names)
    )


def _without_settings(titles: Header, needed: int) -> Header:
    """An oscilloscope counts its samples, and puts their “Increment” beside the units."""
    settings = dict(zip(map(str.lower, titles.names[needed:]), titles.units[needed:], strict=False))
    increment = settings.get("increment", "")
    if cells.kind(increment) != "number" or titles.units[0].lower() != "sequence":
        return titles
    return Header(titles.names[:needed], [f"{increment} s", *titles.units[1:needed]])


def _length(row: list[str]) -> int:
    return max((i + 1 for i, cell in enumerate(row) if cell), default=0)


def _is_short_header(row: list[str], layout: TextLayout) -> bool:
    """Names for only some columns, as when decimal commas have split the numbers."""
    return (
        layout.separator == ","
        and _length(row) > 1
        and all(cells.kind(cell) == "text" for cell in row)
    )


def _split_to_fit(line: str, layout: TextLayout, needed: int) -> list[str]:
    line = re.sub(r"^\s*(?:#+(?![,;\t])|//|%(?![,;\t]))\s*", "", line[:20_000])
    inner = re.fullmatch(r'\s*"([^"]*)"[\s,;]*', line)
    options = []
    for text in (line, inner[1]) if inner else (line,):
        for separator in (layout.separator, *SEPARATORS):
            if separator != " ":
                options.append(split(text, separator))
        options.append(re.split(r"\s{2,}", text.strip()))
    options = [[cell.strip().strip("\"'") for cell in option] for option in options]
    best = min(
        options,
        key=lambda row: (
            _length(row) < needed - 1,
            _length(row) == 1 < needed,
            abs(_length(row) - needed),
        ),
    )
    # Single spaces also part the words of a name or a title, so they must fit exactly.
    words = [
        word.strip('"')
        for word in re.findall(r'"[^"]*"|\S+(?:\s+[\[(][^\])]*[\])])?', inner[1] if inner else line)
    ]
    if (
        _length(best) < needed
        and len(words) == needed
        and (layout.separator == " " or not re.search(r"[:=]", line))
    ):
        return words
    return best
