"""Integrals, peaks and settling times of a signal that decays to zero, over all time."""

import math
from functools import cached_property

import numpy as np

from pidlab.core.time.piecewise import INTEGRATE, NODES, SIZE, Piecewise, basis
from pidlab.support.arrays import Floats

_GRID = np.linspace(0, 1, 41)
_ON_GRID = basis(_GRID).T
_CELL_AREAS = np.diff(basis(_GRID, SIZE + 1) @ INTEGRATE, axis=0).T
_CLOSE_UP = np.linspace(0, 1, 201)


class Transient:
    """A signal's distance from its final value.

    Unless it has `died_out` within its pieces, it goes on under an exponential envelope.
    """

    def __init__(self, signal: Piecewise, died_out: bool) -> None:
        self._signal = signal
        self._end = float(signal.edges[-1])
        self._times = signal.times(_GRID)
        self._values = signal.coefficients @ _ON_GRID
        self._rate = math.inf
        if not died_out and self._late.any():
            rate = signal.decay_rate()
            self._rate = rate if rate > 0 else math.nan

    @cached_property
    def _late(self) -> Floats:
        """|signal| in the last quarter, where it is more than rounding error."""
        sizes = np.abs(self._values)
        return np.where((self._times > 0.75 * self._end) & (sizes > 1e-8 * sizes.max()), sizes, 0)

    @cached_property
    def _areas(self) -> Floats:
        """∫|signal| over each cell of the grid."""
        widths = self._signal.widths
        areas = np.abs(self._signal.coefficients @ _CELL_AREAS) * widths[:, None]
        left, right = self._values[:, :-1], self._values[:, 1:]
        crossing = np.nonzero(left * right < 0)
        a, b = np.abs(left[crossing]), np.abs(right[crossing])
        # Where the sign changes, the smaller triangle was subtracted instead of added.
        areas[crossing] += np.minimum(a, b) ** 2 / (a + b) * widths[crossing[0]] * _GRID[1]
        return np.asarray(areas)

    @cached_property
    def _middles(self) -> Floats:
        return (self._times[:, 1:] + self._times[:, :-1]) / 2

    def _beyond(self, t: Floats, shares: Floats, rate: float) -> float:
        """Continue an integral from the end to infinity, given its shares at the times `t`."""
        if math.isinf(rate):
            return 0.0
        even = np.linspace(0.75 * self._end, self._end, 201)
        envelope = np.exp(np.minimum(rate * (self._end - even), 600))
        weight = self._signal.window(even, 3) @ envelope * (even[1] - even[0])
        return float(np.vdot(self._signal.window(t, 3), shares) / weight / rate)

    def absolute_integral(self) -> float:
        return float(self._areas.sum()) + self._beyond(self._middles, self._areas, self._rate)

    def square_integral(self) -> float:
        squares = self._signal.squares
        return float(squares.sum()) + self._beyond(
            self._signal.times(NODES), squares, 2 * self._rate
        )

    def time_weighted_integral(self) -> float:
        sizes = np.abs(self._values)
        # A cell's area lies off its middle when the signal slopes.
        tilt = (self._signal.widths * _GRID[1]) ** 2 @ (sizes[:, -1] - sizes[:, 0]) / 12
        beyond = self._beyond(self._middles, self._areas, self._rate)
        within = float(np.vdot(self._areas, self._middles) + tilt)
        return within + beyond * (self._end + 1 / self._rate)

    def variation(self, start: float) -> float:
        """The total distance travelled, jumps included, coming from the value `start`."""
        jumps = np.abs(self._values[:, 0] - np.append(start, self._values[:-1, -1]))
        slope = Transient(self._signal.derivative(), died_out=True)
        travel = slope._areas
        travel[:, 0] += jumps
        return float(travel.sum()) + self._beyond(self._middles, travel, self._rate)

    def highest(self, direction: float) -> float:
        """The largest value of direction·signal, which is at least its final 0."""
        index = int((direction * self._values).argmax())
        times = self._times.ravel()
        low, high = times[max(index - 2, 0)], times[min(index + 2, times.size - 1)]
        close_up = self._signal(low + (high - low) * _CLOSE_UP)
        return max(0.0, direction * self._values.flat[index], (direction * close_up).max())

    def last_time_outside(self, band: float) -> float:
        if self._rate != math.inf:
            at_end = (self._late * np.exp(self._rate * (self._times - self._end))).max()
            if not at_end <= band:
                return self._end + math.log(at_end / band) / self._rate
        outside = np.flatnonzero(np.abs(self._values) > band)
        if not outside.size:
            return 0.0
        times = self._times.ravel()
        low, high = times[outside[-1]], times[min(outside[-1] + 1, times.size - 1)]
        t = low + (high - low) * _CLOSE_UP
        excess = np.abs(self._signal(t)) - band
        inside = int(np.argmax(excess <= 0))
        if not inside:  # it jumps into the band
            return float(high)
        return float(np.interp(0, excess[[inside, inside - 1]], t[[inside, inside - 1]]))
