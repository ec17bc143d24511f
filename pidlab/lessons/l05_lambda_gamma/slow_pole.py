"""The loop's slow pole, moved by hand."""

import math

from pidlab import Loop, PidlabError
from pidlab.kit import Control, Panel, PoleChart, Result, TimeChart, numbers
from pidlab.lessons.examples import name_axes
from pidlab.lessons.l05_lambda_gamma import guides
from pidlab.lessons.l05_lambda_gamma.study import EXAMPLES, LambdaGammaStudy, gamma_slider
from pidlab.methods import lambda_gamma


class SlowPole(Panel):
    """γ alone, with λ equal to the dead time."""

    example = EXAMPLES["one lag"]
    steps = guides.SLOW_POLE
    extras = ("charts", "tools", "Kc", "Ti")
    gamma = gamma_slider()
    poles, output = PoleChart(), TimeChart()

    def prepare(self) -> None:
        study = self._study = LambdaGammaStudy(self.plant)
        if not study.scale < study.problem.servo_gamma < math.inf:
            raise PidlabError("This plant has no lag that is longer than its dead time, to move.")
        name_axes(self.plant, self.output)
        self.gamma.span(study.scale, study.problem.servo_gamma, study.problem.servo_gamma)

    def draw(self) -> Result:
        study, lam, gamma = self._study, self._study.scale, self.gamma.value
        design = lambda_gamma.tune(study.model, lam, gamma)
        loop = Loop(self.plant, design.controller)
        run = study.scenario.run(loop)
        self.output.show(run)
        self.output.frame(include=[1.9])

        self.poles.frame((-1.1 / lam, 0.08 / lam), (-1.5 / lam, 1.5 / lam))
        slowest = self.poles.show(loop, (self.output, run))[0].place
        if self.shows("gamma"):  # below the axis, so that it does not hide its pole
            self.poles.reference([-1 / gamma] * 2, [0, -0.3 / lam])
            self.poles.handle(-1 / gamma, -0.3 / lam, self._dragged, "handle, to drag")
        found = numbers.settings(loop.controller, td=study.problem.order > 1) | {
            "overshoot (%)": run.setpoint.overshoot,
            "load IAE": run.load.iae,
            "$M_s$": loop.ms,
        }
        quotable = {"slowest pole": {"real": slowest.real, "imaginary": slowest.imag}}
        return Result(loop, found, design=design, model=study.model, quotable=quotable)

    def _dragged(self, x: float, _: float) -> dict[Control, float]:
        return {self.gamma: -1 / x if x < 0 else self.gamma.high}
