"""CSV that a spreadsheet opens without running anything."""

import csv
import io
import math
import re
from collections.abc import Iterable


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([map(_cell, row) for row in rows])
    return text.getvalue()


def _cell(value: object) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.9g}"
    return as_text(value) if isinstance(value, str) else "" if value is None else str(value)


def as_text(text: str, separators: str = ";\t") -> str:
    """A leading apostrophe is how a spreadsheet marks text that only looks like a formula.

    One that expects other `separators` than the file's begins a cell after each of those too.
    """
    marked = re.sub(rf"""(^|[{separators}\r\n])(?=[\s"]*[=+\-@])""", r"\1'", text)
    return f"'{marked}" if marked[:1] in ("\t", "\r") else marked
