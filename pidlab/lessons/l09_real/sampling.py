"""A controller that looks only now and then, through a coarse sensor."""

from dataclasses import replace

import numpy as np

from pidlab import PID, DiscretePID, Loop, Plant, simulate, simulate_pid
from pidlab.helpers import round_up
from pidlab.kit import Panel, Result, Slider, TimeChart, styles
from pidlab.lessons.examples import HEATER, name_axes
from pidlab.lessons.l09_real import guides
from pidlab.lessons.l09_real.study import SAMPLES, BriskPiStudy, overshoot


class Sampling(Panel):
    """Sample time and quantisation against the ideal loop."""

    example = HEATER
    steps = guides.SAMPLING
    extras = ("charts", "tools", "IAE")
    sample_time = Slider("$T_s$", "sample time", log=True)
    resolution = Slider("$q$", "sensor's resolution", 0, 0.4, 0)
    output, effort = TimeChart("y"), TimeChart("u")
    columns = ([output, effort],)

    def prepare(self) -> None:
        study = self._study = BriskPiStudy(self.plant, settlings=3)
        name_axes(self.plant, self.output, self.effort)
        start = round_up(study.duration / 120, (1, 2, 5, 10))
        self.sample_time.span(start / 10, 10 * start, start)
        self._ideal = study.ideal.setpoint_step(np.linspace(0, study.duration, SAMPLES))

    def draw(self) -> Result:
        study, dt, ideal = self._study, self.sample_time.value, self._ideal
        controller, resolution = DiscretePID(study.pid, dt), self.resolution.value
        seen = simulate_pid(
            self.plant, controller, study.duration + dt, setpoint=1, resolution=resolution
        )
        # The plant moves on between samples: play the same input again, on a finer grid.
        parts = max(1, SAMPLES // len(seen.t))
        held, step = np.repeat(np.nan_to_num(seen.u), parts), dt / parts
        fine = simulate(
            Loop(self.plant, PID(0)), step, (len(held) - 1) * step, setpoint=1, load=held
        )

        # Each value is held until the next sample.
        measured, u = np.repeat([seen.measured, seen.u], 2, axis=1)[:, :-1]
        stairs = study.from_rest(np.repeat(seen.t, 2)[1:], measured, u)
        self.output.compare(stairs, replace(styles.STANDARD, width=1), "measured")
        self.output.show(study.from_rest(fine.t, fine.y, held), label="true $y$")
        self.effort.show(stairs)
        for chart in (self.output, self.effort):
            chart.compare(
                study.from_rest(ideal.t, ideal.y, ideal.u), styles.BEFORE, label="continuous"
            )
        self.output.frame(include=[1.7])
        self.effort.frame(include=[1.4 * ideal.u_peak])

        delayed = Loop(self.plant * Plant([1], [1], dt / 2), study.pid)
        found = {
            "sampled": _numbers(overshoot(fine), fine.iae, delayed),
            "continuous": _numbers(round(ideal.overshoot, 1), ideal.iae, study.ideal),
        }
        return study.result(found, seen)


def _numbers(percent: float, iae: float, loop: Loop) -> dict[str, float]:
    return {
        "overshoot (%)": percent,
        "IAE": iae,
        "$M_s$, estimated": loop.ms,
        "crossover $ω_c$": loop.gain_crossover,
    }
