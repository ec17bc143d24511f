"""Two ways to name a winner: a budget for the valve, and a weight on speed."""

from collections.abc import Set
from dataclasses import replace

from pidlab.core.notation.formatting import significant
from pidlab.kit import Result, Slider, Trial
from pidlab.lessons.l07_higher_order import designs, guides
from pidlab.lessons.l07_higher_order.design_chart import (
    FILTER_DIVISIONS,
    DesignChart,
    filter_slider,
)
from pidlab.lessons.l07_higher_order.designs import TARGETS
from pidlab.lessons.l07_higher_order.study import NAMES, family_choice

_NEAR_ENOUGH = 1.03  # times the least IAE within the budget


class ValveBudget(DesignChart):
    """The fastest design that the valve can bear."""

    steps = guides.VALVE_BUDGET
    family = family_choice("PDA")
    budget = Slider("budget", "of effort", 0.5, 1000, 1000, log=True)
    tf = filter_slider()

    def follow(self, moved: Set[str]) -> None:
        if moved == {"budget"} and (winner := self._fastest(self._on_the_curves)):
            for control, value in self._choose(winner).items():
                control.value = value

    def prepare(self) -> None:
        super().prepare()
        self._on_the_curves: list[Trial] = []

    def draw(self) -> Result:
        chart, (present, remark) = self.chart, self._present()
        families = {family: designs.placed(found) for family, found in self._families().items()}
        self._on_the_curves = [trial for trials in families.values() for trial in trials]
        every = list(dict.fromkeys([*self._on_the_curves, *designs.placed([present])]))
        chart.frame_for(every)
        if self.shows("front"):
            chart.front(every)
        self._show_families(chart, families, bold=list(NAMES))
        self._show_bold(chart, present.trial)
        if winner := self._fastest(every):
            chart.ring(winner, "winner")
        chart.offer(every, self._choose)
        chart.limit(self.budget, "too much")
        self._show_valve(present)
        result = self._result(present, remark, self._verdict(present.trial))
        is_best = self._shortfall(present.trial, guides.BUDGET) <= _NEAR_ENOUGH
        return replace(result, quotable={"task": {"done": is_best}})

    def _fastest(self, trials: list[Trial], budget: float | None = None) -> Trial | None:
        within = [trial for trial in trials if trial.effort <= (budget or self.budget.value)]
        return min(within, key=lambda trial: trial.iae, default=None)

    def _shortfall(self, trial: Trial, budget: float) -> float:
        """Its IAE over the least that the sliders can reach; inf until that is known."""
        lags = [self.tf.at_share(i / FILTER_DIVISIONS) for i in range(FILTER_DIVISIONS + 1)]
        settings = [(family, TARGETS[0], tf) for family in NAMES for tf in lags]
        others = self._outcomes(settings) if self.shows("tf") else None
        best = (
            self._fastest([*designs.placed(others), *self._on_the_curves], budget)
            if others
            else None
        )
        return trial.iae / best.iae if best and trial.effort <= budget else float("inf")

    def _verdict(self, trial: Trial) -> str:
        budget = self.budget.value
        ratio, words = self._shortfall(trial, budget), f"Simulated. This {trial.family}"
        if trial.effort > budget:
            return f"{words} is over the budget of {budget:g}."
        words += f" is within the budget of {budget:g}"
        if ratio == float("inf"):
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


def _times(ratio: float) -> str:
    if ratio == 1:
        return "least $J$"
    return f"{significant(ratio)} × as much" if ratio < 1000 else "over 1,000 × as much"
