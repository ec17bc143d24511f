"""How dead time limits the gain."""

import math

import numpy as np

from pidlab import PID, Loop, Plant
from pidlab.helpers import round_up, rounded, starting_pid
from pidlab.identify.reduction.models import without_delay
from pidlab.kit import Chart, Panel, Result, Scenario, Slider, TimeChart, if_unstable, styles
from pidlab.lessons.examples import HEATER, name_axes
from pidlab.lessons.l01_by_hand import guides


class DeadTime(Panel):
    """Proportional control with and without dead time."""

    example = HEATER
    steps = guides.DEAD_TIME
    extras = ("plant", "charts", "tools")
    kc = Slider("$K_c$", "gain", log=True)
    delay = Slider("$θ$", "dead time")
    output = TimeChart()
    limit = Chart("The limit on the gain", "dead time θ", "gain |Kc|", log="y")

    def prepare(self) -> None:
        plant, start = self.plant, starting_pid(self.plant)
        name_axes(plant, self.output)
        self.kc.span(*(rounded(start.kc * factor, 2) for factor in (0.24, 24, 1.8)))
        longest = round_up(4 * (plant.delay or start.ti / 4))
        self.delay.span(0, longest, plant.delay)
        self._scenario = Scenario(Scenario.suiting(Loop(plant, start)).load_time / 2, load=0)

        # A gain's delay margin on the plant without its dead time is the most that it bears.
        gains = np.geomspace(self.kc.low, self.kc.high, 120)
        borne = np.nan_to_num([Loop(without_delay(plant), PID(kc)).delay_margin for kc in gains])
        self._stable = (
            np.concatenate([[0], np.minimum(borne, 1.1 * longest), [0]]),
            np.abs([gains[0], *gains, gains[-1]]),
        )

    def draw(self) -> Result:
        pid, plant = PID(self.kc.value), Plant(self.plant.num, self.plant.den, self.delay.value)
        loop, prompt = Loop(plant, pid), Loop(without_delay(plant), pid)
        self.output.compare(self._scenario.run(prompt), label="no dead time")
        self.output.show(self._scenario.run(loop))

        low, high = sorted(map(abs, (self.kc.low, self.kc.high)))
        self.limit.frame((0, self.delay.high), (low, high))
        self.limit.reference(*self._stable, styles.ALLOWED, "stable")
        self.limit.handle(
            plant.delay,
            abs(pid.kc),
            lambda x, y: {self.delay: x, self.kc: math.copysign(y, pid.kc)},
        )

        # The ultimate gain is measured from a gain that is stable, if this one is not.
        safe = pid if loop.is_stable else PID(1e-4 * pid.kc)
        edge = loop if loop.is_stable else Loop(plant, safe)
        found = {
            "ultimate gain $K_u$": safe.kc * edge.gain_margin,
            "its period $T_u$": math.tau / (edge.phase_crossover or math.nan),
            "overshoot (%)": loop.setpoint_step().overshoot,
        }
        return Result(loop, found, warnings=if_unstable(loop))
