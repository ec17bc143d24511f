"""The heater with no controller: its gain, its lag and its dead time."""

import math

from pidlab import Plant
from pidlab.kit import (
    Chart,
    InputStep,
    Orders,
    Panel,
    Result,
    Rig,
    Simulation,
    Slider,
    styles,
    widgets,
)
from pidlab.lessons import water_heater
from pidlab.lessons.examples import HEATER
from pidlab.lessons.l01_by_hand import guides

_HEATER = Simulation(Plant.parse(HEATER), 0.1, limits=(0, 1))
_DURATION = 60.0


class HeaterStep(Panel):
    """A step in the power of lesson 1's heater, running."""

    example = HEATER
    has_loop_charts = False
    steps = guides.OPEN_LOOP
    extras = ("tools",)
    size = Slider("step", "in the power", 0.2, 1, 1)
    rig = Rig(
        water_heater.FROM_REST,
        Chart("The thermometer", "time (s)", "temperature y (°C more)"),
        Chart("The heater", "time (s)", "power u"),
        "Power",
        speeds=(8, 1, 30),
    )

    def arrange(self, layout: widgets.Layout) -> None:
        layout.title.value = "<b>A simulated water heater,</b> with no controller yet."

    def draw(self) -> Result:
        rig, chart, plant = self.rig, self.rig.output, _HEATER.plant
        gain, lag, delay = plant.gain, plant.den[0], plant.delay
        rig.operate(
            _HEATER, Orders(InputStep(0, size := self.size.value), _DURATION), name="temperature"
        )
        chart.frame(y=(-0.45, 1.15 * gain))
        rig.input.frame(y=(-0.05, 1.1))
        most = size * gain * (1 - 1 / math.e)
        if self.shows("dead time θ (s)"):
            chart.arrow([0, delay], [-0.15] * 2, "", number="dead time θ (s)")
            chart.labels(delay, -0.2, ["dead time θ"], offset=(6, 0), number="dead time θ (s)")
        if self.shows("gain k"):
            chart.arrow([0.92 * _DURATION] * 2, [0, size * gain], "k × the step", number="gain k")
        if self.shows("lag τ (s)"):
            chart.reference([delay, delay], [0, most], styles.GUIDE)
            chart.arrow([delay, delay + lag], [most] * 2, "lag τ", number="lag τ (s)")
            chart.labels(delay + lag, most, ["63 % of the rise"], offset=(10, 4))
        found = {"dead time $θ$ (s)": delay, "gain $k$": gain, "lag $τ$ (s)": lag}
        return Result(None, found, caption=f"At t = 0 the power goes up by {size:g}.")
