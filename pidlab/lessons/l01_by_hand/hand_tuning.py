"""What each of the three terms contributes."""

import math
from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from pidlab import PID, Loop
from pidlab.kit import (
    Choice,
    Panel,
    PidSliders,
    Result,
    Run,
    Scenario,
    Step,
    Style,
    TimeChart,
    if_unstable,
    numbers,
    styles,
)
from pidlab.lessons.examples import HEATER, name_axes
from pidlab.lessons.l01_by_hand import guides
from pidlab.methods.parts.fragility import FRAGILE_MS

# The kit's own warning speaks of Ms, which comes in the next lesson.
_FRAGILE = "The loop is fragile: a small change in the plant could make it unstable."
_TANGENT = Style("sky", width=5)
_LATER = ("plant", "charts", "tools", "terms", "set-point IAE")


class HandTuning(Panel):
    """A PID tuned by hand, with its terms drawn apart."""

    example = HEATER
    steps: ClassVar[Sequence[Step]] = guides.PROPORTIONAL
    extras: ClassVar[Sequence[str]] = ("plant", "charts", "tools", "terms", "settling time")
    terms = Choice("the terms that act", ["P", "PI", "PID"], refits=True)
    pid = PidSliders()
    output, effort = TimeChart("y"), TimeChart("u")
    columns = ([output, effort],)

    def prepare(self) -> None:
        self._scenario = Scenario.suiting(self.pid.suit(self.plant, derivative=True))
        name_axes(self.plant, self.output, self.effort)

    def draw(self) -> Result:
        has_i = self.pid.ti.visible = "I" in self.terms.value
        has_d = self.pid.td.visible = "D" in self.terms.value
        wanted = self.pid.value
        pid = PID(wanted.kc, wanted.ti if has_i else math.inf, wanted.td if has_d else 0)
        loop = Loop(self.plant, pid)
        scenario = self._scenario
        if not (has_i and self.shows("load IAE")):  # it would only distract from the first rise
            scenario = Scenario(0.6 * scenario.load_time, load=0)
        run = scenario.run(loop)
        self.output.show(run)
        self.effort.show(run)
        self.output.frame(include=[1.7])
        self.effort.frame(include=[-0.7 * pid.kc, 2.2 * pid.kc])

        stored = run.setpoint.error_integral + scenario.load * run.load.error_integral
        p, i = pid.kc * (np.asarray(run.r) - run.y), pid.kc / pid.ti * stored
        if has_i:
            self.effort.reference(run.t, p, styles.PROPORTIONAL, "P")
            self.effort.reference(run.t, i, styles.INTEGRAL, "I")
        if has_d:
            self.effort.reference(run.t, run.u - p - i, styles.DERIVATIVE, "D")
            self._show_forecast(run, pid.td)

        found = {
            "offset": round(1 - run.setpoint.final_value, 12),
            "overshoot (%)": round(run.setpoint.overshoot, 2),
        }
        more = numbers.errors(run) if has_i else {"settling time": run.setpoint.settling_time}
        fragile = [_FRAGILE] if loop.ms > FRAGILE_MS else []
        if loop.gain_margin < 1.02:  # where it would end, after hundreds of swings, is no news
            fragile = ["The loop is at the edge of instability: the swings hardly die away."]
            found, more = dict.fromkeys(found, math.nan), dict.fromkeys(more, math.nan)
        return Result(loop, found | more, warnings=if_unstable(loop) or fragile)

    def _show_forecast(self, run: Run, td: float) -> None:
        """Halfway up, the tangent along which D looks ahead."""
        halfway = np.flatnonzero((run.y >= 0.5) & (run.t < run.load_time))
        if td and halfway.size:
            t, y = run.t[at := halfway[0]], run.y[at]
            slope = (y - run.y[at - 1]) / (t - run.t[at - 1])
            ahead = t + td, y + slope * td
            self.output.reference([t, ahead[0]], [y, ahead[1]], _TANGENT, "tangent")
            self.output.points(t, y, styles.PLANT)
            self.output.points(*ahead, styles.DERIVATIVE, outline=styles.STANDARD)
            self.output.labels(*ahead, ["where D expects y, Td later"], offset=(14, 8))


class IntegralAction(HandTuning):
    """The same, opened on a PI."""

    opening: ClassVar = {"terms": "PI"}
    steps = guides.INTEGRAL
    extras = (*_LATER, "kc")


class DerivativeAction(HandTuning):
    """The same, opened on a PI that is too eager."""

    opening: ClassVar = {"terms": "PID", "kc": 1.5, "ti": 8, "td": 0}
    steps = guides.DERIVATIVE
    extras = (*_LATER, "kc", "ti", "offset", "load IAE", "P", "I")
