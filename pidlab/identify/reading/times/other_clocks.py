"""Check the time against any other column of times in the file."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from pidlab.identify.reading.columns import Column
from pidlab.identify.reading.times import units
from pidlab.identify.reading.times.time_axis import TimeAxis, column_seconds, time_axis
from pidlab.identify.reading.times.time_column import time_column
from pidlab.support.arrays import Floats
from pidlab.support.errors import PidlabError

_SAMPLE_ROWS = 2000


def checked_axis(
    time: Column, columns: Sequence[Column], unit: str | None, run: int | None, *, guessed: bool
) -> TimeAxis:
    """The axis of `time`, unless it was only a guess and a real clock contradicts it."""
    axis = _described(time, unit, run)
    clock = next((c for c in columns if c.kind != "number"), None)
    if time.kind != "number" or clock is None:
        return axis
    span, leap, slack = _clock_span(clock, axis.sample(_SAMPLE_ROWS))
    if not span or abs(axis.t[-1] - span) <= slack:
        return axis
    if axis.assumes_seconds:
        for name, size in units.UNITS.items():
            if abs(axis.t[-1] * size - span) <= slack < span / 2:
                axis = _described(time, name, run)
                return axis._replace(reading=f"{axis.reading}, going by {clock}")
    conflict = f"The time in {time} spans {axis.t[-1]:.4g} s, but {clock} spans {span:.4g} s."
    used = "first"
    # One leap, as at the change to summer time, is the clock's fault.
    if guessed and not unit and abs(axis.t[-1] - (span - leap)) > slack:
        axis, used = _described(clock, None, run), "second"
    axis.notes.append(f"{conflict} The {used} was used; name the time column to choose.")
    return axis


def separate_times(
    chosen: Mapping[str, Column], columns: Sequence[Column], axis: TimeAxis
) -> list[str]:
    """A warning if the input and the output each follow a time column, and the two differ."""
    if "input" not in chosen:
        return []
    low, high = sorted(chosen[role].number for role in ("input", "output"))

    def last_time(after: int, before: int) -> Column | None:
        between = (c for c in reversed(columns) if after < c.number < before)
        return next((c for c in between if time_column([c])), None)

    second = last_time(low, high)
    first = second and last_time(0, low)
    if not first or not second or first.kind != second.kind:
        return []
    one, two = (column.at(axis.sample(_SAMPLE_ROWS)) for column in (first, second))
    # Read as one column, so that both count from the same moment.
    both = replace(one, text=f"{one.text}\n{two.text}", values=np.append(one.values, two.values))
    a, b = _seconds(both).reshape(2, -1)
    apart = np.nanmax(np.abs(a - b), initial=0)
    if apart <= axis.t[-1] / len(axis.t) / 2:
        return []
    return [
        f"The input and the output have times of their own, {first} and {second}, up to "
        f"{apart:.4g} s apart. Each row was read as one instant, so the delay may be wrong; "
        "export both signals against one time column."
    ]


def _described(column: Column, unit: str | None, run: int | None) -> TimeAxis:
    axis = time_axis(column, unit, run)
    return axis._replace(reading=f"{column}, {axis.reading}")


def _clock_span(clock: Column, rows: NDArray[np.intp]) -> tuple[float, float, float]:
    """How long the rows took by the clock, its largest step, and how far it may be out."""
    seconds = _seconds(clock.at(rows))
    steps = np.diff(seconds[np.isfinite(seconds)])
    steps = steps[steps != 0]
    if len(steps) < 2:
        return 0, 0, 0
    span, leap = float(steps.sum()), float(steps[np.abs(steps).argmax()])
    return span, leap, 0.05 * abs(span - leap) + 1.5 * float(np.median(np.abs(steps)))


def _seconds(column: Column) -> Floats:
    try:
        return column_seconds(column, None)[0]
    except PidlabError:  # a column that cannot be read is no witness
        return np.full(len(column.values), np.nan)
