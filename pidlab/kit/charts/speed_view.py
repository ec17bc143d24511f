"""Both speed charts at once, with whole families on each."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from pidlab.kit import styles
from pidlab.kit.charts.chart import MARKERS, Chart
from pidlab.kit.charts.excess import show_excess
from pidlab.kit.charts.items import Wanted
from pidlab.kit.charts.speed import SpeedChart
from pidlab.kit.experiments.sampled import SampledRun
from pidlab.kit.experiments.trial import Trial
from pidlab.kit.parts import Group
from pidlab.kit.styles import Style


@dataclass(frozen=True, kw_only=True)
class Sweep:
    """What the speed charts show.

    Parameters
    ----------
    families : mapping of str to pair of Style and sequence of Trial
        Each in the order of its knob.
    choose : callable
        Takes a Trial and a value for its knob, and returns new values, by control.
    present : Trial or None
        It can be dragged along its family.
    k : float
        The weight on speed in J = IAEᵏ·TV₁, which the pages call w.
    highest_ms : float
        Designs beyond it are faded, and cannot win.
    named : mapping of str to Trial
        Single designs to point out.
    """

    families: Mapping[str, tuple[Style, Sequence[Trial]]]
    choose: Callable[[Trial, float], Wanted]
    present: Trial | None
    k: float
    highest_ms: float
    named: Mapping[str, Trial] = field(default_factory=dict)

    def placed(self, family: str | None = None) -> list[Trial]:
        """Those of one `family`, or of all, that have a place on the charts."""
        lists = (trials for name, (_, trials) in self.families.items() if family in (name, None))
        return [trial for trials in lists for trial in trials if trial.is_measured]

    def allows(self, trial: Trial) -> bool:
        """Whether `trial` keeps the limit on Ms."""
        return trial.ms <= 1.005 * self.highest_ms


class SpeedView(Group):
    """The two charts, and the u and y of the present design.

    Attributes
    ----------
    effort, wobbling, u, y : Chart
    """

    def __init__(self) -> None:
        self.effort, self.wobbling = SpeedChart("effort"), SpeedChart("wobbling")
        self.u, self.y = Chart("Its $u$", "time t", "u"), Chart("Its $y$", "time t", "y")

    def show(self, sweep: Sweep, run: SampledRun | None) -> str:
        """Draw `sweep`, and the present design's `run`. Return a sentence on what is left out."""
        _show_sweep(self.effort, sweep)
        _show_sweep(self.wobbling, sweep)
        if run:
            show_excess(self.u, run, "u")
            show_excess(self.y, run, "y")
            self.y.frame(include=[1.5 * float(np.nan_to_num(max(run.y, key=abs)))])
        trials = [trial for _, trials in sweep.families.values() for trial in trials]
        if late := sum(trial.ms < math.inf and math.isnan(trial.effort) for trial in trials):
            return f"Not drawn, for they need a longer duration: {late}."
        return ""


def _show_sweep(chart: SpeedChart, sweep: Sweep) -> None:
    present = [sweep.present] if sweep.present and sweep.present.is_measured else []
    named = {name: trial for name, trial in sweep.named.items() if trial.is_measured}
    trials = [*sweep.placed(), *named.values(), *present]
    chart.frame_for(trials)
    if not trials:
        return
    if allowed := [trial for trial in trials if sweep.allows(trial)]:
        chart.front(allowed)
        chart.least_cost(allowed, sweep.k)
    _show_families(chart, sweep)
    for name, trial in named.items():
        x, y = chart.places([trial])
        chart.points(x, y, styles.PAPER, marker="diamond", size=130, outline=styles.STANDARD)
        chart.labels(x, y, [name], offset=(10, -10))
    chart.offer(trials, lambda trial: sweep.choose(trial, trial.knob))
    for trial in present:
        _show_present(chart, trial, sweep)


def _show_families(chart: SpeedChart, sweep: Sweep) -> None:
    """Later markers are smaller, so that two families with the same designs both show."""
    faded = [trial for trial in sweep.placed() if not sweep.allows(trial)]
    chart.points(*chart.places(faded), styles.PINNED, size=14)
    for index, (name, (style, _)) in enumerate(sweep.families.items()):
        trials = sweep.placed(name)
        x, y = chart.places(trials)
        kept = np.array([sweep.allows(trial) for trial in trials], bool)
        if not kept.all():
            chart.reference(x, y, replace(styles.PINNED, width=1))
        chart.line(x, np.where(kept, y, np.nan), replace(style, width=1.75), name=name)
        marker, size = MARKERS[index % len(MARKERS)], max(58 - 5 * index, 22)
        chart.points(x[kept], y[kept], style, name=name, marker=marker, size=size)
        if len(trials) == 1:
            chart.labels(x, y, [name], style, offset=(9, 0))


def _show_present(chart: SpeedChart, present: Trial, sweep: Sweep) -> None:
    curve = sweep.placed(present.family) or [present]
    knobs, (x, y) = np.array([trial.knob for trial in curve]), chart.places([present])

    def dragged(*to: float) -> Wanted:
        return sweep.choose(present, chart.nearest(knobs, *chart.places(curve), to=(to[0], to[1])))

    chart.handle(x[0], y[0], dragged, "")
