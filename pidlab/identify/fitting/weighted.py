"""Least squares that discounts slow errors, as a loop's integral action does.

The rows are evenly spaced here, and time is counted in rows.
"""

from dataclasses import replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pidlab.identify.fitting.shapes import RINGING, WITH_ZERO, Model, ModelShape
from pidlab.support import numerics
from pidlab.support.arrays import Floats
from pidlab.support.progress import checkpoint


class Estimate(NamedTuple):
    model: Model
    x: Floats  # as `Model.at` takes it
    from_rest: bool
    residual: Floats  # weighted

    @property
    def cost(self) -> float:
        return float(self.residual @ self.residual)


class Weighted:
    """The input's `jumps` and the output, both through a high-pass that forgets in `memory`.

    Across the rows that were not seen, y is a straight line, and so is every model's output.
    """

    def __init__(
        self, jumps: Floats, y: Floats, memory: float, is_seen: NDArray[np.bool_] | None = None
    ) -> None:
        self.jumps, self.y, self.memory = jumps, y, memory
        self._is_seen = is_seen
        self._seen = None if is_seen is None or is_seen.all() else np.flatnonzero(is_seen)
        self.t = np.arange(len(y), dtype=np.float64)
        self._size = 1 << (2 * len(y) - 1).bit_length()
        kept = np.exp(-1 / memory)
        self._level = kept**self.t  # what the filter makes of a constant
        self.offset_term: Floats = self._level[None] / np.linalg.norm(self._level)
        self._filter = np.fft.rfft(np.diff(self._level, prepend=0), self._size)
        self._jumps = np.fft.rfft(self.filtered(jumps), self._size)
        self.target = self.filtered(y)

    def with_memory(self, memory: float) -> "Weighted":
        return Weighted(self.jumps, self.y, memory, self._is_seen)

    def filtered(self, signals: Floats) -> Floats:
        return self._convolved(signals, self._filter)

    def response(self, model: Model, jumps: Floats) -> Floats:
        """To `jumps`, for a gain of 1, and not weighted."""
        step = model.unit_step(self.t - model.delay)
        return self.bridged(self._convolved(step, np.fft.rfft(jumps, self._size)))

    def bridged(self, signals: Floats) -> Floats:
        if (seen := self._seen) is None:
            return signals
        return np.apply_along_axis(lambda x: np.interp(self.t, seen, x[seen]), -1, signals)

    def free_terms(self, model: Model, *, from_rest: bool) -> Floats:
        """Orthonormal rows for the offset, and for the state that the plant started in."""
        if from_rest:
            return self.offset_term
        motions = self.bridged(np.array(model.free_motions(self.t)))
        terms = np.vstack([self._level, self.filtered(motions)])
        return np.asarray(np.linalg.qr(terms.T)[0].T)

    def cost_of(self, signal: Floats, memory: float) -> float:
        """The sum of squares that another `memory` and a free offset leave of `signal`."""
        trial = Weighted(self.jumps, signal, memory)
        left = without(trial.offset_term, trial.target)
        return float(left @ left)

    def at(
        self, shape: ModelShape, x: Floats, *, from_rest: bool, target: Floats | None = None
    ) -> Estimate:
        model = Model.at(shape, x)
        gain, residual = self._solved(model, np.asarray(x[-1]), from_rest, target)
        return Estimate(replace(model, gain=float(gain)), x, from_rest, residual)

    def survey(self, shape: ModelShape, starts: list[Floats], *, from_rest: bool) -> Estimate:
        """Try each start at many dead times, for the cost has local minima, and then descend."""
        longest = self._bounds(shape)[1][-1]
        delays = np.unique([0, *np.geomspace(0.5, longest, 22).round(1)]).clip(0, longest)
        tried = []
        for x in starts:
            costs = (self._solved(Model.at(shape, x), delays, from_rest, None)[1] ** 2).sum(axis=1)
            tried.append((costs.min(), np.append(x[:-1], delays[costs.argmin()])))
        tried.sort(key=lambda entry: entry[0])
        found = (self.descend(shape, x, from_rest=from_rest) for _, x in tried[:2])
        return min(found, key=lambda estimate: estimate.cost)

    def descend(
        self, shape: ModelShape, x: Floats, *, from_rest: bool, target: Floats | None = None
    ) -> Estimate:
        def residual(x: Floats) -> Floats:
            return self.at(shape, x, from_rest=from_rest, target=target).residual

        checkpoint()
        low, high = self._bounds(shape)
        start = np.clip(x, low + 0.02, high - 0.02)  # the solver would never leave a bound
        scale = np.append(np.ones(shape.free), max(1, x[-1]))
        _, x = numerics.least_squares(
            residual, start, (low, high), scale=scale, tolerance=1e-5, steps=25
        )
        return self.at(shape, x, from_rest=from_rest, target=target)

    def _bounds(self, shape: ModelShape) -> tuple[Floats, Floats]:
        answered = len(self.t) - np.flatnonzero(self.jumps)[0]
        ranges = [(np.log(0.05), np.log(30 * len(self.t)))] * shape.free + [(0, 0.8 * answered)]
        if shape == RINGING:
            ranges[:2] = [(np.log(0.4), np.log(len(self.t))), (-3, 4)]
        if shape == WITH_ZERO:
            ranges[2] = (-5, 5)
        low, high = np.array(ranges).T
        return low, high

    def _solved(
        self, model: Model, delays: Floats, from_rest: bool, target: Floats | None
    ) -> tuple[Floats, Floats]:
        """The best gain for each dead time, and its residual."""
        terms = self.free_terms(model, from_rest=from_rest)
        step = model.unit_step(self.t - delays[..., None])
        if self._seen is None:
            unit = self._convolved(step, self._jumps)
        else:
            answer = self._convolved(step, np.fft.rfft(self.jumps, self._size))
            unit = self.filtered(self.bridged(answer))
        unit, y = (without(terms, x) for x in (unit, self.target if target is None else target))
        gain = unit @ y / np.maximum((unit**2).sum(axis=-1), 1e-300)
        if not from_rest:
            gain = np.where(gain * self._sign_of_a_cycle < 0, 1e-9 * self._sign_of_a_cycle, gain)
        return gain, y - gain[..., None] * unit

    @cached_property
    def _sign_of_a_cycle(self) -> float:
        """A steady cycle fits as well with the other sign and half a period less of dead time.

        But a relay switches against the way that the output is going. 0 if this is no such test.
        """
        rows = np.flatnonzero(np.abs(self.jumps) > 0.45 * np.abs(self.jumps).max())
        rows = rows[np.diff(rows, prepend=-9) > 3]
        if len(rows) < 4:
            return 0.0
        votes = []
        for last, row in pairwise(rows):
            early, late = np.array_split(self.y[(last + row) // 2 : row + 1], 2)
            votes.append(np.sign((early.mean() - late.mean()) * self.jumps[row]))
        return float(np.sign(sum(votes))) if abs(np.mean(votes)) > 0.8 else 0.0

    def _convolved(self, signals: Floats, spectrum: np.ndarray) -> Floats:
        return np.fft.irfft(np.fft.rfft(signals, self._size) * spectrum)[..., : len(self.t)]


def without(terms: Floats, signals: Floats) -> Floats:
    """What is left of `signals` when the orthonormal `terms` have explained all that they can."""
    return np.asarray(signals - signals @ terms.T @ terms)
