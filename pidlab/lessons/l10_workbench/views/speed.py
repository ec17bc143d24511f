"""Lesson 7's charts, one at a time, with a dot for every row."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from pidlab.helpers import BY_HAND
from pidlab.kit import Chart, Choice, Control, Group, Slider, SpeedChart, Trial, show_excess, styles
from pidlab.lessons.l10_workbench.bench import Bench, has_knob, marker_of, trial_at
from pidlab.lessons.l10_workbench.knobs import Tabs
from pidlab.lessons.l10_workbench.take_away import TakeAwayFields
from pidlab.methods.registry import all_methods

_PALE = 0.35


class SpeedViews(Group):
    def __init__(self, ms: Slider, fields: TakeAwayFields, tabs: Tabs) -> None:
        self.measure = Choice("the speed view's chart", ["effort", "wobbling"], refits=True)
        self.effort, self.wobbling = SpeedChart("effort"), SpeedChart("wobbling")
        self.u, self.y = Chart("", "time t", "u"), Chart("", "time t", "y")
        self.ms, self.fields, self.tabs = ms, fields, tabs

    @property
    def charts(self) -> Sequence[Chart]:
        return (self.effort, self.u) if self.measure.value == "effort" else (self.wobbling, self.y)

    def draw(self, bench: Bench) -> str:
        chart = self.effort if self.measure.value == "effort" else self.wobbling
        chosen, row = self.fields.chosen(bench)
        names = [x for x in bench.names if x != BY_HAND or x in (chosen, *bench.wanted)]
        tested = {name: trial for name in names if (trial := bench.trial(name))}
        dots = {name: trial for name, trial in tested.items() if trial.is_measured}
        family = self._family(bench, chosen)
        chart.frame_for([*dots.values(), *family])
        fair = [trial for name, trial in dots.items() if bench.keeps_the_rule(name)]
        front = [trial.family for trial in chart.front(fair)]
        chart.family(family, replace(styles.of_method(chosen), dash="solid", opacity=0.5))
        # Where there is no room for all the names, the first get it.
        for name in dict.fromkeys([chosen, *bench.drawn, *front, *dots]):
            if name in dots:
                _dot(chart, dots[name], is_fair=dots[name] in fair, is_chosen=name == chosen)
        allowed = [x for x in dots.values() if x.ms <= 1.005 * self.tabs.highest_ms.value]
        if self.tabs.tab.value == "speed" and allowed:
            chart.least_cost(allowed, self.tabs.k.value)
        chart.offer([*dots.values(), *family], self._choose)

        signal = self.charts[1]
        signal.title = f"${signal.y.label}$ of {chosen or 'the design that you click'}"
        if row.loop:
            show_excess(signal, bench.test.run(row.loop), "u" if signal is self.u else "y")
        words = ["Each dot is a method at the target Ms; click one for its other targets."]
        if len(fair) < len(dots):
            words.append("A pale dot breaks a limit, and is kept off the front.")
        if late := [name for name in tested if name not in dots]:
            words.append(f"Not drawn, for they do not settle in the test: {', '.join(late)}.")
        return " ".join(words)

    def _family(self, bench: Bench, name: str) -> list[Trial]:
        if name not in bench.names or not has_knob(name):
            return []
        if all_methods()[name].searches and self.fields.take.value != name:
            return []  # each of its dots is a search, so it waits for a click
        found = bench.sweep(name, bench.test, partial(trial_at, bench.test, name))
        return [trial for trial in found if trial.is_measured]

    def _choose(self, trial: Trial) -> dict[Control, float | str]:
        return {self.fields.take: trial.family, self.ms: trial.knob}


def _dot(chart: SpeedChart, trial: Trial, *, is_fair: bool, is_chosen: bool) -> None:
    name, place = trial.family, chart.places([trial])
    style = replace(styles.of_method(name), opacity=1 if is_fair else _PALE)
    marker, outline = marker_of(name), styles.STANDARD if is_chosen else None
    chart.points(
        *place, style, marker=marker, size=190 if is_chosen else 80, outline=outline, name=name
    )
    chart.labels(*place, [name], style, offset=(11, 0))
