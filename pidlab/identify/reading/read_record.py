"""One reader for the panel, the command and Python."""

import os
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from pidlab.identify.checks import gaps
from pidlab.identify.reading import roles
from pidlab.identify.reading.columns import Column
from pidlab.identify.reading.evidence import ColumnTraits, carried_on, follows, settles_at
from pidlab.identify.reading.files.source import file_bytes
from pidlab.identify.reading.names import SET_POINT, is_named
from pidlab.identify.reading.table import Table, read_table
from pidlab.identify.reading.times import other_clocks
from pidlab.identify.reading.times.time_axis import TimeAxis
from pidlab.identify.reading.times.time_column import is_index, time_column
from pidlab.identify.record import FEWEST_ROWS, Record, SignalOrigin
from pidlab.support.arrays import Floats, real_vector
from pidlab.support.errors import PidlabError, positive

_SAMPLE_ROWS = 2400  # by which the columns are chosen
_WAKING_READINGS, _CALM_READINGS = 3, 8  # at most so many are false, and so many must follow
_LEAP = 12  # times the changes that follow: far more than noise or a lag's first step can give
_SMALLEST_LEAP, _LARGEST_LEAP = 0.15, 4  # times the range of the later readings


class Options(NamedTuple):
    time: str | int | None = None
    input: str | int | None = None
    output: str | int | None = None
    dt: float | None = None
    input_before: float | None = None
    step: float | Sequence[float] | None = None
    step_time: float | Sequence[float] | None = None
    time_unit: str | None = None
    run: int | None = None


def read_record(
    source: str | os.PathLike[str] | bytes,
    *,
    time: str | int | None = None,
    input: str | int | None = None,
    output: str | int | None = None,
    sheet: str | int | None = None,
    dt: float | None = None,
    input_before: float | None = None,
    step: float | Sequence[float] | None = None,
    step_time: float | Sequence[float] | None = None,
    time_unit: str | None = None,
    decimal: str | None = None,
    run: int | None = None,
) -> Record:
    """Read a step test from a text, XLSX or MAT file of up to 200 MB.

    Whatever is not given is guessed. The record's `columns` show the guess and its `warnings`
    name any doubt. Its times are seconds from the earliest row.

    Parameters
    ----------
    source : path or bytes
        The file, or its contents. For pasted text, pass ``text.encode()``.
    time, input, output, sheet : str or int, optional
        A name, or a number counted from 1.
    dt : float, optional
        The sample time in seconds, in place of a time column.
    input_before : float, optional
        The input before the first row, if the step came before the logging began.
    step, step_time : float or sequence of float, optional
        In place of an input column: the size of each step, and its time if not the first row's.
        A pulse is ``step=[1, -1], step_time=[0, 100]``.
    time_unit : {"ns", "us", "ms", "s", "min", "h", "d"}, optional
        In place of what the header says.
    decimal : {".", ","}, optional
        The decimal mark.
    run : int, optional
        Which run, counted from 1, if the time restarts.
    """
    if not isinstance(source, bytes | str | os.PathLike):
        raise PidlabError(f"Expected a path or bytes, not {type(source).__name__}.")
    table = read_table(source if isinstance(source, bytes) else file_bytes(source), sheet, decimal)
    options = Options(time, input, output, dt, input_before, step, step_time, time_unit, run)
    return from_table(table, options)


def from_table(table: Table, options: Options) -> Record:
    steps = _described_steps(options)
    if (rows := len(table.columns[0].values)) < FEWEST_ROWS:
        raise PidlabError(f"A fit needs at least {FEWEST_ROWS} rows, and there are {rows}.")
    wanted = {"time": options.time, "input": options.input, "output": options.output}
    chosen = {role: table.column(name, role) for role, name in wanted.items() if name is not None}
    if len(set(chosen.values())) < len(chosen):
        raise PidlabError("The time, the input and the output must be three different columns.")
    notes = list(table.notes)
    try:
        axis = _time(table, chosen, options)
        notes += axis.notes
        doubts = _fill_roles(table, chosen, axis, steps)
        notes += [column.note for column in chosen.values() if column.note]
        if options.dt is None:
            notes += other_clocks.separate_times(chosen, table.columns, axis)
        doubts += _likely_slips(chosen, axis, options)
        return _record(chosen, axis, [*doubts, *notes], options.input_before, steps)
    except PidlabError as error:  # how the file was read may be the real cause
        raise PidlabError(" ".join([str(error), *notes])) from None


