"""Lesson 02: the four closed-loop gains that one controller decides."""

import numpy as np

from pidlab.core.loop import Loop
from pidlab.core.pid import noise_gain
from pidlab.methods.design import Design
from pidlab.methods.starting_point import starting_pid
from pidlab.panels import examples
from pidlab.panels.kit import frequency, theme
from pidlab.panels.kit.chart import Chart
from pidlab.panels.kit.controls import Slider
from pidlab.panels.kit.panel import Panel, Parts, Result
from pidlab.panels.kit.pid_sliders import PidSliders

_MEMBERS = (
    ("$S$: set point to error", "|S|", theme.SENSITIVITY),
    ("$T$: noise to output", "|T|", theme.PLANT),
    ("$PS$: load to output", "|PS|", theme.PLANT),
    ("$CS$: noise to controller output", "|CS|", theme.EFFORT),
)


class GangOfFour(Panel):
    """|S|, |T|, |PS| and |CS| against frequency. Knobs: kc, ti, td, n."""

    _EXAMPLE = examples.HEATER

    def _build(self) -> Parts:
        self._pid, self._n = PidSliders(), Slider("n", "$N$", "derivative filter", log=True)
        self._gang = [
            Chart(title, frequency.OMEGA, label, log="xy") for title, label, _ in _MEMBERS
        ]
        self._curves = [
            chart.curve(style, pin=True)
            for chart, (*_, style) in zip(self._gang, _MEMBERS, strict=True)
        ]
        return [*self._pid.all, self._n], [self._gang[::2], self._gang[1::2]]

    def _prepare(self) -> None:
        self._pid.suit(self.plant)
        self._n.span(1, 100, 10)

    def _frame(self) -> None:
        centre = frequency.centre(Loop(self.plant, starting_pid(self.plant)))
        self._omega = frequency.band(self.plant, centre / 50, centre * 200, 500)
        s, t, ps, cs = self._gang
        for chart in (s, t):
            chart.frame(frequency.ends(self._omega), (0.02, 6))
        ps.frame(frequency.ends(self._omega))
        cs.frame(frequency.ends(self._omega), include=[11 * abs(self._pid.kc.value)])

    def _draw(self) -> Result:
        pid = self._pid.pid(self._n.value)
        loop = Loop(self.plant, pid)
        gains = np.abs(loop.gang_of_four(self._omega))
        for curve, gain in zip(self._curves, gains, strict=True):
            curve.show(self._omega, gain)
        numbers = {
            "$M_s$": loop.ms,
            "$M_t$": loop.mt,
            "peak of |$PS$|": gains[2].max() if loop.is_stable else np.inf,
            "noise gain |$C$(∞)|": noise_gain(pid),
        }
        caption = "How much of a sine wave gets through, at each frequency."
        unstable = ["The loop is unstable, so these curves describe no steady oscillation."]
        warnings = None if loop.is_stable else unstable
        return Result(Design("by hand", pid), loop, caption, numbers, warnings=warnings)
