"""Find the column that holds the time."""

import re
from collections.abc import Sequence

import numpy as np

from pidlab.identify.reading.columns import Column
from pidlab.identify.reading.names import INPUT, OUTPUT, name_words, word_set
from pidlab.support.arrays import Floats

_TIME = word_set(
    "time timestamp datetime date elapsed epoch unix zeit tiempo temps tempo tijd tid czas cas "
    "время sec secs second seconds millis micros ms minutes hours"
)
_INDEX = word_set("index idx unnamed no nr n row sample samples id count counter scan record rn")
_COUNTED = word_set("bytes packets seq")
_SAMPLE_ROWS = 4000


def is_index(column: Column) -> bool:
    """Whether it counts or identifies something, and so is neither a time nor a signal."""
    words, steps = name_words(column.name), np.diff(column.values[:_SAMPLE_ROWS])
    if column.kind != "number" or ((steps := steps[np.isfinite(steps)]) % 1).any():
        return False
    if words[-1:] in (["id"], ["tagid"], ["tag"]) or _COUNTED.intersection(words):
        return True
    return bool((np.abs(steps) == 1).all() and set(words) <= _INDEX)


def time_column(columns: Sequence[Column], has_header: bool = True) -> Column | None:
    """A column that keeps moving one way: by preference one that is named so, then a stamp."""
    merits = {column: _merit(column, has_header) for column in columns}
    return max(merits, key=merits.__getitem__) if any(merits.values()) else None


def _merit(column: Column, has_header: bool) -> float:
    words = name_words(column.name)
    is_t = words[:1] == ["t"] and not re.search(r"\d|°", column.name)
    named = is_t or bool(_TIME.intersection(words[:2]))
    if column.kind != "number":
        return 3 + named / 2
    values = column.values[:: len(column.values) // _SAMPLE_ROWS + 1]
    steps = np.diff(values[np.isfinite(values)])
    if len(moving := steps[steps != 0]) < 4 or (INPUT | OUTPUT).intersection(words):
        return 0
    one_way = max((moving > 0).mean(), (moving < 0).mean())
    if named:
        return 4 * (one_way > 0.8 and (not is_t or _is_steady(moving)))
    if one_way < 0.95 or len(moving) < 0.9 * len(steps) or not _is_steady(moving):
        return 0
    return (not has_header) if is_index(column) else 2


def _is_steady(steps: Floats) -> bool:
    """Time keeps its pace, unevenly perhaps, where a response slows down."""
    paces = [np.median(np.abs(part)) for part in np.array_split(steps, 3)]
    return bool(max(paces) < 2.5 * min(paces))
