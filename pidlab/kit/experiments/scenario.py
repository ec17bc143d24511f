"""The experiment on the time plots: a set-point step, and later a load step."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pidlab.core.loop import Loop
from pidlab.core.time.response import StepResponse
from pidlab.kit.charts.axis import Range
from pidlab.support.arrays import Floats
from pidlab.support.rounding import round_up

_POINTS = 250  # for each step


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
    """

    t: Floats
    y: Floats
    u: Floats
    r: Floats | None
    span: Range
    caption: str


@dataclass(frozen=True, eq=False)
class LoadRun(Run):
    """A Run, with the unit `load` response behind it."""

    load: StepResponse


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
        The run lasts twice as long.
    load, setpoint : float
        The sizes of the steps.
    rest : float
        y, u and r before the first.
    """

    load_time: float
    load: float
    setpoint: float = 1.0
    rest: float = 0.0

    @classmethod
    def suiting(cls, loop: Loop, fallback: Loop | None = None) -> "Scenario":
        """Time enough for `loop` to settle twice, and a load that pushes y down by about 0.4.

        If it is unstable, the `fallback` decides.
        """
        loop = loop if loop.is_stable or not fallback else fallback
        load = loop.load_step()
        if not loop.is_stable:
            return cls(round_up(load.t[-1] / 2), 0.0)
        slowest = max(loop.setpoint_step().settling_time, load.settling_time, 2 * loop.plant.delay)
        if loop.ms > 5 and 0 < loop.ms_frequency < math.inf:  # a few swings say it all
            slowest = min(slowest, 5 * math.tau / loop.ms_frequency)
        size = round_up(0.25 / abs(load.y_peak), (1, 2, 5, 10))
        return cls(round_up(slowest or 1.0), -size if load.y_peak > 0 else size)

    @property
    def span(self) -> Range:
        """The times to show."""
        return -0.06 * self.load_time, 2 * self.load_time

    def run(self, loop: Loop) -> StepRun:
        """Simulate `loop`."""
        t = self._times
        setpoint, load = loop.setpoint_step(t), loop.load_step(t - self.load_time)
        return StepRun(
            t,
            y=self.rest + self.setpoint * setpoint.y + self.load * load.y,
            u=self.rest + self.setpoint * setpoint.u + self.load * load.u,
            r=np.where(t >= 0, self.rest + self.setpoint, self.rest),
            span=self.span,
            caption=self.caption,
            load=load,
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
        after = self.load_time * np.linspace(0, 1, _POINTS) ** 1.3
        before = [self.span[0], -1e-9 * self.load_time]
        return np.concatenate([before, after * (1 - 1e-9), self.load_time + after])


@dataclass(frozen=True)
class LoadStep:
    """A unit load alone, for the methods that care for nothing else.

    Parameters
    ----------
    duration : float
    """

    duration: float

    @classmethod
    def suiting(cls, *loops: Loop) -> "LoadStep":
        """Time enough for all the `loops` to settle."""
        times = [loop.load_step().settling_time for loop in loops if loop.is_stable]
        return cls(round_up(1.2 * max(times) if any(times) else loops[0].load_step().t[-1]))

    def run(self, loop: Loop) -> LoadRun:
        """Simulate `loop`."""
        span = -0.03 * self.duration, self.duration
        after = self.duration * np.linspace(0, 1, 400) ** 1.5
        load = loop.load_step(np.concatenate([[span[0], -1e-9 * self.duration], after]))
        caption = "Simulated. A load of 1 arrives at t = 0."
        return LoadRun(load.t, load.y, load.u, r=None, span=span, caption=caption, load=load)
