"""The set-point weight by itself, on a heater whose power has a limit."""

from dataclasses import replace

import numpy as np

from pidlab import DiscretePID, Loop, PidlabError, Plant, simulate_pid
from pidlab.helpers import rounded
from pidlab.kit import Chart, Panel, Result, Scenario, Slider, styles
from pidlab.lessons.asking import settings
from pidlab.lessons.examples import HEATER
from pidlab.lessons.l04_art2 import guides
from pidlab.methods import dsd

_REST, _NEEDED, _LOAD = 60.0, 20.0, -10.0  # percent of the power
_MS = 1.8
_SAMPLES = 500


class BetaAlone(Panel):
    """A PI that is tuned for loads, with a set-point step and then a load."""

    example = HEATER
    steps = guides.BETA_ALONE
    extras = ("plant", "charts", "tools")
    beta = Slider("$β$", "set-point weight", 0, 1, 1)
    output = Chart("Temperature", "time (s)", "rise (°C)")
    effort = Chart("Power", "time (s)", "power (%)")
    columns = ([output, effort],)

    def prepare(self) -> None:
        if self.plant != (heater := Plant.parse(HEATER)):
            raise PidlabError(
                "This panel is about lesson 1's heater. The next ones take any plant."
            )
        tuned = settings(dsd.pi(heater, ms=_MS))
        self._pid = replace(tuned, kc=rounded(tuned.kc), ti=rounded(tuned.ti))
        self._scenario = Scenario(60, _LOAD, _NEEDED * heater.gain)

    def draw(self) -> Result:
        pid, scenario = replace(self._pid, beta=self.beta.value), self._scenario
        loop, (_, end) = Loop(self.plant, pid), scenario.span
        controller = DiscretePID(pid, end / _SAMPLES, (-_REST, 100 - _REST))
        run = simulate_pid(
            self.plant,
            controller,
            end,
            setpoint=scenario.setpoint,
            load=lambda t: np.where(t >= scenario.load_time, _LOAD, 0.0),
        )
        t, y, u = np.append([-4, 0], run.t), np.append([0, 0], run.y), np.append([0, 0], run.u)
        self.output.frame((-4, end), (-3, 1.5 * scenario.setpoint))
        self.output.reference(
            [-4, 0, 0, end], [0, 0, *[scenario.setpoint] * 2], styles.SETPOINT, "set point"
        )
        self.output.line(t, y, label="temperature")
        self.output.event(scenario.load_time, "colder water comes in")
        self.effort.frame((-4, end), (50, 108))
        self.effort.reference([-4, end], 100, styles.LIMIT, "full power")
        self.effort.line(t, _REST + u, styles.EFFORT, "power")
        early, error = run.t < scenario.load_time, run.y - scenario.setpoint
        found = {
            "seconds at full power": round(
                controller.sample_time * (run.u >= 100 - _REST).sum(), 1
            ),
            "overshoot (%)": round(max(100 * error[early].max() / scenario.setpoint, 0), 1),
            "dip after the load (°C)": round(-error[~early].min(), 1),
            "$M_s$": loop.ms,
        }
        quotable = {"run": {"rise time": run.t[np.argmax(run.y >= 0.9 * scenario.setpoint)]}}
        caption = f"Simulated. {pid}. The set point goes up by {scenario.setpoint:g} °C."
        return Result(loop, found, caption=caption, quotable=quotable)
