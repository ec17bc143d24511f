"""The half rule at work: each of a plant's times moves to the model's lag or its dead time."""

from typing import NamedTuple

import numpy as np

from pidlab import PID, Loop, PidlabError, Plant
from pidlab.identify.reduction.lags import poles_as_lags
from pidlab.kit import Chart, Panel, Result, Slider, Style, styles
from pidlab.lessons.l03_settings import guides
from pidlab.support.rounding import round_up

_PLANT, _LAG, _DELAY = 3.0, 2.0, 1.0  # the rows' heights
_LAG_BAR, _DELAY_BAR = Style("blue", width=1.5, fill=0.25), Style("grey", width=1.5, fill=0.25)


class _Bar(NamedTuple):
    length: float
    style: Style
    row: float  # where it ends up
    stage: int  # in which it moves


class HalfRule(Panel):
    """A plant's lags as bars, on their way to a model."""

    example = "exp(-s)/((8s+1)(4s+1)(2s+1)(s+1))"
    steps = guides.HALF_RULE
    has_loop_charts = False
    stage = Slider("stage", "of the rule", 0, 3, 0)
    bars, step = Chart("Where the times go", "time", ""), Chart("Step test", "time t", "y")
    columns = ([bars, step],)

    def prepare(self) -> None:
        plant = self.plant
        roots = plant.poles + plant.zeros
        if not plant.is_stable or not plant.poles or any(root.imag for root in roots):
            raise PidlabError("These bars are for a plant made of lags and a dead time.")
        if any(zero.real <= 0 for zero in plant.zeros):
            raise PidlabError("A lead has no bar. The panel further down reduces such a plant.")
        first, *others = poles_as_lags(plant).lags
        self._bars = [_Bar(first, _LAG_BAR, _LAG, 1)]
        self._bars += [_Bar(x / 2, _LAG_BAR, row, 2) for x in others[:1] for row in (_LAG, _DELAY)]
        self._bars += [_Bar(lag, _LAG_BAR, _DELAY, 3) for lag in others[1:]]
        waits = [plant.delay, *(1 / zero.real for zero in plant.zeros)]
        self._bars += [_Bar(wait, _DELAY_BAR, _DELAY, 3) for wait in waits if wait]
        self._total = sum(bar.length for bar in self._bars)
        self._test = plant.step(np.linspace(0, round_up(2.5 * self._total), 200))

    def draw(self) -> Result:
        lag, delay = self._draw_bars()
        model = Plant([self.plant.gain], [lag, 1], delay)
        self.step.reference(self._test.t, self._test.y, styles.PLANT, "plant")
        if lag:
            self.step.line(self._test.t, model.step(self._test.t).y, styles.MODEL, "model")
        return Result(
            Loop(self.plant, PID(0)),
            {"model's lag $τ$": lag, "model's dead time $θ$": delay},
            caption="Simulated. A blue bar is a lag, and a grey one a dead time or an inverse "
            "response.",
            warnings=(),
        )

    def _draw_bars(self) -> tuple[float, float]:
        """Return how much has reached the lag's row, and the dead time's."""
        chart, total = self.bars, self._total
        chart.frame((-0.22 * total, 1.02 * total), (0.45, 3.55))
        names = ["the plant", "model's lag τ", "its dead time θ"]
        chart.labels([-0.215 * total] * 3, [_PLANT, _LAG, _DELAY], names)
        ends = {_PLANT: 0.0, _LAG: 0.0, _DELAY: 0.0}
        arrived = dict(ends)
        for bar in self._bars:
            share = min(max(self.stage.value - bar.stage + 1, 0), 1)
            x = ends[_PLANT] + share * (ends[bar.row] - ends[_PLANT])
            y = _PLANT + share * (bar.row - _PLANT)
            words, length = f"{bar.length:.3g}", bar.length
            if bar.stage == 2 and not share:  # its two halves are still one bar
                words, length = f"{2 * length:.3g}", 2 * length if bar.row == _LAG else 0
            if length:
                across = x + length * np.array([0, 1, 1, 0, 0])
                chart.reference(across, y + 0.36 * np.array([-1, -1, 1, 1, -1]), bar.style)
            if length > 0.012 * total * len(words):
                chart.labels(x + length / 2, y, [words], centred=True)
            ends[_PLANT] += bar.length
            ends[bar.row] += bar.length
            arrived[bar.row] += share * bar.length
        return arrived[_LAG], arrived[_DELAY]
