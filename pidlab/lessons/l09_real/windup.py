"""An actuator with limits, and three ways to treat the integral."""

import math

import numpy as np

from pidlab import DiscretePID, SampledResponse, simulate_pid
from pidlab.core.sampled.discrete_pid import AntiWindup
from pidlab.helpers import Floats, rounded
from pidlab.kit import Chart, Panel, Result, Slider, TimeChart, styles
from pidlab.lessons.examples import HEATER
from pidlab.lessons.l09_real import guides
from pidlab.lessons.l09_real.study import LOOKS, BriskPiStudy, overshoot

_HEADINGS: dict[AntiWindup, str] = {"none": "none", "clamping": "clamp", "back-calculation": "back"}


class Windup(Panel):
    """No protection, clamping and back-calculation."""

    example = HEATER
    steps = guides.WINDUP
    limit = Slider("$u_max$", "largest output", log=True)
    rate_limit = Slider("$u′_max$", "rate limit of $u$", log=True)
    tracking_time = Slider("$T_t$", "tracking time", log=True)
    output, effort, inside = TimeChart("y"), TimeChart("u"), Chart("Integral term", "time t", "I")
    columns = (output, [effort, inside])

    def prepare(self) -> None:
        study = self._study = BriskPiStudy(self.plant, settlings=2.5)
        self._peak = study.ideal.setpoint_step().u_peak
        needed = 1 / abs(self.plant.gain) if self.plant.gain else 0.0
        room = max(abs(self._peak) - needed, 0.2 * needed)
        self.limit.span(
            rounded(needed + room / 60),
            rounded(needed + 1.5 * room, 2),
            rounded(needed + room / 7, 2),
        )
        instant = rounded(2 * abs(self._peak) / study.dt, 1)
        self.rate_limit.span(instant / 1000, instant, instant)
        self.tracking_time.around(study.pid.ti, 10)

    def draw(self) -> Result:
        study, limit = self._study, self.limit.value
        found, responses = {}, []
        for kind, heading in _HEADINGS.items():
            controller = DiscretePID(
                study.pid,
                study.dt,
                (-limit, limit),
                rate_limit=self.rate_limit.value,
                anti_windup=kind,
                tracking_time=self.tracking_time.value,
            )
            response = simulate_pid(self.plant, controller, study.duration, setpoint=1)
            responses.append(response)
            run = study.from_rest(response.t, response.y, response.u)
            self.output.show(run, LOOKS[kind], kind)
            self.effort.show(run, LOOKS[kind], name=kind)
            self.inside.line(run.t, _integral(controller, response), LOOKS[kind], name=kind)
            found[heading] = {
                "overshoot (%)": overshoot(response),
                "IAE": response.iae,
                "time at $u_max$": study.dt * int(np.sum(abs(response.u) >= limit)),
            }
        self.output.frame(include=[1.3])
        unprotected = responses[0]
        if (held := unprotected.t[abs(unprotected.u) >= limit]).size:
            self.output.event(held[-1], "“none” eases off", number="time at umax")
            self.effort.event(held[-1], "", number="time at umax")
        for chart in (self.effort, self.inside):
            chart.frame(run.span)
            chart.reference(run.span, math.copysign(limit, self._peak), styles.LIMIT, "limit")
        return study.result(found, *responses)


def _integral(controller: DiscretePID, response: SampledResponse) -> Floats:
    """Replay the run from rest, to look inside the controller."""
    integral = np.full(len(response.t), np.nan)
    for index, y in enumerate(response.y[np.isfinite(response.y)].tolist()):
        integral[index] = controller.integral
        controller.step(1, y)
    return np.append([0, 0], integral)
