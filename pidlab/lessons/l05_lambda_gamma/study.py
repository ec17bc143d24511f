"""What the lesson's panels share: the plants, and λ-γ on a plant's model."""

import math

from pidlab import Loop, PidlabError, Plant
from pidlab.helpers import round_up, rounded
from pidlab.identify.reduction.models import real_poles
from pidlab.kit import Scenario, Slider, StepRun, numbers
from pidlab.lessons.l05_lambda_gamma.printed import EXAMPLE
from pidlab.methods import lambda_gamma
from pidlab.methods.parts.weighted_sensitivity import Problem

EXAMPLES = {
    "one lag": EXAMPLE,
    "integrator": "exp(-s)/s",
    "two lags": "exp(-s)/((20s+1)(5s+1))",
    "integrator and lag": "exp(-s)/(s(5s+1))",
    "double integrator": "exp(-s)/s^2",
    "one unstable pole": "exp(-s)/(20s-1)",
    "two unstable poles": "50exp(-s)/(20s-1)^2",
}


def lambda_slider() -> Slider:
    return Slider("$λ$", "fast lag", log=True)


def gamma_slider() -> Slider:
    return Slider("$γ$", "slow lag", log=True)


class LambdaGammaStudy:
    """`scale` is the time that λ and γ are judged against, and `start` the automatic design."""

    def __init__(self, plant: Plant, *, needs_delay: bool = False) -> None:
        self.problem = Problem(real_poles(plant))
        self.model, slowest = self.problem.plant, self.problem.servo_gamma
        if needs_delay and not self.model.delay:
            raise PidlabError("Without dead time, Ms sets no limit. Multiply the plant by exp(-s).")
        self.scale = self.model.delay or (slowest / 10 if slowest < math.inf else 1.0)
        self._knobs = {"lam": self.scale, "gamma": self.scale}
        if self.model.delay:
            self._knobs = dict(lambda_gamma.automatic(self.model).knobs)
        self.start = Loop(plant, lambda_gamma.tune(self.model, **self._knobs).controller)
        # Longer than the automatic design needs, so that a slow tail can be seen.
        quick = Scenario.suiting(self.start)
        self.scenario = Scenario(round_up(1.5 * quick.load_time), quick.load)

    def suit_lambda(self, lam: Slider) -> None:
        lam.span(rounded(self.scale / 5, 2), rounded(12 * self.scale, 2), self._knobs["lam"])

    def suit_gamma(self, gamma: Slider) -> None:
        slowest, scale = self.problem.servo_gamma, self.scale
        top = round_up(max(1.5 * min(slowest, 200 * scale), 12 * scale))
        gamma.span(rounded(min(scale / 2, slowest / 2), 2), top, self._knobs["gamma"])

    def numbers(self, loop: Loop, run: StepRun) -> dict[str, float]:
        settings = numbers.settings(loop.controller, td=self.problem.order > 1)
        return settings | {"$M_s$": loop.ms} | numbers.errors(run)
