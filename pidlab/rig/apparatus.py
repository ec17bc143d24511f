"""What a student is told about a process: its signals, and the job to do. Its plant is not here."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from pidlab.core.measures.of_runs import Changes
from pidlab.core.measures.table import Measure, Units
from pidlab.core.pid import PID
from pidlab.core.plant import Plant
from pidlab.rig.live import Kick, Orders, Signals
from pidlab.rig.simulation import Simulation
from pidlab.support.errors import PidlabError

PICTURES = ("tank", "heater", "plain")


class Quantity(NamedTuple):
    name: str
    unit: str = ""

    @property
    def label(self) -> str:
        return f"{self.name} ({self.unit})" if self.unit else self.name

    def amount(self, value: float) -> str:
        """Such as "−10 %"."""
        number = f"{value:.6g}".replace("-", "−")
        return f"{number}\N{NO-BREAK SPACE}{self.unit}".strip()


SECONDS = Quantity("time", "s")


class Demand(NamedTuple):
    """A figure of the job. Without a `limit` it is only shown."""

    measure: Measure
    limit: float | None = None
    fault: str = ""  # own words for a miss, with {found} and {limit}
    is_listed: bool = True  # among the numbers


class Zone(NamedTuple):
    """From `start` until `end`, the output must not go beyond `edge`."""

    start: float
    end: float
    edge: float
    is_ceiling: bool


class Job(NamedTuple):
    words: str
    setpoint: float
    duration: float
    load: Kick | None
    load_at: float
    demands: Sequence[Demand]
    zones: Sequence[Zone]

    def orders(self, driver: PID | None) -> Orders:
        return Orders(driver, self.duration, self.setpoint, self.load_at if self.load else math.inf)


class Apparatus(NamedTuple):
    picture: str  # one of PICTURES
    input: Quantity
    output: Quantity
    limits: tuple[float, float]  # of the input
    rest: tuple[float, float]  # the input and the output
    sample_time: float
    reach: float  # about how far the job moves the output, to scale pictures by
    job: Job

    @property
    def units(self) -> Units:
        return Units(self.output.unit, self.input.unit, "s")

    def simulating(self, plant: Plant) -> Simulation:
        """With a perfect sensor."""
        return Simulation(plant, self.sample_time, self.limits, self.rest)

    def changes(self, run: Signals) -> Changes:
        u, y = self.rest
        return Changes(run.t, run.r - y, run.y - y, run.u - u, run.load)


def can_be_tested(plant: Plant) -> Plant:
    """Return `plant`, if a step test with the loop open is safe, and says something."""
    others = [pole for pole in plant.poles if pole]
    if any(pole.real >= 0 for pole in others) or len(plant.poles) - len(others) > 1:
        raise PidlabError("A step test needs a plant that is stable, or has one integrator.")
    if len(plant.num) >= len(plant.den):
        raise PidlabError("A process needs more poles than zeros: give it a lag.")
    if not plant.num[-1]:
        raise PidlabError("With a zero at s = 0, no input can hold the output at a set point.")
    return plant
