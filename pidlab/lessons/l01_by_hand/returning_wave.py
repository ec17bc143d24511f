"""A swing, followed once round a proportional loop."""

import math

import numpy as np

from pidlab import PID, Loop
from pidlab.helpers import Floats, rounded, starting_pid
from pidlab.kit import Chart, Panel, Result, Slider, frequency, if_unstable, styles
from pidlab.lessons.examples import HEATER
from pidlab.lessons.l01_by_hand import guides

_PERIODS = np.linspace(0, 2.5, 200)


class ReturningWave(Panel):
    """How late, and how large, a wave comes back."""

    example = HEATER
    steps = guides.RETURNING_WAVE
    extras = ("plant", "charts", "tools")
    has_loop_charts = False
    period = Slider("$T$", "period of the swing", log=True)
    kc = Slider("$K_c$", "gain", log=True)
    push = Chart("1. The controller opposes the swing", "time, in periods", "size")
    echo = Chart("2. Its push comes back through the plant", "time, in periods", "size")
    columns = ([push, echo],)

    def prepare(self) -> None:
        start = starting_pid(self.plant)
        slow = rounded(4 * math.tau / frequency.centre(Loop(self.plant, start)), 2)
        self.period.span(slow / 25, 2 * slow, slow)
        self.kc.around(rounded(1.2 * start.kc, 1), 3.2)

    def draw(self) -> Result:
        loop, omega = Loop(self.plant, PID(self.kc.value)), np.array([math.tau / self.period.value])
        size = float(abs(loop.frequency_response(omega)[0]))
        late = float(-frequency.degrees(omega, self.plant, loop.controller)[0] / 360)
        reach = 1.05 * max(1, abs(self.kc.low), abs(self.kc.high))
        for chart in (self.push, self.echo):
            chart.x.label = f"time, in periods of {self.period.value:g}"
            chart.frame(y=(-2.6, 2.6))
            chart.reference(_PERIODS, _wave(0), styles.PLANT, "swing in $y$")
        self.push.frame(y=(-reach, reach))
        self.push.line(_PERIODS, -self.kc.value * _wave(0), styles.EFFORT, "push $u$")
        self.echo.line(_PERIODS, -size * _wave(late), styles.MODEL, "echo in $y$")
        crest = 0.75  # of the push
        self.push.event(crest, "it pushes up")
        self.echo.event(crest, "")
        self.echo.arrow([crest, crest + late], 2.1, "", number="late by (periods)")
        self.echo.labels(crest, 2.1, ["late"], offset=(-34, 0), number="late by (periods)")
        self.echo.arrow([crest + late] * 2, [0, size], "", number="echo ÷ swing")
        helps = math.cos(math.tau * late) > 0
        return Result(
            loop,
            {"late by (periods)": round(late, 2), "echo ÷ swing": size},
            caption=f"At this period the echo {'opposes' if helps else 'feeds'} the swing.",
            warnings=if_unstable(loop),
        )


def _wave(late: float) -> Floats:
    return np.sin(math.tau * (_PERIODS - late))
