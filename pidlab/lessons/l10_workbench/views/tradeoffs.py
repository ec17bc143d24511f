"""The methods as curves, traced by sweeping the target Ms. Each `draw` returns its caption."""

from collections.abc import Sequence
from functools import partial

import numpy as np

from pidlab import Loop, PidlabError
from pidlab.core.measures.noise_peak import noise_peak
from pidlab.helpers import Floats
from pidlab.kit import Chart, Group, Slider, styles
from pidlab.lessons.l10_workbench.bench import Bench, has_knob, marker_of
from pidlab.lessons.l10_workbench.knobs import LIMITED, NoiseLimit
from pidlab.methods.registry import all_methods
from pidlab.methods.search.comparison import tuned


class FrontView(Group):
    """The least IAE against Ms with each method over it; and servo against regulation."""

    def __init__(self, target: Slider) -> None:
        self.front = Chart("The front", "Ms", "load IAE", log="y")
        self.servo_regulation = Chart("Servo–regulation", "load IAE", "set-point IAE")
        self.charts: Sequence[Chart] = self.front, self.servo_regulation
        self.ms = target

    def draw(self, bench: Bench) -> str:
        for name in dict.fromkeys([*bench.swept, *bench.yardsticks]):
            if points := bench.sweep(name, "front", lambda _, __, loop: (loop.ms, _iaes(loop)[0])):
                ms, iae = np.transpose(points)
                self.front.line(ms, iae, bench.style_of(name), name)
        for name in bench.yardsticks:
            key, work = (
                (name, bench.plant, bench.ms, bench.noise_limit, bench.actual),
                partial(_compromises, bench, name),
            )
            if pairs := bench.background.result(key, work):
                load, setpoint = np.transpose(pairs)
                self.servo_regulation.line(
                    load,
                    setpoint,
                    styles.of_method(name),
                    f"{name}, for any mix of the two",
                    name=name,
                )
        for name, loop in bench.drawn.items():
            if loop.is_stable:
                _dot(self.front, loop.ms, _iaes(loop)[0], name, labelled=not has_knob(name))
                _dot(self.servo_regulation, *_iaes(loop), name, labelled=not has_knob(name))
        self._frame(bench)
        self.front.reference([bench.ms, bench.ms], self.front.y.ends)
        self.front.handle(bench.ms, self.front.y.low, self.ms, "")
        return "Lower is better. The best designs have β = 1."

    def _frame(self, bench: Bench) -> None:
        low, high = _extent([item.y for item in self.front.items])
        rules = [loop.ms + 0.1 for loop in bench.drawn.values() if loop.ms < 5]
        self.front.frame(
            (1.1, max([2.6, bench.ms + 0.1, *rules])), (low / 1.5, min(high * 1.1, 25 * low))
        )
        left, right = _extent([item.x for item in self.servo_regulation.items])
        low, high = _extent([item.y for item in self.servo_regulation.items])
        self.servo_regulation.frame((left / 1.3, right * 1.3), (low / 1.3, high * 1.3))


class NoiseView(Group):
    """The least IAE against the noise gain, at the target Ms."""

    def __init__(self, limit: NoiseLimit) -> None:
        self.front = Chart("The price of quiet", "noise gain", "load IAE", log="xy")
        self.charts: Sequence[Chart] = (self.front,)
        self._limit = {"rule": limit.noise_rule, "slider": limit.noise_gain}

    def draw(self, bench: Bench) -> str:
        rule, slider = self._limit.values()
        assert isinstance(slider, Slider)
        chart, best = self.front, all_methods()["best PID"]

        def at(limit: float) -> tuple[float, float]:
            design = tuned(best, bench.plant, bench.ms, limit).design
            return limit, _iaes(Loop(bench.actual, design.controller))[0] if design else np.nan

        limits = np.geomspace(slider.low, slider.high, 9).tolist()
        if front := bench.background.each(
            (bench.plant, bench.actual, bench.ms, "noise"), at, limits
        ):
            noise, iae = np.transpose(front)
            chart.line(noise, iae, styles.of_method("best PID"), "best PID, with any $N$")
        for name, loop in bench.drawn.items():
            if loop.is_stable:
                _dot(chart, min(noise_peak(loop), slider.high), _iaes(loop)[0], name, labelled=True)
        low, high = _extent([item.y for item in chart.items])
        chart.frame((slider.low / 1.3, slider.high * 1.3), (low / 1.3, min(1.3 * high, 30 * low)))
        if bench.noise_limit < np.inf:
            chart.event(slider.value, "the limit")
        chart.handle(
            slider.value, chart.y.low, lambda x, _: {rule: LIMITED, slider: x}, "drag to limit it"
        )
        return (
            "Lower and further left is better. Only a design with a higher Ms lies under the line."
        )


def _dot(chart: Chart, x: float, y: float, name: str, *, labelled: bool) -> None:
    style, marker = styles.of_method(name), marker_of(name)
    inside = style if style.dash == "solid" else styles.PAPER
    label = name if labelled else ""
    chart.points(x, y, inside, label, marker=marker, size=110, outline=style, name=name)


def _compromises(bench: Bench, name: str) -> list[tuple[float, float]]:
    tune = all_methods()[name].optimum
    assert tune
    try:
        limit = bench.noise_limit if bench.noise_limit < np.inf else None
        designs = [
            tune(bench.plant, bench.ms, aim, noise_gain=limit)
            for aim in ("load", "both", "setpoint")
        ]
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
