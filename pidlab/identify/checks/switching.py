"""An input that is switched on and off in a fixed cycle, so that only its mean counts."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pidlab.identify.fitting.held_input import HeldInput
from pidlab.identify.fitting.least_squares import solve
from pidlab.identify.record import Record
from pidlab.support import numerics
from pidlab.support.arrays import Floats

_FEWEST_CYCLES = 6
_FINEST = 8  # rows, by which the time switched on must change if the log is to measure that


class Modulation(NamedTuple):
    cycle: float  # in seconds
    is_too_fast: bool  # for the log


def modulation(record: Record) -> Modulation | None:
    """None for any other input."""
    share = (record.u - record.u.min()) / (np.ptp(record.u) or 1)
    rises = np.flatnonzero(np.diff((share > 0.5).astype(np.int8)) > 0) + 1
    if len(rises) < 2 or (np.minimum(share, 1 - share) > 0.1).mean() > 0.02:
        return None
    if len(rises) > _FEWEST_CYCLES and (found := _cycling(record, share, rises)):
        return found
    return Modulation(record.sample_time, is_too_fast=True) if _ignores_the_pulses(record) else None


def _ignores_the_pulses(record: Record) -> bool:
    """Whether one step explains the output far better. A slow log can invent long pulses."""
    one_step = Record(record.t, np.ones(len(record.t)), record.y, input_before=0)
    logged, stepped = (
        np.var(record.y - solve(each, HeldInput(each), "two-lag").fitted)
        for each in (record, one_step)
    )
    return bool(logged > 4 * stepped)


def _cycling(record: Record, share: Floats, rises: NDArray[np.intp]) -> Modulation | None:
    """A relay cycles too, but the output then stays where it is."""
    t, y = record.t, record.y
    lengths = np.diff(t[rises])
    is_usual = lengths <= 4 * np.percentile(lengths, 75)
    cycle = float(lengths[is_usual].mean())
    if np.ptp(np.cumsum(np.diff(y[rises]) * is_usual)) < np.ptp(y) / 2:
        return None
    is_regular = np.abs(lengths - np.median(lengths)) <= 0.1 * cycle + 1.1 * record.sample_time
    if is_regular.mean() < 0.7:
        # A random test signal's mean moves only by chance, and the plant answers every pulse.
        means = [part.mean() for part in np.array_split(share[rises[0] : rises[-1]], 8)]
        is_random = np.ptp(means) < 4 / np.sqrt(len(rises))
        if cycle > 2 * _FINEST * record.sample_time:
            return None
        is_true = is_random and _answers_the_switching(record, len(t) // len(rises))
        return None if is_true else Modulation(cycle, is_too_fast=True)
    shift = np.ptp([part.mean() for part in np.array_split(share, 8)])
    return Modulation(cycle, bool(shift * cycle < _FINEST * record.sample_time))


def _answers_the_switching(record: Record, rows: int) -> bool:
    """A log that is slower than the switching shows pulses that the plant never had."""
    t, y = record.t, record.y
    mean = numerics.running_mean(record.u, 2 * rows)
    found = solve(record, HeldInput(Record(t, record.u, y, input_before=mean[0])), "two-lag")
    inputs = Record(t, mean, y), Record(t, record.u - mean, y, input_before=0)
    if not all(np.ptp(each.u) for each in inputs):
        return True
    answers = [HeldInput(each).response(found.lags, t - found.delay) for each in inputs]
    slow, fast, _ = np.linalg.lstsq(np.column_stack([*answers, np.ones(len(t))]), y)[0]
    return bool(fast * slow > slow**2 / 2)


def averaged(record: Record, cycle: float) -> Record:
    """Both signals as means over the last `cycle`. A linear plant relates those just the same."""
    t = record.t
    kept = t[t >= t[0] + cycle]

    def mean(between_rows: Floats) -> Floats:
        area = np.append(0, np.cumsum(between_rows * np.diff(t)))
        return np.asarray((np.interp(kept, t, area) - np.interp(kept - cycle, t, area)) / cycle)

    u, y = mean(record.u[:-1]), mean(record.y[:-1])
    return Record(kept, u, y, None, record.columns, record.warnings, read_at=record.read_at)
