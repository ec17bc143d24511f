"""A process that exists only in the computer."""

import math
from dataclasses import dataclass
from typing import ClassVar

from pidlab.core.plant import Plant
from pidlab.core.sampled.discrete import SteppedPlant
from pidlab.core.sampled.noise import Noise

MOST_SAMPLES = 20_000


@dataclass(frozen=True)
class Simulation:
    """A plant, with those faults of a real one that are asked for.

    Parameters
    ----------
    plant : Plant
    sample_time : float
    limits : (float, float)
        The lowest and the highest input.
    rest : (float, float)
        The input and the output at which it stands to begin with.
    noise : Noise, optional
    resolution : float
        Readings are rounded to multiples of this.
    droop : float
        The share of its effect that the input has lost at its upper limit.
    drift : (float, float)
        The size and the period of a slow wave on the output.
    """

    is_real: ClassVar[bool] = False

    plant: Plant
    sample_time: float
    limits: tuple[float, float] = (0.0, 100.0)
    rest: tuple[float, float] = (0.0, 0.0)
    noise: Noise | None = None
    resolution: float = 0.0
    droop: float = 0.0
    drift: tuple[float, float] = (0.0, math.inf)

    def open(self) -> "SimulatedProcess":
        """Return the process, at rest."""
        return SimulatedProcess(self)


class SimulatedProcess:
    def __init__(self, kind: Simulation) -> None:
        self._kind, self._count, dt = kind, 0, kind.sample_time
        self._plant = SteppedPlant(kind.plant, dt, MOST_SAMPLES * dt)
        self._noise = (kind.noise or Noise(0)).samples(MOST_SAMPLES)

    def read(self) -> float:
        kind, (size, period) = self._kind, self._kind.drift
        drift = size * math.sin(math.tau * self._count * kind.sample_time / period)
        y = kind.rest[1] + self._plant.y + drift + self._noise.item(self._count)
        return kind.resolution * round(y / kind.resolution) if kind.resolution else y

    def apply(self, u: float, load: float) -> None:
        kind = self._kind
        change = u - kind.rest[0]
        self._plant.step(change * (1 - kind.droop * change / kind.limits[1]) + load)
        self._count += 1
