"""One comparison, as the table and the charts see it. Slow parts arrive from the background."""

import math
from collections.abc import Callable, Hashable, Mapping
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property, lru_cache, partial
from typing import NamedTuple, TypeVar

import numpy as np

from pidlab import PID, Design, Loop, PidlabError, Plant
from pidlab.core.polynomials import Polynomial
from pidlab.kit import Background, Scenario
from pidlab.methods import Row
from pidlab.methods.design import BY_HAND
from pidlab.methods.parts.fragility import judged
from pidlab.methods.registry import all_methods
from pidlab.methods.search.comparison import tuned
from pidlab.support.arrays import Floats

T = TypeVar("T")
TERMS = {"PI": ("PI",), "PID": ("PID", ""), "both": ("PI", "PID", "")}
TARGETS = (1.2, 1.25, 1.3, 1.4, 1.5, 1.6, 1.8, 2.0, 2.2, 2.5)
SEARCHING = Row(reason="Searching…")


class Hardware(NamedTuple):
    sample_time: float
    noise: float
    limit: float


def row_names() -> list[str]:
    return [*all_methods(), BY_HAND]


def has_knob(name: str) -> bool:
    return name != BY_HAND and all_methods()[name].has_knob


def with_errors(plant: Plant, gain: float, lag: float, delay: float) -> Plant:
    """The plant with its gain, all its time constants and its dead time multiplied by these."""

    def slowed(p: Polynomial) -> Floats:
        return np.asarray(p * lag ** (np.flatnonzero(p)[-1] - np.arange(len(p), dtype=float)))

    return Plant(gain * slowed(plant.num), slowed(plant.den), delay * plant.delay)


@dataclass(frozen=True, kw_only=True)
class Bench:
    """Every design is tuned on `plant`, and judged on `actual`."""

    plant: Plant
    actual: Plant
    ms: float
    terms: str
    hand: PID
    ticks: frozenset[str]
    scenario: Scenario
    hardware: Hardware
    ideal: bool  # whether the time plots do without the hardware
    units: tuple[str, ...]  # of time, u and y
    background: Background

    @cached_property
    def names(self) -> list[str]:
        shown = (name for name, each in all_methods().items() if each.terms in TERMS[self.terms])
        return [*shown, BY_HAND]

    @cached_property
    def rows(self) -> Mapping[str, Row]:
        return {name: self.row(name) for name in self.names}

    @cached_property
    def ticked(self) -> dict[str, Loop]:
        loops = {name: self.row(name).loop for name in self.names if name in self.ticks}
        return {name: loop for name, loop in loops.items() if loop}

    @property
    def swept(self) -> list[str]:
        """The ticked methods that have a knob, whether or not they reach the present target."""
        return [name for name in self.names if name in self.ticks and has_knob(name)]

    @property
    def yardsticks(self) -> list[str]:
        return [f"best {terms}" for terms in TERMS[self.terms] if terms]

    def loss(self, name: str) -> float:
        """The load IAE beyond that of the best controller at the same Ms, in percent."""
        row = self.rows[name]
        if not row.at_target or self.actual != self.plant:
            return math.nan
        best = self.rows[f"best {all_methods()[name].terms or 'PID'}"]
        return round(100 * (row.figures["load_iae"] / best.figures["load_iae"] - 1), 1) + 0.0

    def sweep(self, name: str, key: Hashable, measure: Callable[[float, Loop], T]) -> list[T]:
        """`measure` of one method's loop at each target Ms that it can reach."""
        method = all_methods()[name]

        def at(ms: float) -> T | None:
            with suppress(PidlabError):
                if design := tuned(method, self.plant, ms).design:
                    return measure(ms, Loop(self.actual, design.controller))
            return None

        found = self.background.each((self.plant, self.actual, method, key), at, TARGETS)
        return [each for each in found or () if each is not None]

    def row(self, name: str) -> Row:
        if name == BY_HAND:
            return _judged(Design(BY_HAND, self.hand), None, False, self.actual)
        method = all_methods()[name]
        work, key = partial(tuned, method, self.plant, self.ms), (method, self.plant, self.ms)
        row = self.background.result(key, work) if method.searches else work()
        if row and row.design:
            return _judged(row.design, row.model, row.at_target, self.actual)
        return row or SEARCHING


@lru_cache(maxsize=24)  # one table's worth: a simulated loop is large
def _judged(design: Design, model: Plant | None, at_target: bool, actual: Plant) -> Row:
    return Row(judged(design, actual), Loop(actual, design.controller), model, at_target=at_target)
