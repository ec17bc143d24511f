"""Lesson 04: the robustness that each τc buys, on the model and on the plant."""

import numpy as np

from pidlab.core.loop import Loop
from pidlab.panels.art2_example import Art2Panel, tau_c_slider
from pidlab.panels.kit import figures, theme
from pidlab.panels.kit.chart import Chart
from pidlab.panels.kit.panel import Parts, Result

_MS_AXIS = (1.0, 3.0)


class Art2Knob(Art2Panel):
    """ART2 by τc, with the Ms–τc chart. Knobs: terms, tau_c."""

    def _build(self) -> Parts:
        self._tau_c = tau_c_slider()
        chart = self._chart = Chart("Robustness", "τc (slower →)", "Ms", height=470)
        self._range = chart.curve(theme.ALLOWED, "paper's range")
        self._on_model = chart.curve(theme.MODEL, "model")
        self._on_plant = chart.curve(theme.PLANT, "plant", pin=True)
        self._dot = chart.handle(self._dragger(self._tau_c))
        self._build_time_charts()
        self._model_y = self._output.curve(theme.MODEL, "model")
        self._y = self._output.curve(theme.PLANT, "plant", pin=True)
        self._u = self._effort.curve(theme.EFFORT, "$u$", pin=True)
        return [self._build_terms(), self._tau_c], [
            [chart],
            [self._output, self._effort],
        ]

    def _prepare(self) -> None:
        super()._prepare()
        self._span_tau_c(self._tau_c)
        self._knobs = np.geomspace(self._tau_c.low, self._tau_c.high, 45)
        self._ms = [self._ms_curve(self._knobs, plant) for plant in (self.plant, self._model)]

    def _frame(self) -> None:
        self._chart.frame((0, self._tau_c.high), _MS_AXIS)
        self._frame_time_charts(self._tune(self._model, self._tau_c.value))

    def _draw(self) -> Result:
        design = self._tune(self._model, self._tau_c.value)
        loop, ideal = (Loop(plant, design.controller) for plant in (self.plant, self._model))
        run, expected = self._scenario.run(loop), self._scenario.run(ideal)
        self._range.show([self._low, self._low, self._high, self._high], [0, 9, 9, 0])
        self._on_plant.show(self._knobs, self._ms[0])
        self._on_model.show(self._knobs, self._ms[1])
        self._dot.show(self._tau_c.value, loop.ms)
        self._draw_guides()
        self._y.show(run.t, run.y)
        self._model_y.show(run.t, expected.y)
        self._u.show(run.t, run.u)
        numbers = figures.side_by_side(
            figures.settings(design.controller, beta=True)
            | figures.margins(loop)
            | figures.errors(run),
            figures.margins(ideal) | figures.errors(expected),
        )
        return Result(
            design, loop, self._scenario.caption, numbers, ("plant", "model"), model=self._model
        )
