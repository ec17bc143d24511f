"""The weight, the sensitivity that it asks for, and the one that it gets."""

import numpy as np

from pidlab import Loop
from pidlab.kit import GainChart, Panel, Result, TimeChart, styles
from pidlab.lessons.l05_lambda_gamma import guides
from pidlab.lessons.l05_lambda_gamma.study import (
    EXAMPLES,
    LambdaGammaStudy,
    gamma_slider,
    lambda_slider,
)
from pidlab.methods import lambda_gamma


class WeightedSensitivity(Panel):
    """The λ-γ design for any of its plant families."""

    example, examples = EXAMPLES["one lag"], EXAMPLES
    steps = guides.WEIGHT
    lam, gamma = lambda_slider(), gamma_slider()
    gains, output, effort = GainChart("Weight"), TimeChart("y"), TimeChart("u")
    columns = (gains, [output, effort])

    def prepare(self) -> None:
        self._study = LambdaGammaStudy(self.plant)
        self._study.suit_lambda(self.lam)
        self._study.suit_gamma(self.gamma)

    def draw(self) -> Result:
        study, lam, gamma = self._study, self.lam.value, self.gamma.value
        design = lambda_gamma.tune(study.model, lam, gamma)
        loop = Loop(self.plant, design.controller)
        omega = np.geomspace(0.003, 20, 400) / study.scale
        weight = study.problem.weight(lam, (gamma,) * study.problem.order, omega)
        self.gains.frame(y=(0.003, 300))
        self.gains.reference(omega, weight, styles.WEIGHT, "|$W$|/$ρ$")
        self.gains.line(omega, np.abs(loop.gang_of_four(omega).s), styles.SENSITIVITY, "true |$S$|")
        self.gains.reference(omega, 1 / weight, styles.MODEL, "asked: $ρ$/|$W$|")
        run = study.scenario.run(loop)
        self.output.show(run)
        self.output.frame(include=[1.7])
        self.effort.show(run)
        caption = "Impulses in u are not drawn." if study.problem.order > 1 else ""
        return Result(
            loop, study.numbers(loop, run), design=design, caption=caption, model=study.model
        )
