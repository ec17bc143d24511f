"""The λ-γ plane, with its curves of equal Ms."""

import math
from collections.abc import Set
from contextlib import suppress
from functools import partial

import numpy as np

from pidlab import Loop, PidlabError
from pidlab.helpers import Floats, rounded
from pidlab.kit import Chart, Choice, Panel, Result, Slider, StepRun, TimeChart, joined, styles
from pidlab.lessons.examples import name_axes
from pidlab.lessons.l05_lambda_gamma import guides
from pidlab.lessons.l05_lambda_gamma.study import (
    EXAMPLES,
    LambdaGammaStudy,
    gamma_slider,
    lambda_slider,
)
from pidlab.methods import lambda_gamma
from pidlab.methods.parts.weighted_sensitivity import Problem
from pidlab.methods.search.equal_ms import equal_ms
from pidlab.support.solver import find_root

_LEVELS = (1.2, 1.4, 1.6, 2.0, 3.0)
_LOSSES = ("% worse on set points", "% worse on loads")
_FREE, _LOCKED = "free", "lock Ms"


class LambdaGammaPlane(Panel):
    """A design to drag, freely or along one Ms."""

    example, examples = EXAMPLES["one lag"], EXAMPLES
    steps = guides.PLANE
    extras = ("charts", "tools", "effort", "Kc", "Ti")
    lam, gamma = lambda_slider(), gamma_slider()
    lock = Choice("whether λ follows γ, to hold Ms", [_FREE, _LOCKED])
    ms = Slider("$M_s$", "locked at", 1.2, 3, 1.6)
    plane = Chart("The plane", "λ (more robust →)", "γ (servo →)", log="xy")
    output, effort = TimeChart("y"), TimeChart("u")
    columns = (plane, [output, effort])

    def prepare(self) -> None:
        self._study = LambdaGammaStudy(self.plant, needs_delay=True)
        self._study.suit_lambda(self.lam)
        self._study.suit_gamma(self.gamma)
        self.lock.value = _FREE
        name_axes(self.plant, self.output, self.effort)

    def follow(self, moved: Set[str]) -> None:
        if "ms" in moved:
            self.lock.value = _LOCKED
        elif "lam" in moved and "gamma" not in moved and self.lock.value == _LOCKED:
            with suppress(PidlabError):  # the redraw will say why
                curve = equal_ms(self._study.problem, self.ms.value)
                gamma = find_root(
                    lambda g: curve.lam(g) / self.lam.value - 1, curve.first, curve.last, 1e-4
                )
                self.gamma.value = self.gamma.clamped(gamma)

    def draw(self) -> Result:
        study = self._study
        self.ms.visible = self.lock.value == _LOCKED
        self._draw_plane()
        lam, gamma = (
            self._locked() if self.lock.value == _LOCKED else (self.lam.value, self.gamma.value)
        )
        if self.lock.value == _LOCKED:  # the dot is then not where the hand is
            self.plane.handle(lam, gamma, lambda x, y: {self.lam: x, self.gamma: y})
        else:
            self.plane.handle(lam, gamma, (self.lam, self.gamma))
        design = lambda_gamma.tune(study.model, lam, gamma)
        loop = Loop(self.plant, design.controller)
        run = study.scenario.run(loop)
        self.output.show(run)
        self.effort.show(run)
        found = study.numbers(loop, run) | self._losses(run)
        return Result(loop, found, design=design, model=study.model)

    def _losses(self, run: StepRun) -> dict[str, float]:
        """Against the best design for each task, among those with the locked Ms."""
        best = None
        if self.lock.value == _LOCKED and self.shows(_LOSSES[0]):
            curve = equal_ms(self._study.problem, self.ms.value)
            best = self.background.result((curve, "best"), partial(curve.best_iae, 17))
        iaes = np.array([run.setpoint.iae, run.load.iae])
        losses = np.maximum(100 * (iaes / (best or np.nan) - 1), 0).round()
        return dict(zip(_LOSSES, losses.tolist(), strict=True))

    def _draw_plane(self) -> None:
        problem = self._study.problem
        self.plane.frame((self.lam.low, self.lam.high), (self.gamma.low, self.gamma.high))
        low, top = self.lam.low / 2, min(problem.servo_gamma, 2 * self.gamma.high)
        corners = [low, top, low, low], [low, top, top, low]
        self.plane.reference(*corners, styles.ALLOWED, "the method's range")
        self._name_the_edges(top)
        lines = self.background.each(problem, partial(_line, problem), _LEVELS) or []
        found = {f"{ms:g}": x for ms, x in zip(_LEVELS, lines, strict=False) if x.shape[1] > 1}
        if found:
            x, y = joined(list(found.values()))
            self.plane.reference(x, y, styles.MS_LEVEL, "equal $M_s$")
            x, y = np.transpose([line[:, 0] for line in found.values()])
            self.plane.labels(x, y, list(found), offset=(4, 12), number="equal $M_s$")

    def _name_the_edges(self, top: float) -> None:
        middle = math.sqrt(self.lam.low * self.lam.high)
        self.plane.labels(middle, top, ["servos"], styles.ALLOWED, offset=(0, -11), centred=True)
        low = 1.3 * self.gamma.low
        self.plane.labels(low, low, ["regulators"], styles.ALLOWED, offset=(12, 4))

    def _locked(self) -> tuple[float, float]:
        problem, ms = self._study.problem, self.ms.value
        curve = equal_ms(problem, ms)
        gamma = min(max(self.gamma.value, curve.first), curve.last)
        self.lam.value = rounded(curve.lam(gamma))  # the box tells the truth beyond the track's end
        self.gamma.value = self.gamma.clamped(gamma)
        line = self.background.result((problem, ms), partial(_line, problem, ms))
        if line is not None:
            self.plane.reference(line[0], line[1], styles.SENSITIVITY)
        return curve.lam(gamma), gamma


def _line(problem: Problem, ms: float) -> Floats:
    """The λ and the γ of the designs with this Ms."""
    try:
        curve = equal_ms(problem, ms)
    except PidlabError:
        return np.empty((2, 0))
    gammas = curve.gammas(20).tolist()
    return np.array([[curve.lam(gamma) for gamma in gammas], gammas])
