"""The PI gains (kp, ki) that stabilise a plant, or that keep its Ms under a limit.

With Q = 1/P(jω), the loop passes within 1/Ms of −1 at the frequency ω exactly when

    (kp + Re Q)² + (ki/ω − Im Q)² < (|Q|/Ms)²,

an ellipse in the plane of the gains. For Ms = ∞ it shrinks to a point, and those points form
the stability boundary (Neimark's D-partition).
"""

import math
from itertools import pairwise

import numpy as np

from pidlab.core.controller import Controller
from pidlab.core.frequency.open_loop import OpenLoop
from pidlab.core.loop import Loop
from pidlab.core.plant import Plant
from pidlab.support.arrays import Floats
from pidlab.support.solver import find_edge

_UNBOUNDED = 30.0  # times the known gains: where a region without an edge is cut off
_COLUMNS = 61
Interval = tuple[float, float]


class PiRegion:
    """The region around the stabilising gains `kp` and `ki`, which share one sign."""

    def __init__(self, plant: Plant, kp: float, ki: float) -> None:
        self._plant, self._kp = plant, abs(kp)
        self._sign = math.copysign(1, kp)
        self._ceiling = _UNBOUNDED**2 * abs(ki)
        loop = OpenLoop([plant.num], [plant.den], plant.delay)
        low = min(*loop.corners, abs(ki / kp)) / 1e3
        high = 30 / plant.delay if plant.delay else 1e3 * max(loop.corners)
        count = int(1000 * math.log10(high / low))
        self._omega = np.union1d(np.geomspace(low, high, count), loop.resonances())
        self._inverse = self._sign / loop.values(self._omega)

    def outline(self, ms: float = math.inf) -> tuple[Floats, Floats]:
        """The closed edge of the gains with Ms below `ms`; NaN parts separate pieces."""
        ends = [self._edge(ms, side * _UNBOUNDED * self._kp) for side in (-1, 1)]
        columns = np.interp(-np.cos(np.linspace(0, np.pi, _COLUMNS)), (-1, 1), ends)
        found = [self._allowed(kp, ms) for kp in columns]
        points: list[Interval] = []
        for level in range(max(map(len, found))):
            band = [(kp, f[level]) for kp, f in zip(columns, found, strict=True) if len(f) > level]
            piece = [(kp, low) for kp, (low, _) in band]
            piece += [(kp, high) for kp, (_, high) in reversed(band)]
            points += [*piece, piece[0], (math.nan, math.nan)]
        x, y = self._sign * np.array(points[:-1]).reshape(-1, 2).T
        return x, y

    def _edge(self, ms: float, outside: float) -> float:
        """Bisect from the known gain towards `outside` for the last kp that some ki suits."""
        tries = (self._kp * factor for factor in (1, 0.7, 1.4, 0.5, 2, 0.3, 3, 0.1))
        inside = next((kp for kp in tries if self._allowed(kp, ms)), self._kp)
        return find_edge(lambda kp: bool(self._allowed(kp, ms)), inside, outside, 18)

    def _allowed(self, kp: float, ms: float) -> list[Interval]:
        gaps, floor = [], 0.0
        for low, high in [*sorted(self._forbidden(kp, ms)), (self._ceiling, math.inf)]:
            if floor < min(low, self._ceiling):
                gaps.append((floor, min(low, self._ceiling)))
            floor = max(floor, high)
        # Each crossing adds or removes poles, so only the first few gaps can be stable.
        return [gap for gap in gaps[: 1 + len(self._plant.den)] if self._suits(kp, gap, ms)]

    def _suits(self, kp: float, gap: Interval, ms: float) -> bool:
        gains = [self._sign * kp, self._sign * sum(gap) / 2]
        loop = Loop(self._plant, Controller(gains, [1, 0]))
        return loop.is_stable and (math.isinf(ms) or loop.ms <= ms * 1.001)

    def _forbidden(self, kp: float, ms: float) -> list[Interval]:
        offset, centre = kp + self._inverse.real, self._omega * self._inverse.imag
        i = np.flatnonzero(offset[1:] * offset[:-1] < 0)
        crossings = centre[i] + (centre[i + 1] - centre[i]) * offset[i] / (
            offset[i] - offset[i + 1]
        )
        intervals = [(ki, ki) for ki in crossings.tolist()]
        room = (np.abs(self._inverse) / ms) ** 2 - offset**2
        half = self._omega * np.sqrt(np.maximum(room, 0))
        # Ellipses at neighbouring frequencies overlap, so each run of them forbids one interval.
        changes = np.flatnonzero(np.diff(room > 0)) + 1
        for start, stop in pairwise([0, *changes, len(room)]):
            if room[start] > 0:
                run = slice(start, stop)
                intervals.append(((centre - half)[run].min(), (centre + half)[run].max()))
        return intervals
