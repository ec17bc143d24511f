"""The experiment on the time plots: a set-point step, and later a load step."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np

from pidlab.core.loop import Loop
from pidlab.core.time.response import StepResponse
from pidlab.support.arrays import Floats
from pidlab.support.rounding import round_up

_POINTS = 250  # for each step
_RUNAWAY = 1.6  # steps from the set point, beyond which a response has left its chart
_SWINGS = 6


@dataclass(frozen=True, eq=False)
class Run:
    """A loop's signals, ready for a TimeChart.

    Parameters
    ----------
    t, y, u : ndarray
    r : ndarray or None
        The set point, if it is to be drawn.
    span : pair of float
        The times to show.
    caption : str
        What was done to the loop, as a sentence.
    load_time : float, optional
        When a load arrives.
    """

    t: Floats
    y: Floats
    u: Floats
    r: Floats | None
    span: tuple[float, float]
    caption: str
    load_time: float = field(default=math.inf, kw_only=True)


@dataclass(frozen=True, eq=False)
class LoadRun(Run):
    """A Run, with the unit `load` response behind it, which it shows `load_size` times."""

    load: StepResponse
    load_size: float = field(default=1.0, kw_only=True)


@dataclass(frozen=True, eq=False)
class StepRun(LoadRun):
    """A Run, with the unit `setpoint` and `load` responses that were added to make it."""

    setpoint: StepResponse


@dataclass(frozen=True)
class Scenario:
    """A set-point step at t = 0, and later a load step.

    Parameters
    ----------
    load_time : float
    load, setpoint : float
        The sizes of the steps.
    rest : float
        y, u and r before the first.
    duration : float, optional
        By default, twice `load_time`.
    """

    load_time: float
    load: float
    setpoint: float = 1.0
    rest: float = 0.0
    duration: float | None = None

    @classmethod
    def suiting(cls, loop: Loop, fallback: Loop | None = None) -> "Scenario":
        """Time enough for `loop` to settle twice, and a positive load that moves y by about 0.4.

        If it is unstable, the `fallback` decides.
        """
        loop = loop if loop.is_stable or not fallback else fallback
        load = loop.load_step()
        if not loop.is_stable:
            return cls(round_up(_few_swings(load) / 2), 0.0)
        slowest = max(loop.setpoint_step().settling_time, load.settling_time, 2 * loop.plant.delay)
        if loop.ms > 5 and 0 < loop.ms_frequency < math.inf:  # a few swings say it all
            slowest = min(slowest, 5 * math.tau / loop.ms_frequency)
        size = round_up(0.25 / abs(load.y_peak), (1, 2, 5, 10))
        return cls(round_up(slowest or 1.0), size)

    def as_long_as(self, other: "Scenario") -> "Scenario":
        """The same steps, followed for as long as the `other` follows its last one."""
        if not self.load:
            return replace(self, load_time=other.load_time, duration=other.duration)
        return replace(self, duration=self.load_time + other.load_time)

    @property
    def span(self) -> tuple[float, float]:
        """The times to show."""
        return -0.05 * self.load_time, self.duration or 2 * self.load_time

    def run(self, loop: Loop) -> StepRun:
        """Simulate `loop`."""
        t = self._times
        setpoint, load = loop.setpoint_step(t), loop.load_step(t - self.load_time)
        y, u = (self.setpoint * getattr(setpoint, x) + self.load * getattr(load, x) for x in "yu")
        if not loop.is_stable:
            y, u = _cut_short(y / self.setpoint - 1, y, u)
        return StepRun(
            t,
            y=self.rest + y,
            u=self.rest + u,
            load_time=self.load_time if self.load else math.inf,
            r=np.where(t >= 0, self.rest + self.setpoint, self.rest),
            span=self.span,
            caption=self.caption,
            load=load,
            load_size=self.load,
            setpoint=setpoint,
        )

    @property
    def caption(self) -> str:
        """The experiment in words."""
        steps = f"The set point steps by {self.setpoint:g} at t = 0"
        if self.load:
            steps += f", and a load of {self.load:g} arrives at t = {self.load_time:g}"
        return f"Simulated. {steps}.".replace(" -", " −")

    @cached_property
    def _times(self) -> Floats:
        # Points crowd after each step, where the signals move fastest.
        (start, end), shares = self.span, np.linspace(0, 1, _POINTS) ** 1.3
        first = [start, -1e-9 * self.load_time, *(self.load_time * shares * (1 - 1e-9))]
        if end <= self.load_time:
            return np.array(first)
        return np.append(first, self.load_time + (end - self.load_time) * shares)


@dataclass(frozen=True)
class LoadStep:
    """A load alone.

    Parameters
    ----------
    duration, size : float
    """

    duration: float
    size: float = 1.0

    @classmethod
    def suiting(cls, *loops: Loop) -> "LoadStep":
        """Time enough for all the `loops` to settle."""
        times = [loop.load_step().settling_time for loop in loops if loop.is_stable]
        return cls(round_up(1.2 * max(times) if any(times) else _few_swings(loops[0].load_step())))

    def run(self, loop: Loop) -> LoadRun:
        """Simulate `loop`."""
        span = -0.03 * self.duration, self.duration
        after = self.duration * np.linspace(0, 1, 400) ** 1.5
        load = loop.load_step(np.concatenate([[span[0], -1e-9 * self.duration], after]))
        y, u = self.size * load.y, self.size * load.u
        if not loop.is_stable:  # u should come to rest at minus the load
            y, u = _cut_short((load.u + 1) / 2, y, u)
        caption = f"Simulated. A load of {self.size:g} arrives at t = 0."
        return LoadRun(
            load.t,
            y,
            u,
            r=None,
            span=span,
            caption=caption,
            load=load,
            load_time=0,
            load_size=self.size,
        )


def _cut_short(error: Floats, *signals: Floats) -> list[Floats]:
    """Keep a swing or two of a runaway. More would cross the chart as a row of upright lines."""
    has_left = np.logical_or.accumulate(np.abs(error) > _RUNAWAY)
    crossings = np.cumsum(has_left & np.append(False, np.diff(error > 0)))
    # It must end off the chart: stopped on the set point, it would seem to have settled.
    is_lost = np.abs(error) > _RUNAWAY * np.where(crossings > 2, 1, 6)
    after = np.append(False, np.logical_or.accumulate(is_lost)[:-1])
    return [np.where(after, np.nan, signal) for signal in signals]


def _few_swings(response: StepResponse) -> float:
    turns = np.flatnonzero(np.diff(np.diff(response.y) > 0))
    return float(response.t[turns[2 * _SWINGS] if len(turns) > 2 * _SWINGS else -1])
