"""From one PID to the best near it, by sequential quadratic programming.

Ms has a kink where two peaks of |S| are level, so its limit is imposed on each band of frequencies.
"""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import cache

import numpy as np

from pidlab.core.frequency.open_loop import OpenLoop
from pidlab.core.loop import Loop
from pidlab.core.pid import PID, noise_gain
from pidlab.core.plant import Plant
from pidlab.support import numerics
from pidlab.support.arrays import Floats
from pidlab.support.errors import PidlabError

Cost = Callable[[Loop], float]
_STRIDE = 1.2  # in the logarithm of a setting; a longer one could leap across the point −1
_RANGE = 9.0
_ROUNDS = 10
_BAND = 10  # frequencies
_SLACK = 1e-5
_NUDGES = (-1e-4, 1e-4, -5e-4, 5e-4, -2e-3, 2e-3)  # of the gain
_OUT_OF_BOUNDS = 50.0
_STILL = 2e-5  # a change in the logarithm of the cost that is no progress
_ROUNDS_TO_CATCH_UP = 4


class _StalledError(Exception):
    """At a kink of the cost, the solver would try line after line without moving."""


class _Neighbourhood:
    """A point is the logarithm of each setting over the start's. Absent terms stay absent."""

    def __init__(self, plant: Plant, start: PID, noise_limit: float = math.inf) -> None:
        self._plant, self._start, self._noise_limit = plant, start, noise_limit
        self._names = [x for x in ("kc", "ti", "td") if 0 < abs(getattr(start, x)) < math.inf]
        if start.td and noise_limit < math.inf:
            self._names.append("n")
        self.origin = np.zeros(len(self._names))
        self._own = OpenLoop([plant.num], [plant.den], plant.delay)
        first, fastest = Loop(plant, start), max(self._own.corners)
        centre = first.gain_crossover if first.gain_crossover > 0 else fastest
        even = self._own.grid(centre / 100, 100 * max(centre, fastest), 40)
        self._omega = np.append(even, even[-1] * np.geomspace(2, 1e6, 20))
        self.watch(first)

    def loop(self, x: Floats) -> Loop:
        return Loop(self._plant, self._pid(x))

    def _pid(self, x: Floats) -> PID:
        factors = zip(self._names, np.exp(x).tolist(), strict=True)
        settings = {name: getattr(self._start, name) * factor for name, factor in factors}
        return replace(self._start, **settings)

    def quiet(self, x: Floats) -> float:
        """The logarithm of the limit on the noise gain ÷ the noise gain; 1 without a limit."""
        if self._noise_limit == math.inf:
            return 1.0
        return math.log(self._noise_limit / noise_gain(self._pid(x))) - 1e-9

    def distances(self, x: Floats) -> Floats:
        """From −1, in each band. A dip between frequencies is found by a parabola."""
        omega, values = self._omega, self.loop(x).frequency_response(self._omega)
        squares = np.where(self._blurred, np.abs(values) - 1, np.abs(1 + values)) ** 2
        slopes = np.diff(squares) / np.diff(omega)
        dips = np.flatnonzero((slopes[:-1] < 0) & (slopes[1:] > 0) & self._smooth)
        bend = (slopes[dips + 1] - slopes[dips]) / (omega[dips + 2] - omega[dips])
        slope = slopes[dips] + bend * (omega[dips + 1] - omega[dips])
        squares[dips + 1] *= np.maximum(1 - slope**2 / (4 * bend * squares[dips + 1]), 0.5)
        return np.asarray(np.sqrt(np.minimum.reduceat(squares, range(0, len(omega), _BAND))))

    def watch(self, loop: Loop) -> None:
        """Add frequencies round the peak of this loop's |S|."""
        if 0 < loop.ms_frequency < math.inf:
            near = loop.ms_frequency * np.linspace(0.97, 1.03, 13)
            merged = np.union1d(self._omega, near)
            self._omega = merged[np.diff(merged, prepend=0) > 1e-9 * merged]
        self._blurred = self._own.blurred(self._omega)
        self._smooth = np.convolve(self._blurred, np.ones(3), "valid") % 3 == 0


