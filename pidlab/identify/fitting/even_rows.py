"""A record on an even grid of times, with its outliers mended."""

from typing import NamedTuple

import numpy as np

from pidlab.identify.fitting import sensor_faults
from pidlab.identify.record import Record
from pidlab.support.arrays import Floats

MOST_ROWS = 2048


class EvenRows(NamedTuple):
    t: Floats
    jumps: Floats  # of the input, at the start of each row
    y: Floats

    @classmethod
    def of(cls, record: Record) -> "EvenRows":
        """A longer record is averaged down to `MOST_ROWS`."""
        since = record.t - record.t[0]
        count = min(max(round(since[-1] / record.sample_time), 7), MOST_ROWS - 1) + 1
        t, dt = np.linspace(0, since[-1], count, retstep=True)
        u = record.u - record.input_before
        applied = np.cumsum(np.append(0, u) * np.diff(since, prepend=0, append=since[-1] + dt))
        means = np.diff(np.interp(np.append(t, t[-1] + dt), np.append(since, t[-1] + dt), applied))
        jumps = np.diff(means / dt, prepend=0)
        jumps[np.abs(jumps) < 1e-7 * np.abs(u).max()] = 0
        y = np.interp(t, since, record.y)
        if len(since) > 2 * count:
            nearest = np.rint(since / dt).astype(int)
            rows = np.bincount(nearest, minlength=count)
            y = np.where(rows, np.bincount(nearest, record.y, count) / rows.clip(1), y)
        return cls(record.t[0] + t, jumps, y)

    @property
    def dt(self) -> float:
        return float(self.t[1] - self.t[0])

    def mended(self, fitted: Floats) -> "EvenRows":
        """With a straight line in place of the readings that stand far from `fitted`."""
        swing = float(np.ptp(np.percentile(self.y, [2, 98])))
        good = np.ones(len(self.y), dtype=bool)
        good[sensor_faults.outliers(self.y, self.y - fitted, swing)] = False
        return self._replace(y=np.interp(self.t, self.t[good], self.y[good]))
