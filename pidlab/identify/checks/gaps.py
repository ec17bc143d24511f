"""Stretches of a record in which nothing was read. What happened there is not known."""

import numpy as np

from pidlab.identify.record import Record
from pidlab.support.arrays import Floats

_GAP, _WORTH_A_WORD = 2.4, 5  # times the usual interval
_SAMPLE_ROWS = 10_000


def earliest_times(record: Record) -> Floats:
    """The record's times, but with each change of input after a gap moved to the gap's start.

    That is the worst case, for it gives the longest dead time.
    """
    rows = np.flatnonzero(np.diff(record.u)) + 1
    read_at, t = record.read_at[0], record.t.copy()
    before = read_at[(read_at.searchsorted(t[rows], side="right") - 2).clip(0)]
    is_unseen = t[rows] - before > _GAP * _usual(record.t)
    t[rows[is_unseen]] = before[is_unseen] + record.sample_time
    return np.asarray(np.minimum.accumulate(t[::-1])[::-1])


def hides_a_step(record: Record) -> bool:
    jumps = np.abs(np.diff(record.u, prepend=record.input_before))
    return bool(jumps[earliest_times(record) < record.t].sum() > 0.2 * jumps.sum())


def in_output(record: Record) -> Floats:
    """A row for each gap in the output, with its start and its end."""
    read_at = record.read_at[1]
    rows = np.flatnonzero(np.diff(read_at) > _GAP * _usual(record.t))
    gaps = np.column_stack([read_at[rows], read_at[rows + 1]])
    return np.asarray(gaps[(gaps[:, 1] > record.t[0]) & (gaps[:, 0] < record.t[-1])])


def longest(t: Floats) -> list[str]:
    """A warning about the longest gap between the times `t`, if it is out of the ordinary."""
    if len(steps := np.diff(t)) < 3 or steps.max() <= _WORTH_A_WORD * _usual(t):
        return []
    return [f"There is a gap of {steps.max():.4g} s in the time, after {t[steps.argmax()]:.6g} s."]


def _usual(t: Floats) -> float:
    """An interval that few others exceed, so that the unevenness of a log makes no gaps."""
    rows = np.arange(1, len(t), len(t) // _SAMPLE_ROWS + 1)
    steps = t[rows] - t[rows - 1]
    return float(np.percentile(steps[steps > 0], 85, method="lower")) if steps.any() else np.inf
