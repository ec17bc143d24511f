"""The design for one τQ, and what every other τQ would give."""

import math
from collections.abc import Sequence
from functools import partial
from typing import ClassVar

import numpy as np

from pidlab import PID, Controller, Design, Loop, PidlabError, Plant
from pidlab.core.pid import as_rational
from pidlab.helpers import Floats
from pidlab.kit import (
    Chart,
    Choice,
    LoadStep,
    Panel,
    Result,
    Slider,
    Step,
    Style,
    TimeChart,
    numbers,
    styles,
)
from pidlab.lessons.l06_load_shaping import guides
from pidlab.lessons.l06_load_shaping.printed import INFERRED_HEATER
from pidlab.lessons.l06_load_shaping.study import EXAMPLES, FAR_APART, ShapingStudy, tau_q_slider
from pidlab.methods import load_shaping
from pidlab.methods.design import controller_warnings

_STOP, _ANYWAY = "stop at dead time", "run anyway"
_SET, _UNIT_FREE = "set a₁", "unit-free a₁"
_CLOSED = "loop closed"
_UNSTABLE = Style("orange", width=0, fill=0.14)


class LoadShaping(Panel):
    """What each τQ gives, and what it costs."""

    example, examples = FAR_APART, EXAMPLES
    steps: ClassVar[Sequence[Step]] = guides.SHAPING
    tau_q = tau_q_slider()
    a1_rule = Choice("where a₁ comes from", [_SET, _UNIT_FREE])
    a1 = Slider("$a_1$", "the free coefficient", log=True)
    dead_time = Choice("what to do with a dead time", [_STOP, _ANYWAY])
    feedback = Choice("whether the sensor is connected", [_CLOSED, "loop cut"], refits=True)
    output = TimeChart(title="Load response")
    peak = Chart("Peak of |$Q$|", "τQ", "peak", log="xy")
    noise = Chart("Noise gain", "τQ", "C∞", log="xy")
    robustness = Chart("Robustness", "τQ", "Ms", log="x")
    alone = Chart("The controller alone", "time ÷ τQ", "u ÷ its first jump")

    @property
    def columns(self) -> Sequence[object]:  # type: ignore[override]
        first = self.output if self.feedback.value == _CLOSED else self.alone
        return [first, self.peak], [self.noise, self.robustness]

    def prepare(self) -> None:
        study = self._study = ShapingStudy(self.plant, self.tau_q)
        self.a1.span(min(study.lag / 1000, 0.1), max(10 * study.lag, 10), 1)
        self.dead_time.value = _STOP

    def draw(self) -> Result:
        study, tau_q = self._study, self.tau_q.value
        self.a1_rule.visible = study.plant_class in "AC"
        self.a1.visible = self.a1_rule.visible and self.a1_rule.value == _SET
        self.dead_time.visible = self.plant.delay > 0
        if self.plant.delay and self.dead_time.value == _STOP:
            raise PidlabError(
                "This method places every closed-loop pole, and a dead time has infinitely many. "
                f"Choose “{_ANYWAY}” to design without it and see what it does."
            )
        a1 = self.a1.value if self.a1.visible else None
        design = _tuned(self.plant, a1, tau_q)
        loop, ideal = Loop(self.plant, design.controller), Loop(study.model, design.controller)
        if self.feedback.value == _CLOSED:
            self.output.show(self.output.held(lambda: LoadStep.suiting(ideal)).run(loop))
        else:
            self._draw_alone(as_rational(design.controller), tau_q)
        peak, estimate, noise, ms, _ = _measured(self.plant, a1, tau_q)
        self._draw_sweeps(a1, (peak, noise, ms))
        pid = design.controller
        found = numbers.settings(pid) | {
            "$N$": pid.n if isinstance(pid, PID) and pid.td else math.nan,
            "peak of |$Q$|": peak,
            "its estimate": estimate,
            "$C_∞$": noise,
            "$M_s$": ms,
        }
        return Result(
            loop, found, design=design, caption=f"The plant is of class {study.plant_class}."
        )

    def _draw_alone(self, controller: Controller, tau_q: float) -> None:
        """Its answer to an error of one that lasts for τQ."""
        x = (np.arange(-20, 200) + 0.5) / 40
        step = Plant(controller.num, controller.den).step
        u = step(tau_q * x).y - step(tau_q * (x - 1)).y
        self.alone.frame((-0.5, 5), (-2, 6))
        self.alone.event(1, "the error ends")
        self.alone.line(x, u / u[x > 0][0], styles.EFFORT, "$u$, after a brief error")

    def _draw_sweeps(self, a1: float | None, present: Sequence[float]) -> None:
        study, span = self._study, (self.tau_q.low, self.tau_q.high)
        size = abs(study.model.gain) * (study.lag if study.plant_class == "E" else 1)
        self.peak.frame(span, (3e-4 * size, 100 * size))
        self.noise.frame(span, (0.02 / size, 1e4 / size))
        self.robustness.frame(span, (0.9, 4))
        knobs = np.geomspace(*span, 90).tolist()
        if rows := self.background.each(
            (self.plant, a1), partial(_measured, self.plant, a1), knobs
        ):
            peak, estimate, noise, ms, runs_away = np.transpose(rows)
            if runs_away.any():
                for chart in (self.peak, self.noise, self.robustness):
                    words = "controller unstable" if chart is self.robustness else ""
                    chart.reference(*_band(knobs, runs_away, chart), _UNSTABLE, words)
            self.peak.reference(knobs, peak, styles.PLANT, "exact")
            self.peak.reference(knobs, estimate, styles.ESTIMATE, "estimate")
            self.noise.reference(knobs, noise, styles.EFFORT)
            self.robustness.reference(knobs, ms, styles.SENSITIVITY)
        for chart, value in zip((self.peak, self.noise, self.robustness), present, strict=True):
            chart.handle(self.tau_q.value, value, self.tau_q, "")


class ShapingTraps(LoadShaping):
    """The same, opened on a heater with one lag."""

    example = INFERRED_HEATER
    steps = guides.TRAPS


def _band(knobs: Sequence[float], is_in: Floats, chart: Chart) -> tuple[Floats, Floats]:
    """The outline of a region that fills the chart's height wherever `is_in`."""
    low, high = chart.y.ends
    return np.repeat(knobs, 2), np.hstack([low, np.repeat(np.where(is_in[1:], high, low), 2), low])


def _tuned(plant: Plant, a1: float | None, tau_q: float) -> Design:
    return load_shaping.tune(plant, tau_q, a1 or "unit-free", ignore_delay=True)


def _measured(plant: Plant, a1: float | None, tau_q: float) -> list[float]:
    """The peak of |Q|, its estimate, the noise gain, Ms, and whether the controller is unstable."""
    design = _tuned(plant, a1, tau_q)
    loop = Loop(plant, design.controller)
    peak, estimate, noise = load_shaping.indices(plant, design)
    if plant.delay:
        gains = np.abs(loop.gang_of_four(np.geomspace(0.03, 30, 600) / tau_q).ps)
        peak = float(gains.max()) if loop.is_stable else math.inf
    runs_away = bool(controller_warnings(as_rational(design.controller)))
    return [peak, estimate, noise, loop.ms, runs_away]