def _described_steps(options: Options) -> dict[float, float]:
    """The size of each step, by its time."""
    if options.time is not None and options.dt is not None:
        raise PidlabError("Give a time column or a sample time, not both.")
    if options.step is None:
        if options.step_time is not None:
            raise PidlabError("A step time needs a step size.")
        return {}
    if options.input is not None or options.input_before is not None:
        raise PidlabError("A step size replaces the input column; give one or the other.")
    sizes = real_vector("step", options.step)
    times = real_vector("step_time", 0 if options.step_time is None else options.step_time)
    if not sizes.all():
        raise PidlabError("The step size must not be zero.")
    if not len(sizes) == len(times) == len(set(times)):
        raise PidlabError("Each step needs a time of its own.")
    return dict(sorted(zip(times.tolist(), sizes.tolist(), strict=True)))


def _time(table: Table, chosen: dict[str, Column], options: Options) -> TimeAxis:
    free = [column for column in table.columns if column not in chosen.values()]
    if "time" not in chosen and len(free) > ("output" not in chosen):
        found = time_column(free, has_header=any(column.name for column in table.columns))
        chosen |= {"time": found} if found else {}
    if options.dt is not None:
        rows = np.flatnonzero(np.isfinite([column.values for column in table.columns]).any(axis=0))
        t = positive("dt", options.dt) * np.arange(len(rows), dtype=np.float64)
        return TimeAxis(rows, t, f"a row every {options.dt:g} s", [])
    if "time" not in chosen:
        raise PidlabError(
            "No column looks like the time. Give the sample time (dt), or name the time column."
        )
    if chosen["time"].doubt:
        raise PidlabError(chosen["time"].doubt)
    return other_clocks.checked_axis(
        chosen["time"], table.columns, options.time_unit, options.run, guessed=options.time is None
    )


