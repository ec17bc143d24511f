"""Read a column of numbers, whichever decimal mark and grouping its writer used."""

import re
from typing import NamedTuple

import numpy as np

from pidlab.identify.reading import cells
from pidlab.support.arrays import Floats

# A mark that cannot be one between thousands: not before exactly three digits, or after a zero.
_DECIMAL = {
    mark: re.compile(
        rf"{m}(?:\d{{1,2}}(?![\d{m}])|\d{{4}}|\d{{3}}[eE])|(?:(?<![\d.,])0|\d{{4}}|{other}\d{{3}}){m}\d"
    )
    for mark, m, other in ((",", ",", r"\."), (".", r"\.", ","))
}
_TIDY = str.maketrans({"−": "-", "–": "-", "d": "e", "D": "e"} | dict.fromkeys(" \u00a0\u202f'’"))


class Numbers(NamedTuple):
    values: Floats
    doubt: str = ""  # a cell that can be read in two ways


def decimal_marks(text: str) -> set[str]:
    """The marks that `text` proves to be decimal."""
    return {mark for mark, pattern in _DECIMAL.items() if mark in text and pattern.search(text)}


def read(text: str, elsewhere: set[str], given: str | None) -> Numbers:
    """Read one cell to a line. `elsewhere` holds the decimal marks of the other columns."""
    proven = {given} if given else decimal_marks(text)
    marks = proven or elsewhere
    if len(proven) == 2:  # each cell must speak for itself
        return Numbers(_floats(re.sub(r"(?m)^([^.\n]*),(?=[^.\n]*$)", r"\1.", text)))
    if marks == {","} and (proven or "." not in text or _all_grouped(text, r"\.")):
        return Numbers(_floats(re.sub(r"\.(?=\d{3}(?!\d))", "", text).replace(",", ".")))
    if "," not in text or (marks == {"."} and (proven or _all_grouped(text, ","))):
        return Numbers(_floats(re.sub(r",(?=\d{3}(?!\d))", "", text) if "," in text else text))
    example = re.search(r"[^\n]*,[^\n]*", text)
    if re.search(r",\d{3},\d{3}", text):
        return Numbers(_floats(text.replace(",", "")))
    return Numbers(_floats(text.replace(",", ".")), example[0].strip()[:30] if example else "")


def _all_grouped(text: str, mark: str) -> bool:
    return not re.search(rf"{mark}(?!\d{{3}}(?!\d))", text)


def _floats(text: str) -> Floats:
    lines = text.split("\n")
    try:
        values = np.array(lines, dtype=np.float64)
    except ValueError:
        values = np.array([_one(line) for line in lines])
    return np.where(np.abs(values) < 1e100, values, np.nan)


def _one(cell: str) -> float:
    try:
        return float(cell)
    except ValueError:
        if (word := cell.strip(' "').lower()) in cells.SWITCH:
            return cells.SWITCH[word]
        match = cells.NUMBER.fullmatch(cell.strip()[:60])
    try:
        return float(match["digits"].translate(_TIDY)) if match else np.nan
    except ValueError:
        return np.nan
