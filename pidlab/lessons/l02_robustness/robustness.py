"""One loop as Bode, Nyquist and time plots, and a model that is wrong."""

import numpy as np

from pidlab import Loop, Plant
from pidlab.kit import (
    Bode,
    NyquistChart,
    Panel,
    PidSliders,
    Result,
    Scenario,
    Slider,
    TimeChart,
    frequency,
    numbers,
    styles,
)
from pidlab.lessons.examples import HEATER
from pidlab.support.rounding import round_up, rounded


class Robustness(Panel):
    """Margins and Ms under model error."""

    example = HEATER
    pid = PidSliders()
    gain_error = Slider("$g$", "true gain ÷ model's", 0.2, 5, 1, log=True)
    extra_delay = Slider("$Δθ$", "extra dead time")
    omega = Slider("$ω$", "marked frequency ◆", log=True)
    bode, nyquist, output = Bode(), NyquistChart(), TimeChart(height=140)
    columns = (bode, [nyquist, output])

    def prepare(self) -> None:
        self._start = self.pid.suit(self.plant)
        centre = frequency.centre(self._start)
        self.extra_delay.span(0, round_up(1.5 / centre), 0)
        self.omega.around(rounded(0.75 * centre, 2), 40)
        self._band = frequency.band(self.plant, self.omega.low, 3 * self.omega.high, 400)

    def draw(self) -> Result:
        error = Plant([self.gain_error.value], [1], self.extra_delay.value)
        loop, model = Loop(self.plant * error, self.pid.value), Loop(self.plant, self.pid.value)
        scenario = self.output.held(lambda: Scenario.suiting(loop, self._start))
        if loop != model:
            self.bode.show(model, styles.MODEL, "model", omega=self._band)
            self.nyquist.show(model, styles.MODEL, omega=self._band)
            self.output.compare(scenario.run(model), label="model")
        self.bode.show(loop, omega=self._band)
        self.nyquist.show(loop, omega=self._band)
        self.output.show(scenario.run(loop))
        sensitivity = np.abs(loop.gang_of_four(self._band).s)
        self.bode.gain.reference(self._band, sensitivity, styles.SENSITIVITY, "|$S$|")
        self._mark_frequency(loop)
        expected = loop if loop == model else model  # which saves analysing it twice
        return Result(loop, {"true": self._margins(loop), "model": self._margins(expected)})

    def _mark_frequency(self, loop: Loop) -> None:
        omega = np.array([self.omega.value])
        value = loop.frequency_response(omega)
        for chart, x, y in (
            (self.bode.gain, omega, np.abs(value)),
            (self.bode.phase, omega, frequency.degrees(omega, loop.plant, loop.controller)),
            (self.nyquist, value.real, value.imag),
        ):
            chart.points(x, y, styles.LIMIT, marker="diamond")

    def _margins(self, loop: Loop) -> dict[str, float]:
        found = numbers.margins(loop) | {"delay margin": loop.delay_margin}
        if self._start.gain_margin_down:
            found["gain may fall to ×"] = loop.gain_margin_down
        return found
