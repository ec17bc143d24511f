"""The frequency charts that any panel can switch to, for the loop that it has closed."""

from pidlab.core.loop import Loop
from pidlab.kit import styles
from pidlab.kit.charts.chart import Chart
from pidlab.kit.charts.frequency import MARGINS, Bode, SensitivityChart
from pidlab.kit.charts.nyquist import NyquistChart
from pidlab.kit.result import Result
from pidlab.kit.styles import Style

OWN, BODE, SENSITIVITY = "Main", "Bode and Nyquist", "Sensitivity"
VIEWS = (OWN, BODE, SENSITIVITY)


class LoopCharts:
    def __init__(self) -> None:
        self._bode, self._nyquist, self._sensitivity = Bode(), NyquistChart(), SensitivityChart()
        self._columns: dict[str, list[list[Chart]]] = {
            BODE: [[self._bode.gain, self._bode.phase], [self._nyquist]],
            SENSITIVITY: [[self._sensitivity], [self._nyquist]],
        }
        self.charts = self._bode.gain, self._bode.phase, self._nyquist, self._sensitivity

    def draw(self, view: str, result: Result, pinned: Result | None) -> list[list[Chart]]:
        """Return the columns of `view`. The result's own loop comes last, with its margins."""
        assert result.loop
        others = [(name, *rival) for name, rival in result.rivals.items()]
        own = next((each for each in others if each[2] is result.loop), None)
        loops: list[tuple[str, Style | None, Loop]] = [x for x in others if x is not own]
        if pinned and pinned.loop:
            loops.insert(0, ("pinned", styles.PINNED, pinned.loop))
        first = self._bode if view == BODE else self._sensitivity
        marks = ("gain", "phase") if view == BODE else MARGINS[2:]
        for name, style, loop in (*loops, own or ("", None, result.loop)):
            is_own = name == (own[0] if own else "")
            for chart in (first, self._nyquist):
                chart.show(loop, style, name, margins=marks if is_own else ())
        for column in self._columns[view]:
            for each in column:
                each.finish()
        return self._columns[view]
