"""What a cancelled lag leaves in the load response."""

import numpy as np

from pidlab import Loop, PidlabError
from pidlab.kit import Choice, GainChart, LoadStep, Panel, Result, TimeChart
from pidlab.lessons.l06_load_shaping import guides
from pidlab.lessons.l06_load_shaping.study import FAR_APART, ShapingStudy, tau_q_slider
from pidlab.methods import horn, load_shaping


class Plateau(Panel):
    """|Q| and the load response, with the slow lag cancelled or moved."""

    example = FAR_APART
    steps = guides.PLATEAU
    design_kind = Choice("what is done with the slow lag", ["cancelling", "shaped"])
    tau_q = tau_q_slider()
    q, output = GainChart("Load to output", "|Q|"), TimeChart(title="Load response")

    def prepare(self) -> None:
        if self.plant.delay:
            raise PidlabError("Neither design allows for dead time. Leave it out here.")
        self._study = ShapingStudy(self.plant, self.tau_q)

    def draw(self) -> Result:
        study, tau_q = self._study, self.tau_q.value
        if self.design_kind.value == "shaped":
            design = load_shaping.tune(self.plant, tau_q, "unit-free")
        else:
            design = horn.cancelling(self.plant, tau_q)
        loop = Loop(self.plant, design.controller)
        gains = study.q(loop)
        self.q.line(study.omega, gains)
        flat = study.omega[gains > 0.7 * gains.max()][[0, -1]]
        self.q.event(1 / study.lag, "1 ÷ the slow lag")
        self.q.arrow(flat, 1.25 * gains.max(), "the worst loads")

        run = self.output.held(lambda: LoadStep(2 * max(study.lag, 6 * tau_q))).run(loop)
        self.output.show(run)
        size = np.abs(run.y)
        halved = run.t[size >= size.max() / 2][-1]
        self.output.arrow(
            [0, halved], run.y[size.argmax()] / 2, "time to halve", number="time to halve"
        )
        found = {"largest error": abs(run.load.y_peak), "time to halve": halved, "$M_s$": loop.ms}
        return Result(loop, found, design=design)
