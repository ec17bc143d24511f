"""The loop's four poles: dragged together, and then scattered by a dead time."""

import numpy as np

from pidlab import Loop, PidlabError, Plant
from pidlab.helpers import noise_gain
from pidlab.kit import Control, LoadStep, Panel, PoleChart, Result, Slider, TimeChart, if_unstable
from pidlab.lessons.jitter import JitterChart
from pidlab.lessons.l06_load_shaping import guides
from pidlab.lessons.l06_load_shaping.study import PLATE, tau_q_slider
from pidlab.methods import load_shaping

_TAIL = "time to fall to a tenth"
_NOISE = 0.003


class _OnPoles(Panel):
    example = PLATE
    extras = ("charts", "tools")
    tau_q = tau_q_slider()
    poles, output = PoleChart(), TimeChart(title="The plate, after a load")

    def prepare(self) -> None:
        plant = self.plant
        if (
            plant.delay
            or plant.zeros
            or len(plant.poles) != 2
            or not plant.is_stable
            or plant.poles[0].imag
        ):
            raise PidlabError("This panel takes a plant of two lags, without dead time.")
        self._slow, self._fast = (-1 / pole.real for pole in plant.poles)
        self.tau_q.span(self._fast / 4, self._fast, self._fast / 2)
        is_plate = plant == Plant.parse(PLATE)
        self.output.y.label = "temperature error (°C)" if is_plate else "output y"
        self.output.x.label = "time t (s)" if is_plate else "time t"

    def _show(self, loop: Loop, reach: float, height: float, lags: float) -> dict[str, float]:
        """The run lasts for this many of the plant's slow `lags`."""
        run = LoadStep(lags * self._slow).run(loop)
        self.output.show(run)
        self.poles.frame((-reach, 0.25 * reach), (-height, height))
        self.poles.show(loop, (self.output, run))
        return {
            "load IAE": run.load.iae,
            "noise gain": noise_gain(loop.controller),
            "$M_s$": loop.ms,
        }


class PolePlacement(_OnPoles):
    """Three poles at −1/τQ, and a slow one to drag onto them."""

    steps = guides.PLACEMENT
    slow = Slider("$τ_slow$", "the fourth pole's lag", log=True)

    def prepare(self) -> None:
        super().prepare()
        self.slow.span(self.tau_q.low, self._slow, self._slow)

    def draw(self) -> Result:
        tau_q, slow, reach = self.tau_q.value, self.slow.value, 1.1 / self.tau_q.low
        loop = Loop(self.plant, load_shaping.place_poles(self.plant, tau_q, None, slow))
        found = self._show(loop, reach, 0.6 * reach, 4)
        self.output.frame(include=[-0.06 * self.plant.gain])  # for a pole's own part
        if self.shows("slow"):  # below the axis, so that it does not hide its pole
            self.poles.reference([-1 / slow] * 2, [0, -0.13 * reach])
            self.poles.handle(-1 / slow, -0.13 * reach, self._dragged)
        (curve,) = (item for item in self.output.items if item.name == "y")
        size = np.abs(curve.y)
        over = float(curve.x[size >= size.max() / 10][-1])
        self.output.arrow([0, over], [level := curve.y[size.argmax()] / 10] * 2, "", number=_TAIL)
        self.output.labels(over, level, ["a tenth of the peak"], offset=(6, -12), number=_TAIL)
        return Result(loop, {_TAIL: over} | found)

    def _dragged(self, x: float, _: float) -> dict[Control, float]:
        return {self.slow: -1 / x if x < 0 else self.slow.high}


class ShapingWithDelay(_OnPoles):
    """The two limits on the speed: noise, and a dead time that the design ignores."""

    steps = guides.WITH_DELAY
    delay = Slider("$θ$", "dead time that is ignored")
    power = JitterChart()
    columns = (_OnPoles.poles, [_OnPoles.output, power])

    def prepare(self) -> None:
        super().prepare()
        self.delay.span(0, self._fast / 2, 0)
        self.power.x.label = self.output.x.label

    def draw(self) -> Result:
        design = load_shaping.tune(self.plant, self.tau_q.value)
        loop = Loop(self.plant * Plant([1], [1], self.delay.value), design.controller)
        found = self._show(loop, 1.1 / self.tau_q.low, 1.7 / self.tau_q.low, 2)
        self.output.frame(include=[0.11 * self.plant.gain])
        self.power.show(loop, self.output.x.high, _NOISE)
        self.power.frame(self.output.x.ends)
        caption = f"In the lower chart, the sensor's noise is ±{_NOISE:g}."
        return Result(loop, found, design=design, caption=caption, warnings=if_unstable(loop))
