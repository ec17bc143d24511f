"""A model that is wrong: in its gain, in its dead time, and in both."""

from collections.abc import Collection, Sequence
from typing import ClassVar

import numpy as np

from pidlab import PID, Loop, Plant
from pidlab.helpers import labelled, round_up, rounded, starting_pid
from pidlab.kit import (
    Control,
    NyquistChart,
    Panel,
    PidSliders,
    Result,
    Scenario,
    SensitivityChart,
    Slider,
    TimeChart,
    frequency,
    if_unstable,
    numbers,
    styles,
)
from pidlab.lessons.examples import HEATER, name_axes
from pidlab.lessons.l02_robustness import guides


def _gain_error() -> Slider:
    return Slider("$g$", "true gain ÷ model's", 0.2, 5, 1, log=True)


def _extra_delay() -> Slider:
    return Slider("$Δθ$", "extra dead time")


class _WrongModel(Panel):
    """The typed plant is the model, and the controller was tuned on it."""

    example = HEATER
    extras: ClassVar[Sequence[str]] = ("charts", "tools")
    output, nyquist = TimeChart(), NyquistChart()

    def prepare(self) -> None:
        self._start = Loop(self.plant, starting_pid(self.plant))
        name_axes(self.plant, self.output)
        self._longest = round_up(1.5 / frequency.centre(self._start))

    def compare(self, error: Plant, margins: Collection[str], pid: PID | None = None) -> Result:
        """Draw the true loop, which is the model's times the `error`, with these `margins`."""
        model = Loop(self.plant, pid) if pid else self._start
        true = Loop(self.plant * error, model.controller)
        loop = model if true == model else true  # which saves analysing it twice
        scenario = self.output.held(lambda: Scenario(Scenario.suiting(self._start).load_time, 0))
        if loop is not model:
            self.nyquist.show(model, styles.MODEL, "model")
            self.output.compare(scenario.run(model), label="model")
        self.nyquist.show(loop, label="true" if loop is not model else "", margins=margins)
        self.output.show(scenario.run(loop), label="true")
        self.output.frame(include=[2.1])
        return Result(
            loop,
            {"true": self._margins(loop, margins), "model": self._margins(model, margins)},
            caption=f"{model.controller}.",
            warnings=None if "Ms" in margins else if_unstable(loop),
            rivals={} if loop is model else {"model": (styles.MODEL, model)},
        )

    def _margins(self, loop: Loop, margins: Collection[str]) -> dict[str, float]:
        of_gain, of_phase = labelled(loop, "gain_margin"), labelled(loop, "phase_margin")
        delay = {"delay margin": loop.delay_margin}
        downward = (
            {"gain may fall to ×": loop.gain_margin_down} if self._start.gain_margin_down else {}
        )
        if "Ms" in margins:
            return numbers.margins(loop) | delay | downward
        return of_gain | downward if "gain" in margins else of_phase | delay


class GainMargin(_WrongModel):
    """How far the plant's gain may grow."""

    steps = guides.GAIN_MARGIN
    gain_error = _gain_error()

    def draw(self) -> Result:
        return self.compare(Plant([self.gain_error.value], [1]), ["gain"])


class PhaseMargin(_WrongModel):
    """How much later the plant may answer."""

    steps = guides.PHASE_MARGIN
    extra_delay = _extra_delay()

    def prepare(self) -> None:
        super().prepare()
        self.extra_delay.span(0, self._longest, 0)

    def draw(self) -> Result:
        return self.compare(Plant([1], [1], self.extra_delay.value), ["phase"])


class Robustness(_WrongModel):
    """Ms, under both errors at once."""

    steps = guides.ROBUSTNESS
    extras = ("charts", "tools", "kc", "ti", "td", "model")
    gain_error, extra_delay = _gain_error(), _extra_delay()
    omega = Slider("$ω$", "marked frequency ●", log=True)
    pid = PidSliders()
    sensitivity = SensitivityChart()
    columns = ([_WrongModel.output, sensitivity], _WrongModel.nyquist)

    def prepare(self) -> None:
        super().prepare()
        self.extra_delay.span(0, self._longest, 0)
        self.omega.around(rounded(0.75 * frequency.centre(self.pid.suit(self.plant)), 2), 40)
        self._band = frequency.band(self.plant, self.omega.low, self.omega.high)

    def draw(self) -> Result:
        error = Plant([self.gain_error.value], [1], self.extra_delay.value)
        result = self.compare(error, ["Ms"], self.pid.value)
        assert result.loop
        self.sensitivity.show(result.loop, omega=self._band)
        if self.shows("omega"):
            self._mark_frequency(result.loop)
        return result

    def _mark_frequency(self, loop: Loop) -> None:
        def dragged(x: float, y: float) -> dict[Control, float]:
            curve = loop.frequency_response(self._band)
            return {self.omega: self._band[np.abs(curve - complex(x, y)).argmin()]}

        value = loop.frequency_response([self.omega.value])[0]
        self.sensitivity.handle(self.omega.value, 1 / abs(1 + value), self.omega, "")
        self.nyquist.handle(value.real, value.imag, dragged)
