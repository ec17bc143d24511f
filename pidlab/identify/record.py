"""A recorded step test."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from pidlab.support.arrays import Floats, is_locked, read_only, real_vector
from pidlab.support.errors import PidlabError, number

FEWEST_ROWS = 8


class SignalOrigin(str):
    """Where a record's signal came from, in words; and for a program, its column."""

    name = ""
    number = 0  # of the column, from 1
    assumes_seconds = False

    def of_column(self, name: str, number: int) -> "SignalOrigin":
        self.name, self.number = name, number
        return self


@dataclass(frozen=True, init=False, eq=False, repr=False)
class Record:
    """The input u, held between samples, and the output y.

    Parameters
    ----------
    t, u, y : array_like
        Of equal length, with t never falling. Where a time repeats, the last u holds.
    input_before : float, optional
        The input before the first row, if it differs from the first row's.
    columns : mapping of str to str, optional
        Where the time, the input and the output came from.
    warnings : sequence of str
        What the reader of the file had to assume.
    read_at : pair of array_like, optional
        The times at which the input, and the output, were really read. By default `t`.
    """

    t: Floats
    u: Floats
    y: Floats
    input_before: float
    columns: Mapping[str, str]
    warnings: tuple[str, ...]
    read_at: tuple[Floats, Floats]

    def __init__(
        self,
        t: ArrayLike,
        u: ArrayLike,
        y: ArrayLike,
        input_before: float | None = None,
        columns: Mapping[str, str] | None = None,
        warnings: Sequence[str] = (),
        *,
        read_at: tuple[ArrayLike, ArrayLike] | None = None,
    ) -> None:
        for name, values in (("t", t), ("u", u), ("y", y)):
            array = real_vector(name, values, copy=not is_locked(values))
            object.__setattr__(self, name, read_only(array))
        before = self.u[0] if input_before is None else input_before
        object.__setattr__(self, "input_before", number("input_before", before))
        object.__setattr__(self, "columns", dict(columns or {}))
        object.__setattr__(self, "warnings", tuple(warnings))
        times = [self.t] * 2 if read_at is None else [_rising(x) for x in read_at]
        object.__setattr__(self, "read_at", (times[0], times[1]))
        if not len(self.t) == len(self.u) == len(self.y):
            raise PidlabError("t, u and y must have the same length.")
        if (self.t[1:] < self.t[:-1]).any() or (len(self.t) > 1 and self.t[0] == self.t[-1]):
            raise PidlabError("t must rise from row to row.")
        if len(self.t) < FEWEST_ROWS:
            raise PidlabError(
                f"A fit needs at least {FEWEST_ROWS} rows, and there are {len(self.t)}."
            )

    @cached_property
    def sample_time(self) -> float:
        """The usual time between rows."""
        steps = np.diff(self.t)
        return float(np.median(steps[steps > 0]))

    @property
    def assumes_seconds(self) -> bool:
        """Whether its file gave no unit of time."""
        return origin_of(self, "time").assumes_seconds

    def crop(self, start: float | None = None, end: float | None = None) -> "Record":
        """Return the rows between two times, which keep their values.

        If that would leave no step, the rows begin at the last one before, with a warning.

        Parameters
        ----------
        start, end : float, optional
            By default the first and the last time.
        """
        low = self.t[0] if start is None else number("start", start)
        high = self.t[-1] if end is None else number("end", end)
        first, last = self.t.searchsorted(low), self.t.searchsorted(high, side="right")
        if last - first < FEWEST_ROWS:
            raise PidlabError(
                f"Fewer than {FEWEST_ROWS} rows lie between {low:g} and {high:g}; "
                f"the record runs from {self.t[0]:g} to {self.t[-1]:g}."
            )
        changes = np.flatnonzero(np.diff(self.u[:last], prepend=self.input_before))
        warnings = self.warnings
        if changes.size and changes[-1] < first:
            first = changes[-1]
            warnings += (f"The crop begins at {self.t[first]:g}, or it would have lost the step.",)
        before, rows = self.u[first - 1] if first else self.input_before, slice(first, last)
        signals = self.t[rows], self.u[rows], self.y[rows]
        return Record(*signals, before, self.columns, warnings, read_at=self.read_at)

    def __repr__(self) -> str:
        return f"<record of {len(self.t)} rows, from t = {self.t[0]:g} to {self.t[-1]:g}>"


def _rising(times: ArrayLike) -> Floats:
    found = real_vector("read_at", times, copy=not is_locked(times))
    if (found[1:] < found[:-1]).any():
        raise PidlabError("The times in read_at must rise.")
    return read_only(found)


def origin_of(record: Record, role: str) -> SignalOrigin:
    """For "time", "input" or "output". A record that was made by hand has only words, or none."""
    words = record.columns.get(role, "")
    return words if isinstance(words, SignalOrigin) else SignalOrigin(words)
