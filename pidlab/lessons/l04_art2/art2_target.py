"""From a wanted Ms to τc, exactly and by the paper's regression."""

from collections.abc import Sequence
from contextlib import suppress
from typing import ClassVar

import numpy as np

from pidlab import Loop, PidlabError
from pidlab.kit import Chart, Choice, Panel, Result, Slider, Step, numbers, styles
from pidlab.lessons.l04_art2 import guides
from pidlab.lessons.l04_art2.study import EXAMPLE, Art2Study, PercentCharts
from pidlab.methods import art2

_TARGETS = np.linspace(1.2, 2, 41)


class Art2Target(Panel):
    """ART2 by target Ms, measured on the model."""

    example = EXAMPLE
    steps: ClassVar[Sequence[Step]] = guides.TARGET
    extras: ClassVar[Sequence[str]] = ("charts", "tools", "terms", "estimate", "Td")
    terms = Choice("the controller", ["PI", "PID"], reshapes=True)
    ms = Slider("$M_s$", "target, on the model", 1.2, 2, 1.6)
    answers = Chart("The fastest $α$", "target Ms", "α")
    time = PercentCharts()
    columns = (answers, time.load)

    def prepare(self) -> None:
        study = self._study = Art2Study(self.plant, self.terms.value)
        self._estimates = [art2.estimate_tau_c(study.model, ms) for ms in _TARGETS]
        # Read backwards, the falling part of the Ms–τc curve is the answer to every target.
        knobs = np.geomspace(study.low, study.high, 45)
        ms = study.ms_curve(knobs, study.model)
        falling = slice(0, int(np.nan_to_num(ms, nan=np.inf).argmin()) + 1)
        self._exact = np.append(max(ms[0], 3), ms[falling]), np.append(study.low, knobs[falling])

    def draw(self) -> Result:
        study, target = self._study, self.ms.value
        design = study.tune(ms=target)
        self.answers.frame((1.15, 2.05), (0, 1.05 * max(study.high, *self._estimates)))
        label = "exact" if self.shows("estimate") else ""
        self.answers.line(*self._exact, label=label)
        self.answers.reference(_TARGETS, self._estimates, styles.ESTIMATE, "estimate")
        self.answers.handle(target, design.knobs["tau_c"], self.ms)

        _, step = self.time.experiments(
            self.plant, lambda: study.tune((study.low + study.high) / 2)
        )
        loop, tau_c = Loop(self.plant, design.controller), art2.estimate_tau_c(study.model, target)
        found = {"exact": self._numbers(design.knobs["tau_c"], loop), "estimate": {"$α$": tau_c}}
        with suppress(PidlabError):  # the estimate can lie past the last τc that gives a PID
            estimate = Loop(self.plant, study.tune(tau_c).controller)
            found["estimate"] = self._numbers(tau_c, estimate)
            self.time.load.compare(step.run(estimate), styles.ESTIMATE, "estimate")
        self.time.load.show(step.run(loop), label=label)
        return Result(loop, found, design=design, model=study.model)

    def _numbers(self, tau_c: float, loop: Loop) -> dict[str, float]:
        return {
            "$α$": tau_c,
            **numbers.settings(loop.controller, beta=True),
            "$M_s$ on the model": Loop(self._study.model, loop.controller).ms,
            "$M_s$ on the plant": loop.ms,
        }


class Art2Formula(Art2Target):
    """The same, with the paper's fitted formula beside the exact answer."""

    steps = guides.FORMULA
    extras = ()
