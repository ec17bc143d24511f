"""One reader for the panel, the command and Python."""

import os

import numpy as np

from pidlab.identify.reading import guess
from pidlab.identify.reading.columns import Column
from pidlab.identify.reading.source import file_bytes
from pidlab.identify.reading.table import Table, read_table
from pidlab.identify.reading.times import other_clocks
from pidlab.identify.reading.times.time_axis import TimeAxis
from pidlab.identify.record import FEWEST_ROWS, Record
from pidlab.support.arrays import Floats
from pidlab.support.errors import PidlabError, number, positive


def read_record(
    source: str | os.PathLike[str] | bytes,
    *,
    time: str | int | None = None,
    input: str | int | None = None,
    output: str | int | None = None,
    sheet: str | int | None = None,
    dt: float | None = None,
    input_before: float | None = None,
    step: float | None = None,
    step_time: float | None = None,
    time_unit: str | None = None,
    decimal: str | None = None,
    run: int | None = None,
) -> Record:
    """Read a step test from a text file or an XLSX workbook of up to 200 MB.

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
    step, step_time : float, optional
        In place of an input column: the size of the step, and its time if not the first row's.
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
    return from_table(
        table,
        time=time,
        input=input,
        output=output,
        dt=dt,
        input_before=input_before,
        step=step,
        step_time=step_time,
        time_unit=time_unit,
        run=run,
    )


def from_table(
    table: Table,
    *,
    time: str | int | None = None,
    input: str | int | None = None,
    output: str | int | None = None,
    dt: float | None = None,
    input_before: float | None = None,
    step: float | None = None,
    step_time: float | None = None,
    time_unit: str | None = None,
    run: int | None = None,
) -> Record:
    _check_options(time, input, dt, input_before, step, step_time)
    if (rows := len(table.columns[0].values)) < FEWEST_ROWS:
        raise PidlabError(f"A fit needs at least {FEWEST_ROWS} rows, and there are {rows}.")
    wanted = {"time": time, "input": input, "output": output}
    chosen = {role: table.column(name, role) for role, name in wanted.items() if name is not None}
    notes = [*table.notes, *guess.fill_roles(table, chosen, needs_input=step is None)]
    _check_columns(chosen)
    axis = _time(table, chosen, dt, time_unit, run, guessed=time is None)
    notes += [column.note for column in chosen.values() if column.note] + axis.notes
    if dt is None:
        notes += other_clocks.separate_times(chosen, table.columns, axis)
    try:
        return _record(chosen, axis, notes, input_before, step, step_time)
    except PidlabError as error:  # how the time was read may be the real cause
        raise PidlabError(" ".join([str(error), *axis.notes])) from None


def _record(
    chosen: dict[str, Column],
    axis: TimeAxis,
    notes: list[str],
    input_before: float | None,
    step: float | None,
    step_time: float | None,
) -> Record:
    described = {"time": axis.reading, "input": "", "output": str(chosen["output"])}
    if step is None:
        u, described["input"] = _held_input(chosen, axis, input_before), str(chosen["input"])
    else:
        at = number("step_time", step_time or 0)
        u, input_before = np.where(axis.t >= at, step, 0.0), 0.0
        described["input"] = f"a step of {step:g} at {at:g} s"
    t, y = axis.t, chosen["output"].values[axis.rows]
    kept = np.isfinite(y)
    if not kept.all():
        notes.append(f"{(~kept).sum()} of {len(y)} rows have no output.")
    if kept.sum() < 2:
        raise PidlabError(f"The output, {chosen['output']}, holds no numbers in these rows.")
    if step is not None and at < t[-1] and at not in t:  # the step falls between two rows
        t, u, kept = (
            np.insert(x, t.searchsorted(at), v) for x, v in ((t, at), (u, step), (kept, False))
        )
        y = np.insert(y, axis.t.searchsorted(at), np.nan)
    # A row without an output is still needed if the input changes there.
    needed = kept | (np.diff(u, prepend=u[0] if input_before is None else input_before) != 0)
    needed[0] = True
    y = np.where(kept, y, np.interp(t, t[kept], y[kept]))
    return Record(t[needed], u[needed], y[needed], input_before, described, notes)


def _check_options(
    time: object, input: object, dt: object, before: object, step: object, step_time: object
) -> None:
    if time is not None and dt is not None:
        raise PidlabError("Give a time column or a sample time, not both.")
    if step is not None and (input is not None or before is not None):
        raise PidlabError("A step size replaces the input column; give one or the other.")
    if step is None and step_time is not None:
        raise PidlabError("A step time needs a step size.")
    if step is not None and not number("step", step):
        raise PidlabError("The step size must not be zero.")


def _check_columns(chosen: dict[str, Column]) -> None:
    if len(set(chosen.values())) < len(chosen):
        raise PidlabError("The time, the input and the output must be three different columns.")
    for role, column in chosen.items():
        if column.doubt:
            raise PidlabError(column.doubt)
        if role != "time" and not np.isfinite(column.values).any():
            raise PidlabError(f"The {role}, {column}, holds no numbers.")


def _time(
    table: Table,
    chosen: dict[str, Column],
    dt: float | None,
    unit: str | None,
    run: int | None,
    *,
    guessed: bool,
) -> TimeAxis:
    if dt is not None:
        rows = np.flatnonzero(np.isfinite([column.values for column in table.columns]).any(axis=0))
        return TimeAxis(
            rows,
            positive("dt", dt) * np.arange(len(rows), dtype=np.float64),
            f"a row every {dt:g} s",
            [],
        )
    if "time" not in chosen:
        raise PidlabError(
            "No column looks like the time. Give the sample time (dt), or name the time column."
        )
    return other_clocks.checked_axis(chosen["time"], table.columns, unit, run, guessed=guessed)


def _held_input(chosen: dict[str, Column], axis: TimeAxis, before: float | None) -> Floats:
    if "input" not in chosen:
        raise PidlabError(
            f"No column looks like an input to the output {chosen['output']}. "
            "Give the size of the step, or name the input column."
        )
    values = chosen["input"].values[axis.rows]
    known = np.flatnonzero(np.isfinite(values))
    if not known.size:
        raise PidlabError(f"The input, {chosen['input']}, holds no numbers in these rows.")
    u: Floats = values[
        known[(known.searchsorted(np.arange(len(values)), side="right") - 1).clip(0)]
    ]
    if not np.ptp(u) and before in (None, u[0]):
        raise PidlabError(
            f"The input, {chosen['input']}, stays at {u[0]:g}. "
            "Give its value before the first row (input before), or the size of the step."
        )
    return u
