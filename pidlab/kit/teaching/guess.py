"""A student's guess at one step: one of its answers, or a place on a chart."""

import math
from typing import Any

import numpy as np

from pidlab.kit.charts.chart import Chart
from pidlab.kit.teaching.step import MISSES, Numbers, Step, filled_in, quoted

_CLOSE = 0.08  # of the chart's width and height


class Guess:
    def __init__(self, step: Step) -> None:
        self._step = step
        self.choice = -1
        self.place: tuple[float, float] | None = None
        self.miss = ""  # once it is judged: the wrong answer, or where the click lay
        self.reply = ""

    @property
    def is_made(self) -> bool:
        return self.choice >= 0 or self.place is not None

    def judge(self, before: Numbers, after: Numbers, chart: Chart | None) -> None:
        step = self._step
        if self.place and chart:
            x, y = (float(quoted(step, after, name)) for name in step.truth)
            self.miss = _side_of(self.place, (x, y), chart)
        else:
            self.miss = "" if self.choice in (-1, step.right) else step.guesses[self.choice]
        self.reply = filled_in(step, step.replies.get(self.miss, ""), before, after)

    def draw(self, chart: Chart) -> None:
        """First of all the words, so that the others make room for it."""
        if self.place:
            others, chart.drawings = chart.drawings, []
            chart.labels(*self.place, ["✕"], centred=True)
            chart.labels(*self.place, ["your guess"], offset=(0, -20), centred=True)
            chart.drawings += others

    @property
    def stored(self) -> dict[str, Any]:
        return {"guess": self.choice, "place": self.place, "miss": self.miss, "reply": self.reply}

    def restore(self, stored: dict[Any, Any]) -> None:
        """It may come from a link, so nothing is assumed."""
        step = self._step
        self.choice = next((i for i in range(len(step.guesses)) if i == stored.get("guess")), -1)
        match stored.get("place"):
            case [float() | int() as x, float() | int() as y] if step.guess_on:
                self.place = (x, y) if math.isfinite(x + y) else None
        if self.place:
            self.miss = next((side for side in MISSES if side == stored.get("miss")), "")
        elif self.choice not in (-1, step.right):
            self.miss = step.guesses[self.choice]
        self.reply = str(stored.get("reply", ""))


def _side_of(place: tuple[float, float], truth: tuple[float, float], chart: Chart) -> str:
    across, up = (
        float(np.subtract(*axis.shares(np.array(pair))))
        for axis, pair in zip((chart.x, chart.y), zip(place, truth, strict=True), strict=True)
    )
    if math.hypot(across, up) < _CLOSE:
        return ""
    if abs(across) > abs(up):
        return "right" if across > 0 else "left"
    return "above" if up > 0 else "below"
