"""The four closed-loop gains that one controller decides."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pidlab import Loop
from pidlab.helpers import noise_gain, round_up
from pidlab.kit import GainChart, Panel, PidSliders, Result, Slider, frequency, styles
from pidlab.lessons.examples import HEATER
from pidlab.lessons.jitter import JitterChart
from pidlab.lessons.l02_robustness import guides

_NOISE = 0.05


class GangOfFour(Panel):
    """|S|, |T|, |PS| and |CS| against frequency."""

    example = HEATER
    steps = guides.GANG_OF_FOUR
    extras = ("charts", "tools", "t", "ps", "Mt", "peak of |PS|")
    pid = PidSliders()
    n = Slider("$N$", "derivative filter", 1, 100, 10, log=True)
    s = GainChart("$S$: set point to error", "|S|")
    t = GainChart("$T$: noise to output", "|T|")
    ps = GainChart("$PS$: load to output", "|PS|")
    cs = GainChart("$CS$: noise to controller output", "|CS|")
    power = JitterChart()

    @property
    def columns(self) -> Sequence[object]:  # type: ignore[override]
        if self.shows("t"):
            return [self.s, self.ps], [self.t, self.cs]
        return [self.s, self.cs], self.power

    def prepare(self) -> None:
        centre = frequency.centre(self.pid.suit(self.plant))
        self._duration = round_up(9 / centre)
        self._omega = frequency.band(self.plant, centre / 50, centre * 200, 500)

    def draw(self) -> Result:
        pid = replace(self.pid.value, n=self.n.value)
        loop = Loop(self.plant, pid)
        s, t, ps, cs = np.abs(loop.gang_of_four(self._omega))
        self.s.line(self._omega, s, styles.SENSITIVITY)
        self.t.line(self._omega, t)
        self.ps.line(self._omega, ps)
        self.cs.line(self._omega, cs, styles.EFFORT)
        for chart, gains, name in (
            (self.s, s, "Ms"),
            (self.t, t, "Mt"),
            (self.ps, ps, "peak of |PS|"),
        ):
            if loop.is_stable:
                top = gains.argmax()
                chart.labels(self._omega[top], gains[top], [name], offset=(-8, -12), number=name)
        self.cs.labels(
            self._omega[-1], cs[-1], ["noise gain"], offset=(-80, -12), number="noise gain"
        )
        if self.shows("power") and not self.shows("t"):
            self.power.show(loop, self._duration, _NOISE)
        self.s.frame(y=(0.02, 6))
        self.t.frame(y=(0.02, 6))
        self.cs.frame(include=[11 * abs(pid.kc)])
        found = {
            "$M_s$": loop.ms,
            "$M_t$": loop.mt,
            "peak of |$PS$|": ps.max() if loop.is_stable else np.inf,
            "noise gain": noise_gain(pid),
        }
        caption = "How much of a sine wave gets through, at each frequency."
        if self.power.items:
            caption += " The power after a load is simulated."
        unstable = ["The loop is unstable, so these curves describe no steady oscillation."]
        return Result(loop, found, caption=caption, warnings=None if loop.is_stable else unstable)
