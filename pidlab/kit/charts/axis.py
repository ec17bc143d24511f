"""An axis that holds still until it is told to move."""

import math

import numpy as np

from pidlab.support.arrays import Floats
from pidlab.support.errors import PidlabError
from pidlab.support.rounding import round_up

Range = tuple[float, float]
_OVERHANG = 30  # ranges beyond its ends that a curve may reach; browsers drop longer paths
_LARGEST = 1e25  # points are sent in single precision


class Axis:
    def __init__(self, label: str, *, log: bool) -> None:
        self.label, self.log = label, log
        self.low, self.high = 1.0, 10.0
        self._tick: float | None = None
        self.scale_from = 0.0  # below it, a logarithmic axis has no ticks

    @property
    def ends(self) -> Range:
        return self.low, self.high

    def show(self, low: float, high: float, tick: float | None = None) -> None:
        if not -math.inf < low < high < math.inf or (self.log and low <= 0):
            raise PidlabError(f"The axis “{self.label}” cannot go from {low:g} to {high:g}.")
        self.low, self.high, self._tick = float(low), float(high), tick

    def span(self, values: Floats) -> None:
        """Frame `values` from end to end."""
        values = self._usable(values)
        if values.size and values.min() < values.max():
            self.show(values.min(), values.max())
        else:
            self.fit(values)

    def fit(self, values: Floats) -> None:
        """Frame `values`, with room for them to move."""
        values = self._usable(values)
        if self.log:
            high = float(values.max()) if values.size else 1.0
            self.show(max(values.min(initial=high), high / 300) / 1.5, 4 * high)
        else:
            low, high = (values.min(), values.max()) if values.size else (0.0, 1.0)
            room = 0.12 * (high - low or abs(high) or 1.0)
            self.show(low - room, high + room)

    def clipped(self, values: Floats) -> Floats:
        if self.log:
            return np.clip(values, self.low / 1e6, self.high * 1e6)
        reach = _OVERHANG * (self.high - self.low)
        return np.clip(values, self.low - reach, self.high + reach)

    def ticks(self, most: int) -> Floats:
        if self.log:
            ticks = self._log_ticks(most)
            return ticks[ticks >= self.scale_from]
        step = self._tick or round_up((self.high - self.low) / (most + 0.5), (1, 2, 5, 10))
        counts = np.arange(math.ceil(self.low / step - 1e-9), self.high / step + 1e-9)
        return np.asarray(counts * step)

    def shares(self, values: Floats) -> Floats:
        """How far along the axis each of the `values` lies, from 0 to 1."""
        scale = np.log if self.log else np.asarray
        low, high = scale(self.ends)
        return np.asarray((scale(self.clipped(values)) - low) / (high - low))

    def at_share(self, share: float) -> float:
        if self.log:
            return float(self.low * (self.high / self.low) ** share)
        return self.low + share * (self.high - self.low)

    def _log_ticks(self, most: int) -> Floats:
        first, last = math.log10(self.low) - 1e-9, math.log10(self.high) + 1e-9
        for digits in ((1, 1.5, 2, 3, 4, 5, 7), (1, 2, 3, 5), (1, 2, 5), (1, 3)):
            if len(digits) * (last - first) <= most + 3:
                ticks = np.outer(10.0 ** np.arange(math.floor(first), last), digits).ravel()
                return np.asarray(ticks[(ticks >= 10**first) & (ticks <= 10**last)])
        return 10.0 ** np.arange(math.ceil(first), last, math.ceil((last - first) / (most + 2)))

    def _usable(self, values: Floats) -> Floats:
        return values[(np.abs(values) < _LARGEST) & ((values > 0) | (not self.log))]
