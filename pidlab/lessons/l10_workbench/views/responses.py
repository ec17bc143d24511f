"""The drawn rows overlaid, in time and in frequency. Each `draw` returns its caption."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pidlab import PID, Loop, Noise, PidlabError, simulate_pid
from pidlab.core.sampled.discrete_controller import as_program
from pidlab.helpers import Floats
from pidlab.kit import (
    Bode,
    Chart,
    Group,
    NyquistChart,
    Run,
    Scenario,
    TimeChart,
    frequency,
    thinned,
)
from pidlab.lessons.l10_workbench.bench import Bench


class TimeView(Group):
    def __init__(self) -> None:
        self.output, self.effort = TimeChart("y"), TimeChart("u")
        self.charts: Sequence[Chart] = self.output, self.effort

    def draw(self, bench: Bench) -> str:
        scenario, remarks = self.output.held(lambda: _long_enough(bench)), []
        time, u, y = (f" ({unit})" if unit else "" for unit in bench.units)
        self.output.x.label = self.effort.x.label = f"time t{time}"
        self.effort.y.label, self.output.y.label = f"u{u}", f"y{y}"
        self.output.frame(scenario.span, include=[1.3])
        self.effort.frame(scenario.span)
        for name, loop in bench.drawn.items():
            try:
                run = scenario.run(loop) if bench.ideal else _sampled(bench, scenario, loop)
            except PidlabError as error:
                remarks.append(f"{name} is not drawn. {error.reason}")
                continue
            style = bench.style_of(name)
            self.output.show(run, style, name)
            self.effort.show(run, style, name=name)
        if scenario.load != 1:
            remarks.append("The table's IAE is for a load of 1.")
        if not bench.ideal:
            self._draw_limits(scenario, bench.hardware.limit)
            remarks.append("The table still describes the ideal loop.")
            if bare := [
                n for n, loop in bench.drawn.items() if not isinstance(loop.controller, PID)
            ]:
                remarks.append(f"No anti-windup in: {', '.join(bare)}.")
        return " ".join(remarks)

    def _draw_limits(self, scenario: Scenario, limit: float) -> None:
        """A limit that u is far from would only squeeze the curves."""
        curves = [item.y for item in self.effort.items]
        for level in (limit, -limit):
            if any((u / level > 0.4).any() for u in curves):
                self.effort.reference(scenario.span, level, label="limits")


def _long_enough(bench: Bench) -> Scenario:
    usual = bench.scenario.load_time
    calm = [loop for loop in bench.drawn.values() if loop.ms < 5]
    slowest = max((Scenario.suiting(loop).load_time for loop in calm), default=usual)
    return replace(bench.scenario, load_time=min(slowest, 3 * usual))


def _sampled(bench: Bench, scenario: Scenario, loop: Loop) -> Run:
    dt, (start, end) = bench.test.sample_time, scenario.span
    limits, noise = (-bench.hardware.limit, bench.hardware.limit), Noise(bench.hardware.noise)

    def load(t: Floats) -> Floats:
        return np.where(t >= scenario.load_time, scenario.load, 0.0)

    program = as_program(loop.controller, dt, limits)
    run = simulate_pid(loop.plant, program, end, setpoint=1, load=load, noise=noise)
    t = np.insert(thinned(run.t, envelope=False), 0, [start, 0])
    y, u, r = (np.insert(thinned(values), 0, [0, 0]) for values in (run.y, run.u, run.r))
    return Run(
        t, y, u, r=r, span=scenario.span, caption=scenario.caption, load_time=scenario.load_time
    )


class FrequencyView(Group):
    def __init__(self) -> None:
        self.bode, self.nyquist = Bode(), NyquistChart()
        self.charts: Sequence[Chart] = self.bode.gain, self.bode.phase, self.nyquist
        self.bode.gain.x.label = self.bode.phase.x.label = "frequency ω"

    def draw(self, bench: Bench) -> str:
        def band() -> Floats:
            loops = bench.drawn.values() or [Loop(bench.plant, bench.hand)]
            centres = [frequency.centre(loop) for loop in loops]
            return frequency.band(bench.plant, min(centres) / 20, max(centres) * 20, 220)

        omega = self.nyquist.held(band)
        self.nyquist.circle(bench.ms, "target $M_s$")
        for name, loop in bench.drawn.items():
            self.bode.show(loop, bench.style_of(name), name, omega=omega)
            self.nyquist.show(loop, bench.style_of(name), omega=omega)
        self.bode.gain.frame(y=(0.02, 100))
        return "The open loop L = CP, with ω in radians per unit of time."
