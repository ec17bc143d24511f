"""The columns of a file, whatever they may mean."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice, zip_longest

import numpy as np

from pidlab.identify.reading import cells, columns, header, labelled, layout, serial_monitor
from pidlab.identify.reading.columns import Column
from pidlab.identify.reading.files import bulk, labview, matlab, source, workbook
from pidlab.identify.reading.header import Header
from pidlab.identify.reading.layout import TextLayout
from pidlab.identify.reading.pivot import pivoted
from pidlab.support.errors import PidlabError
from pidlab.support.progress import checkpoint

_CHUNK = 20_000  # rows held as separate cells at one time
_LARGE, _HEAD = 300_000, 6_000  # bytes
_MAX_IRREGULAR_ROWS = 5_000_000


@dataclass(frozen=True, eq=False)
class Table:
    columns: tuple[Column, ...]
    notes: tuple[str, ...]
    sheet: str = ""
    sheets: tuple[str, ...] = ()
    shape: TextLayout | None = None
    words: tuple[Column, ...] = ()  # the columns of text

    def column(self, wanted: str | int, role: str) -> Column:
        """The column with this name, with this start of a name, or with this number."""
        key = _folded(str(wanted))
        for matches in (
            lambda c: isinstance(wanted, str) and c.name == wanted,
            lambda c: key == str(c.number),
            lambda c: _folded(c.name) == key,
            lambda c: _folded(re.split(r"[(\[]", c.name)[0]) == key,
            lambda c: not key.isdigit() and _folded(c.name).startswith(key),
        ):
            found = [column for column in self.columns if key and matches(column)]
            if len(found) == 1:
                return found[0]
            if found:
                raise PidlabError(
                    f"The {role} “{wanted}” may be {listed(found, 'or')}. Give its number."
                )
        raise PidlabError(
            f"No column of numbers is called “{wanted}”. There are {listed(self.columns, 'and')}."
        )


def listed(things: Sequence[object], last: str) -> str:
    names = [str(thing) for thing in things[:12]]
    if len(things) > 12:
        names.append("more")
    return f"{', '.join(names[:-1])} {last} {names[-1]}" if len(names) > 1 else names[0]


def read_table(data: bytes, sheet: str | int | None = None, decimal: str | None = None) -> Table:
    if decimal not in (None, ".", ","):
        raise PidlabError(f"The decimal mark must be '.' or ',', not {decimal!r}.")
    source.check_size(len(data))
    if data.startswith(b"PK\x03\x04"):
        texts, notes = workbook.sheets(data)
        try:
            table = _best_sheet(texts, sheet, decimal)
        except PidlabError as error:
            raise PidlabError(" ".join([str(error), *notes])) from None
        return replace(table, notes=(*notes, *table.notes))
    if sheet is not None:
        raise PidlabError("This is not a workbook, so it has no sheet to choose.")
    if data.startswith(b"MATLAB"):
        found = enumerate(matlab.vectors(data).items(), 1)
        return Table(tuple(Column(i, name[:80], "number", "", x) for i, (name, x) in found), ())
    if source.text_of(data[:200]).startswith(labview.SIGNATURE):
        return Table(labview.columns(source.text_of(data)), ())
    regular = _in_bulk(data, decimal) if len(data) > _LARGE else None
    return _by_tag(regular or _parse(source.text_of(data), decimal))


def _by_tag(table: Table) -> Table:
    return replace(table, columns=pivoted(table.columns, table.words), words=())


def _in_bulk(data: bytes, decimal: str | None) -> Table | None:
    """The first rows show the layout, and pandas must read them as we do."""
    end = data.find(b"\n", max(_HEAD, 40 * data.find(b"\n", 0, _HEAD)))
    try:
        head = _parse(source.text_of(data[:end]), decimal)
    except PidlabError:
        return None
    shape, numeric = head.shape, [c.number - 1 for c in head.columns if c.kind == "number"]
    if not shape or not numeric or any(c.doubt or c.note for c in head.columns):
        return None
    if len(shape.dense) < len(shape.kinds) or len(head.columns[0].values) < 20:
        return None
    has_commas = shape.separator != "," and re.search(rb"\d,\d", data[end - 2000 : end])
    if not (found := bulk.read(data, shape, decimal or ("," if has_commas else "."), numeric)):
        return None
    values, texts = found
    for i in list(texts):
        if shape.kinds[i] == "date" and i + 1 in texts:
            texts[i + 1] = columns.stamps(texts[i], texts[i + 1])
    filled = [
        c.extended(values.get(c.number - 1), texts.get(c.number - 1, "")) for c in head.columns
    ]
    words = tuple(replace(c, text=texts[c.number - 1]) for c in head.words)
    return None if None in filled else replace(head, columns=(*filter(None, filled),), words=words)


def _best_sheet(texts: dict[str, str], sheet: str | int | None, decimal: str | None) -> Table:
    names = tuple(texts)
    if sheet is not None:
        chosen = _sheet_name(names, sheet)
        return replace(_by_tag(_parse(texts[chosen], decimal)), sheet=chosen, sheets=names)
    tables, refusals = {}, []
    for name, text in texts.items():
        try:
            tables[name] = _parse(text, decimal)
        except PidlabError as error:
            refusals.append(error)
    if not tables:
        raise refusals[0] if refusals else PidlabError("The workbook has no sheets.")
    rows = {name: len(table.columns[0].values) for name, table in tables.items()}
    chosen = next(name for name in tables if rows[name] >= max(rows.values()) / 4)
    others = [f"“{name}”" for name in tables if name != chosen and rows[name] >= 8]
    notes = []
    if others:
        notes.append(
            f"The sheet “{chosen}” was read, and there is data on {listed(others, 'and')} too; "
            "name a sheet to choose."
        )
    return Table(_by_tag(tables[chosen]).columns, (*notes, *tables[chosen].notes), chosen, names)


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())


def _sheet_name(names: tuple[str, ...], wanted: str | int) -> str:
    by_number = {str(number): name for number, name in enumerate(names, 1)}
    known = by_number | ({} if isinstance(wanted, int) else {_folded(name): name for name in names})
    if _folded(str(wanted)) not in known:
        raise PidlabError(
            f"There is no sheet “{wanted}”, only {listed([f'“{n}”' for n in names], 'and')}."
        )
    return known[_folded(str(wanted))]


def _parse(text: str, decimal: str | None) -> Table:
    if not text.strip():
        raise PidlabError("The file is empty.")
    if text.count("\n") > _MAX_IRREGULAR_ROWS:
        raise PidlabError(
            f"The file has over {_MAX_IRREGULAR_ROWS:,} rows, and not all are plain numbers. "
            "Export only the test."
        )
    lines = layout.unquoted(text.split("\n"))
    if by_label := labelled.as_rows(lines):
        table = _from_lines(by_label[0].split("\n"), decimal)
        return replace(table, notes=(*by_label[1], *table.notes), shape=None)
    return _from_lines(serial_monitor.stamps_as_column(lines), decimal)


def _from_lines(lines: list[str], decimal: str | None) -> Table:
    shape = layout.find(lines)
    opening = [cell.strip() for cell in layout.split(lines[0], shape.separator)]
    if shape.width >= 3 and opening[-3:] == [str(i) for i in range(shape.width)][-3:]:
        shape = replace(shape, first=shape.first or 1)  # pandas names columns 0, 1, 2 by default
    titles = header.find(lines[: shape.first], shape)
    body = lines[shape.first :]
    if shape.separator == "," and (joined := _rejoined(body, shape, titles, decimal)):
        mended = "\n".join([";".join(titles.names), ";".join(titles.units), *joined])
        return replace(_parse(mended, ","), shape=None)
    texts, ragged = _column_texts(body, shape)
    titles, notes = _aligned(titles, shape, texts)
    if ragged:
        notes.append(
            f"{ragged} rows have another number of cells than the rest, and were left out."
        )
    words = [Column(i + 1, titles.title(i), "text", texts[i], np.empty(0)) for i in shape.words]
    # The rows that showed the layout may have missed a signal that is seldom logged.
    seldom = {i: "number" for i in texts if i not in shape.words and _has_numbers(texts[i])}
    whole = replace(shape, kinds=dict(sorted((seldom | shape.kinds).items())))
    found = columns.build({i: texts[i] for i in whole.kinds}, whole, titles, decimal)
    return Table(found, tuple(notes), shape=whole, words=tuple(words))


def _has_numbers(text: str) -> bool:
    filled = text.split(None, 50)[:50]
    return len(filled) > 1 and all(cells.kind(cell) == "number" for cell in filled)


def _rejoined(body: list[str], shape: TextLayout, titles: Header, decimal: str | None) -> list[str]:
    """Mend rows in which unquoted decimal commas have cut every number in two."""
    sample = list(islice(layout.data_lines(body), 500))
    named = len([name for name in titles.names if name])
    if not all(re.fullmatch(r"[-+\d,eE ]*", line) for line in sample):
        return []
    widths = {line.count(",") + 1 for line in sample}
    cut = decimal == "," or any(re.search(r",0\d", line) for line in sample)
    if (
        not (0 < named < max(widths) and (max(widths) > named + 1 or named == 1 or len(widths) > 1))
        and not cut
    ):
        return []
    if named == 1 and max(widths) == 2:
        return [line + ";" for line in body]
    if widths == {2 * named} or (
        not named and decimal == "," and len(widths) == 1 and not max(widths) % 2
    ):
        return [re.sub(r"([^,]*,[^,]*),", r"\1;", line) + ";" for line in body]
    if widths == {named}:
        return []
    raise PidlabError(
        f"Commas seem to part both the columns and the decimals, as in “{sample[-1][:40]}”. "
        "Save the file with semicolons or tabs between the columns."
    )


def _column_texts(body: list[str], shape: TextLayout) -> tuple[dict[int, str], int]:
    """Each column as one string, which takes a tenth of the memory of separate cells."""
    parts: dict[int, list[str]] = {
        i: [] for i in sorted({*shape.kinds, *shape.words, *range(shape.width)})
    }
    lines, ragged = layout.data_lines(body), 0
    while chunk := [layout.split(line, shape.separator) for line in islice(lines, _CHUNK)]:
        checkpoint(len(next(iter(parts.values()))) * _CHUNK / len(body))
        rows = [row for row in chunk if len(row) == shape.width or _lines_up(row, shape)]
        ragged += sum(
            any(cells.kind(cell.strip()) == "number" for cell in row)
            for row in chunk
            if len(row) != shape.width and not _lines_up(row, shape)
        )
        upright = list(zip_longest(*rows, fillvalue=""))
        for i, part in parts.items():
            if rows:
                part.append("\n".join(upright[i] if i < len(upright) else [""] * len(rows)))
    return {i: "\n".join(part) for i, part in parts.items()}, ragged


def _lines_up(row: list[str], shape: TextLayout) -> bool:
    """Cells missing or added at the end of a row do no harm; elsewhere they shift the rest."""
    extra = (
        cells.kind(cell.strip())
        for i, cell in enumerate(row)
        if i >= shape.width and i not in shape.kinds
    )
    return len(row) > shape.dense[-1] and (
        len(row) < shape.width
        or (shape.separator != " " and "number" not in list(extra)[:1])
        or cells.kind(row[shape.width].strip()) != "number"
    )


def _aligned(titles: Header, shape: TextLayout, texts: dict[int, str]) -> tuple[Header, list[str]]:
    named, needed = (
        max((i + 1 for i, name in enumerate(titles.names) if name), default=0),
        shape.dense[-1] + 1,
    )
    if named == needed - 1 and named:
        kinds = list(shape.kinds.values())
        first, second = (texts.get(i, "").split("\n", 20)[:20] for i in (0, 1))
        counts = [cell.strip() for cell in first[:3]] in (["0", "1", "2"], ["1", "2", "3"])
        # A first column that counts may also be the time, unless the second keeps moving too.
        timed = re.search("(?i)^t$|time", titles.names[0])
        if kinds[:2] == ["date", "clock"] or (
            counts and (not timed or len(set(second)) == len(second))
        ):
            return Header(["", *titles.names], ["", *titles.units]), []
    if named and (named < needed or named > max(shape.width, needed) + 1):
        return titles, [
            f"The header has {named} names for {needed} columns; they were matched from the left."
        ]
    return titles, []
