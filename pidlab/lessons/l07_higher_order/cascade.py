"""A stabiliser, the lags that it leaves, and the controller round them."""

from functools import lru_cache

import numpy as np

from pidlab import Controller, Loop, Plant
from pidlab.helpers import Floats
from pidlab.kit import Chart, Choice, LoadRun, LoadStep, Panel, Result, TimeChart, styles
from pidlab.lessons.l07_higher_order import guides, printed
from pidlab.lessons.l07_higher_order.designs import study_of
from pidlab.lessons.l07_higher_order.study import FAMILIES, TuningSliders
from pidlab.methods import higher_order

_GAINS = ("$K_P$, on the level", "$K_D$, on its slope", "$K_A$, on its acceleration")
_PI = "Huba's PI"


class Cascade(Panel):
    """The inner loop by itself, and then the whole cascade, without noise."""

    example = printed.EXAMPLE_1
    steps = guides.CASCADE
    extras = ("plant", "charts", "tools", "tf", "n", "effort", "its model", _PI)
    family = Choice("the stabiliser", list(higher_order.STABILISERS), "PDA")
    tuning = TuningSliders()
    inner = Chart("The inner loop by itself", "time t", "level y, when its target steps by 1")
    output, effort = TimeChart(title="The whole cascade, after a load"), TimeChart("u")
    columns = (inner, [output, effort])

    def prepare(self) -> None:
        self._study = study = study_of(self.plant)
        self.tuning.suit(study)
        self._step = LoadStep(printed.EXAMPLE_1_DURATION * study.theta)
        self._pi = Loop(self.plant, study.as_printed("PI", printed.EXAMPLE_1_PI).controller)
        self._run_of_pi = self._step.run(self._pi)

    def draw(self) -> Result:
        study, family, tuning = self._study, self.family.value, self.tuning
        inner = higher_order.inner_loop(study.model, tuning.tf.value, round(tuning.n.value), family)
        t, true, model = _inner_steps(self.plant, inner)
        self.inner.frame(y=(-0.1, 1.3))
        self.inner.reference(t, 1, styles.SETPOINT, "target")
        self.inner.reference(t, model, styles.MODEL, "its model")
        self.inner.line(t, true, label="level")

        design = study.tuned(family, **tuning.values)
        loop = Loop(self.plant, design.controller)
        found: dict[str, float | str] = dict.fromkeys(_GAINS, "–")
        found |= dict(zip(_GAINS, reversed(inner.gains), strict=False))
        found |= self._show_load(loop, self._step.run(loop))
        rivals = {_PI: (FAMILIES["PI"], self._pi)} if self.shows(_PI) else {}
        caption = "" if self.shows("output") else "Simulated, without noise."
        return Result(loop, found, design=design, caption=caption, model=study.model, rivals=rivals)

    def _show_load(self, loop: Loop, run: LoadRun) -> dict[str, float]:
        for chart in (self.output, self.effort):
            chart.compare(self._run_of_pi, FAMILIES["PI"], _PI)
            chart.show(run, styles.LEADER, "cascade")
        self.effort.frame(include=[-2])
        return {"load IAE": run.load.iae, "$M_s$": loop.ms}


@lru_cache(maxsize=16)  # the outer loop's knob leaves it alone
def _inner_steps(plant: Plant, inner: higher_order.InnerLoop) -> tuple[Floats, Floats, Floats]:
    t = np.linspace(0, 10 * study_of(plant).theta, 300)
    alone = Loop(plant, Controller(inner.gains, inner.filter))
    return t, alone.setpoint_step(t).y, inner.model.to_plant().step(t).y
