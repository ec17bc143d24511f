"""What tasks and projects share: a plant, limits, and how they differ from student to student.

A student's plant has its gain and all of its times multiplied by two factors, and every figure with
a unit follows. So each student's work is equally hard, and one search shows that all can be done.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pidlab.core.measures.table import MEASURES, Measure
from pidlab.core.pid import PID
from pidlab.core.plant import Plant
from pidlab.exercises.dice import Dice
from pidlab.exercises.question import Question
from pidlab.methods.search.starting_point import starting_pid
from pidlab.rig.apparatus import Quantity

LIMITED = (  # the quick ones first
    *("ms", "gain_margin", "phase_margin", "noise_gain", "overshoot", "settling_time"),
    *("setpoint_iae", "peak_u", "load_iae", "peak_error", "effort", "wobbling"),
)
MINIMISED = ("load_iae", "setpoint_iae", "settling_time", "peak_error", "effort", "wobbling")
FORMS = {
    "PI": "The controller is in standard form.",
    "PID": (
        "The controller is in standard form, with the derivative on the measurement and $N$ = 10."
    ),
}


class Factors(NamedTuple):
    gain: float = 1.0
    time: float = 1.0

    def plant(self, plant: Plant) -> Plant:
        num, den = (
            np.array(x) * self.time ** np.arange(len(x))[::-1] for x in (plant.num, plant.den)
        )
        lowest = den[np.flatnonzero(den)[-1]] / plant.den[np.flatnonzero(den)[-1]]
        return Plant(self.gain * num / lowest, den / lowest, self.time * plant.delay)

    def settings(self, values: Sequence[float]) -> tuple[float, ...]:
        """Kc, Ti and any Td, that do the same on the new plant."""
        scales = (1 / self.gain, self.time, self.time)[: len(values)]
        return tuple(np.multiply(values, scales).tolist())

    def figure(self, value: float, measure: Measure, *, has_unit_steps: bool = False) -> float:
        """A set-point step of one does not grow with the gain, as a job's does."""
        y, u, t = measure.powers
        if has_unit_steps and measure.step == "set point" and (y or u):
            y -= 1
        return float(value * self.gain**y * self.time**t)


@dataclass(frozen=True, eq=False, kw_only=True)
class Brief:
    plant: Plant
    terms: str  # "PI" or "PID"
    limits: Mapping[str, float]  # by the keys in LIMITED
    minimise: str  # one of MINIMISED, or ""
    vary: float  # percent
    text: str
    input: Quantity
    output: Quantity
    noise: float  # the most by which a reading is off
    sample_time: float

    def question(self, dice: Dice) -> Question:
        raise NotImplementedError

    def check_solvable(self, *, is_for_a_page: bool) -> None:
        """Raise PidlabError if no settings are found that meet the limits."""
        raise NotImplementedError

    def factors(self, dice: Dice) -> Factors:
        options = [round(1 + self.vary * step / 1000, 2) for step in range(-10, 11)]
        return Factors(dice.pick(*options), dice.pick(*options))

    def pid(self, values: Sequence[float]) -> PID:
        """From |Kc|, Ti and any Td."""
        return PID(self.sign * values[0], *values[1:])

    @property
    def sign(self) -> float:
        return float(np.sign(starting_pid(self.plant).kc))

    @property
    def problem(self) -> list[object]:
        """As plain data, for `solved_once`."""
        plant = self.plant.num, self.plant.den, self.plant.delay
        return [*plant, self.terms, self.limits, self.minimise, self.noise, self.sample_time]

    def in_order(self, limits: Mapping[str, float]) -> Iterator[tuple[Measure, float]]:
        """The quick ones first, and last the one to be made small."""
        for key in sorted((x for x in LIMITED if x in limits), key=lambda x: x == self.minimise):
            yield MEASURES[key], limits[key]
