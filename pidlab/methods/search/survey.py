"""Every shape of PID on a grid, each with all the gains that keep it stable and under an Ms.

A shape is Ti and Td; with unit gain its open loop is g(jω). The gain k puts the loop inside the Ms
circle at ω where |1 + k·g| < 1/Ms, which is a quadratic in k. The gains that no frequency forbids
form a few intervals, and the turns of g round the origin tell which of them are stable.
"""

import math
from itertools import combinations
from typing import NamedTuple

import numpy as np

from pidlab.core.frequency.open_loop import OpenLoop
from pidlab.core.pid import PID
from pidlab.core.plant import Plant, time_scales
from pidlab.support.arrays import Complexes, Floats

_SHAPES_PER_DECADE = 3
_POINTS_PER_DECADE = 14
_WIDEST = 1e9  # the ratio of time scales that the grids cover


class Candidate(NamedTuple):
    """A robust controller, with a lower bound on each IAE and its room to lower the gain."""

    pid: PID
    load: float
    setpoint: float
    room: float


class Survey:
    def __init__(self, plant: Plant, *, integral: bool, derivative: bool, n: float = 10.0) -> None:
        times = time_scales(plant)
        shortest = max(min(times), max(times) / _WIDEST)
        # Against an integrator, a low Ms needs a controller far slower than any of these times.
        longest = max(times) * 10 ** min(plant.poles.count(0), 2)
        self._n = n
        self._ti, self._td = _shapes(plant, shortest, longest, integral, derivative)
        self._unstable = sum(pole.real > 0 for pole in plant.poles)
        self._sign = math.copysign(1, plant.gain) * (-1) ** self._unstable
        loop = OpenLoop([plant.num, (self._sign,)], [plant.den, (1.0,)], plant.delay)
        self._start_phase, self._endless = loop.start_phase, loop.integrators + integral > 0

        highest = 100 * max(1 / shortest, 1 / self._ti.min())
        self.omega = loop.grid(1e-4 / longest, highest, _POINTS_PER_DECADE)
        self._fastest = min(self.omega.searchsorted(300 / shortest), len(self.omega) - 1)
        self._response = loop.values(self.omega)
        s, ti, td = 1j * self.omega, self._ti[:, None], self._td[:, None]
        self._proportional_integral = 1 + (1 / ti) / s
        shape = self._proportional_integral + td * s / (1 + td / n * s)
        self._g = shape * self._response
        self._size = np.abs(self._g)
        self._phase = np.angle(shape) + loop.phases(self.omega)
        self._leftward = np.where(loop.blurred(self.omega), 1.0, -self._g.real / self._size)

    def starts(self, ms: float, noise_gain: float = math.inf) -> list[Candidate]:
        """One for each stable interval of each shape, just under its highest gain."""
        rows, low, high = self._allowed_gains(ms)
        if noise_gain < math.inf:
            high = np.minimum(high, noise_gain / (1 + self._n * (self._td[rows] > 0)))
            rows, low, high = (values[low < high] for values in (rows, low, high))
        gains = np.maximum(0.99 * high, np.sqrt(low * high))
        stable = self._are_stable(rows, gains)
        rows, gains, room = rows[stable], gains[stable], 1 - (low / high)[stable]
        # No IAE is below the size of the error's Fourier transform at any frequency.
        k = gains[:, None]
        per_step = 1 / ((1 + k * self._g[rows]) * self.omega)
        followed = k * self._response * self._proportional_integral[rows] * per_step
        load, setpoint = _peaks(self._response * per_step), _peaks(1 / self.omega - followed)
        columns = np.column_stack([gains, self._ti[rows], self._td[rows], load, setpoint, room])
        return [
            Candidate(PID(self._sign * gain, ti, td, self._n), *figures)
            for gain, ti, td, *figures in columns.tolist()
        ]

    def _allowed_gains(self, ms: float) -> tuple[np.ndarray, Floats, Floats]:
        """The shape's number, and the lowest and highest gain, of each interval."""
        discriminant = self._leftward**2 - (1 - ms**-2)
        meets = (discriminant > 0) & (self._leftward > 0)
        half = np.sqrt(np.maximum(discriminant, 0))
        enters = np.where(meets, (self._leftward - half) / self._size, np.inf)
        leaves = np.where(meets, (self._leftward + half) / self._size, 0)
        # Neighbouring frequencies forbid all the gains between theirs as well.
        enters, leaves = (
            np.minimum(enters[:, 1:], enters[:, :-1]),
            np.maximum(leaves[:, 1:], leaves[:, :-1]),
        )
        # The crossover stays within reach of the plant's own times, so that no interval is endless.
        ceiling = np.minimum(0.3 / self._size[:, -1:], 1 / self._size[:, self._fastest, None])
        order = enters.argsort(axis=1)
        high = np.minimum(np.hstack([np.take_along_axis(enters, order, 1), ceiling]), ceiling)
        low = np.hstack([0 * ceiling, np.take_along_axis(leaves, order, 1)])
        low = np.maximum.accumulate(low, axis=1)
        is_new = np.diff(high, axis=1, prepend=0) > 0
        rows, columns = np.nonzero((low < high) & is_new)
        return rows, low[rows, columns], high[rows, columns]

    def _are_stable(self, rows: np.ndarray, gains: Floats) -> np.ndarray:
        outside = gains[:, None] * self._size[rows] > 1
        turns = np.floor((self._phase[rows] + math.pi) / math.tau)
        mirrored = np.floor((2 * self._start_phase - self._phase[rows, 0] + math.pi) / math.tau)
        through_zero = (mirrored - turns[:, 0]) * (outside[:, 0] | self._endless)
        clockwise = through_zero - 2 * (np.diff(turns, axis=1) * outside[:, 1:]).sum(axis=1)
        return np.asarray(clockwise + self._unstable == 0)


def _peaks(values: Complexes) -> Floats:
    return np.asarray(np.abs(values).max(axis=1))


def _spread(low: float, high: float, per_decade: int) -> Floats:
    return np.geomspace(low, high, math.ceil(per_decade * math.log10(high / low)) + 1)


def _shapes(
    plant: Plant, shortest: float, longest: float, integral: bool, derivative: bool
) -> tuple[Floats, Floats]:
    fastest = shortest / (10 if plant.delay else 1000)
    density = _SHAPES_PER_DECADE * (1 if integral and derivative else 3)
    resets = _spread(fastest / 3, 300 * longest, density) if integral else [math.inf]
    leads = _spread(fastest / 3, 30 * longest, density) if derivative else [0.0]
    shapes = [(ti, td) for ti in resets for td in leads]
    if integral and derivative:  # cancelling two poles is a valley too narrow for any grid
        stable = [pole for pole in plant.poles if pole.real < 0][:5]
        for first, second in combinations(stable, 2):
            if first == second.conjugate() or not (first.imag or second.imag):
                ti, product = -(1 / first + 1 / second).real, (1 / first / second).real
                shapes += [(ti * damped, product / ti / damped) for damped in (1, 1.5, 2.5, 4, 7)]
    ti, td = np.array(shapes).T
    return ti, td
