"""The derivative's kick at a set-point step, and its appetite for noise."""

from dataclasses import replace

import numpy as np

from pidlab import Design, DiscretePID, Loop, Noise, simulate_pid
from pidlab.helpers import noise_gain, rounded
from pidlab.kit import Panel, Result, Slider, TimeChart, styles, thinned
from pidlab.lessons.examples import TWO_LAGS, name_axes
from pidlab.lessons.l09_real import guides
from pidlab.lessons.l09_real.study import BriskPiStudy, runaway

_SAMPLES = 2000


class DerivativeFilter(Panel):
    """Kick and noise against the derivative's filter."""

    example = TWO_LAGS
    steps = guides.DERIVATIVE
    extras = ("charts", "tools", "IAE")
    derivative_weight = Slider("$c$", "set point's share in D", 0, 1, 1)
    n = Slider("$N$", "smooth ↔ sharp", 1, 50, 10, log=True)
    noise = Slider("$δ$", "sensor noise, ±", 0, 0.05, 0)
    output, effort = TimeChart("y"), TimeChart("u")
    columns = ([output, effort],)

    def prepare(self) -> None:
        study = self._study = BriskPiStudy(self.plant, settlings=1)
        name_axes(self.plant, self.output, self.effort)
        for share in (6, 20, 100, 10_000):  # less derivative, until the plant can bear it
            self._pid = replace(study.pid, td=study.pid.td or rounded(study.pid.ti / share, 2))
            if Loop(self.plant, self._pid).ms < 1.2 * study.ideal.ms:
                break

    def draw(self) -> Result:
        duration = self._study.duration
        pid = replace(self._pid, n=self.n.value, derivative_weight=self.derivative_weight.value)
        # One sample at rest comes first, or the derivative would see no step.
        noise = Noise(self.noise.value)
        setpoint = np.append(noise.samples(_SAMPLES + 1)[0], np.ones(_SAMPLES))
        controller = DiscretePID(pid, duration / _SAMPLES)
        response = simulate_pid(self.plant, controller, duration, setpoint=setpoint, noise=noise)
        t = thinned(response.t, envelope=False)
        run = self._study.from_rest(t, thinned(response.y), thinned(response.u))
        self.output.show(run, label="true $y$")
        self.output.frame(include=[1.3])
        self.effort.show(run, replace(styles.EFFORT, width=1.5), name="u")
        self.effort.frame(include=[-pid.kc])
        loop = Loop(self.plant, pid)
        found = {
            "peak of $u$": float(np.abs(response.u).max()),
            "IAE": response.iae,
            "noise gain": noise_gain(pid),
            "$M_s$": loop.ms,
        }
        design = Design("starting point", pid)
        return Result(loop, found, design=design, caption=f"{pid}.", warnings=runaway(response))
