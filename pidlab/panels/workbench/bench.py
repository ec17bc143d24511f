"""One comparison, as the table and the charts see it. Slow parts arrive from the background."""

import math
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from typing import NamedTuple, TypeVar

import numpy as np

from pidlab.core.errors import PidlabError
from pidlab.core.loop import Loop
from pidlab.core.pid import PID
from pidlab.core.plant import Plant
from pidlab.core.polynomials import Polynomial
from pidlab.methods.catalogue import METHODS
from pidlab.methods.comparison import Row, tuned
from pidlab.methods.design import Design
from pidlab.methods.fragility import judged
from pidlab.panels.kit import theme
from pidlab.panels.kit.background import Background, Job, in_thread
from pidlab.panels.kit.scenario import Scenario

T = TypeVar("T")
BY_HAND = "by hand"
BY_NAME = {method.name: method for method in METHODS}
NAMES = (*BY_NAME, BY_HAND)
TERMS = {"PI": ("PI",), "PID": ("PID", ""), "both": ("PI", "PID", "")}
TARGETS = (1.2, 1.25, 1.3, 1.4, 1.5, 1.6, 1.8, 2.0, 2.2, 2.5)
SEARCHING = Row(reason="Searching…")
# Each of these is the blue of its own lesson, and here they meet.
_OTHER_STYLES = {
    "load shaping": theme.Style("sky", "dashed"),
    "higher order": theme.Style("green", "dotted"),
}


class Hardware(NamedTuple):
    sample_time: float
    noise: float
    limit: float


def style_of(name: str) -> theme.Style:
    """A family keeps its colour, and its PI is the thinner line."""
    if name == BY_HAND:
        return theme.METHODS[name]
    method = BY_NAME[name]
    style = _OTHER_STYLES.get(method.family) or theme.METHODS[method.family]
    return replace(style, width=0.6 * style.width) if method.terms == "PI" else style


def mistaken(plant: Plant, gain: float, lag: float, delay: float) -> Plant:
    """The plant with its gain, all its time constants and its dead time multiplied by these."""

    def slowed(p: Polynomial) -> np.ndarray:
        return np.asarray(p * lag ** (np.flatnonzero(p)[-1] - np.arange(len(p), dtype=float)))

    return Plant(gain * slowed(plant.num), slowed(plant.den), delay * plant.delay)


@dataclass(frozen=True)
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
    pinned: bool  # if so, the experiment must stay the same
    units: tuple[str, ...]  # of time, u and y
    background: Background

    @property
    def names(self) -> list[str]:
        return [*(m.name for m in METHODS if m.terms in TERMS[self.terms]), BY_HAND]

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
        return [n for n in self.names if n in self.ticks and n in BY_NAME and BY_NAME[n].has_knob]

    @property
    def yardsticks(self) -> list[str]:
        return [f"best {terms}" for terms in TERMS[self.terms] if terms]

    def loss(self, name: str) -> float:
        """The load IAE beyond that of the best controller at the same Ms, in percent."""
        row = self.rows[name]
        if not row.at_target or self.actual != self.plant:
            return math.nan
        best = self.rows[f"best {BY_NAME[name].terms or 'PID'}"]
        return round(100 * (row.figures["load_iae"] / best.figures["load_iae"] - 1), 1) + 0.0

    def slowly(self, key: Hashable, work: Callable[[], T]) -> T | None:
        found = self.background.result((self.plant, key), partial(in_thread, work))
        return None if isinstance(found, PidlabError) else found

    def sweep(self, name: str, key: Hashable, measure: Callable[[float, Loop], T]) -> list[T]:
        """`measure` of one method's loop at each target Ms that it can reach."""

        def at(ms: float) -> list[T]:
            design = tuned(BY_NAME[name], self.plant, ms).design
            return [measure(ms, Loop(self.actual, design.controller))] if design else []

        def job() -> Job[list[T]]:
            found: list[T] = []
            for done, ms in enumerate(TARGETS):
                result = yield from in_thread(partial(at, ms), done / len(TARGETS))
                found += [] if isinstance(result, PidlabError) else result
            return found

        return self.background.result((self.plant, self.actual, name, key), job) or []

    def row(self, name: str) -> Row:
        if name == BY_HAND:
            return _judged(Design(BY_HAND, self.hand), None, False, self.actual)
        method = BY_NAME[name]
        work = partial(tuned, method, self.plant, self.ms)
        row = self.slowly((method.name, self.ms), work) if method.searches else work()
        if row and row.design:
            return _judged(row.design, row.model, row.at_target, self.actual)
        return row or SEARCHING


@lru_cache(maxsize=len(METHODS) + 2)  # one table's worth: a simulated loop is large
def _judged(design: Design, model: Plant | None, at_target: bool, actual: Plant) -> Row:
    return Row(judged(design, actual), Loop(actual, design.controller), model, at_target=at_target)
