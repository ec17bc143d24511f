"""The sheets of an XLSX workbook as text, by what their cells show."""

import csv
import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from typing import Any

from pidlab.support.errors import PidlabError
from pidlab.support.progress import checkpoint

MAX_CELLS, _MAX_ROWS, _MAX_UNPACKED = 10_000_000, 1_048_576, 500_000_000
_FIRST_ROWS = 500  # in which a column must begin
_LONGEST_GAP = 10_000  # empty rows, which end a sheet
_LITERAL = re.compile(r'"[^"]*"|\\.|\[[^hms][^]]*]')
_NO_VALUE = re.compile(rb"(?:</f>|<f [^>]*/>)\s*(?:<v ?/>|<v></v>)?\s*</c>")
_UNCALCULATED = (
    "The workbook has formulas that were never calculated, so their cells are empty. "
    "Open it in a spreadsheet program and save it again."
)


def sheets(data: bytes) -> tuple[dict[str, str], list[str]]:
    """The text of each sheet, and any warning."""
    from openpyxl import load_workbook

    texts, notes = {}, []
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if sum(member.file_size for member in archive.infolist()) > _MAX_UNPACKED:
                raise PidlabError("The workbook unpacks to over 500 MB. Export only the test.")
            parts = (archive.open(x) for x in archive.namelist() if "worksheets/" in x)
            notes += [_UNCALCULATED] * any(_NO_VALUE.search(x.read(10**6)) for x in parts)
        with warnings.catch_warnings(action="ignore"):  # about styles, which do not matter here
            room = MAX_CELLS
            for sheet in load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
                text = io.StringIO()
                for row in _rows(sheet):
                    if (room := room - len(row)) < 0:
                        raise PidlabError(f"The workbook has over {MAX_CELLS:,} cells. Use CSV.")
                    csv.writer(text, delimiter="\t", lineterminator="\n").writerow(row)
                texts[sheet.title] = text.getvalue()
    except PidlabError:
        raise
    except Exception as error:  # openpyxl raises whatever its parsers do
        raise PidlabError(
            "This is a damaged workbook, or another kind of archive. Save it as CSV or XLSX."
        ) from error
    return texts, notes


def _rows(sheet: Any) -> Iterator[list[str]]:
    stated, gap, epoch = sheet.max_row, 0, sheet.parent.epoch  # days count from 1900 or 1904
    sheet.reset_dimensions()  # loggers often write them wrong
    first_rows = sheet.iter_rows(max_row=_FIRST_ROWS, max_col=1001, values_only=True)
    used = [i for row in first_rows for i, value in enumerate(row) if value is not None]
    for count, row in enumerate(
        sheet.iter_rows(max_row=_MAX_ROWS, max_col=max(used, default=9) + 1)
    ):
        if not count % 2000:
            checkpoint(count / stated if stated else None)
        gap = 0 if any(cell.value is not None for cell in row) else gap + 1
        if gap > _LONGEST_GAP:
            return
        yield [] if gap else [_shown(cell.value, cell.number_format, epoch) for cell in row]


def _shown(value: object, form: str | None, epoch: datetime.datetime) -> str:
    if isinstance(value, datetime.datetime) and value.year < 1905:  # a clock that passed 24 hours
        from openpyxl.utils.datetime import to_excel

        value = datetime.timedelta(days=to_excel(value, epoch))
    if isinstance(value, datetime.datetime | datetime.time):
        return value.isoformat(timespec="microseconds")
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds(), 4), 60)
        return f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:09.6f}"
    if isinstance(value, int | float):  # with an exponent, no digits can be taken for thousands
        is_percent = form and "%" in form and "%" in _LITERAL.sub("", form)
        return (
            f"{100 * value:.14e}"
            if is_percent
            else f"{value:.15e}"
            if value % 1
            else f"{value:.0f}"
        )
    return "" if value is None else " ".join(str(value).splitlines())
