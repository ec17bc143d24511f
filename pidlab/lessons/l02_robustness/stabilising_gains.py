"""Every PI that stabilises the plant, as a map."""

import math

import numpy as np

from pidlab import PID, Controller, Loop, PidlabError
from pidlab.core.frequency.pi_region import PiRegion
from pidlab.helpers import rounded, starting_pid
from pidlab.kit import Chart, Panel, Result, Scenario, Slider, Style, TimeChart, numbers
from pidlab.lessons.examples import HEATER, name_axes
from pidlab.lessons.l02_robustness import guides

_REGIONS = (
    (math.inf, Style("green", "dotted", 1.5, fill=0.06), "stable"),
    (2.0, Style("green", "dashed", 1.5, fill=0.16), "$M_s$ ≤ 2"),
    (1.4, Style("green", "solid", 1.5, fill=0.35), "$M_s$ ≤ 1.4"),
)


class StabilisingGains(Panel):
    """The plane of the PI gains, with a point to drag."""

    example = HEATER
    steps = guides.STABILISING_GAINS
    extras = ("charts", "tools", "effort", "gain margin", "phase margin (°)", "set-point IAE")
    kp = Slider("$k_p$", "proportional gain")
    ki = Slider("$k_i$", "integral gain")
    plane = Chart("PI gains", "proportional gain kp", "integral gain ki")
    output, effort = TimeChart("y"), TimeChart("u")
    columns = (plane, [output, effort])

    def prepare(self) -> None:
        start = starting_pid(self.plant)
        if start.td:
            raise PidlabError(
                f"No PI was found that stabilises {self.plant}; it needs a derivative."
            )
        name_axes(self.plant, self.output, self.effort)
        self._start = Loop(self.plant, start)
        kp, ki, *_ = start.to_parallel()
        region = PiRegion(self.plant, kp, ki)
        self._outlines = [region.outline(ms) for ms, _, _ in _REGIONS]
        x, y = self._outlines[0]
        room = 0.1 * (np.nanmax(x) - np.nanmin(x))
        self.kp.span(rounded(np.nanmin(x) - room, 2), rounded(np.nanmax(x) + room, 2), kp)
        # Without dead time the region may have no top; show the part that is of use.
        self.ki.span(0, rounded(ki * min(1.2 * np.nanmax(y / ki), 100), 2), ki)

    def draw(self) -> Result:
        kp, ki = self.kp.value, self.ki.value
        loop = Loop(self.plant, _controller(kp, ki))
        self.plane.frame((min(self.kp.low, 0), max(self.kp.high, 0)), (self.ki.low, self.ki.high))
        for (x, y), (_, style, label) in zip(self._outlines, _REGIONS, strict=True):
            self.plane.reference(x, y, style, label)
        self.plane.handle(kp, ki, (self.kp, self.ki))
        run = self.output.held(lambda: Scenario.suiting(loop, self._start)).run(loop)
        self.output.show(run)
        self.effort.show(run)
        self.effort.frame(include=[-0.5 * kp, 2 * kp])
        found = numbers.settings(loop.controller, td=False) | numbers.margins(loop)
        return Result(loop, found | numbers.errors(run))


def _controller(kp: float, ki: float) -> PID | Controller:
    if not ki:
        return PID(kp)
    return PID(kp, kp / ki) if kp * ki > 0 else Controller([kp, ki], [1, 0])
