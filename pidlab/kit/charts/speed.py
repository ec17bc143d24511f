"""Huba's speed–effort and speed–wobbling charts: IAE against excessive movement."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from pidlab.kit import styles
from pidlab.kit.charts.chart import MARKERS, Chart, joined
from pidlab.kit.charts.excess import show_excess
from pidlab.kit.charts.items import Wanted
from pidlab.kit.experiments.sampled import SampledRun
from pidlab.kit.experiments.trial import Trial
from pidlab.kit.parts import Group
from pidlab.kit.styles import Style
from pidlab.support.arrays import Floats

_WIDEST = 1e5  # the ratio of excesses that an axis covers
_STRIP = 0.09  # of the axis, for the designs with no excess at all
_EQUAL_J = Style("ghost", "dotted", 1.5)
_LEAST_J = Style("ink", "dotted", 1.5)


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
        self.effort, self.wobbling = _SpeedChart("effort", "u"), _SpeedChart("wobbling", "y")
        self.u, self.y = Chart("Its $u$", "time t", "u"), Chart("Its $y$", "time t", "y")

    def show(self, sweep: Sweep, run: SampledRun | None) -> str:
        """Draw `sweep`, and the present design's `run`. Return a sentence on what is left out."""
        self.effort.show(sweep)
        self.wobbling.show(sweep)
        if run:
            show_excess(self.u, run, "u")
            show_excess(self.y, run, "y")
            self.y.frame(include=[1.5 * float(np.nan_to_num(max(run.y, key=abs)))])
        trials = [trial for _, trials in sweep.families.values() for trial in trials]
        if late := sum(trial.ms < math.inf and math.isnan(trial.effort) for trial in trials):
            return f"Not drawn, for they need a longer duration: {late}."
        return ""


class _SpeedChart(Chart):
    is_crowded = True

    def __init__(self, measure: str, signal: str) -> None:
        super().__init__(
            f"Speed–{measure}", f"{measure}, TV₁({signal})", "load IAE (lower is faster)", log="xy"
        )
        self._measure = measure
        self._trials: list[Trial] = []

    @property
    def overflows(self) -> bool:
        x, y = self._places(self._trials)
        excess = np.array([getattr(trial, self._measure) for trial in self._trials])
        # Those below the scale are drawn at its edge. A fit leaves only the negligible there.
        squashed = (excess < self.x.scale_from) & (excess > 2 * excess.max(initial=0) / _WIDEST)
        return bool((squashed | (x > self.x.high) | (y > self.y.high) | (y < self.y.low)).any())

    def show(self, sweep: Sweep) -> None:
        present = [sweep.present] if sweep.present and sweep.present.is_measured else []
        named = {name: trial for name, trial in sweep.named.items() if trial.is_measured}
        trials = self._trials = [*sweep.placed(), *named.values(), *present]
        if not trials:
            return
        self._frame_for(trials)
        if allowed := [trial for trial in trials if sweep.allows(trial)]:
            self._show_front(allowed)
            self._show_winner(allowed, sweep.k)
        self._show_families(sweep)
        for name, trial in named.items():
            x, y = self._places([trial])
            self.points(x, y, styles.PAPER, marker="diamond", size=130, outline=styles.STANDARD)
            self.labels(x, y, [name], offset=(10, -10))
        notes = [trial.note for trial in trials]
        self.targets(
            *self._places(trials), notes, lambda i: sweep.choose(trials[i], trials[i].knob)
        )
        for trial in present:
            self._show_present(trial, sweep)

    def _frame_for(self, trials: Sequence[Trial]) -> None:
        x, y = np.array([[getattr(trial, self._measure), trial.iae] for trial in trials]).T
        if self._refitting:
            high = 2 * x.max() or 1.0
            low = x[x > high / _WIDEST].min(initial=high / 4) / 2
            strip = (high / low) ** (_STRIP / (1 - _STRIP)) if (x < low).any() else 1
            room = max(1.15, (y.max() / y.min()) ** 0.08)
            self.frame((low / strip, high), (y.min() / room, y.max() * room))
            self.x.scale_from = low
        if (x == 0).any():
            self.event(max(self.x.scale_from, self.x.at_share(_STRIP)), "◂ none at all")

    def _show_families(self, sweep: Sweep) -> None:
        """Later markers are smaller, so that two families with the same designs both show."""
        faded = [trial for trial in sweep.placed() if not sweep.allows(trial)]
        self.points(*self._places(faded), styles.PINNED, size=14)
        for index, (name, (style, _)) in enumerate(sweep.families.items()):
            trials = sweep.placed(name)
            x, y = self._places(trials)
            kept = np.array([sweep.allows(trial) for trial in trials], bool)
            if not kept.all():
                self.reference(x, y, replace(styles.PINNED, width=1))
            self.line(x, np.where(kept, y, np.nan), replace(style, width=1.75), name=name)
            looks = {"marker": MARKERS[index % len(MARKERS)], "size": max(58 - 5 * index, 22)}
            inside = styles.PAPER if name.endswith("PI") else style
            self.points(x[kept], y[kept], inside, outline=style, name=name, **looks)  # type: ignore[arg-type]
            if len(trials) == 1:
                self.labels(x, y, [name], style, offset=(9, 0))

    def _show_front(self, trials: Sequence[Trial]) -> None:
        x, y = self._places(sorted(trials, key=lambda t: (getattr(t, self._measure), t.iae)))
        unbeaten = y <= np.minimum.accumulate(y)
        self.reference(x[unbeaten], y[unbeaten], styles.FRONT, "front")

    def _show_winner(self, trials: Sequence[Trial], k: float) -> None:
        """On these axes a line of equal J is straight. The winner's is the lowest."""

        def cost(trial: Trial) -> tuple[float, float]:
            excess = getattr(trial, self._measure)
            return k * math.log(trial.iae) + math.log(excess) if excess else -math.inf, trial.iae

        x, y = self._places([min(trials, key=cost)])
        iae = np.geomspace(*self.y.ends, 12)
        spacing = (self.x.high / self.x.low) ** 0.25 * (self.y.high / self.y.low) ** (k / 4)
        lines = [(x * spacing**i * (y / iae) ** k, iae) for i in range(4)]
        across, up = joined(lines[1:])
        self.reference(across, up, _EQUAL_J)
        self.reference(*lines[0], _LEAST_J, "equal $J$")
        self.points(x, y, styles.PAPER, size=330, outline=styles.WORST_CASE)
        self.labels(x, y, ["least J"], styles.WORST_CASE, offset=(-58, 12))

    def _show_present(self, present: Trial, sweep: Sweep) -> None:
        curve = sweep.placed(present.family) or [present]
        knobs, (x, y) = np.array([trial.knob for trial in curve]), self._places([present])

        def dragged(*to: float) -> Wanted:
            knob = self.nearest(knobs, *self._places(curve), to=(to[0], to[1]))
            return sweep.choose(present, knob)

        self.handle(x[0], y[0], dragged, "")

    def _places(self, trials: Sequence[Trial]) -> tuple[Floats, Floats]:
        x = np.array([getattr(trial, self._measure) for trial in trials], float)
        x = np.where(x > 0, np.maximum(x, self.x.scale_from), self.x.at_share(_STRIP / 2))
        return x, np.array([trial.iae for trial in trials], float)
