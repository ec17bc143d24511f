"""A stabiliser, the lags that it leaves, and the controller round them."""

import numpy as np

from pidlab import Controller, Loop
from pidlab.kit import Chart, Choice, LoadStep, Panel, Result, TimeChart, styles
from pidlab.lessons.l07_higher_order import guides, printed
from pidlab.lessons.l07_higher_order.study import FAMILIES, Study, TuningSliders
from pidlab.methods import higher_order


class Cascade(Panel):
    """Each cascade against the SIMC PI, without noise."""

    example = printed.EXAMPLE_1
    steps = guides.CASCADE
    family = Choice("the stabiliser", list(higher_order.STABILISERS), "PDA")
    tuning = TuningSliders()
    inner = Chart("Inner loop alone", "time t", "y, after a step")
    output, effort = TimeChart(title="Load response"), TimeChart("u")
    columns = (inner, [output, effort])

    def prepare(self) -> None:
        self._study = Study(self.plant)
        self.tuning.suit(self._study)

    def draw(self) -> Result:
        study, family, tuning = self._study, self.family.value, self.tuning
        inner = higher_order.inner_loop(study.model, tuning.tf.value, round(tuning.n.value), family)
        alone = Loop(self.plant, Controller(inner.gains, inner.filter))
        t = np.linspace(0, 10 * study.theta, 300)
        self.inner.frame(y=(-0.1, 1.3))
        self.inner.reference(t, inner.model.to_plant().step(t).y, styles.MODEL, "its model")
        self.inner.line(t, alone.setpoint_step(t).y, label="true")

        design = study.tuned(family, **tuning.values)
        loop = Loop(self.plant, design.controller)
        pi = Loop(self.plant, study.as_printed("PI", printed.EXAMPLE_1_PI).controller)
        step = LoadStep(study.test(0).duration)
        run, slow = step.run(loop), step.run(pi)
        for chart in (self.output, self.effort):
            chart.compare(slow, FAMILIES["PI"], "SIMC PI")
            chart.show(run, styles.LEADER, "cascade")
        self.effort.frame(include=[-2])
        found = {
            "cascade": {"load IAE": run.load.iae, "$M_s$": loop.ms},
            "PI": {"load IAE": slow.load.iae, "$M_s$": pi.ms},
        }
        return Result(
            loop, found, design=design, model=study.model, rivals={"SIMC PI": (FAMILIES["PI"], pi)}
        )
