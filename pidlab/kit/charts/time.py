"""A signal against time."""

import math
from collections.abc import Collection
from typing import Literal

import numpy as np

from pidlab.core.loop import Loop
from pidlab.kit import styles
from pidlab.kit.charts import response_marks
from pidlab.kit.charts.chart import Chart
from pidlab.kit.experiments.scenario import Run, Scenario
from pidlab.kit.styles import Style
from pidlab.support.errors import PidlabError

_TITLES = {"y": "Output", "u": "Controller output"}
_HEADROOM = 1.45  # times the set point's step


class TimeChart(Chart):
    """The output y with its set point, or the controller's output u.

    Parameters
    ----------
    signal : {"y", "u"}
    title, unit : str, optional
    height : int, optional
    """

    def __init__(
        self,
        signal: Literal["y", "u"] = "y",
        title: str = "",
        *,
        unit: str = "",
        height: int | None = None,
    ) -> None:
        if signal not in _TITLES:
            raise PidlabError(f"A time chart shows 'y' or 'u', not {signal!r}.")
        y_label = f"{signal} ({unit})" if unit else signal
        super().__init__(title or _TITLES[signal], "time t", y_label, height=height)
        self.signal = signal
        self._shown: list[Run] = []

    def show(
        self, run: Run | Loop, style: Style | None = None, label: str = "", *, name: str = ""
    ) -> None:
        """Draw a response, which Pin leaves behind in grey.

        Parameters
        ----------
        run : Run or Loop
            A loop is given a set-point step and then a load step, of a length that suits it.
        style : Style, optional
        label, name : str
            As for `line`.
        """
        run = self._staged(run)
        if style is None:
            style = styles.PLANT if self.signal == "y" else styles.EFFORT
            label = label or f"${self.signal}$"
        self.line(run.t, getattr(run, self.signal), style, label, name=name)
        self._shown.append(run)
        drawn = np.flatnonzero(np.isfinite(run.y))
        if self.signal == "y" and len(self._shown) == 1 and 0 < len(drawn) < len(run.y):
            self.labels(run.t[drawn[-1]], run.y[drawn[-1]], ["and it keeps growing"], style)

    def show_numbers(self, names: Collection[str]) -> None:
        """Mark the offset, overshoot and so on among `names`, if there is one response."""
        if len(self._shown) == 1:
            mark = response_marks.mark_output if self.signal == "y" else response_marks.mark_effort
            mark(self, self._shown[0], names)
        self._shown = []

    def compare(self, run: Run | Loop, style: Style = styles.MODEL, label: str = "") -> None:
        """Draw a response to read the others against, which Pin leaves alone.

        Parameters
        ----------
        run : Run or Loop
        style : Style
        label : str
        """
        run = self._staged(run)
        self.reference(run.t, getattr(run, self.signal), style, label)

    def _staged(self, given: Run | Loop) -> Run:
        """The first run of a redraw brings the time axis, the caption and the set point."""
        run = (
            self.held(lambda: Scenario.suiting(given)).run(given)
            if isinstance(given, Loop)
            else given
        )
        if not self.caption:
            self.caption, self._shown = run.caption, []
            if 0 < run.load_time < math.inf:
                self.event(run.load_time, "a load arrives" if self.signal == "y" else "")
            self.frame(run.span)
            if self.signal == "y" and run.r is not None:
                self.reference(run.t, run.r, styles.SETPOINT, "set point")
                if self._room is None:
                    self.frame(include=[run.r[0] + _HEADROOM * (run.r[-1] - run.r[0])])
        return run
