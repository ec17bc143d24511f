"""The relay test: why it works, and then on the heater."""

import math

import numpy as np

from pidlab import PID, Loop, PidlabError
from pidlab.helpers import starting_pid
from pidlab.kit import (
    Chart,
    Orders,
    Panel,
    Relay,
    Result,
    Signals,
    Simulation,
    Slider,
    Style,
    button,
    run_through,
    styles,
)
from pidlab.laboratory.book import RelayedTest
from pidlab.lessons.examples import HEATER
from pidlab.lessons.l11_laboratory import guides
from pidlab.lessons.l11_laboratory.bench import HeaterPanel
from pidlab.lessons.l11_laboratory.heater import SETPOINT
from pidlab.rig.relay import Cycle, last_cycle

_SHORTEST_SPELL = 6.0  # seconds
_SINE = Style("ink", "dashed", 2)
_SAMPLES, _PERIODS = 250, 6  # in each period; and how many are run


def show_cycle(chart: Chart, run: Signals, cycle: Cycle) -> None:
    rows = (run.t >= cycle.start) & (run.t <= cycle.end)
    t, y = run.t[rows], run.y[rows]
    below = y.min() - 0.35 * cycle.amplitude
    chart.arrow([cycle.start, cycle.end], [below, below], "period", number="period $T_u$")
    chart.arrow([t[y.argmax()]] * 2, [y.min(), y.max()], "2$a$", number="amplitude $a$")


def cycle_numbers(cycle: Cycle) -> dict[str, float]:
    return {
        "amplitude $a$": cycle.amplitude,
        "sine in $u$": cycle.sine_amplitude,
        "ratio $K_u$": cycle.ultimate_gain,
        "period $T_u$": cycle.period,
    }


class RelayTest(Panel):
    """A relay in place of the controller, and the ultimate gain that it finds."""

    example = HEATER
    has_loop_charts = False
    steps = guides.RELAY
    extras = ("tools",)

    high = Slider("high", "level", 0.2, 3, 1)
    low = Slider("low", "level", -3, -0.2, -1)
    hysteresis = Slider("$ε$", "hysteresis")
    output = Chart("Output", "time t", "output y")
    effort = Chart("The relay", "time t", "input u")
    columns = ([output, effort],)

    def prepare(self) -> None:
        plant = self.plant
        gentle = PID(0.01 * starting_pid(plant).kc)
        loop = Loop(plant, gentle)
        lags = len(plant.num) < len(plant.den)
        if not (lags and gentle.kc > 0 and math.isfinite(loop.gain_margin)):
            raise PidlabError(
                "This test needs a plant with a lag, which rises with its input, and which P "
                "control makes swing at a high gain but not at a low one."
            )
        self._ku, self._tu = gentle.kc * loop.gain_margin, math.tau / loop.phase_crossover
        self._swing = 4 / (math.pi * self._ku)
        self.hysteresis.span(0, 0.6 * self._swing, 0)

    def draw(self) -> Result:
        relay, tu = Relay(self.high.value, self.low.value, self.hysteresis.value), self._tu
        bench = Simulation(self.plant, tu / _SAMPLES, (-3, 3))
        run = run_through(bench, Orders(relay, _PERIODS * tu, setpoint=0))
        self.output.frame((0, run.t[-1]), (-3.8 * self._swing, 3.8 * self._swing))
        self.effort.frame((0, run.t[-1]), (-4, 4))
        self.output.reference([0, run.t[-1]], 0, styles.SETPOINT, "set point")
        for level in (-relay.hysteresis, relay.hysteresis) if relay.hysteresis else ():
            self.output.reference([0, run.t[-1]], level, styles.GUIDE, "it switches")
        self.output.line(run.t, run.y, styles.PLANT, "$y$")
        self.effort.line(run.t, run.u, styles.EFFORT, "$u$")
        if not (cycle := last_cycle(run.t, run.u, run.y, count=2)):
            raise PidlabError("It does not swing. Set the levels further apart, or lower ε.")
        show_cycle(self.output, run, cycle)
        phase = math.tau * (run.t - cycle.start - cycle.on / 2) / cycle.period
        sine = cycle.mean_u + cycle.sine_amplitude * np.cos(phase)
        self.effort.reference(run.t, np.where(run.t > tu, sine, np.nan), _SINE, "sine in $u$")
        found: dict[str, float | str] = {**cycle_numbers(cycle), "mean $y$ ÷ mean $u$": "–"}
        if abs(cycle.mean_u) > 0.02 * cycle.height:
            found["mean $y$ ÷ mean $u$"] = cycle.mean_y / cycle.mean_u
        true: dict[str, float | str] = {"ratio $K_u$": self._ku, "period $T_u$": tu}
        columns = {"relay": found, "true": true}
        return Result(
            Loop(self.plant, PID(cycle.ultimate_gain / 2)),
            columns,
            caption="Simulated. The relay is high while y is too low, and low while it is too "
            "high.",
            warnings=[],
        )


