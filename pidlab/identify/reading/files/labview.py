"""LabVIEW's measurement files, read as their headers say.

A file has a header, and then segments, each perhaps with a header of its own. It has one column of
times, one for each channel, or none: the times then follow from X0 and Delta_X.
"""

import re
from collections import defaultdict
from collections.abc import Iterator
from itertools import zip_longest
from typing import NamedTuple

import numpy as np

from pidlab.identify.reading import numbers
from pidlab.identify.reading.columns import Column
from pidlab.identify.reading.header import Header
from pidlab.identify.reading.times.clocks import stamp_seconds
from pidlab.support.arrays import Floats
from pidlab.support.errors import PidlabError
from pidlab.support.progress import checkpoint

SIGNATURE = "LabVIEW Measurement"
_TIME = "X_Value"
_TAGGED = re.compile(r"(?m)^[A-Za-z*].*\n?")
_SPECIAL = re.compile(r"(?s)\*\*\*Start_Special\*\*\*.*?\*\*\*End_Special\*\*\*")


class _Segment(NamedTuple):
    tags: dict[str, list[str]]  # each with its cells, counted as the columns are
    rows: str


def columns(text: str) -> tuple[Column, ...]:
    """The time first, and then each channel under the number that it has in the file."""
    separator = "," if re.search(r"(?m)^Separator.Comma", text) else "\t"
    pieces: dict[tuple[int, str], list[tuple[Floats, Floats]]] = defaultdict(list)
    end, first_stamp, done = -np.inf, "", 0
    for tags, rows in _segments(text, separator):
        checkpoint((done := done + len(rows)) / len(text))
        if not (channels := dict(_channels(tags, rows, separator))):
            continue
        stamp = " ".join(_cell(tags, name, 1) for name in ("Date", "Time"))
        first_stamp, shift = first_stamp or stamp, 0.0
        # Some writers start every segment at zero, and leave the rest to its date and time.
        if (start := min(t[0] for t, _ in channels.values())) <= end:
            elapsed = stamp_seconds(f"{first_stamp}\n{stamp}")[0]
            pace = max(np.ptp(t) / max(len(t) - 1, 1) for t, _ in channels.values())
            shift = float(np.fmax(elapsed[1] - elapsed[0], end - start + (pace or _pace(tags, 1))))
        for channel, (t, values) in channels.items():
            pieces[channel].append((t + shift, values))
        end = shift + max(t[-1] for t, _ in channels.values())
    if not pieces:
        raise PidlabError("This LabVIEW file holds no rows of numbers.")
    signals = {channel: np.hstack(parts) for channel, parts in pieces.items()}
    times = np.unique(np.hstack([t for t, _ in signals.values()]).round(9))
    found = [Column(1, "time (s)", "number", "", times)]
    for (place, name), (t, values) in signals.items():
        filled = np.full(len(times), np.nan)
        filled[times.searchsorted(t.round(9))] = values
        found.append(Column(place + 1, name, "number", "", filled, has_own_times=True))
    return tuple(found)


def _segments(text: str, separator: str) -> Iterator[_Segment]:
    tags: dict[str, list[str]] = {}
    text, position = _SPECIAL.sub("", text) + "\n*", 0
    for line in _TAGGED.finditer(text):
        if (rows := text[position : line.start()]).strip(f" \n{separator}"):
            yield _Segment(dict(tags), rows)
        cells = [cell.strip() for cell in line[0].split(separator)]
        tags[cells[0]], position = cells, line.end()


def _channels(
    tags: dict[str, list[str]], rows: str, separator: str
) -> Iterator[tuple[tuple[int, str], tuple[Floats, Floats]]]:
    lines = (line.split(separator) for line in rows.split("\n") if line.strip(f" {separator}"))
    cells = ["\n".join(column) for column in zip_longest(*lines, fillvalue="")]
    layout = _cell(tags, "X_Columns", 1) or "One"
    # Without a row of names, “Multi” still says that times and values take turns.
    names = tags.get(_TIME) or [
        _TIME * (not i or (layout == "Multi" and not i % 2)) for i in range(len(cells))
    ]
    times, first = None, 1
    for place, (name, text) in enumerate(zip(names, cells, strict=False)):
        values = _numbers(text)
        if name == _TIME:
            times, first = None if layout == "No" else values, place + 1
        elif name != "Comment" and np.isfinite(values).any():
            # In a header, a channel's cell stands above its values or above its times.
            above = place if _cell(tags, "Delta_X", place) else first - 1
            start = np.nan_to_num(_numbers(_cell(tags, "X0", above)))[0]
            t = start + _pace(tags, above) * np.arange(len(values)) if times is None else times
            if (known := np.isfinite(t) & np.isfinite(values)).any():
                title = Header([name], [_cell(tags, "Y_Unit_Label", above)]).title(0)
                yield (place, title), (t[known], values[known])


def _pace(tags: dict[str, list[str]], place: int) -> float:
    if not (pace := _numbers(_cell(tags, "Delta_X", place))[0]) > 0:
        raise PidlabError(
            "This LabVIEW file has neither times nor a Delta_X. Save it with a column of times."
        )
    return float(pace)


def _cell(tags: dict[str, list[str]], name: str, place: int) -> str:
    return (tags.get(name, [])[place:] or [""])[0] if place else ""


def _numbers(text: str) -> Floats:
    """LabVIEW groups no digits, so a comma within a cell is always the decimal mark."""
    return numbers.read(text.replace(",", "."), {"."}, ".").values
