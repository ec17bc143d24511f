"""What each derivative buys and costs at one Ms, and what the filter and the sensor change."""

import math
from dataclasses import replace
from itertools import pairwise

from pidlab.helpers import significant
from pidlab.kit import Choice, Result, Trial, styles
from pidlab.lessons.l07_higher_order import designs, guides
from pidlab.lessons.l07_higher_order.design_chart import (
    DesignChart,
    filter_slider,
)
from pidlab.lessons.l07_higher_order.designs import Tested
from pidlab.lessons.l07_higher_order.study import FAMILIES, KEYS, MARKERS, NAMES, family_choice

_QUIETER = 10


class DerivativePrice(DesignChart):
    """The four families at one Ms, as a staircase."""

    steps = guides.DERIVATIVE_PRICE
    family = family_choice("PDA")
    tf = filter_slider()
    sensor = Choice(
        "the sensor",
        ["usual", "quiet"],
        labels={"usual": "usual sensor", "quiet": "a tenth of the noise"},
    )

    @property
    def _noise(self) -> float:
        return self._study.noise / (_QUIETER if self.sensor.value == "quiet" else 1)

    def draw(self) -> Result:
        chart, (present, remark) = self.chart, self._present()
        families = {family: designs.placed(found) for family, found in self._families().items()}
        every = [trial for trials in families.values() for trial in trials]
        stairs = self._stairs(self._noise) if every else []
        trail = self._trail()
        chart.frame_for(self._all_that_may_come(every, present))
        self._name_its_filter(present.trial)
        self._show_families(chart, families)
        if self.sensor.value == "quiet":
            before = chart.places(self._stairs(self._study.noise))
            chart.reference(*before, styles.BEFORE, "with the usual sensor")
        if self.shows("stairs"):
            chart.reference(*chart.places(stairs), styles.MEASURE, "at one $M_s$")
        prices = {later.family: _price(earlier, later) for earlier, later in pairwise(stairs)}
        if self.shows("stairs") and present.trial in stairs and self.sensor.value == "usual":
            self._label_stairs(stairs, prices)
        if trail:
            style = replace(FAMILIES[self.family.value], dash="dotted", width=2)
            chart.reference(*chart.places(trail), style, "other filters")
            marker = MARKERS[self.family.value]
            chart.points(*chart.places(trail), styles.PAPER, marker=marker, outline=style)
        for trial in stairs:
            self._show_bold(chart, trial, is_chosen=False)
        self._show_bold(chart, present.trial)
        chart.offer([*every, *trail], self._choose)
        self._show_valve(present)
        figures = {x.family: {"load IAE": x.iae, "effort": x.effort} for x in stairs}
        quotable = {name: found | prices.get(name, {}) for name, found in figures.items()}
        return replace(self._result(present, remark), quotable=quotable)

    def _stairs(self, noise: float) -> list[Trial]:
        plant, ms, tf = self.plant, self.ms.value, self._study.tf
        return designs.placed([designs.tested(plant, x, ms, tf, noise) for x in NAMES])

    def _trail(self) -> list[Trial]:
        """It is worked out before it is drawn, so that the slider is quick from its first move."""
        if not self.shows("tf"):
            return []
        found = self._with_each_filter([self.family.value], self.ms.value)
        return found if self.shows("the filter's trail") and self._tf != self._study.tf else []

    def _all_that_may_come(self, every: list[Trial], present: Tested) -> list[Trial]:
        """The axes hold still, so they need room for what a knob that is on show can bring."""
        usual = [x._replace(effort=x.effort * self._study.noise / self._noise) for x in every]
        found = [*usual, *every, *designs.placed([present])]
        calmer = _QUIETER if self.shows("sensor") else 2.8  # room for the stairs' words, at least
        found += [
            trial._replace(effort=trial.effort / calmer, iae=trial.iae / 1.07) for trial in usual
        ]
        if self.shows("tf") and every:
            lightest = designs.tested(self.plant, "PDA", 2.0, self.tf.low, self._study.noise)
            found += designs.placed([lightest])
        return found

    def _label_stairs(self, stairs: list[Trial], prices: dict[str, dict[str, float | str]]) -> None:
        for earlier, later in pairwise(stairs):
            price, style = prices[later.family], FAMILIES[KEYS[later.family]]
            x, y = (math.sqrt(a * b) for a, b in self.chart.places([earlier, later]))
            # The first stair is upright, and has room on its left. The others have it below.
            x, y = (x / 3.9, y) if earlier is stairs[0] else (x / 1.9, y / 1.25)
            words = f"{price['less IAE']} % less IAE,\n{price['times']} × the effort"
            self.chart.labels(x, y, [words], style, centred=True)


def _price(earlier: Trial, later: Trial) -> dict[str, float | str]:
    times = significant(later.effort / earlier.effort, 2) if earlier.effort else "∞"
    less = f"{100 * (1 - later.iae / earlier.iae):.0f}".replace("-", "−")
    return {"less IAE": less, "times": times}
