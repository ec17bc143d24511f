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
from pidlab.lessons.l05_lambda_gamma.study import EXAMPLES, Study, lambda_slider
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
    match = Choice("what the two designs share", ["same λ", "equivalent"])
    lam = lambda_slider()
    output, effort = TimeChart("y", height=200), TimeChart("u", height=200)
    s = GainChart("Sensitivity", "|S|", height=200)
    t = GainChart("Complementary sensitivity", "|T|", height=200)
    columns = ([output, effort], [s, t])

    def prepare(self) -> None:
        study = self._study = Study(self.plant)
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
            gains = entrant.loop.gang_of_four(omega)
            for chart, gain in ((self.s, gains.s), (self.t, gains.t)):
                chart.frame(y=(0.02, 5))
                chart.line(omega, np.abs(gain), entrant.style, name=entrant.name)
        return replace(contest.show([self.output, self.effort], self._describe), model=model)

    def _describe(self, entrant: Entrant[StepRun]) -> dict[str, float]:
        knobs = {"$λ$": entrant.design.knobs["lam"], "$γ$": entrant.design.knobs["gamma"]}
        overshoot = {"overshoot (%)": entrant.run.setpoint.overshoot}
        return knobs | self._study.numbers(entrant.loop, entrant.run) | overshoot
