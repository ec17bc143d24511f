"""Lesson 06: where load shaping beats Horn's design, for every plant with two lags."""

from functools import partial
from typing import Any

import numpy as np
from contourpy import contour_generator

from pidlab.core.arrays import Floats
from pidlab.core.errors import PidlabError
from pidlab.core.loop import Loop
from pidlab.core.plant import Plant, brief
from pidlab.identify.lags import LagModel, poles_as_lags
from pidlab.methods import horn, load_shaping
from pidlab.panels.kit import theme
from pidlab.panels.kit.background import each
from pidlab.panels.kit.chart import Chart
from pidlab.panels.kit.controls import Slider
from pidlab.panels.kit.panel import Panel, Parts, Result
from pidlab.panels.kit.scenario import LoadStep, effort_chart, load_chart
from pidlab.panels.load_shaping_base import CLASS_D

_AXIS = np.linspace(0.05, 1, 39)  # for ψ and for τQ/τ alike
_GRID, _CLICKS = (np.reshape(np.meshgrid(x, x), (2, -1)) for x in (_AXIS, _AXIS[::2]))
_BETTER, _WORSE = (1, 0.5, 0.25, 0.1), (1, 3)
_METHODS = {"load shaping": load_shaping, "Horn": horn}
_OMEGA = np.geomspace(1e-3, 1e4, 120)


def _loops(plant: Plant, tau_q: float) -> list[Loop]:
    return [Loop(plant, method.tune(plant, tau_q).controller) for method in _METHODS.values()]


def _ratio(point: Floats) -> float:
    """R_ISE by Parseval's theorem, which for so many points is quicker than simulating."""
    loops = _loops(LagModel(1, (1, point[0]), 0).to_plant(), point[1])
    ours, theirs = (np.sum(np.abs(loop.gang_of_four(_OMEGA).ps) ** 2 / _OMEGA) for loop in loops)
    return float(ours / theirs)


def _joined(lines: list[Floats]) -> Floats:
    return np.concatenate([np.empty((0, 2)), *(np.vstack([x, [np.nan] * 2]) for x in lines)]).T


class IseMap(Panel):
    """The paper's third test: the ratio of the two ISEs. Knobs: psi, tau_q."""

    _EXAMPLE = CLASS_D

    def _build(self) -> Parts:
        self._psi = Slider("psi", "$ψ$", "second lag ÷ first")
        self._tau_q = Slider("tau_q", "$τ_Q$", "÷ first lag")
        chart = self._map = Chart("$R_ISE$", "ψ", "τQ ÷ first lag", height=490)
        self._better = [chart.curve(theme.BETTER, "below 1" * (level == 1)) for level in _BETTER]
        self._worse = [chart.curve(theme.WORSE, "above 1" * (level == 1)) for level in _WORSE]
        self._unity = chart.curve(theme.STANDARD, "equal")
        self._names = chart.labels(theme.LIMIT, offset=(-8, 0))
        drag = self._dragger(self._psi, self._tau_q)
        self._targets = chart.targets(lambda i: drag(*_CLICKS[:, i]), size=560, marker="square")
        self._dot = chart.handle(drag, label="")
        self._output, self._effort = load_chart(), effort_chart()
        self._curves = [
            [
                c.curve(theme.METHODS[name], name * (c is self._output), pin=True)
                for c in (self._output, self._effort)
            ]
            for name in _METHODS
        ]
        self._shapes: list[Floats] = []
        return [self._psi, self._tau_q], [[chart], [self._output, self._effort]]

    def _prepare(self) -> None:
        plant = self.plant
        if plant.delay or load_shaping.plant_class(plant) != "D" or plant.poles[0].imag:
            raise PidlabError("This map is for plants with two lags and no dead time.")
        self._model = poles_as_lags(plant)
        self._psi.span(_AXIS[0], _AXIS[-1], self._model.lags[1] / self._model.lags[0])
        self._tau_q.span(_AXIS[0], _AXIS[-1], 0.1)

    def _present(self) -> tuple[Plant, float]:
        lag = self._model.lags[0]
        plant = LagModel(self._model.gain, (lag, self._psi.value * lag), 0).to_plant()
        return plant, self._tau_q.value * lag

    def _frame(self) -> None:
        self._map.frame((0.03, 1.02), (0.03, 1.02))
        self._step = self._unless_pinned(LoadStep.suiting(*_loops(*self._present())))
        self._output.frame(self._step.span)
        self._effort.frame(self._step.span)

    def _follow(self, changed: object) -> None:
        # From corner to corner the responses differ a thousandfold, so no one scale would serve.
        self._frame()

    def _draw_map(self, ratios: list[float]) -> None:
        if not self._shapes:
            contours: Any = contour_generator(
                _AXIS,
                _AXIS,
                np.log(ratios).reshape(len(_AXIS), -1) + 1e-6,
                fill_type="OuterOffset",
                line_type="Separate",
            )
            bands = [(-99, np.log(x)) for x in _BETTER] + [(np.log(x), 99) for x in _WORSE]
            self._shapes = [_joined(contours.filled(*band)[0]) for band in bands]
            self._shapes.append(_joined(contours.lines(0)))
            lines = [(x, contours.lines(np.log(x))) for x in (*_BETTER[1:], *_WORSE[1:])]
            longest = [
                (x, max(found, key=lambda line: line[:, 0].mean())) for x, found in lines if found
            ]
            self._tags = [(*line[len(line) // 2], f"{x:g}") for x, line in longest]
        for mark, shape in zip(
            [*self._better, *self._worse, self._unity], self._shapes, strict=True
        ):
            mark.show(*shape)
        x, y, texts = zip(*self._tags, strict=True)
        self._names.write(x, y, texts)

    def _draw(self) -> Result:
        if ratios := self._background.result("map", partial(each, _ratio, list(_GRID.T))):
            self._draw_map(ratios)
        self._targets.show(*_CLICKS)
        self._dot.show(self._psi.value, self._tau_q.value)
        plant, tau_q = self._present()
        loops = _loops(plant, tau_q)
        steps = [self._step.run(loop) for loop in loops]
        for (output, effort), step in zip(self._curves, steps, strict=True):
            output.show(step.t, step.y)
            effort.show(step.t, step.u)
        numbers: dict[str, list[float | str]] = {
            "ISE": [step.ise for step in steps],
            "$M_s$": [loop.ms for loop in loops],
            "$R_ISE$": [steps[0].ise / steps[1].ise, ""],
        }
        caption = f"{self._step.caption} With this ψ the plant is {brief(plant)}. The axes follow."
        design = load_shaping.tune(plant, tau_q)
        return Result(
            design,
            loops[0],
            caption,
            numbers,
            ("shaping", "Horn"),
            warnings=[note for note in design.notes if "standard" not in note],
        )
