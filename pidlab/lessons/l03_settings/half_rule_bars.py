"""The half rule at work: the reader moves each of a plant's times to the lag or the dead time."""

from collections.abc import Set
from functools import partial
from typing import NamedTuple

import numpy as np

from pidlab import PID, Loop, PidlabError, Plant
from pidlab.helpers import round_up
from pidlab.identify.reduction.lags import poles_as_lags
from pidlab.kit import Chart, Choice, Control, Panel, Result, Slider, Style, styles
from pidlab.lessons.l03_settings import guides

_PLANT, _LAG, _HALVED, _DELAY = "stays", "to the lag", "half to each", "to the dead time"
_HEIGHTS = {_PLANT: 3.0, _LAG: 2.0, _HALVED: 1.5, _DELAY: 1.0}
_BY_THE_RULE = (_LAG, _HALVED, _DELAY)
_LAG_BAR, _DELAY_BAR = Style("blue", width=1.5, fill=0.25), Style("grey", width=1.5, fill=0.25)


class _Bar(NamedTuple):
    length: float
    style: Style
    place: Choice


def _place_of(bar: str) -> Choice:
    words = {_PLANT: "unused", _LAG: "to τ", _HALVED: "split", _DELAY: "to θ"}
    labels = {place: f"{bar}: {where}" for place, where in words.items()}
    return Choice(f"where the {bar} of the bars goes", list(_HEIGHTS), labels=labels)


class HalfRule(Panel):
    """A plant's lags as bars, to drag into a model."""

    example = "exp(-s)/((8s+1)(4s+1)(2s+1)(s+1))"
    steps = guides.HALF_RULE
    extras = ("tools", "stage", "buttons")
    has_loop_charts = False
    stage = Slider("stage", "of the rule", 0, 3, 0, divisions=3)
    largest = _place_of("longest")
    second = _place_of("next")
    others = _place_of("rest")
    bars, step = Chart("Where the times go", "time", ""), Chart("Step test", "time t", "output y")
    columns = ([bars, step],)

    def prepare(self) -> None:
        plant = self.plant
        roots = plant.poles + plant.zeros
        if not plant.is_stable or not plant.poles or any(root.imag for root in roots):
            raise PidlabError("These bars are for a plant made of lags and a dead time.")
        if any(zero.real <= 0 for zero in plant.zeros):
            raise PidlabError("A lead has no bar. The panel further down reduces such a plant.")
        lags = poles_as_lags(plant).lags
        self._bars = [_Bar(lag, _LAG_BAR, self._places[min(i, 2)]) for i, lag in enumerate(lags)]
        waits = [plant.delay, *(1 / zero.real for zero in plant.zeros)]
        self._bars += [_Bar(wait, _DELAY_BAR, self.others) for wait in waits if wait]
        self._total = sum(bar.length for bar in self._bars)
        self._test = plant.step(np.linspace(0, round_up(2.5 * self._total), 200))

    @property
    def _places(self) -> tuple[Choice, Choice, Choice]:
        return self.largest, self.second, self.others

    def follow(self, moved: Set[str]) -> None:
        # A stage puts the bars where the rule would. An old link has only that.
        is_untouched = all(place.value == _PLANT for place in self._places)
        if "stage" in moved or (not moved and is_untouched):
            for index, (place, wanted) in enumerate(zip(self._places, _BY_THE_RULE, strict=True)):
                place.value = wanted if index < round(self.stage.value) else _PLANT

    def draw(self) -> Result:
        for place in self._places:  # for the keyboard; the dots do the same
            place.visible = self.shows("buttons")
        lag, delay = self._draw_bars()
        model = Plant([self.plant.gain], [lag, 1], delay)
        self.step.reference(self._test.t, self._test.y, styles.PLANT, "plant")
        if lag or delay:
            self.step.line(self._test.t, model.step(self._test.t).y, styles.MODEL, "model")
        others = " or an inverse response" if self.plant.zeros else ""
        return Result(
            Loop(self.plant, PID(0)),
            {"model's lag $τ$": lag, "model's dead time $θ$": delay},
            caption=f"A blue bar is a lag, and a grey one a dead time{others}.",
            warnings=(),
        )

    def _draw_bars(self) -> tuple[float, float]:
        """Return how much is in the lag's row, and in the dead time's."""
        chart, total = self.bars, self._total
        chart.frame((-0.22 * total, 1.02 * total), (0.45, 3.55))
        rows = {_PLANT: "the plant", _LAG: "model's lag τ", _DELAY: "its dead time θ"}
        chart.labels([-0.215 * total] * 3, [_HEIGHTS[row] for row in rows], list(rows.values()))
        filled, start = dict.fromkeys(rows, 0.0), 0.0
        dots: dict[Choice, float] = {}
        for bar in self._bars:
            into = [_LAG, _DELAY] if bar.place.value == _HALVED else [bar.place.value]
            for row in into:
                left, length = start if row == _PLANT else filled[row], bar.length / len(into)
                self._draw_bar(left, _HEIGHTS[row], length, bar.style)
                filled[row] += length
                dots.setdefault(bar.place, left + min(0.2 * length, 0.02 * total))
            start += bar.length
        for place, x in dots.items():
            chart.handle(x, _HEIGHTS[place.value], partial(_dropped, place), "")
        return filled[_LAG], filled[_DELAY]

    def _draw_bar(self, left: float, height: float, length: float, style: Style) -> None:
        across, up = np.array([[0, 1, 1, 0, 0], [-1, -1, 1, 1, -1]])
        self.bars.reference(left + length * across, height + 0.36 * up, style)
        if length > 0.012 * self._total * len(words := f"{length:.3g}"):
            self.bars.labels(left + length / 2, height, [words], centred=True)


def _dropped(place: Choice, _: float, height: float) -> dict[Control, str]:
    return {place: min(_HEIGHTS, key=lambda row: abs(_HEIGHTS[row] - height))}
