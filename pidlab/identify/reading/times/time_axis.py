"""From a time column to rising seconds, and the rows that belong to them."""

import re
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pidlab.identify.reading.columns import Column
from pidlab.identify.reading.names import name_words
from pidlab.identify.reading.times import clocks, units
from pidlab.identify.reading.times.units import UNITS
from pidlab.support.arrays import Floats, read_only
from pidlab.support.errors import PidlabError

# Where the present lies in each calendar that counts days.
_DAY_COUNTS = {
    "a spreadsheet's": (36e3, 60e3),
    "MATLAB's": (719e3, 760e3),
    "Julian": (244e4, 248e4),
}


_ASSUMED = "assumed to be in s"


class TimeAxis(NamedTuple):
    rows: NDArray[np.intp] | slice
    t: Floats  # seconds from the earliest row
    reading: str  # how the column was read, for the user to check
    notes: list[str]
    assumes_seconds: bool = False
    column: Column | None = None

    def sample(self, most: int) -> NDArray[np.intp]:
        """Some of the rows, spread evenly."""
        places = np.arange(0, len(self.t), len(self.t) // most + 1)
        return places if isinstance(self.rows, slice) else self.rows[places]


def time_axis(column: Column, unit: str | None, run: int | None) -> TimeAxis:
    if unit is not None and unit not in UNITS:
        raise PidlabError(f"The time unit must be one of {', '.join(UNITS)}, not {unit!r}.")
    seconds, reading, notes = column_seconds(column, unit)
    assumes_seconds = reading is _ASSUMED
    rows: NDArray[np.intp] | slice = slice(None)
    if run is not None or not (seconds[1:] > seconds[:-1]).all():
        rows, is_reversed = _rising_rows(column, seconds, run, notes)
        reading += ", newest row first" * is_reversed
    t = seconds[rows]
    t -= t[0]
    if (t[1:] == t[:-1]).mean() > 0.3 and t[-1]:
        t = _spread(t)
        notes.append("Rows share their time stamps, so they were spread evenly between stamps.")
    return TimeAxis(rows, read_only(t), reading, notes, assumes_seconds, column)


def _rising_rows(
    column: Column, seconds: Floats, run: int | None, notes: list[str]
) -> tuple[NDArray[np.intp], bool]:
    rows = np.flatnonzero(np.isfinite(seconds))
    steps = np.diff(seconds[rows])
    if not steps.any():
        raise PidlabError(
            f"The time in {column} never changes. Name another, or give the sample time."
        )
    if is_reversed := bool((steps < 0).sum() > (steps > 0).sum()):
        rows = rows[::-1]
    rows = _one_run(rows, seconds[rows], run, notes)
    if (np.diff(seconds[rows]) < 0).any():
        rows = rows[np.argsort(seconds[rows], kind="stable")]
        notes.append("Some rows were out of order, and have been sorted by time.")
    return rows, is_reversed


def column_seconds(column: Column, unit: str | None) -> tuple[Floats, str, list[str]]:
    """Each row's time in seconds, how it was read, and any warnings."""
    if column.kind == "stamp":
        seconds, notes = clocks.stamp_seconds(column.text)
        return seconds, "dates", notes
    if column.kind == "clock":
        if not unit and (form := re.search("(?i)hh:mm|mm:ss", column.name)):
            unit = "min" if form[0].lower() == "hh:mm" else "s"
        return clocks.clock_seconds(column.text, UNITS[unit] if unit else None), "clock times", []
    start = np.nanmin(column.values, initial=np.inf)
    values = column.values - start
    if unit:
        return values * UNITS[unit], f"in {unit}", []
    if start > 1e11 and (packed := clocks.packed_seconds(column.values)) is not None:
        return packed, "dates", []
    if in_name := units.time_unit(column.name):
        return np.multiply(values, in_name[0], out=values), f"in {in_name[1]}", []
    words = name_words(column.name)
    if (named := re.search(r"[(\[](.+)[)\]]", column.name)) and not {"unix", "epoch", "utc"} & set(
        words
    ):
        raise PidlabError(
            f"The time unit “{named[1]}” of {column} is not known. Give the time unit."
        )
    for name in ("s", "ms", "us", "ns"):
        if 0.9e9 < start * UNITS[name] < 4e9:
            return values * UNITS[name], f"Unix time in {name}", []
    if 1990e13 < start < 2100e13:
        raise PidlabError(
            f"The times in {column} look like dates with milliseconds, too long for one number. "
            "Write them as 2024-03-05 12:55:00.120, or give the sample time (dt)."
        )
    for calendar, (low, high) in _DAY_COUNTS.items():
        if low < start < high and np.nanmax(values) < 30 and _usual_step(values) < 0.009:
            raise PidlabError(
                f"The times in {column} may be {calendar} days. Give the time unit as d or as s."
            )
    return values, _ASSUMED, []


def _usual_step(values: Floats) -> float:
    steps = np.diff(values[np.isfinite(values)])
    return float(np.median(np.abs(steps))) if steps.size else 0.0


def _one_run(
    rows: NDArray[np.intp], t: Floats, run: int | None, notes: list[str]
) -> NDArray[np.intp]:
    steps = np.diff(t)
    restarts = np.flatnonzero(steps < -5 * np.median(steps[steps > 0])) + 1
    runs = [rows[start:stop] for start, stop in pairwise([0, *restarts, len(rows)])]
    if run is not None:
        if run not in range(1, len(runs) + 1):
            raise PidlabError(f"There is no run {run}: the file has {len(runs)}.")
        return runs[run - 1]
    longest = max(range(len(runs)), key=lambda i: len(runs[i]))
    if len(runs) > 1:
        notes.append(
            f"The time restarts, so the file holds {len(runs)} runs. "
            f"Run {longest + 1}, the longest, was used; give a run to choose another."
        )
    return runs[longest]


def _spread(t: Floats) -> Floats:
    """Times for rows that were logged faster than their clock ticked."""
    ticks = np.flatnonzero(np.diff(t)) + 1
    if len(ticks) < 2:
        return t
    rows = np.arange(len(t))
    pace = (t[ticks[-1]] - t[ticks[0]]) / (ticks[-1] - ticks[0])
    spread = np.interp(rows, ticks, t[ticks]) + pace * (rows - rows.clip(ticks[0], ticks[-1]))
    return np.asarray(spread - spread[0])
