"""The open loop L(jω) = C·P along the frequency axis."""

import cmath
import math
from collections.abc import Callable, Iterable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from pidlab.core.polynomials import Polynomial, lowest_term, roots
from pidlab.support.arrays import Complexes, Floats
from pidlab.support.errors import PidlabError
from pidlab.support.solver import find_root

_POINTS_PER_DECADE = 20
_TRACED = 25.0  # radians
_AXIS_OFFSET = 1e-13
_SCALE_LIMIT = 1e18
# Steps away from a resonance, in half-widths of its peak.
_RESONANCE_STEPS = np.concatenate([np.linspace(0.1, 1.9, 10), 2.2 * 1.4 ** np.arange(90)])


class OpenLoop:
    """L(s) = gain·Π(1 − s/z)/(sᵐ·Π(1 − s/p))·exp(−delay·s).

    In this form the phase is a sum of terms that never wrap. A root on the imaginary axis is
    moved a hair to the left, which is the indentation of the Nyquist contour.
    """

    def __init__(
        self, nums: Iterable[Polynomial], dens: Iterable[Polynomial], delay: float
    ) -> None:
        self.delay = delay
        self.gain = self._leading = 1.0
        self.zeros: list[complex] = []
        self.poles: list[complex] = []
        for num, den in zip(nums, dens, strict=True):
            self.gain *= lowest_term(num) / lowest_term(den)
            self._leading *= num[0] / den[0]
            self.zeros += roots(num)
            self.poles += roots(den)
        self.integrators = self.poles.count(0) - self.zeros.count(0)
        self.excess = len(self.poles) - len(self.zeros)
        # Each factor is (1 + lag·s) to the power of +1 or −1.
        self._factors = [
            (-1 / complex(root.real or -_AXIS_OFFSET * abs(root), root.imag), power)
            for group, power in ((self.zeros, 1), (self.poles, -1))
            for root in group
            if root
        ]

    @property
    def at_zero(self) -> float:
        """L(0); inf with an integrator."""
        if self.integrators and self.gain:
            return math.inf if self.integrators > 0 else 0.0
        return self.gain

    @property
    def at_infinity(self) -> float:
        """The direct feed-through. With a delay it circles, and this is its worst value."""
        if self.excess and self.gain:
            return 0.0 if self.excess > 0 else math.inf
        return -abs(self._leading) if self.delay else self._leading

    @property
    def start_phase(self) -> float:
        """The phase where the contour leaves the positive real axis, next to the origin."""
        return -math.pi if self.gain < 0 else 0.0

    def values(self, omega: Floats) -> Complexes:
        s = 1j * omega
        result = np.asarray(self.gain * np.exp(-self.delay * s), dtype=np.complex128)
        if self.integrators:
            result /= s if self.integrators == 1 else s**self.integrators
        below = np.ones_like(s)
        for lag, power in self._factors:
            product = result if power > 0 else below
            product *= 1 + lag * s
        return result / below

    def phases(self, omega: Floats) -> Floats:
        """The continuous phase, in radians."""
        result = self.start_phase - self.integrators * math.pi / 2 - self.delay * omega
        for lag, power in self._factors:
            result += power * np.arctan2(lag.real * omega, 1 - lag.imag * omega)
        return result

    def log(self, omega: float) -> complex:
        """ln|L| + j·phase at one frequency; far quicker than arrays inside a root search."""
        s = complex(0, omega)
        result = complex(math.log(abs(self.gain)), self.start_phase) - self.delay * s
        if self.integrators:
            result -= self.integrators * cmath.log(s)
        for lag, power in self._factors:
            result += power * cmath.log(1 + lag * s)
        return result

    def _slope(self, omega: float) -> float:
        s = complex(0, omega)
        return sum(power * (lag * s / (1 + lag * s)).real for lag, power in self._factors) - (
            self.integrators
        )

    @cached_property
    def corners(self) -> list[float]:
        """The frequencies at which something happens: roots, the delay, unit asymptotes."""
        found = [1 / abs(lag) for lag, _ in self._factors]
        if self.delay:
            found.append(1 / self.delay)
        for gain, slope in ((self.gain, self.integrators), (self._leading, self.excess)):
            if slope and gain:
                found.append(abs(gain) ** (1 / slope))
        if not all(1 / _SCALE_LIMIT < corner < _SCALE_LIMIT for corner in found):
            raise PidlabError(
                f"The loop has a time scale beyond {1 / _SCALE_LIMIT:g} to {_SCALE_LIMIT:g}. "
                "Check its gains and time constants, or choose other units."
            )
        return found or [1.0]

    def resonances(self) -> Floats:
        """Frequencies that trace every sharp peak and notch."""
        parts = [np.empty(0)]
        for lag, _ in self._factors:
            root = -1 / lag
            if root.imag > abs(root.real):
                steps = abs(root.real) * _RESONANCE_STEPS
                steps = steps[steps < 0.5 * root.imag]
                parts += [root.imag - steps, root.imag + steps]
        return np.concatenate(parts)

    def grid(self, low: float, high: float, per_decade: int) -> Floats:
        """Frequencies that trace the resonances, and the first few turns of the delay."""
        even = np.geomspace(low, high, math.ceil(per_decade * math.log10(high / low)) + 1)
        turns = np.arange(1, _TRACED, 0.25) / self.delay if self.delay else np.empty(0)
        return np.unique(np.concatenate([even, self.resonances(), turns]))

    def blurred(self, omega: Floats) -> NDArray[np.bool_]:
        """Where the delay turns so far from one frequency to the next that any phase may occur."""
        return np.asarray(np.gradient(omega) * self.delay > 1)

    @cached_property
    def sweep(self) -> tuple[Floats, Complexes]:
        """Frequencies between which |L| is monotonic, and L at each."""
        low, high = math.log(min(self.corners) / 1e4), math.log(max(self.corners) * 1e4)
        omega = np.exp(np.arange(low, high, math.log(10) / _POINTS_PER_DECADE))
        if (resonances := self.resonances()).size:
            omega = np.union1d(omega, resonances)
        values = self.values(omega)
        size = np.abs(values)
        rise = size[1:] - size[:-1]
        turns = (rise[1:] * rise[:-1] < 0) & (np.abs(rise[1:]) > 1e-13 * size[1:-1])
        if turns.any():
            omega = np.union1d(omega, _roots_in(self._slope, omega[:-2][turns], omega[2:][turns]))
            values = self.values(omega)
        return omega, values

    @cached_property
    def crossovers(self) -> list[float]:
        """Every frequency at which |L| passes 1, rising."""
        omega, values = self.sweep
        above = np.abs(values) > 1
        passes = above[1:] != above[:-1]
        return _roots_in(lambda w: self.log(w).real, omega[:-1][passes], omega[1:][passes])


def _roots_in(function: Callable[[float], float], lows: Floats, highs: Floats) -> list[float]:
    return [find_root(function, *ends) for ends in zip(lows.tolist(), highs.tolist(), strict=True)]
