"""Huba's speed–effort and speed–wobbling charts: IAE against excessive movement."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pidlab.core.notation.formatting import significant
from pidlab.kit import styles
from pidlab.kit.charts.chart import Chart
from pidlab.kit.charts.items import Wanted
from pidlab.kit.styles import Style
from pidlab.support.arrays import Floats

_WIDEST = 1e4
_BADGE = 560  # square pixels
_CIRCLE = np.exp(2j * np.pi * np.append(np.linspace(0, 1, 40), np.nan))


class Trial(NamedTuple):
    """One design of a family, and how it did."""

    knob: float
    iae: float
    effort: float
    wobbling: float
    ms: float
    marked: bool = True  # whether it gets a badge; the others only shape the curve


class SpeedChart(Chart):
    """One curve for each family, with badges that give Ms. `measure` is "effort" or "wobbling"."""

    def __init__(self, measure: str, *, height: int | None = None) -> None:
        x_label = f"{measure}: TV₁({'u' if measure == 'effort' else 'y'})"
        super().__init__(
            f"Speed–{measure}", x_label, "IAE (lower is faster)", log="xy", height=height
        )
        self._measure = measure

    def show(
        self,
        families: Mapping[str, tuple[Style, Sequence[Trial]]],
        present: Sequence[Trial],
        clicked: Callable[[str, float], Wanted],
    ) -> None:
        """Draw the `families` and the `present` designs. `clicked` gets a family and its knob."""
        everyone = [(name, trial) for name, (_, trials) in families.items() for trial in trials]
        self._frame_for([*present, *(trial for _, trial in everyone)] or [Trial(1, 1, 1, 1, 1)])
        for name, (style, trials) in families.items():
            self.reference(*self._places(trials), style, name)
        for style, trials in families.values():
            marked = [trial for trial in trials if trial.marked]
            self._badges(*self._places(marked), marked, styles.PAPER, style)
        self._show_present(present)
        # Badges come last, so that they lie over the other points and take the click.
        everyone.sort(key=lambda entry: entry[1].marked)
        places = self._places([trial for _, trial in everyone])
        self.targets(*places, lambda i: clicked(everyone[i][0], everyone[i][1].knob))

    def _frame_for(self, trials: Sequence[Trial]) -> None:
        stable = [trial for trial in trials if trial.marked and trial.ms < np.inf] or trials
        x = np.nan_to_num([getattr(trial, self._measure) for trial in stable], posinf=1)
        y = np.nan_to_num([trial.iae for trial in stable], posinf=1)
        high = x.max() or 1.0
        low = x[x > high / _WIDEST].min(initial=high)
        room = max(1.15, (y.max() / y.min()) ** 0.08)
        self.frame((low / 2.5, high * 2), (y.min() / room, y.max() * room))

    def _badges(
        self, x: Floats, y: Floats, trials: Sequence[Trial], inside: Style, outline: Style
    ) -> None:
        ink = styles.STANDARD if inside == styles.PAPER else styles.PAPER
        self.points(x, y, inside, size=_BADGE, outline=outline)
        self.labels(x, y, [significant(trial.ms, 2) for trial in trials], ink, centred=True)

    def _show_present(self, present: Sequence[Trial]) -> None:
        x, y = self._places(present)
        across, up = self.x.high / self.x.low, self.y.high / self.y.low
        x, y = np.minimum(x, self.x.high / across**0.045), y.clip(*self.y.ends)
        self._badges(x, y, present, styles.STANDARD, styles.STANDARD)
        # An unseen ring round each present design, for Pin to leave behind in grey.
        self.line(
            np.outer(x, across ** (0.05 * _CIRCLE.real)).ravel(),
            np.outer(y, up ** (0.043 * _CIRCLE.imag)).ravel(),
            replace(styles.PAPER, width=0),
        )

    def _places(self, trials: Sequence[Trial]) -> tuple[Floats, Floats]:
        # A logarithmic axis has no zero, so a design with next to no excess stands at its edge.
        edge = self.x.low * (self.x.high / self.x.low) ** 0.045
        x = [max(getattr(trial, self._measure), edge) for trial in trials]
        return np.array(x, dtype=float), np.array([trial.iae for trial in trials], dtype=float)
