"""Where load shaping beats Horn's design, for every plant with two lags."""

import math
from functools import cache
from typing import Any

import numpy as np
from contourpy import contour_generator

from pidlab import Cause, Loop, PidlabError, Plant
from pidlab.helpers import Floats, brief, round_up
from pidlab.identify.reduction.lags import LagModel, poles_as_lags
from pidlab.kit import Chart, LoadStep, Panel, Result, Slider, Style, TimeChart, joined, styles
from pidlab.lessons.l06_load_shaping import guides
from pidlab.lessons.l06_load_shaping.study import CLASS_D, LOOKS
from pidlab.methods import horn, load_shaping

_AXIS = np.linspace(0.05, 1, 39)  # for ψ and for τQ/τ alike
_GRID = np.reshape(np.meshgrid(_AXIS, _AXIS), (2, -1))
_BETTER, _WORSE = (1, 0.5, 0.25, 0.1), (1, 3)
_OMEGA = np.geomspace(1e-3, 1e4, 120)


class IseMap(Panel):
    """The paper's third test: the ratio of the two ISEs."""

    example = CLASS_D
    steps = guides.ISE_MAP
    psi = Slider("$ψ$", "second lag ÷ first")
    tau_q = Slider("$τ_Q$", "÷ first lag", _AXIS[0], _AXIS[-1], 0.1)
    ratios = Chart("$R_ISE$", "ψ", "τQ ÷ first lag")
    output, effort = TimeChart(title="Load response"), TimeChart("u")
    columns = (ratios, [output, effort])

    def prepare(self) -> None:
        plant = self.plant
        if plant.delay or load_shaping.plant_class(plant) != "D" or plant.poles[0].imag:
            raise PidlabError("This map is for plants with two lags and no dead time.")
        self._lag, second = poles_as_lags(plant).lags
        self.psi.span(_AXIS[0], _AXIS[-1], second / self._lag)

    def draw(self) -> Result:
        self._draw_map()
        plant = LagModel(self.plant.gain, (self._lag, self.psi.value * self._lag), 0).to_plant()
        tau_q = self.tau_q.value * self._lag
        loops = _loops(plant, tau_q)
        # From corner to corner the responses differ a thousandfold, so no one scale would serve.
        self.output.refit()
        self.effort.refit()
        step = self.output.held(lambda: LoadStep.suiting(*loops))
        columns = []
        for (name, style), loop in zip(LOOKS.items(), loops, strict=True):
            run = step.run(loop)
            self.output.show(run, style, name)
            self.effort.show(run, style, name=name)
            columns.append({"ISE": run.load.ise, "$M_s$": loop.ms})
        for chart in (self.output, self.effort):  # in leaps, so that they mostly hold still
            values = np.concatenate([item.y for item in chart.items])
            high, low = (float(np.nanmax(sign * values)) for sign in (1, -1))
            reach = round_up(1.05 * max(high, low), (1, 2, 5, 10))
            ends = (reach * math.ceil(4 * max(x, 0) / reach + 0.1) / 4 for x in (low, high))
            chart.frame(y=(-next(ends), next(ends)))
        ours, theirs = columns
        design = load_shaping.tune(plant, tau_q)
        return Result(
            loops[0],
            {"shaping": ours | {"$R_ISE$": ours["ISE"] / theirs["ISE"]}, "Horn": theirs},
            design=design,
            caption=f"With this ψ the plant is {brief(plant)}. The axes follow.",
            warnings=[
                note
                for note in design.notes
                if getattr(note, "cause", None) is not Cause.NO_STANDARD_FORM
            ],
        )

    def _draw_map(self) -> None:
        chart = self.ratios
        chart.frame((0.03, 1.02), (0.03, 1.02))
        if found := self.background.each("map", _ratio, _GRID.T):
            shapes, tags = _contours(tuple(found))
            for (x, y), style, label in shapes:
                chart.reference(x, y, style, label)
            x, y = np.transpose(list(tags.values()))
            chart.labels(x, y, list(tags), offset=(-8, 0))
        chart.handle(self.psi.value, self.tau_q.value, (self.psi, self.tau_q), "", jumps=True)


def _loops(plant: Plant, tau_q: float) -> list[Loop]:
    return [Loop(plant, method.tune(plant, tau_q).controller) for method in (load_shaping, horn)]


def _ratio(point: Floats) -> float:
    """R_ISE by Parseval's theorem, which for so many points is quicker than simulating."""
    loops = _loops(LagModel(1, (1, point[0]), 0).to_plant(), point[1])
    ours, theirs = (np.sum(np.abs(loop.gang_of_four(_OMEGA).ps) ** 2 / _OMEGA) for loop in loops)
    return float(ours / theirs)


@cache
def _contours(
    ratios: tuple[float, ...],
) -> tuple[list[tuple[Floats, Style, str]], dict[str, Floats]]:
    """The shaded bands and the line of equality, and where to write each level."""
    heights = np.log(ratios).reshape(len(_AXIS), -1) + 1e-6
    contours: Any = contour_generator(
        _AXIS, _AXIS, heights, fill_type="OuterOffset", line_type="Separate"
    )
    shapes = [(contours.filled(-99, np.log(x))[0], styles.BETTER, "shaping wins") for x in _BETTER]
    shapes += [(contours.filled(np.log(x), 99)[0], styles.WORSE, "Horn wins") for x in _WORSE]
    shapes.append((contours.lines(0), styles.STANDARD, "equal"))
    tags = {}
    for level in (*_BETTER[1:], *_WORSE[1:]):
        if lines := contours.lines(np.log(level)):
            rightmost = max(lines, key=lambda line: line[:, 0].mean())
            tags[f"{level:g}"] = rightmost[len(rightmost) // 2]
    return [(joined([x.T for x in lines]), style, label) for lines, style, label in shapes], tags
