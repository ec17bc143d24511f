"""The servo against the regulator, in time and in frequency."""

from dataclasses import replace
from functools import partial

import numpy as np

from pidlab import PidlabError
from pidlab.kit import (
    Choice,
    Contest,
    Entrant,
    GainChart,
    Panel,
    Result,
    StepRun,
    TimeChart,
    styles,
)
from pidlab.lessons.l05_lambda_gamma import guides
from pidlab.lessons.l05_lambda_gamma.study import EXAMPLES, LambdaGammaStudy, lambda_slider
from pidlab.methods import lambda_gamma

_LOOKS = {"servo": styles.RIVAL, "regulator": styles.SECOND_RIVAL}
_WITH_A_SERVO = {
    name: plant
    for name, plant in EXAMPLES.items()
    if name not in ("integrator and lag", "double integrator")
}


class ServoRegulation(Panel):
    """γ = |τ₁| beside γ = λ, at one λ or at one high-frequency gain."""

    example, examples = EXAMPLES["one lag"], _WITH_A_SERVO
    steps = guides.SERVO_REGULATION
    match = Choice(
        "what the two designs share", ["same λ", "equivalent"], labels={"equivalent": "same Kc"}
    )
    lam = lambda_slider()
    output, t = TimeChart(), GainChart("Complementary sensitivity", "|T|")

    def prepare(self) -> None:
        study = self._study = LambdaGammaStudy(self.plant)
        if study.problem.order == 2 and 0 in study.model.poles:
            raise PidlabError(
                "With an integrator and a second pole, γ has no servo end to compare."
            )
        study.suit_lambda(self.lam)
        self.lam.start_at(study.scale)

    def draw(self) -> Result:
        study, model, lam = self._study, self._study.model, self.lam.value
        tuners = {
            "servo": partial(lambda_gamma.tune, model, lam, study.problem.servo_gamma),
            "regulator": partial(lambda_gamma.tune, model, lam, lam),
        }
        if self.match.value == "equivalent":
            tuners["regulator"] = partial(lambda_gamma.equivalent_regulator, model, lam)
        contest = Contest(self.plant, study.scenario, tuners, _LOOKS)
        omega = np.geomspace(0.01, 20, 300) / study.scale
        for entrant in contest.entrants:
            self.t.frame(y=(0.02, 5))
            gains = np.abs(entrant.loop.gang_of_four(omega).t)
            self.t.line(omega, gains, entrant.style, entrant.name)
        return replace(contest.show([self.output], self._describe), model=model)

    def _describe(self, entrant: Entrant[StepRun]) -> dict[str, float]:
        knobs = {"$λ$": entrant.design.knobs["lam"], "$γ$": entrant.design.knobs["gamma"]}
        overshoot = {"overshoot (%)": entrant.run.setpoint.overshoot}
        return knobs | self._study.numbers(entrant.loop, entrant.run) | overshoot
