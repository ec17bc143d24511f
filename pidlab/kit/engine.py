"""What happens between a move and its curves. A `Panel` hands all of that to its engine."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

import numpy as np

from pidlab.core.plant import PlantLike
from pidlab.kit.background import Background
from pidlab.kit.charts.chart import Chart
from pidlab.kit.charts.items import Wanted
from pidlab.kit.controls import Slider
from pidlab.kit.guard import Guard
from pidlab.kit.parts import Button, parts_in
from pidlab.kit.result import Result, numbers_table, sentence
from pidlab.kit.state import Snapshot, State
from pidlab.kit.views.layout import Layout, Requests
from pidlab.support.errors import PidlabError
from pidlab.support.page import current_page


class Subject(NamedTuple):
    """What the engine needs of a panel."""

    name: str
    draw: Callable[[], Result]
    columns: Callable[[], Sequence[object]]
    change_plant: Callable[[str], None]
    reset: Callable[[], None]
    examples: Mapping[str, str]
    buttons: Sequence[Button]


class Engine:
    def __init__(self, subject: Subject, state: State) -> None:
        self._subject, self.state = subject, state
        self.result: Result | None = None
        self.columns: list[list[Chart]] = []
        self._pinned: Result | None = None
        self._owes_refit = False
        self.guard = Guard(subject.name, self._refused, self._crashed)
        requests = Requests(
            guard=self.guard,
            move=self.move,
            drag=self._drag,
            type_plant=subject.change_plant,
            pin=self._toggle_pin,
            fit=lambda: self.redraw(refit=True),
            reset=subject.reset,
        )
        self.layout = Layout(state.controls, subject.examples, subject.buttons, requests)
        self.background = Background(
            self.guard, self.layout.status.progress, lambda: self.redraw(refit=self._owes_refit)
        )
        if current_page().is_served:  # while it loads its widgets, it loses what is sent to it
            self.background.pause(True)
            self.layout.when_shown(lambda: self.background.pause(False))

    @property
    def charts(self) -> list[Chart]:
        return [chart for column in self.columns for chart in column]

    def move(self, knobs: Mapping[str, Any]) -> None:
        with self.guard.lock:
            refit = self.state.move(knobs)
            self.background.hold_off()
            self.redraw(refit=refit)

    def change_plant(self, plant: PlantLike) -> None:
        with self.guard.lock:
            self.state.change_plant(plant)
            self._start_afresh()

    def restore(self, snapshot: Snapshot, then: Mapping[str, Any] | None = None) -> None:
        with self.guard.lock:
            self.state.restore(snapshot)
            self.state.move(then or {})
            self._start_afresh()

    def redraw(self, *, refit: bool = False) -> None:
        if (columns := self._wanted_columns()) != self.columns:
            self._pin(None)
            self.columns = columns
        self.result = None
        try:
            self._show(self._drawn(refit=refit))
        except PidlabError as error:
            self.layout.fade(error)
        finally:
            self.layout.show_controls()
            self.background.drop_unwanted()
        # Axes that were set without the slow results are set again when those arrive.
        self._owes_refit = (refit or self._owes_refit) and self.background.busy

    def _wanted_columns(self) -> list[list[Chart]]:
        found = [[c for _, c in parts_in({"": each}, Chart)] for each in self._subject.columns()]
        return [column for column in found if column]

    def _drawn(self, *, refit: bool) -> Result:
        for chart in self.charts:
            chart.begin(refit=refit)
        with np.errstate(all="ignore"):  # an unstable loop may overflow; the charts clip it
            result = self._subject.draw()
            if not isinstance(result, Result):
                raise PidlabError(f"draw must return a Result, not {type(result).__name__}.")
            for chart in self.charts:
                chart.finish()
        return result

    def _show(self, result: Result) -> None:
        self.result = result
        experiment = next((chart.caption for chart in self.charts if chart.caption), "")
        self.layout.show(self.columns, numbers_table(result, self._pinned), result.below)
        words = sentence(result, experiment, self.state.plant, pinned=bool(self._pinned))
        self.layout.status.say(*words)

    def _start_afresh(self) -> None:
        self._pin(None)
        self.layout.show_plant(self.state.plant, self.state.text)
        self.redraw(refit=True)

    def _pin(self, result: Result | None) -> None:
        self._pinned = result
        self.layout.show_pinned(bool(result))
        for chart in self.charts:
            chart.pin(bool(result))

    def _toggle_pin(self) -> None:
        self._pin(None if self._pinned else self.result)
        self.redraw()

    def _drag(self, wanted: Wanted) -> None:
        knobs = {
            control.name: control.clamped(value) if isinstance(control, Slider) else value
            for control, value in wanted.items()
        }
        if not knobs.items() <= self.state.knobs.items():
            self.move(knobs)

    def _refused(self, error: PidlabError, outcome: str) -> None:
        self.layout.show_controls()
        self.layout.status.refuse(error, outcome)

    def _crashed(self, report: str) -> None:
        self.result = None
        self.layout.fade(PidlabError(f"{report} Try Reset."))