def descend(
    plant: Plant,
    start: PID,
    ms: float,
    cost: Cost,
    noise_limit: float = math.inf,
    to_beat: float = math.inf,
) -> Loop:
    """The cheapest loop within the limits; or if there is none, the start.

    Under a limit on the noise gain, N is free. It gives up if it is too slow to reach `to_beat`.
    """
    near, best = _Neighbourhood(plant, start, noise_limit), Loop(plant, start)
    x, scale = near.origin, math.log(cost(best))

    def objective(x: Floats) -> float:
        try:
            loop = near.loop(x)
            # A loop near the edge is slow to simulate, and out of bounds anyway.
            if loop.is_stable and near.distances(x).min() > 1 / (3 * ms):
                return min(math.log(cost(loop)) - scale, _OUT_OF_BOUNDS)
        except PidlabError:
            pass
        return _OUT_OF_BOUNDS

    def room(x: Floats) -> Floats:
        return np.append(near.distances(x) - (1 + _SLACK) / ms, near.quiet(x))

    stride = _STRIDE
    for _ in range(_ROUNDS):
        found = _solve(objective, room, x, stride, _STILL)
        found[0] += min(near.quiet(found), 0)  # the solver may end a hair over the limit
        loop = near.loop(found)
        if loop.is_stable:
            near.watch(loop)
        if ms < loop.ms < 1.01 * ms:  # by a hair, between two of the frequencies
            nudged = (
                near.loop(found + nudge * np.eye(len(x))[0])
                for nudge in _NUDGES
                if nudge <= near.quiet(found)
            )
            loop, x = next((other for other in nudged if other.ms <= ms), loop), found
        if loop.ms <= ms:
            gain = cost(best) / cost(loop) if best.ms <= ms else math.inf
            if gain > 1:
                best, x = loop, found
            if 0.99 < gain < 1.0005 or (
                gain > 1 and cost(best) / gain**_ROUNDS_TO_CATCH_UP > to_beat
            ):
                break
        if best is not loop:  # the solver went astray, so it gets less room
            stride /= 2
    return best


def safest(plant: Plant, start: PID, noise_limit: float = math.inf) -> Loop:
    """The loop with the least Ms. The last unknown is the logarithm of its distance from −1."""
    near, best = _Neighbourhood(plant, start, noise_limit), Loop(plant, start)
    x = near.origin

    def room(z: Floats) -> Floats:
        return np.append(np.log(near.distances(z[:-1])) - z[-1], near.quiet(z[:-1]))

    for _ in range(2 * _ROUNDS):
        guess = np.append(x, math.log(near.distances(x).min()))
        x = _solve(lambda z: -z[-1], room, guess)[:-1]
        x[0] += min(near.quiet(x), 0)
        loop = near.loop(x)
        if not loop.is_stable:
            break
        near.watch(loop)
        settled = abs(loop.ms / best.ms - 1) < 1e-5
        best = min(best, loop, key=lambda loop: loop.ms)
        if settled:
            break
    return best


def _solve(
    objective: Callable[[Floats], float],
    room: Callable[[Floats], Floats],
    x: Floats,
    stride: float = _STRIDE,
    still: float = 0.0,
) -> Floats:
    values: list[float] = []
    remembered = cache(lambda *point: objective(np.array(point)))

    def watch(now: Floats) -> None:
        values.append(remembered(*now))
        if len(values) > 2 and np.ptp(values[-3:]) < still and room(now).min() > -_SLACK:
            raise _StalledError(now)

    box = np.maximum(x - stride, -_RANGE), np.minimum(x + stride, _RANGE)
    try:
        return numerics.constrained_minimum(
            lambda point: remembered(*point), room, x, box, watch if still else None
        )
    except _StalledError as stalled:
        return np.array(stalled.args[0])
