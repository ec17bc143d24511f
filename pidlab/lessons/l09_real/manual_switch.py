"""The switch from manual to automatic."""

import numpy as np

from pidlab import DiscretePID, PidlabError, simulate_pid
from pidlab.core.sampled.discrete_pid import AntiWindup
from pidlab.helpers import rounded
from pidlab.kit import Panel, Result, Slider, TimeChart, styles
from pidlab.lessons.examples import HEATER
from pidlab.lessons.l09_real import guides
from pidlab.lessons.l09_real.study import LOOKS, BriskPiStudy, overshoot

_KINDS: dict[str, AntiWindup] = {"left running": "none", "tracking": "back-calculation"}
_EVENT = "The operator aims at a set point of 1, and then hands over"


class ManualSwitch(Panel):
    """An operator hands over, with and without a bump."""

    example = HEATER
    steps = guides.MANUAL
    output = Slider("$u_man$", "operator's output")
    switch_time = Slider("$t_auto$", "time of the switch")
    response, effort = TimeChart("y"), TimeChart("u")
    columns = ([response, effort],)

    def prepare(self) -> None:
        if not self.plant.is_stable or not self.plant.gain:
            raise PidlabError("A steady manual output needs a plant that settles at a new level.")
        self._study = BriskPiStudy(self.plant, settlings=3)
        needed, duration = 1 / self.plant.gain, self._study.duration
        self.output.span(0.5 * needed, 1.5 * needed, 0.9 * needed)
        self.switch_time.span(duration / 20, duration / 2, rounded(duration / 3, 1))

    def draw(self) -> Result:
        study, needed = self._study, 1 / self.plant.gain
        manual = held, switch = self.output.value, self.switch_time.value
        self.response.frame(include=[])
        self.effort.frame(include=[2 * needed])
        self.effort.reference(
            [0, 0, switch, switch], [0, held, held, 0], styles.REGION, "in manual"
        )
        found = {}
        for name, kind in _KINDS.items():
            controller = DiscretePID(study.pid, study.dt, anti_windup=kind)
            seen = simulate_pid(self.plant, controller, study.duration, setpoint=1, manual=manual)
            run = study.from_rest(seen.t, seen.y, seen.u, _EVENT)
            self.response.show(run, LOOKS[kind], f"integral {name}")
            self.effort.show(run, LOOKS[kind], name=name)
            jump = float(seen.u[np.searchsorted(seen.t, switch)]) - held
            bump = round(jump / needed, 2) * needed  # one sample's drift is no bump
            found[name.split()[-1]] = {"bump in $u$": bump, "overshoot (%)": overshoot(seen)}
        return study.result(found)