def _fill_roles(
    table: Table, chosen: dict[str, Column], axis: TimeAxis, steps: dict[float, float]
) -> list[str]:
    doubts: list[str] = []
    if "output" not in chosen or not (steps or "input" in chosen):
        numeric = [c for c in table.columns if c.kind == "number" and c not in chosen.values()]
        free = [c for c in numeric if not is_index(c) and not time_column([c])] or numeric
        inputs = [] if steps else [chosen["input"]] if "input" in chosen else free
        outputs = [chosen["output"]] if "output" in chosen else [c for c in free if not c.is_switch]
        signals = {c: _signal(c, axis) for c in (*inputs, *outputs)}
        t = axis.t[:: len(axis.t) // _SAMPLE_ROWS + 1]
        step = _stepped(np.append(-np.inf, t[1:]), steps or {0: 1})
        pair, doubts = roles.choose(signals, inputs, outputs, ColumnTraits.of(step))
        chosen |= {"output": pair.output} | ({"input": pair.input} if pair.input else {})
    for role, column in chosen.items():
        if column.doubt:
            raise PidlabError(column.doubt)
        if role != "time" and np.isfinite(column.values[axis.rows]).sum() < 1 + (role == "output"):
            raise PidlabError(f"The {role}, {column}, holds no numbers in these rows.")
    return doubts


def _signal(column: Column, axis: TimeAxis) -> ColumnTraits:
    """From a sample of the rows, which may miss every value of a column that is seldom filled."""
    values = column.values[axis.sample(_SAMPLE_ROWS)]
    if not (filled := np.isfinite(values)).all():
        values = carried_on(column.values[axis.rows])[:: len(axis.t) // _SAMPLE_ROWS + 1]
    return ColumnTraits.of(values, 1.0 if column.has_own_times else float(filled.mean()))


def _likely_slips(chosen: dict[str, Column], axis: TimeAxis, options: Options) -> Iterator[str]:
    y = _signal(chosen["output"], axis).values
    if axis.assumes_seconds and axis.t[1] >= 10 and not (axis.t[:99] % 1).any():
        yield "The time has no unit, and may be in ms. If so, give the time unit."
    u = chosen.get("input")
    if u and (follows if is_named(u.name, SET_POINT) else settles_at)(y, _signal(u, axis).values):
        yield (
            f"The output stays with {u}. If that is a set point, the model is of your closed loop "
            "and its settings are wrong: take the controller's output as the input."
        )
    is_still = np.ptp(y[: len(y) // 16 + 1]) < 0.03 * np.ptp(y)
    if options.step is not None and options.step_time is None and is_still:
        yield "The step was taken to come at the first row. If it came later, give its time."


def _stepped(t: Floats, steps: dict[float, float]) -> Floats:
    levels = np.cumsum([0, *steps.values()], dtype=np.float64)
    return np.asarray(levels[np.searchsorted(list(steps), t, side="right")])


def _record(
    chosen: dict[str, Column],
    axis: TimeAxis,
    notes: list[str],
    before: float | None,
    steps: dict[float, float],
) -> Record:
    t, y = axis.t, chosen["output"].values[axis.rows]
    output_at = t if (filled := np.isfinite(y)).all() else t[filled]
    notes += gaps.longest(output_at)
    if (missing := len(t) - len(output_at)) and not chosen["output"].has_own_times:
        notes.append(f"{missing} of {len(y)} rows have no output.")
    if steps:
        between = [at for at in steps if 0 < at < t[-1] and at not in t]
        t, y = (np.insert(x, t.searchsorted(between), v) for x, v in ((t, between), (y, np.nan)))
        u, before = _stepped(t, steps), 0.0
        input_at = np.sort(np.append(t, t[1:][np.diff(u) != 0]))
        source = ", and ".join(f"a step of {size:g} at {at:g} s" for at, size in steps.items())
    else:
        u, source = _held_input(chosen, axis, before), _origin(chosen["input"])
        input_at = _input_times(t, chosen["input"].values[axis.rows])
    if not (kept := np.isfinite(y)).all():
        # A row without an output is still needed if the input changes there.
        needed = kept | (np.diff(u, prepend=np.nan) != 0)
        t, u, y = t[needed], u[needed], np.interp(t[needed], t[kept], y[kept])
    if count := _false_start(y, u):
        notes.append(
            f"The first reading, {y[0]:g}, looks false, and {y[count]:g} was used instead."
        )
        y = np.append(np.full(count, y[count]), y[count:])
    time = _origin(axis.column, axis.reading) if axis.column else SignalOrigin(axis.reading)
    time.assumes_seconds = axis.assumes_seconds
    described = {"time": time, "input": source, "output": _origin(chosen["output"])}
    return Record(t, u, y, before, described, notes, read_at=(input_at, output_at))


def _origin(column: Column, words: str = "") -> SignalOrigin:
    return SignalOrigin(words or column).of_column(column.name, column.number)


def _input_times(t: Floats, cells: Floats) -> Floats:
    """When it was read. A change that was logged as it happened has its time twice."""
    if (filled := np.isfinite(cells)).all():
        return t
    t, is_change = t[filled], np.diff(cells[filled]) != 0
    # A logger that reads at intervals repeats values, and finds each change on its beat.
    if is_change.sum() < len(is_change) / 2:
        is_change &= np.diff(t) < 0.9 * np.median(np.diff(t))
    return np.sort(np.append(t, t[1:][is_change]))


def _false_start(y: Floats, u: Floats) -> int:
    """How many readings came before the sensor woke: a leap that is no part of the response."""
    count = int(np.abs(np.diff(y[: _WAKING_READINGS + 1])).argmax()) + 1
    if len(y) <= _WAKING_READINGS + _CALM_READINGS or u[0] != u[count]:
        return 0  # a step of the input would explain the leap
    leap, later = abs(y[count] - y[count - 1]), np.ptp(y[count:])
    changes = np.abs(np.diff(y[count : count + _CALM_READINGS]))
    # An exact zero is what an unread register holds, so one calm change after it is proof enough.
    stands_out = leap > _LEAP * (changes[0] if y[0] == 0 else changes.max())
    matters = leap > _SMALLEST_LEAP * later
    # Without a moving input, a leap that dwarfs all else may be the response itself.
    is_not_the_response = leap < _LARGEST_LEAP * later or np.ptp(u) > 0
    return count * bool(stands_out and matters and is_not_the_response)


def _held_input(chosen: dict[str, Column], axis: TimeAxis, before: float | None) -> Floats:
    if "input" not in chosen:
        raise PidlabError(
            f"No column looks like an input to the output {chosen['output']}. Give the size of the "
            "step and its time, or name the input column. A set point is no input."
        )
    u = carried_on(chosen["input"].values[axis.rows])
    if not np.ptp(u) and before in (None, u[0]):
        raise PidlabError(
            f"The input, {chosen['input']}, stays at {u[0]:g}. "
            "Give its value before the first row (input before), or the size of the step."
        )
    return u
