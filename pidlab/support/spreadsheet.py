"""CSV that a spreadsheet opens without running anything."""

import csv
import io
import math
from collections.abc import Iterable


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([map(_cell, row) for row in rows])
    return text.getvalue()


def _cell(value: object) -> str:
    if isinstance(value, float):
        return "" if math.isnan(value) else f"{value:.9g}"
    text = "" if value is None else str(value)
    # A leading apostrophe is how a spreadsheet marks text that only looks like a formula.
    looks_live = isinstance(value, str) and (
        text.lstrip()[:1] in tuple("=+-@") or text[:1] in ("\t", "\r")
    )
    return f"'{text}" if looks_live else text
