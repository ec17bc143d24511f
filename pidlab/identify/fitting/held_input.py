"""The exact response of lags and of an integrator to an input that is held between changes."""

import numpy as np

from pidlab.identify.record import Record
from pidlab.support.arrays import Floats


class HeldInput:
    """The record's input, as changes from its value before the test."""

    def __init__(self, record: Record) -> None:
        jumps = np.diff(record.u, prepend=record.input_before)
        self.times, self.jumps = record.t[jumps != 0], jumps[jumps != 0]
        self._levels = np.cumsum(self.jumps)

    def response(self, lags: tuple[float, ...], t: Floats) -> Floats:
        """The output of unit gain at the times `t`: of an integrator, one lag, or two."""
        latest = self.times.searchsorted(t, side="right") - 1
        started, latest = latest >= 0, latest.clip(0)
        since, level = (t - self.times[latest]).clip(0), self._levels[latest]
        if not lags:
            stored = np.append(0, np.cumsum(self._levels[:-1] * np.diff(self.times)))
            return np.asarray(started * (stored[latest] + level * since))

        def pending(lag: float) -> Floats:
            return np.asarray(self._pending(lag)[latest] * np.exp(-since / lag))

        if len(lags) == 1:
            return np.asarray(started * (level - pending(lags[0])))
        slow, fast = max(lags), min(lags)
        if slow < 1.0002 * fast:  # partial fractions need the lags a little apart
            slow, fast = (slow + fast) / 2 * 1.0001, (slow + fast) / 2 * 0.9999
        return np.asarray(
            started * (level - (slow * pending(slow) - fast * pending(fast)) / (slow - fast))
        )

    def _pending(self, lag: float) -> Floats:
        """Σ jump·exp(−age/lag) just after each change, summed in logarithms to avoid overflow."""
        if len(self.jumps) == 1:
            return np.asarray(self.jumps)
        age = (self.times - self.times[0]) / lag
        with np.errstate(divide="ignore"):
            up, down = (
                np.logaddexp.accumulate(np.log((sign * self.jumps).clip(0)) + age)
                for sign in (1, -1)
            )
        return np.asarray(np.exp(up - age) - np.exp(down - age))
