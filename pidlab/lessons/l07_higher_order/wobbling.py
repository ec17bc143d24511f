"""The same designs, judged by what the noise does to the level."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pidlab.kit import Choice, Result, SpeedChart, styles
from pidlab.lessons.l07_higher_order import designs, guides
from pidlab.lessons.l07_higher_order.design_chart import DesignChart
from pidlab.lessons.l07_higher_order.study import NAMES, family_choice

_THIN_LEVEL = replace(styles.PLANT, width=1.5)


class Wobbling(DesignChart):
    """The level under a magnifying glass, and the speed–wobbling chart."""

    steps = guides.WOBBLING
    extras = (*DesignChart.extras, "ms")
    family = family_choice("PDA")
    zoom = Choice(
        "how much the level is magnified",
        ["1", "10", "100"],
        refits=True,
        labels={"1": "level as it is", "10": "× 10", "100": "× 100"},
    )
    measure = Choice("the chart", ["effort", "wobbling"], refits=True)
    second_chart = SpeedChart("wobbling")

    @property
    def columns(self) -> Sequence[object]:  # type: ignore[override]
        return self._on_show, self.beside

    @property
    def _on_show(self) -> SpeedChart:
        return self.chart if self.measure.value == "effort" else self.second_chart

    def prepare(self) -> None:
        super().prepare()
        self.second_chart.name_axes(f"the level{self._unit('cm')}", "cm·s" * self._is_tank)
        self.beside.y.label = f"level above its mark{self._unit('cm')}"

    def draw(self) -> Result:
        chart, (present, remark) = self._on_show, self._present()
        families = {family: designs.placed(found) for family, found in self._families().items()}
        every = [trial for trials in families.values() for trial in trials]
        chart.frame_for(every)
        self._show_families(chart, families, bold=list(NAMES))
        self._show_bold(chart, present.trial)
        chart.offer(every, self._choose)

        (t, y), zoom = present.level, float(self.zoom.value)
        height = self._study.model.gain * self._study.theta * 3 / zoom
        ends = np.sort(height * np.array([-0.1 if zoom == 1 else -1, 1]))
        self.beside.title = f"Level of this {present.trial.family}"
        self.beside.frame(y=(ends[0], ends[1]))
        self.beside.line(t, y, _THIN_LEVEL, name="level")
        trial, result = present.trial, self._result(present, remark)
        figures = {"load IAE": trial.iae, "effort": trial.effort, "wobbling": trial.wobbling}
        first = {
            x[0].family: {"effort": x[0].effort, "wobbling": x[0].wobbling}
            for x in families.values()
            if x
        }
        return replace(result, numbers=figures, quotable=first)
