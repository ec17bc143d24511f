"""Two ways to name a winner: a budget for the valve, and a weight on speed."""

import math
from collections.abc import Set
from dataclasses import replace

from pidlab.helpers import significant
from pidlab.kit import Result, Slider, Trial
from pidlab.lessons.l07_higher_order import designs, guides
from pidlab.lessons.l07_higher_order.design_chart import (
    DesignChart,
    filter_slider,
)
from pidlab.lessons.l07_higher_order.designs import TARGETS
from pidlab.lessons.l07_higher_order.study import FAMILIES, MARKERS, NAMES, family_choice

_NEAR_ENOUGH = 1.03  # times the least IAE within the budget


class ValveBudget(DesignChart):
    """The fastest design that the valve can bear."""

    steps = guides.VALVE_BUDGET
    family = family_choice("PDA")
    budget = Slider("budget", "of effort", 0.5, 1000, 1000, log=True)
    tf = filter_slider()

    def prepare(self) -> None:
        super().prepare()
        self._ringed_among: list[Trial] = []

    def follow(self, moved: Set[str]) -> None:
        # The winner is chosen for the reader, until they have a filter of their own to try.
        winner = _fastest(self._ringed_among, self.budget.value)
        if moved == {"budget"} and winner and self._tf == self._study.tf:
            for control, value in self._choose(winner).items():
                control.value = value

    def draw(self) -> Result:
        chart, (present, remark) = self.chart, self._present()
        families = {family: designs.placed(found) for family, found in self._families().items()}
        usual = [trial for trials in families.values() for trial in trials]
        others = self._with_each_filter(list(NAMES), TARGETS[0]) if self.shows("tf") else []
        chart.frame_for([*usual, *(x for x in others if x.effort < self.budget.high)])
        # While the task is open, a ring or a front among the usual designs would mislead.
        is_open = self.shows("tf") and not self.shows("every filter")
        shown = usual if is_open else [*usual, *others]
        self._ringed_among = [] if is_open else shown
        if is_open:
            self._name_its_filter(present.trial)
        front = chart.front(shown) if self.shows("front") and not is_open else None
        self._show_families(chart, families, bold=list(NAMES) if front is None else [])
        for family, name in NAMES.items():
            places = chart.places([trial for trial in front or () if trial.family == name])
            chart.points(*places, FAMILIES[family], marker=MARKERS[family], size=66)
        self._show_bold(chart, present.trial)
        if winner := _fastest(self._ringed_among, self.budget.value):
            chart.ring(winner, "winner")
        chart.offer([*usual, *(front or ())], self._choose)
        chart.limit(self.budget, "too much")
        self._show_valve(present)
        rivals = [*usual, *others] if others else []
        is_best = _shortfall(present.trial, rivals, guides.BUDGET) <= _NEAR_ENOUGH
        result = self._result(present, remark, self._verdict(present.trial, rivals))
        return replace(result, quotable={"task": {"done": is_best}})

    def _verdict(self, trial: Trial, rivals: list[Trial]) -> str:
        budget = self.budget.value
        ratio, words = _shortfall(trial, rivals, budget), f"Simulated. This {trial.family}"
        if trial.effort > budget:
            return f"{words} is over the budget of {budget:g}."
        words += f" is within the budget of {budget:g}"
        if ratio == math.inf:
            return f"{words}."
        if ratio <= _NEAR_ENOUGH:
            return f"{words}, and no other family or filter here is clearly faster."
        return f"{words}, but so is a design with {100 * (1 - 1 / ratio):.0f} % less IAE."


class SpeedCost(DesignChart):
    """Huba's cost J, and the design that it picks for each weight on speed."""

    steps = guides.SPEED_COST
    extras = (*DesignChart.extras, "family", "ms")
    family = family_choice("P")
    weight = Slider("$w$", "weight on speed", 0, 30, 1)

    def follow(self, moved: Set[str]) -> None:
        if "weight" in moved and "family" not in moved and (costs := self._costs()):
            self.family.value = min(costs, key=costs.__getitem__)

    def draw(self) -> Result:
        chart, (present, remark) = self.chart, self._present()
        families = {family: designs.placed(found) for family, found in self._families().items()}
        chart.frame_for([trial for trials in families.values() for trial in trials])
        self._show_families(chart, families)
        rivals = list(self._rivals().values())
        for trial in rivals:
            self._show_bold(chart, trial, is_chosen=trial == present.trial)
        if rivals:
            chart.least_cost(rivals, self.weight.value)
        chart.offer(rivals, self._choose)
        self._show_valve(present)
        costs = {NAMES[x]: _times(cost) for x, cost in self._costs().items()}
        caption = "Simulated. The table gives each bold design's J as a multiple of the least."
        task = {"done": costs.get(NAMES["PDA"]) == _times(1)}
        result = self._result(present, remark, caption)
        return replace(result, numbers=costs, quotable={"task": task})

    def _rivals(self) -> dict[str, Trial]:
        settings = self.ms.value, self._study.tf, self._noise
        found = {x: designs.placed([designs.tested(self.plant, x, *settings)]) for x in NAMES}
        return {family: trials[0] for family, trials in found.items() if trials}

    def _costs(self) -> dict[str, float]:
        """Each J over the least."""
        rivals, w = self._rivals(), self.weight.value
        fastest = min((trial.iae for trial in rivals.values()), default=1.0)
        costs = {family: (x.iae / fastest) ** w * x.effort for family, x in rivals.items()}
        return {family: cost / min(costs.values()) for family, cost in costs.items()}


def _fastest(trials: list[Trial], budget: float) -> Trial | None:
    within = [trial for trial in trials if trial.effort <= budget]
    return min(within, key=lambda trial: trial.iae, default=None)


def _shortfall(trial: Trial, rivals: list[Trial], budget: float) -> float:
    """Its IAE over the least within the budget; inf if it is over that, or has no rivals."""
    best = _fastest(rivals, budget)
    return trial.iae / best.iae if best and trial.effort <= budget else math.inf


def _times(ratio: float) -> str:
    if ratio == 1:
        return "least $J$"
    return f"{significant(ratio)} × as much" if ratio < 1000 else "over 1,000 × as much"
