"""The relay test of K. J. Åström and T. Hägglund, Automatica 20 (1984) 645–651."""

import math
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from pidlab.support.arrays import Floats


@dataclass(frozen=True)
class Relay:
    """A switch between two inputs, for a plant whose output rises with its input.

    Parameters
    ----------
    high, low : float
    hysteresis : float
        How far the output must pass the set point before it switches.
    """

    high: float
    low: float
    hysteresis: float = 0.0

    def is_on(self, error: float, was_on: bool) -> bool:
        """Whether it gives `high` at this `error`, given whether it `was_on`."""
        return error >= -self.hysteresis if was_on else error > self.hysteresis


class Cycle(NamedTuple):
    """The mean of a relay test's last whole swings. The very last runs from `start` to `end`."""

    start: float
    end: float
    on: float
    off: float
    amplitude: float
    height: float  # from the relay's low level to its high one
    mean_u: float
    mean_y: float

    @property
    def period(self) -> float:
        return self.on + self.off

    @property
    def sine_amplitude(self) -> float:
        """That of the sine wave in the relay's output. For ±d it is 4d/π."""
        return 2 * self.height / math.pi * math.sin(math.pi * self.on / self.period)

    @property
    def ultimate_gain(self) -> float:
        return self.sine_amplitude / self.amplitude


def last_cycle(t: Floats, u: Floats, y: Floats, count: int = 3) -> Cycle | None:
    """From up to `count` swings between the same two levels; None before there is one."""
    if len(u) < 2:
        return None
    switches = np.flatnonzero(np.diff(u)) + 1
    levels = np.unique(u[switches[-2:]])
    strangers = np.flatnonzero(~np.isin(u, levels))
    rises = switches[(u[switches] > u[switches - 1]) & (switches > strangers.max(initial=0) + 1)]
    rises = rises[-count - 1 :]
    if len(rises) < 2:
        return None
    swings = [slice(*pair) for pair in pairwise(rises)]
    whole, spans = slice(rises[0], rises[-1]), np.diff(t[rises[0] : rises[-1] + 1])
    amplitude = float(np.mean([np.ptp(y[swing]) for swing in swings])) / 2
    if not amplitude:
        return None
    return Cycle(
        start=float(t[rises[-2]]),
        end=float(t[rises[-1]]),
        on=float(spans[u[whole] == levels[1]].sum()) / len(swings),
        off=float(spans[u[whole] == levels[0]].sum()) / len(swings),
        amplitude=amplitude,
        height=float(np.ptp(levels)),
        mean_u=float(np.average(u[whole], weights=spans)),
        mean_y=float(np.average(y[whole], weights=spans)),
    )
