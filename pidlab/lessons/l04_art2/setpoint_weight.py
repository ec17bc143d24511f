"""What the set-point weight does to y and u."""

from collections.abc import Set
from dataclasses import replace
from functools import lru_cache
from typing import Any, cast

from pidlab import PID, Loop
from pidlab.kit import Choice, LoadStep, Panel, Result, Scenario, Slider, StepRun, numbers, styles
from pidlab.lessons.l04_art2 import guides
from pidlab.lessons.l04_art2.study import (
    EXAMPLE,
    Art2Study,
    PercentCharts,
    alpha_slider,
    peak_effort,
)

_BY_RULE, _BY_HAND = "β by the rule", "β by hand"


class SetpointWeight(Panel):
    """ART2 with its β rule, or with any other β."""

    example = EXAMPLE
    steps = guides.SETPOINT_WEIGHT
    beta = Slider("$β$", "set-point weight", 0, 1, 1)
    weight = Choice("where β comes from", [_BY_RULE, _BY_HAND])
    terms = Choice("the controller", ["PI", "PID"], reshapes=True)
    tau_c = alpha_slider()
    time = PercentCharts()
    columns = ([time.output, time.effort], time.load)

    def prepare(self) -> None:
        self._study = Art2Study(self.plant, self.terms.value)
        self._study.suit(self.tau_c)
        self.weight.value = _BY_RULE

    def follow(self, moved: Set[str]) -> None:
        if "beta" in moved:
            self.weight.value = _BY_HAND

    def draw(self) -> Result:
        design = self._study.tune(self.tau_c.value)
        pid = cast(PID, design.controller)
        if self.weight.value == _BY_RULE:
            self.beta.value = self.beta.clamped(pid.beta)
        else:
            pid = replace(pid, beta=self.beta.value)
        loop, plain = Loop(self.plant, pid), Loop(self.plant, replace(pid, beta=1))
        scenario, step = self.time.experiments(self.plant, lambda: design)
        self.time.load.show(_remembered(step, plain))
        run, unweighted = scenario.run(loop), _remembered(scenario, plain)
        for chart in (self.time.output, self.time.effort):
            chart.compare(unweighted, styles.ESTIMATE, "$β$ = 1")
            chart.show(run)
        same = {"$K_c$": pid.kc, "$M_s$": loop.ms}
        found = {"now": same | _numbers(run), "$β$ = 1": same | _numbers(unweighted)}
        return Result(loop, found, design=replace(design, controller=pid))


@lru_cache(maxsize=4)
def _remembered(experiment: Scenario | LoadStep, loop: Loop) -> Any:
    """These runs do not change while β moves."""
    return experiment.run(loop)


def _numbers(run: StepRun) -> dict[str, float]:
    overshoot = {"overshoot (%)": round(run.setpoint.overshoot, 2)}
    return overshoot | peak_effort(run) | numbers.errors(run)
