"""The experiment on the noisy plots: loads on a sampled loop."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np

from pidlab.core.loop import Loop
from pidlab.core.sampled.runs import SampledResponse, noisy_load_test
from pidlab.core.sampled.shape import tv1
from pidlab.kit.experiments.scenario import Run
from pidlab.support.arrays import Floats

_COLUMNS = 300


def thinned(values: Floats, *, envelope: bool = True) -> Floats:
    """About two `values` for each column of a chart: its lowest and highest, in their order.

    Every nth sample would hide most of the noise. Times take `envelope=False`.
    """
    width = len(values) // _COLUMNS
    if width < 3:
        return values
    columns = np.pad(values, (0, -len(values) % width), mode="edge").reshape(-1, width)
    if not envelope:
        return columns[:, [0, -1]].ravel()
    order = np.sort(np.column_stack([columns.argmin(axis=1), columns.argmax(axis=1)]))
    return np.take_along_axis(columns, order, axis=1).ravel()


@dataclass(frozen=True, eq=False)
class SampledRun(Run):
    """A Run that is thinned for drawing, with the whole `response` and its number of `steps`."""

    response: SampledResponse
    steps: int

    @cached_property
    def effort(self) -> float:
        """TV₁ of u, summed over the load steps."""
        return self._excess(self.response.u)

    @cached_property
    def wobbling(self) -> float:
        """TV₁ of y, summed over the load steps."""
        return self._excess(self.response.y)

    def _excess(self, signal: Floats) -> float:
        if not np.isfinite(signal).all():
            return math.inf
        return sum(tv1(part) for part in np.array_split(signal, self.steps))


@dataclass(frozen=True)
class SampledTest:
    """Load steps on a loop with a noisy sensor, run by the controller that is exported.

    Parameters
    ----------
    sample_time, duration, noise, load : float
    steps : int
        The load is switched on and off at this many even intervals.
    rest : float, optional
        u before the test, in percent. If it is given, u stays within 0 to 100.
    """

    sample_time: float
    duration: float
    noise: float
    load: float = 1.0
    steps: int = 1
    rest: float | None = None

    @property
    def caption(self) -> str:
        """The test in words."""
        load = f"{self.load:g}".replace("-", "−")
        every = f", on and off every {self.duration / self.steps:g}" if self.steps > 1 else ""
        return (
            f"Simulated: a load of {load}{every}; noise up to ±{self.noise:g}; "
            f"sample time {self.sample_time:g}; duration {self.duration:g}."
        )

    def run(self, loop: Loop, *, remember: bool = True) -> SampledRun:
        """Simulate `loop`. A sweep over many loops should not `remember` each."""
        if remember:
            return _remembered(self, loop)

        def load(t: Floats) -> Floats:
            interval = np.minimum(t * self.steps / self.duration, self.steps - 1).astype(int)
            return np.where(interval % 2, 0.0, self.load)

        limits = (-math.inf, math.inf) if self.rest is None else (-self.rest, 100 - self.rest)
        loads = load if self.steps > 1 else self.load
        response = noisy_load_test(loop, self.sample_time, self.duration, self.noise, loads, limits)
        return SampledRun(
            thinned(response.t, envelope=False),
            y=thinned(response.y),
            u=(self.rest or 0.0) + thinned(response.u),
            r=None,
            span=(0, self.duration),
            caption=self.caption,
            response=response,
            steps=self.steps,
        )


@lru_cache(maxsize=6)
def _remembered(test: SampledTest, loop: Loop) -> SampledRun:
    return test.run(loop, remember=False)
