"""Bode and Nyquist plots, built from one sine after another."""

import math
from collections.abc import Sequence
from typing import ClassVar

import numpy as np

from pidlab import PID, Loop, PidlabError
from pidlab.helpers import Floats, rounded
from pidlab.kit import Chart, GainChart, Panel, PhaseChart, Result, Slider, Step, frequency, styles
from pidlab.lessons.examples import HEATER
from pidlab.lessons.l02_robustness import guides

_PERIODS = np.linspace(0, 2.5, 200)


class _Sine(Panel):
    """A sine through the plant alone. Each frequency up to the present one leaves a dot."""

    example = HEATER
    has_loop_charts = False
    extras = ("tools",)
    omega = Slider("$ω$", "frequency", log=True)
    waves = Chart("One test", "time, in periods", "size")

    def prepare(self) -> None:
        plant = self.plant
        if not plant.is_stable or 0 in plant.zeros:
            raise PidlabError("A sine test needs a plant that settles at a new level by itself.")
        slowest = 1 / (sum(1 / abs(pole) for pole in plant.poles) + plant.delay or 1.0)
        low = rounded(slowest / 8, 1)
        self.omega.span(low, 150 * low, low)
        self._tested = np.geomspace(low, self.omega.high, 36)

    def draw(self) -> Result:
        omega = np.append(self._tested[self._tested < self.omega.value], self.omega.value)
        gains = np.abs(self.plant.frequency_response(omega))
        phases = frequency.degrees(omega, self.plant)
        self._draw_waves(gains[-1], -phases[-1] / 360)
        self._record(omega, gains, phases)
        found = {"period": math.tau / omega[-1], "gain": gains[-1], "phase (°)": phases[-1]}
        caption = (
            "Simulated: the plant alone, with no controller, after it has settled to the sine."
        )
        return Result(Loop(self.plant, PID(0)), found, caption=caption, warnings=())

    def _record(self, omega: Floats, gains: Floats, phases: Floats) -> None:
        raise NotImplementedError

    def _draw_waves(self, gain: float, late: float) -> None:
        chart, crest = self.waves, 0.25
        chart.x.label = f"time, in periods of {math.tau / self.omega.value:.3g}"
        reach = 1.3 * max(1, abs(self.plant.gain))
        chart.frame(y=(-reach, reach))
        chart.reference(_PERIODS, np.sin(math.tau * _PERIODS), styles.EFFORT, "in: $u$")
        chart.line(_PERIODS, gain * np.sin(math.tau * (_PERIODS - late)), label="out: $y$")
        chart.event(crest, "")
        chart.arrow([crest + late + 1] * 2, [0, gain], "gain", number="gain")  # at the next crest
        chart.arrow([crest, crest + late], gain, "phase", number="phase (°)")


class SineTest(_Sine):
    """The Bode plot, point by point."""

    steps: ClassVar[Sequence[Step]] = guides.SINE_TEST
    gain, phase = GainChart("Bode gain"), PhaseChart("Bode phase")
    columns = (_Sine.waves, [gain, phase])

    def _record(self, omega: Floats, gains: Floats, phases: Floats) -> None:
        span, size = (self.omega.low / 1.2, self.omega.high * 1.2), abs(self.plant.gain)
        self.gain.frame(span, (size / 25, 2 * size))
        self.phase.frame(span)
        self.phase.reach(360, 180 if phases[0] > 90 else 0)
        self.phase.reference(span, -180, label="half a period late")
        for chart, values, name in ((self.gain, gains, "gain"), (self.phase, phases, "phase")):
            chart.points(omega, values, size=30, name=name)
            chart.handle(omega[-1], values[-1], self.omega, "")


class NyquistPoints(_Sine):
    """The Nyquist plot, point by point."""

    steps: ClassVar[Sequence[Step]] = guides.NYQUIST_POINTS
    plane = Chart("Nyquist", "real part", "imaginary part", square=True)

    def _record(self, omega: Floats, gains: Floats, phases: Floats) -> None:
        chart, values = self.plane, gains * np.exp(1j * np.radians(phases))
        reach = 1.15 * max(1.2, abs(self.plant.gain))
        chart.frame((-reach, reach), (-reach, reach))
        chart.points(-1, 0, styles.LIMIT, marker="cross")
        chart.labels(-1, 0, ["−1"], offset=(-8, -16))
        wedge = np.append(0, 0.6 * gains[-1] * np.exp(1j * np.radians(np.linspace(0, phases[-1]))))
        chart.area(wedge.real, wedge.imag, "", styles.PHASE_WEDGE, number="phase (°)")
        chart.arrow([0, values[-1].real], [0, values[-1].imag], "gain", number="gain")
        chart.points(values.real, values.imag, size=30, name="P")
        every = self.plant.frequency_response(self._tested)
        chart.handle(
            values[-1].real,
            values[-1].imag,
            lambda x, y: {
                self.omega: chart.nearest(self._tested, every.real, every.imag, to=(x, y))
            },
        )