class HeaterRelayTest(HeaterPanel):
    """A relay test on the laboratory's heater."""

    steps = guides.RELAY_TEST
    extras = ("tools", "high", "low")

    high = Slider("high", "power (%)", 30, 100, 50, whole=True)
    low = Slider("low", "power (%)", 0, 15, 0, whole=True)
    hysteresis = Slider("$ε$", "hysteresis (°C)", 0, 2, 1.5)

    @button("Download the record", "As CSV, which lesson 8 and the workbench can open")
    def download_record(self) -> None:
        """Send the last record to the browser."""
        kept = self.book.findings.relay_test
        self._save_record(
            "relay-test", kept.record if kept and not self.rig.has_begun else self.rig.loop.signals
        )

    def draw(self) -> Result:
        rig, relay = self.rig, Relay(self.high.value, self.low.value, self.hysteresis.value)
        run = rig.operate(self.book.equipment("relay test"), Orders(relay, 900, SETPOINT))
        if rig.has_begun:
            self.book.begin()
        rig.output.frame(y=(SETPOINT - 6, SETPOINT + 6))
        for level in (SETPOINT - relay.hysteresis, SETPOINT + relay.hysteresis):
            rig.output.reference(rig.output.x.ends, level, styles.GUIDE, "it switches")
        cycle = None if rig.is_running else last_cycle(run.t, run.u, run.y)
        shown, warnings = {}, []
        caption = "The last three swings are measured when the run ends."
        if cycle and _chatters(run):
            warnings.append("Noise flicks the relay, so its swings cannot be counted. Raise ε.")
        elif cycle:
            show_cycle(rig.output, run, cycle)
            shown, caption = cycle_numbers(cycle), "Ku and Tu are kept for the closed loop."
            kept = self.book.findings.relay_test
            if rig.is_over or not kept or len(run.t) >= len(kept.record.t):
                self._keep(RelayedTest(run, cycle))
            else:
                caption = "Your earlier test is kept for the closed loop, until this run ends."
        elif not rig.has_begun and (kept := self.book.findings.relay_test):
            rig.output.reference(kept.record.t, kept.record.y, styles.PINNED, "last record")
            shown, caption = cycle_numbers(kept.cycle), "These numbers are from the last record."
        elif rig.is_over and rig.loop.is_over:
            warnings.append("It did not swing. Raise the high power, or lower the low one.")
        quotable = {"run": {name: shown.get(name, "?") for name in ("ratio $K_u$", "period $T_u$")}}
        return Result(None, shown, caption=caption, warnings=warnings, quotable=quotable)

    def _keep(self, test: RelayedTest) -> None:
        findings = self.book.findings
        if not findings.relay_test or findings.relay_test.cycle != test.cycle:
            findings.relay_test = test
            self.book.write_down()
            self.book.announce(but=self)


def _chatters(run: Signals) -> bool:
    """Whether one of the last switches came hard on the heels of another."""
    return bool((np.diff(run.t[np.flatnonzero(np.diff(run.u))][-7:]) < _SHORTEST_SPELL).any())
