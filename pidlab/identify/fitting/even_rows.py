"""A record on an even grid of times, with its outliers mended."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pidlab.identify.checks import gaps
from pidlab.identify.fitting import sensor_faults
from pidlab.identify.record import Record
from pidlab.support.arrays import Floats

MOST_ROWS = 2048


class EvenRows(NamedTuple):
    t: Floats
    jumps: Floats  # of the input, at the start of each row
    y: Floats
    is_seen: NDArray[np.bool_]  # in a gap, y is only a straight line

    @classmethod
    def of(cls, record: Record) -> "EvenRows":
        """A longer record is averaged down to `MOST_ROWS`."""
        since = record.t - record.t[0]
        count = min(max(round(since[-1] / record.sample_time), 7), MOST_ROWS - 1) + 1
        t, dt = np.linspace(0, since[-1], count, retstep=True)
        u = record.u - record.input_before
        moved = np.append(gaps.earliest_times(record) - record.t[0], t[-1] + dt)
        applied = np.cumsum(np.append(0, u) * np.diff(moved, prepend=0))
        means = np.diff(np.interp(np.append(t, t[-1] + dt), moved, applied))
        jumps = np.diff(means / dt, prepend=0)
        jumps[np.abs(jumps) < 1e-7 * np.abs(u).max()] = 0
        y = np.interp(t, since, record.y)
        if len(since) > 2 * count:
            nearest = np.rint(since / dt).astype(int)
            rows = np.bincount(nearest, minlength=count)
            y = np.where(rows, np.bincount(nearest, record.y, count) / rows.clip(1), y)
        edges = (gaps.in_output(record) - record.t[0] + [dt / 2, -dt / 2]).clip(0, t[-1])
        is_seen = edges[edges[:, 0] < edges[:, 1]].ravel().searchsorted(t) % 2 == 0
        is_seen[[0, -1]] = True
        return cls(record.t[0] + t, jumps, np.interp(t, t[is_seen], y[is_seen]), is_seen)

    @property
    def dt(self) -> float:
        return float(self.t[1] - self.t[0])

    def mended(self, fitted: Floats) -> "EvenRows":
        """With a straight line in place of the readings that stand far from `fitted`."""
        swing = float(np.ptp(np.percentile(self.y, [2, 98])))
        good = self.is_seen.copy()
        good[sensor_faults.outliers(self.y, self.y - fitted, swing)] = False
        return self._replace(y=np.interp(self.t, self.t[good], self.y[good]))
