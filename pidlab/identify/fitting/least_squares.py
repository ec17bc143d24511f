"""The lags and the dead time that fit a record best. Gain and offset follow from them linearly."""

from typing import NamedTuple

import numpy as np

from pidlab.identify.fitting.held_input import HeldInput
from pidlab.identify.record import Record
from pidlab.support import numerics
from pidlab.support.arrays import Floats
from pidlab.support.progress import checkpoint

# For each model: how many lags are free, and how many the plant has.
MODELS = {"foptd": (1, 1), "soptd": (1, 2), "two-lag": (2, 2), "integrator": (0, 0)}
_SURVEY_ROWS, _SEARCH_ROWS = 300, 3000
_STARTS = 4


class Solution(NamedTuple):
    gain: float
    offset: float
    lags: tuple[float, ...]
    delay: float
    fitted: Floats


def solve(record: Record, held: HeldInput, model: str) -> Solution:
    """Survey a grid, since the cost has local minima, and then descend from its best few."""
    search = _Search(record, held, model)
    rows = search.rows(_SEARCH_ROWS)
    best = min((search.descend(x, rows) for x in search.starts()), key=lambda found: found[0])
    # The cost has a kink wherever the delay passes a sample, and can have a dip between any two.
    for shift in (-1, 1, -0.5, 0.5):
        x = best[1] + np.append(np.zeros(search.free), shift * record.sample_time / search.span)
        best = min(best, search.descend(x, rows), key=lambda found: found[0])
    everything = np.arange(len(record.t))
    x = best[1] if len(rows) == len(everything) else search.descend(best[1], everything)[1]
    lags, delay = search.lags(x), float(x[-1] * search.span)
    delay *= delay > 1e-6 * record.sample_time
    unit = held.response(lags, record.t - delay)
    gain = float(_gain(unit, record.y))
    offset = float(record.y.mean() - gain * unit.mean())
    return Solution(gain, offset, tuple(sorted(lags, reverse=True)), delay, offset + gain * unit)


def _gain(unit: Floats, y: Floats) -> Floats:
    centred = unit - unit.mean(axis=-1, keepdims=True)
    return np.asarray(centred @ (y - y.mean()) / np.maximum((centred**2).sum(axis=-1), 1e-300))


class _Search:
    """A point is the logarithm of each free lag, then the delay, all in units of `span`."""

    def __init__(self, record: Record, held: HeldInput, model: str) -> None:
        self._t, self._held = record.t, held
        self._y = (record.y - record.y.mean()) / record.y.std()
        self.free, self._order = MODELS[model]
        self.span = float(record.t[-1] - held.times[0])
        self._sample = min(record.sample_time / self.span, 0.2)
        self._bounds = (
            [np.log(self._sample / 100)] * self.free + [0],
            [np.log(1e3)] * self.free + [1],
        )

    def rows(self, count: int) -> np.ndarray:
        """All rows, or some spread evenly and more just after the largest step."""
        total = len(self._t)
        if total <= count:
            return np.arange(total)
        step = self._t.searchsorted(self._held.times[np.abs(self._held.jumps).argmax()])
        close = step - 1 + np.geomspace(1, total - step, count // 3)
        return np.unique(
            np.concatenate([np.linspace(0, total - 1, count), close]).astype(int).clip(0, total - 1)
        )

    def lags(self, x: Floats) -> tuple[float, ...]:
        free = tuple((self.span * np.exp(x[: self.free])).tolist())
        return free * 2 if self._order > self.free else free

    def _residuals(self, x: Floats, rows: np.ndarray, delays: Floats) -> Floats:
        unit = self._held.response(self.lags(x), self._t[rows] - self.span * delays[..., None])
        y = self._y[rows] - self._y[rows].mean()
        return np.asarray(
            y - _gain(unit, y)[..., None] * (unit - unit.mean(axis=-1, keepdims=True))
        )

    def starts(self) -> list[Floats]:
        delays = np.unique(
            np.concatenate([np.linspace(0, 0.9, 37), np.geomspace(self._sample / 2, 0.5, 30)])
        )
        lags = np.log(np.geomspace(self._sample / 3, 5, 24))
        grid = [np.array([lag, lag - 1.2][: self.free]) for lag in lags[: None if self.free else 1]]
        rows = self.rows(_SURVEY_ROWS)
        costs = np.array([(self._residuals(x, rows, delays) ** 2).sum(axis=1) for x in grid])
        profile = np.pad(costs.min(axis=0), 1, constant_values=np.inf)
        dips = np.flatnonzero((profile[1:-1] <= profile[:-2]) & (profile[1:-1] <= profile[2:]))
        best = sorted(dips, key=lambda dip: profile[dip + 1])[:_STARTS]
        found = [np.append(grid[costs[:, dip].argmin()], delays[dip]) for dip in best]
        if self.free == 2:  # the second lag may also be next to nothing
            found.append(found[0] - [0, 3, 0])
        return found

    def descend(self, x: Floats, rows: np.ndarray) -> tuple[float, Floats]:
        def residuals(x: Floats) -> Floats:
            return self._residuals(x, rows, np.asarray(x[-1]))

        checkpoint()
        # The solver would never leave a start that lies on a bound.
        low, high = np.array(self._bounds)
        start = np.clip(x, low + 0.01 * self._sample, high - 0.01 * self._sample)
        return numerics.least_squares(
            residuals, start, (low, high), scale=None, tolerance=1e-10, steps=60
        )
