"""The plant's slow lag, moved by hand."""

import math

from pidlab import Loop, PidlabError
from pidlab.kit import Chart, Panel, Result, TimeChart, numbers, styles
from pidlab.lessons.l05_lambda_gamma import guides
from pidlab.lessons.l05_lambda_gamma.study import EXAMPLES, Study, gamma_slider
from pidlab.methods import lambda_gamma


class SlowPole(Panel):
    """γ alone, with λ equal to the dead time."""

    example = EXAMPLES["one lag"]
    steps = guides.SLOW_POLE
    gamma = gamma_slider()
    lags = Chart("The two lags that the design aims at", "length of a lag", "", log="x")
    output = TimeChart()
    columns = ([lags, output],)

    def prepare(self) -> None:
        study = self._study = Study(self.plant)
        if not study.scale < study.problem.servo_gamma < math.inf:
            raise PidlabError("This plant has no lag that is longer than its dead time, to move.")
        self.gamma.span(study.scale, study.problem.servo_gamma, study.problem.servo_gamma)

    def draw(self) -> Result:
        study, lam, gamma, lag = self._study, self._study.scale, self.gamma.value, self.gamma.high
        chart = self.lags
        chart.frame((lam / 1.6, 1.6 * lag), (-1, 1))
        chart.reference([lam, lag], 0, styles.GUIDE)
        chart.line([gamma, lag], [0, 0], styles.PLANT)
        chart.points([lam, lag], [0, 0], styles.STANDARD, marker="diamond", size=150)
        chart.labels(
            [lam, lag], [0, 0], ["fast lag λ", "the plant's lag τ"], offset=(0, 26), centred=True
        )
        chart.labels(gamma, 0, ["slow lag γ"], offset=(0, -24), centred=True)
        chart.handle(gamma, 0, self.gamma)

        design = lambda_gamma.tune(study.model, lam, gamma)
        loop = Loop(self.plant, design.controller)
        run = study.scenario.run(loop)
        self.output.show(run)
        self.output.frame(include=[1.9])
        found = numbers.settings(loop.controller, td=study.problem.order > 1) | {
            "$M_s$": loop.ms,
            "overshoot (%)": run.setpoint.overshoot,
            "load IAE": run.load.iae,
        }
        return Result(loop, found, design=design, model=study.model)
