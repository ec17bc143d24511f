"""One of Huba's charts: the load IAE against the effort, or against the wobbling."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Literal

import numpy as np

from pidlab.kit import styles
from pidlab.kit.charts.chart import Chart
from pidlab.kit.charts.items import Wanted
from pidlab.kit.experiments.trial import Trial
from pidlab.kit.styles import Style
from pidlab.support.arrays import Floats
from pidlab.support.errors import PidlabError

_WIDEST = 1e5  # the ratio of excesses that an axis covers
_STRIP = 0.09  # of the axis, for the designs with no excess at all
_LEAST_J = Style("ink", "dotted", 1.5)
_MOVERS = {"effort": "u", "wobbling": "y"}
_GAP = "\N{EM SPACE}" * 2


class SpeedChart(Chart):
    """Each `Trial` is a dot, and the good ones are at the bottom left. Call `frame_for` first.

    Parameters
    ----------
    measure : {"effort", "wobbling"}
    """

    is_crowded = True

    def __init__(self, measure: Literal["effort", "wobbling"]) -> None:
        if measure not in _MOVERS:
            raise PidlabError(f"A speed chart shows 'effort' or 'wobbling', not {measure!r}.")
        super().__init__(f"Speed–{measure}", "", "", log="xy")
        self.measure = measure
        self._trials: Sequence[Trial] = ()
        self.name_axes(_MOVERS[measure])

    def name_axes(self, mover: str, iae_unit: str = "") -> None:
        """Say what moves needlessly, the `mover`, and give the `iae_unit`."""
        self.x.label = f"← calmer{_GAP}{self.measure}: needless travel of {mover}"
        self.y.label = f"← faster{_GAP}load IAE" + (f" ({iae_unit})" if iae_unit else "")

    @property
    def overflows(self) -> bool:
        x, y = self.places(self._trials)
        excess = np.array([self.excess(trial) for trial in self._trials])
        # Those below the scale are drawn at its edge. A fit leaves only the negligible there.
        squashed = (excess < self.x.scale_from) & (excess > 2 * excess.max(initial=0) / _WIDEST)
        return bool((squashed | (x > self.x.high) | (y > self.y.high) | (y < self.y.low)).any())

    def excess(self, trial: Trial) -> float:
        """The effort or the wobbling of `trial`, whichever this chart shows."""
        return float(getattr(trial, self.measure))

    def places(self, trials: Sequence[Trial]) -> tuple[Floats, Floats]:
        """The x and y at which `trials` are drawn."""
        x = np.array([self.excess(trial) for trial in trials], float)
        x = np.where(x > 0, np.maximum(x, self.x.scale_from), self.x.at_share(_STRIP / 2))
        return x, np.array([trial.iae for trial in trials], float)

    def frame_for(self, trials: Sequence[Trial]) -> None:
        """Make room for `trials` and their names, when the axes are next set."""
        self._trials = trials
        if not trials:
            return
        x, y = np.array([[self.excess(trial), trial.iae] for trial in trials]).T
        if self._refitting:
            high = 2 * x.max() or 1.0
            low = x[x > high / _WIDEST].min(initial=high / 4) / 2
            strip = (high / low) ** (_STRIP / (1 - _STRIP)) if (x < low).any() else 1
            room = max(1.15, (y.max() / y.min()) ** 0.1)
            for_names = (high / low) ** 0.13
            self.frame((low / strip, high * for_names), (y.min() / room**1.3, y.max() * room))
            self.x.scale_from = low
        if (x == 0).any():
            self.event(max(self.x.scale_from, self.x.at_share(_STRIP)), "◂ none at all")

    def family(self, trials: Sequence[Trial], style: Style, marker: str = "circle") -> None:
        """Join `trials` by a line of this `style`, with a `marker` on each."""
        name = trials[0].family if trials else ""
        self.reference(*self.places(trials), replace(style, width=1.75))
        self.points(*self.places(trials), style, marker=marker, size=62, name=name)

    def front(self, trials: Sequence[Trial]) -> list[Trial]:
        """Draw a band through those `trials` that no other beats on both counts; return them."""
        unbeaten: list[Trial] = []
        for trial in sorted(trials, key=lambda each: (self.excess(each), each.iae)):
            if not unbeaten or trial.iae <= unbeaten[-1].iae:
                unbeaten.append(trial)
        self.reference(*self.places(unbeaten), styles.FRONT, "front")
        return unbeaten

    def ring(self, trial: Trial, text: str) -> None:
        """Point out `trial` as a winner, with a `text`."""
        x, y = self.places([trial])
        self.points(x, y, styles.CLEAR, size=520, outline=styles.STANDARD)
        self.labels(x, y, [text], offset=(-round(3.4 * len(text)), 24))

    def least_cost(self, trials: Sequence[Trial], weight: float) -> Trial:
        """Ring and return that of `trials` whose J = IAE^`weight`·TV₁ is least.

        On these axes, the designs with the same J lie on a straight line, which is drawn too.
        """

        def cost(trial: Trial) -> tuple[float, float]:
            excess = self.excess(trial)
            return weight * math.log(trial.iae) + math.log(
                excess
            ) if excess else -math.inf, trial.iae

        winner = min(trials, key=cost)
        (x, y), iae = self.places([winner]), np.geomspace(*self.y.ends, 60)
        self.reference(x * (y / iae) ** weight, iae, _LEAST_J, "as good as the winner")
        self.ring(winner, "least J")
        return winner

    def offer(self, trials: Sequence[Trial], choose: Callable[[Trial], Wanted]) -> None:
        """Let the reader point at `trials`. `choose` takes the clicked one, and returns knobs."""
        notes = [trial.note for trial in trials]
        self.targets(*self.places(trials), notes, lambda index: choose(trials[index]))
