"""The methods as curves, traced by sweeping the target Ms. Each `draw` returns its caption."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from pidlab import Loop, PidlabError
from pidlab.kit import Chart, Group, SampledTest, Slider, SpeedChart, Trial, styles
from pidlab.lessons.l10_workbench.bench import TARGETS, Bench, has_knob
from pidlab.lessons.l10_workbench.responses import HEIGHT, checked_sample_time
from pidlab.methods import optimal
from pidlab.support.arrays import Floats

_BADGES = (TARGETS[0], TARGETS[-1])


class FrontView(Group):
    """The least IAE against Ms with each method over it; and servo against regulation."""

    def __init__(self, target: Slider) -> None:
        self.front = Chart("The front", "Ms", "load IAE", log="y", height=HEIGHT)
        self.both = Chart("Servo–regulation", "load IAE", "set-point IAE", height=HEIGHT)
        self.charts: Sequence[Chart] = self.front, self.both
        self.ms = target

    def draw(self, bench: Bench) -> str:
        for name in dict.fromkeys([*bench.swept, *bench.yardsticks]):
            if points := bench.sweep(name, "front", lambda _, loop: (loop.ms, _iaes(loop)[0])):
                ms, iae = np.transpose(points)
                self.front.line(ms, iae, styles.of_method(name), name)
        for name in bench.yardsticks:
            key, work = (
                (name, bench.plant, bench.ms, bench.actual),
                partial(_compromises, bench, name),
            )
            if pairs := bench.background.result(key, work):
                load, setpoint = np.transpose(pairs)
                self.both.line(load, setpoint, styles.of_method(name), name=name)
        for name, loop in bench.ticked.items():
            if loop.is_stable:
                _dot(self.front, loop.ms, _iaes(loop)[0], name, labelled=not has_knob(name))
                _dot(self.both, *_iaes(loop), name, labelled=True)
        self._frame(bench)
        self.front.reference([bench.ms, bench.ms], self.front.y.ends)
        self.front.handle(bench.ms, self.front.y.low, self.ms, "")
        return (
            "Lower is better. On the right, the dashed line joins the best designs at the target "
            "Ms for loads, for both, and for set points, with β = 1."
        )

    def _frame(self, bench: Bench) -> None:
        low, high = _extent([item.y for item in self.front.items])
        rules = [loop.ms + 0.1 for loop in bench.ticked.values() if loop.ms < 5]
        self.front.frame((1.1, max([2.6, *rules])), (low / 1.5, min(high * 1.1, 25 * low)))
        left, right = _extent([item.x for item in self.both.items])
        low, high = _extent([item.y for item in self.both.items])
        self.both.frame((left / 1.3, right * 1.3), (low / 1.3, high * 1.3))


class SpeedView(Group):
    def __init__(self, target: Slider) -> None:
        self.charts = SpeedChart("effort", height=HEIGHT), SpeedChart("wobbling", height=HEIGHT)
        self.ms = target

    def draw(self, bench: Bench) -> str:
        scenario, dt = bench.scenario, checked_sample_time(bench)
        test = SampledTest(dt, scenario.load_time, bench.hardware.noise, scenario.load or 1.0)

        def trial(ms: float, loop: Loop) -> Trial:
            run = test.run(loop, remember=False)
            return Trial(ms, run.response.iae, run.effort, run.wobbling, loop.ms, ms in _BADGES)

        stable = {name: loop for name, loop in bench.ticked.items() if loop.is_stable}
        present = {n: trial(bench.ms, loop)._replace(marked=True) for n, loop in stable.items()}
        # A row without a knob is a family of one, in its own colour.
        trials = {name: [found] for name, found in present.items()}
        trials |= {name: bench.sweep(name, test, trial) for name in bench.swept}
        families = {name: (styles.of_method(name), found) for name, found in trials.items()}
        tuned = [present[name] for name in bench.swept if name in present]
        for chart in self.charts:
            chart.show(families, tuned, lambda _, ms: {self.ms: ms})
        return f"{test.caption} The discs give Ms; click one."


def _dot(chart: Chart, x: float, y: float, name: str, *, labelled: bool) -> None:
    style, marker = styles.of_method(name), "diamond" if name.endswith("PI") else "circle"
    inside = style if style.dash == "solid" else styles.PAPER
    label = name if labelled else ""
    chart.points(x, y, inside, label, marker=marker, size=110, outline=style, name=name)


def _compromises(bench: Bench, name: str) -> list[tuple[float, float]]:
    tune = optimal.pi if name.endswith("PI") else optimal.pid
    try:
        designs = [tune(bench.plant, bench.ms, aim) for aim in ("load", "both", "setpoint")]
    except PidlabError:  # its row says why
        return []
    return [_iaes(Loop(bench.actual, design.controller)) for design in designs]


def _iaes(loop: Loop) -> tuple[float, float]:
    try:
        return loop.load_step().iae, loop.setpoint_step().iae
    except PidlabError:  # it swings too often to follow
        return np.nan, np.nan


def _extent(arrays: Sequence[Floats]) -> tuple[float, float]:
    values = np.concatenate([[], *arrays])
    values = values[np.isfinite(values) & (values > 0)]
    return (values.min(), values.max()) if values.size else (1.0, 1.0)
