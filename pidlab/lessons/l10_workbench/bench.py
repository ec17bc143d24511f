"""One comparison, as the table and the charts see it. Slow parts arrive from the background."""

import math
from collections.abc import Callable, Hashable, Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from typing import NamedTuple, TypeVar

import numpy as np

from pidlab import PID, Design, Loop, PidlabError, Plant
from pidlab.core.polynomials import Polynomial
from pidlab.helpers import BY_HAND, Floats
from pidlab.kit import Background, SampledTest, Scenario, Style, Trial, styles
from pidlab.methods import Row
from pidlab.methods.parts.fragility import judged
from pidlab.methods.registry import all_methods
from pidlab.methods.search.comparison import tuned
from pidlab.methods.search.target_ms import ms_of

T = TypeVar("T")
TERMS = {"PI": ("PI",), "PID": ("PID", ""), "both": ("PI", "PID", "")}
TARGETS = (1.2, 1.3, 1.4, 1.6, 1.8, 2.0, 2.5)
_MOST_SAMPLES = 200_000
_SYMBOLS = {"tau_c": "τc", "tau_q": "τQ", "lam": "λ", "gamma": "γ", "tf": "Tf", "ms": "Ms"}
SEARCHING = Row(reason="Searching…")


class Hardware(NamedTuple):
    sample_time: float
    noise: float
    limit: float
    duration: float  # of the noisy load test


def row_names() -> list[str]:
    return [*all_methods(), BY_HAND]


def has_knob(name: str) -> bool:
    return name != BY_HAND and all_methods()[name].has_knob


def marker_of(name: str) -> str:
    return "diamond" if name != BY_HAND and all_methods()[name].terms == "PI" else "circle"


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
    noise_limit: float
    terms: str
    hand: PID
    ticks: frozenset[str]
    scenario: Scenario
    hardware: Hardware
    ideal: bool  # whether the time plots do without the hardware
    units: tuple[str, ...]  # of time, u and y
    background: Background
    advised: str = ""  # the row that the headline names, which is drawn whether ticked or not

    @cached_property
    def names(self) -> list[str]:
        shown = (name for name, each in all_methods().items() if each.terms in TERMS[self.terms])
        return [*shown, BY_HAND]

    @cached_property
    def rows(self) -> Mapping[str, Row]:
        return {name: self.row(name) for name in self.names}

    @cached_property
    def wanted(self) -> list[str]:
        """The rows that are to be drawn, whether or not they have a design."""
        return [name for name in self.names if name in self.ticks or name == self.advised]

    @cached_property
    def drawn(self) -> dict[str, Loop]:
        loops = {name: self.row(name).loop for name in self.wanted}
        return {name: loop for name, loop in loops.items() if loop}

    @property
    def swept(self) -> list[str]:
        """The wanted methods that have a knob, whether or not they reach the present target."""
        return [name for name in self.wanted if has_knob(name)]

    @property
    def yardsticks(self) -> list[str]:
        return [f"best {terms}" for terms in TERMS[self.terms] if terms]

    @property
    def baseline(self) -> str:
        """The one row that every other is measured against."""
        return self.yardsticks[-1]

    @cached_property
    def test(self) -> SampledTest:
        """The noisy test behind every TV₁, with a load of one."""
        dt, noise, _, duration = self.hardware
        if max(duration, self.scenario.span[1]) / dt > _MOST_SAMPLES:
            raise PidlabError("That is too many samples to simulate. Raise the sample time.")
        return SampledTest(dt, duration, noise)

    def keeps_the_rule(self, name: str) -> bool:
        """Whether its design, on the plant that it was tuned for, is within both limits."""
        if (
            not (design := self.rows[name].design)
            or ms_of(self.plant, design.controller) > 1.01 * self.ms
        ):
            return False
        return self.figures(name)["noise_peak"] <= 1.001 * self.noise_limit

    def style_of(self, name: str) -> Style:
        """The advised row's is the boldest."""
        style = styles.of_method(name)
        if name == self.advised:
            return replace(style, width=4, dash="solid")
        return replace(style, width=min(style.width, 2)) if self.advised else style

    def figures(self, name: str) -> dict[str, float]:
        return self.rows[name].figures

    def loss(self, name: str) -> float:
        """The load IAE beyond the baseline's, in percent."""
        if self.actual != self.plant or not self.keeps_the_rule(name):
            return math.nan
        ratio = self.figures(name)["load_iae"] / self.figures(self.baseline)["load_iae"]
        return round(100 * (ratio - 1), 1) + 0.0

    def trial(self, name: str) -> Trial | None:
        """Its present design under the noisy test."""
        row = self.row(name)
        return _trial(self.test, name, self.ms, row.design, row.loop) if row.design else None

    def sweep(
        self, name: str, key: Hashable, measure: Callable[[float, Design, Loop], T]
    ) -> list[T]:
        """`measure` of one method's loop at each target Ms that gives another design."""
        method, limit = all_methods()[name], self.noise_limit
        seen: set[object] = set()

        def at(ms: float) -> T | None:
            with suppress(PidlabError):
                design = tuned(method, self.plant, ms, limit).design
                if design and design.controller not in seen:
                    seen.add(design.controller)
                    return measure(ms, design, Loop(self.actual, design.controller))
            return None

        targets = TARGETS if self.ms <= TARGETS[-1] else (*TARGETS, 3.0, 4.0)
        key = self.plant, self.actual, method, limit, key, targets
        return [each for each in self.background.each(key, at, targets) or () if each is not None]

    def row(self, name: str) -> Row:
        if name == BY_HAND:
            return _judged(Design(BY_HAND, self.hand), None, False, self.actual)
        method = all_methods()[name]
        key = method, self.plant, self.ms, self.noise_limit
        work = partial(tuned, *key)
        row = self.background.result(key, work) if method.searches else work()
        if row and row.design:
            return _judged(row.design, row.model, row.at_target, self.actual)
        return row or SEARCHING


@lru_cache(maxsize=24)  # one table's worth: a simulated loop is large
def _judged(design: Design, model: Plant | None, at_target: bool, actual: Plant) -> Row:
    return Row(judged(design, actual), Loop(actual, design.controller), model, at_target=at_target)


def knobs_in_words(name: str, design: Design) -> str:
    symbols = _SYMBOLS | dict(all_methods()[name].symbols if name != BY_HAND else ())
    return ", ".join(f"{symbols.get(key, key)} = {x:.3g}" for key, x in design.knobs.items())


def trial_at(test: SampledTest, name: str, ms: float, design: Design, loop: Loop) -> Trial:
    knobs = knobs_in_words(name, design) or "no knob"
    try:
        return Trial.of(loop, test, name, ms, knobs)
    except PidlabError:  # it swings too often to follow, or cannot be sampled
        return Trial(name, ms, knobs, loop.ms, math.inf, math.inf, math.inf)


_trial = lru_cache(maxsize=32)(trial_at)
