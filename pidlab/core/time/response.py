"""A loop's answer to a unit step, and its figures of merit."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from pidlab.core.notation.formatting import latex_number, significant
from pidlab.core.time.piecewise import NODES, Piecewise
from pidlab.core.time.simulation import MethodOfSteps
from pidlab.core.time.time_axis import time_axis, turning_times
from pidlab.core.time.transient import Transient
from pidlab.support.arrays import Floats, read_only, real_vector
from pidlab.support.errors import PidlabError

_SETTLING_BAND = 0.02


@dataclass(frozen=True, eq=False)
class Signal:
    """One signal of a simulation, `delay` later. It is zero before then."""

    simulation: MethodOfSteps
    index: int
    delay: float = 0.0

    @property
    def final(self) -> float:
        return self.simulation.offsets[self.index]

    def __call__(self, t: Floats) -> Floats:
        return self._sample(t, lambda pieces, elapsed: self.final + pieces(elapsed))

    def integral(self, t: Floats) -> Floats:
        """The integral from 0 to each of the times `t`."""
        return self._sample(
            t, lambda pieces, elapsed: self.final * elapsed + pieces.integral(elapsed)
        )

    def _sample(self, t: Floats, read: Callable[[Piecewise, Floats], Floats]) -> Floats:
        elapsed = np.maximum(t - self.delay, 0)
        pieces = self.simulation.until(elapsed.max())[self.index]
        values = read(pieces, elapsed)
        values[t < self.delay * (1 - 1e-14)] = 0
        values[elapsed > pieces.edges[-1]] = math.nan
        return values

    def turns(self, end: float) -> Floats:
        """The times of its visible peaks and troughs, up to `end`."""
        pieces = self.simulation.until(0.0)[self.index]  # as far as it has been marched
        return turning_times(pieces, end - self.delay) + self.delay

    @cached_property
    def transient(self) -> Transient:
        """The distance from the final value, counted from the end of the delay."""
        signals, died_out = self.simulation.until_settled()
        return Transient(signals[self.index], died_out)

    @cached_property
    def extremes(self) -> tuple[float, float]:
        """The lowest and the highest value, counting the rest at 0 before the step."""
        low, high = self.final - self.transient.highest(-1), self.final + self.transient.highest(1)
        return min(0.0, float(low)), max(0.0, float(high))

    def settling_time(self, band: float) -> float:
        last = self.transient.last_time_outside(band)
        return last + self.delay if last or abs(self.final) > band else 0.0


@dataclass(frozen=True, eq=False, repr=False)
class StepResponse:
    """The output y and the controller output u after a unit step at t = 0.

    The figures of merit cover all time, whatever times were asked for. One that grows without
    end is inf, and one that has no meaning is NaN.
    """

    _y: Signal
    _u: Signal
    _setpoint: float
    _is_stable: Callable[[], bool]
    _times: Floats | None = None

    @cached_property
    def t(self) -> Floats:
        """The times: those asked for, or even steps that show it settle, ring or diverge."""
        if self._times is not None:
            return self._times
        horizon = self._horizon()
        return read_only(time_axis(horizon, [s.turns(horizon) for s in (self._y, self._u)]))

    @cached_property
    def y(self) -> Floats:
        """The plant output at the times `t`; at a jump, the value after it."""
        return read_only(self._y(self.t))

    @cached_property
    def u(self) -> Floats:
        """The controller output at the times `t`, without an ideal derivative's impulses."""
        return read_only(self._u(self.t))

    @cached_property
    def error_integral(self) -> Floats:
        """∫(r − y) dt up to each of the times `t`: what an integral term has stored."""
        return read_only(self._setpoint * np.maximum(self.t, 0) - self._y.integral(self.t))

    @property
    def final_value(self) -> float:
        """Where y settles; NaN for an unstable loop."""
        return self._y.final if self._is_stable() else math.nan

    @cached_property
    def iae(self) -> float:
        """∫|r − y| dt; inf if an error remains."""
        if not self._error_vanishes:
            return math.inf
        return self._setpoint * self._y.delay + self._y.transient.absolute_integral()

    @cached_property
    def ise(self) -> float:
        """∫(r − y)² dt; inf if an error remains."""
        if not self._error_vanishes:
            return math.inf
        return self._setpoint * self._y.delay + self._y.transient.square_integral()

    @cached_property
    def itae(self) -> float:
        """∫t·|r − y| dt; inf if an error remains."""
        if not self._error_vanishes:
            return math.inf
        delay, transient = self._y.delay, self._y.transient
        waiting = self._setpoint * delay**2 / 2
        return waiting + transient.time_weighted_integral() + delay * transient.absolute_integral()

    @cached_property
    def tv(self) -> float:
        """The total variation of u, its first jump included; inf if u holds an impulse."""
        if not self._is_stable() or self._u_has_impulses:
            return math.inf
        return self._u.transient.variation(start=-self._u.final)

    @cached_property
    def overshoot(self) -> float:
        """How far y passes its final value, in percent of it; NaN if that is 0 or missing."""
        if not self._is_stable() or not self._y.final:
            return math.nan
        share = self._y.transient.highest(math.copysign(1, self._y.final)) / abs(self._y.final)
        return 100 * float(share) if share > 1e-8 else 0.0

    @cached_property
    def settling_time(self) -> float:
        """When y stays within 2 % of its final value, or of its peak if it returns to 0."""
        if not self._is_stable():
            return math.inf
        return self._y.settling_time(_SETTLING_BAND * abs(self._y.final or self.y_peak))

    @property
    def y_peak(self) -> float:
        """The value of y farthest from 0, with its sign; NaN for an unstable loop."""
        return max(self._y.extremes, key=abs) if self._is_stable() else math.nan

    @property
    def u_peak(self) -> float:
        """The value of u farthest from 0, with its sign; NaN if unstable or with an impulse."""
        exists = self._is_stable() and not self._u_has_impulses
        return max(self._u.extremes, key=abs) if exists else math.nan

    @property
    def _u_has_impulses(self) -> bool:
        return self._u.simulation.has_impulses[self._u.index]

    @property
    def _error_vanishes(self) -> bool:
        return math.isclose(self.final_value, self._setpoint, rel_tol=1e-14)

    def _horizon(self) -> float:
        if self._is_stable():
            times = [
                signal.settling_time(0.005 * max(map(abs, signal.extremes)))
                for signal in (self._y, self._u)
            ]
            longest = max((time for time in times if math.isfinite(time)), default=0.0)
            signals, died_out = self._y.simulation.until_settled()
            if not died_out:  # thousands of swings would only alias
                longest = min(longest or math.inf, signals[0].edges[:500][-1])
            return max(1.25 * longest, 3 * self._y.delay) or 1.0
        # An unstable loop is shown until it has grown thirtyfold.
        pieces = self._y.simulation.until_grown()[self._y.index]
        t = pieces.times(NODES).ravel()
        size = np.maximum.accumulate(np.abs(self._y.final + pieces(t)))
        grown = size > 30 * (abs(self._y.final) or size[t.size // 64] or 1.0)
        end = t[grown.argmax()] if grown.any() else t[min(t.size - 1, 100 * len(NODES))]
        return float(end + 2 * self._y.delay)

    def _figures(self) -> dict[str, float]:
        return {
            "IAE": self.iae,
            "TV": self.tv,
            "overshoot (%)": self.overshoot,
            "settling time": self.settling_time,
        }

    def __repr__(self) -> str:
        figures = ", ".join(f"{name} {significant(x)}" for name, x in self._figures().items())
        return f"<step response: {figures}>"

    def _repr_latex_(self) -> str:
        figures = [
            rf"\text{{{name.replace('%', 'percent')}}} = {latex_number(value)}"
            for name, value in self._figures().items()
            if not math.isnan(value)
        ]
        return "$" + r",\quad ".join(figures) + "$"


def checked_times(t: ArrayLike | None) -> Floats | None:
    if t is None:
        return None
    if np.isscalar(t):
        raise PidlabError("t must be an array of times, such as numpy.linspace(0, 10, 500).")
    return read_only(real_vector("t", t))
