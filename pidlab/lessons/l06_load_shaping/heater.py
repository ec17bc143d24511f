"""The paper's laboratory test, simulated on an inferred plant."""

from functools import partial

import numpy as np

from pidlab import Design, Loop, PidlabError, Plant
from pidlab.kit import (
    Contest,
    Entrant,
    Panel,
    Result,
    SampledRun,
    SampledTest,
    Slider,
    TimeChart,
    numbers,
)
from pidlab.lessons.l06_load_shaping import guides, printed
from pidlab.lessons.l06_load_shaping.study import LOOKS

_SAMPLE_TIME, _DURATION, _REST = 0.25, 250.0, 70.0


class HeaterTest(Panel):
    """Table 2's four controllers, as printed, under noise and limits."""

    example = printed.INFERRED_HEATER
    steps = guides.HEATER
    noise = Slider("$δ$", "sensor noise, ± °C", 0, 0.2, 0.02)
    extra_delay = Slider("$Δθ$", "extra dead time", 0, 10, 0)
    output = TimeChart("y", "Temperature change", unit="°C")
    effort = TimeChart("u", unit="%")

    def prepare(self) -> None:
        loops = [Loop(self.plant, pid) for pid in printed.TABLE_2.values()]
        if not any(loop.is_stable for loop in loops):
            raise PidlabError("None of the paper's four controllers stabilises that plant.")
        if any(loop.gain_crossover * _SAMPLE_TIME > 0.5 for loop in loops):
            raise PidlabError("That plant is too fast for these gains, at a sample time of 0.25.")

    def draw(self) -> Result:
        plant = self.plant * Plant([1], [1], self.extra_delay.value)
        test = SampledTest(_SAMPLE_TIME, _DURATION, self.noise.value, printed.LOAD, rest=_REST)
        tuners = {name: partial(Design, name, pid) for name, pid in printed.TABLE_2.items()}
        self.effort.frame(y=(-3, 103))
        return Contest(plant, test, tuners, LOOKS).show([self.output, self.effort], _describe)


def _describe(entrant: Entrant[SampledRun]) -> dict[str, float]:
    response = entrant.run.response
    late = response.u[len(response.u) * 4 // 5 :]
    return numbers.settings(entrant.loop.controller) | {
        "$M_s$": entrant.loop.ms,
        "largest error": float(np.abs(response.y).max()),
        "IAE": response.iae,
        "jitter of $u$": float(np.diff(late).std() / np.sqrt(2)),
    }
