"""The robustness that each τc buys, on the model and on the plant."""

import numpy as np

from pidlab import Loop
from pidlab.kit import Chart, Choice, Panel, Result, numbers, styles
from pidlab.lessons.l04_art2 import guides
from pidlab.lessons.l04_art2.study import EXAMPLE, Art2Study, PercentCharts, alpha_slider


class Art2Knob(Panel):
    """ART2 by τc, with the Ms–τc chart."""

    example = EXAMPLE
    steps = guides.KNOB
    extras = ("charts", "tools", "terms", "model", "output", "β")
    terms = Choice("the controller", ["PI", "PID"], reshapes=True)
    tau_c = alpha_slider()
    robustness = Chart("Robustness", "α (slower →)", "Ms")
    time = PercentCharts()
    columns = (robustness, [time.load, time.output])

    def prepare(self) -> None:
        study = self._study = Art2Study(self.plant, self.terms.value)
        study.suit(self.tau_c)
        self._knobs = np.geomspace(self.tau_c.low, self.tau_c.high, 45)
        self._ms = [study.ms_curve(self._knobs, plant) for plant in (self.plant, study.model)]

    def draw(self) -> Result:
        study, chart = self._study, self.robustness
        design = study.tune(self.tau_c.value)
        loop, ideal = Loop(self.plant, design.controller), Loop(study.model, design.controller)
        chart.frame((0, self.tau_c.high), (1, 3))
        band = [study.low, study.low, study.high, study.high]
        chart.reference(band, [0, 9, 9, 0], styles.ALLOWED, "advised")
        chart.reference(self._knobs, self._ms[1], styles.MODEL, "model")
        chart.line(self._knobs, self._ms[0], label="plant")
        chart.handle(self.tau_c.value, loop.ms, self.tau_c)

        scenario, step = self.time.experiments(self.plant, lambda: design)
        run, expected = step.run(loop), step.run(ideal)
        self.time.load.compare(expected, label="model")
        self.time.load.show(run, label="plant")
        self.time.output.compare(scenario.run(ideal), label="model")
        self.time.output.show(scenario.run(loop), label="plant")
        settings = numbers.settings(design.controller, td=self.terms.value == "PID", beta=True)
        found = {
            "plant": settings | {"$M_s$": loop.ms, "load IAE": run.load.iae},
            "model": {"$M_s$": ideal.ms, "load IAE": expected.load.iae},
        }
        return Result(loop, found, design=design, model=study.model)
