"""What happens between a move and its curves. A `Panel` hands all of that to its engine."""

import math
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Any, NamedTuple

import numpy as np

from pidlab.core.plant import PlantLike, brief
from pidlab.kit import styles
from pidlab.kit.background import Background
from pidlab.kit.charts.chart import Chart
from pidlab.kit.charts.items import Handle, Wanted
from pidlab.kit.charts.loop_charts import OWN, VIEWS, LoopCharts
from pidlab.kit.controls import Slider
from pidlab.kit.guard import Guard
from pidlab.kit.parts import Button, parts_in
from pidlab.kit.picture.charts import picture
from pidlab.kit.result import Result, named_numbers, numbers_table, sentence
from pidlab.kit.running.rig import Rig
from pidlab.kit.running.view import RigView
from pidlab.kit.state import Snapshot, State
from pidlab.kit.teaching.arrivals import Arrivals
from pidlab.kit.views.layout import Layout, Requests
from pidlab.kit.views.parcel import Send, parcel
from pidlab.support.errors import PidlabError
from pidlab.support.page import current_page


class Subject(NamedTuple):
    """What the engine needs of a panel."""

    name: str
    draw: Callable[[], Result]
    columns: Callable[[], Sequence[object]]
    charts: Sequence[tuple[str, Chart]]  # with their names, on show or not
    has_loop_charts: bool
    change_plant: Callable[[str], None]
    reset: Callable[[], None]
    examples: Mapping[str, str]
    buttons: Sequence[Button]
    rig: Rig | None


class Engine:
    def __init__(self, subject: Subject, state: State) -> None:
        self._subject, self.state = subject, state
        self.result: Result | None = None
        self.columns: list[list[Chart]] = []
        self._shown_columns: list[list[Chart]] = []
        self._experiment = ""
        self.view, self._loop_charts = OWN, LoopCharts()
        self.listeners: list[Callable[[], None]] = []  # called after each redraw
        self.adjust_drag: Callable[[dict[str, Any]], dict[str, Any]] = dict
        self.marks: Callable[[], Mapping[str, Any]] = dict  # where a guide wants the knobs
        self.draw_guess: Callable[[], None] = lambda: None
        self.arrivals = Arrivals()
        self.pinned_knobs: dict[str, Any] | None = None
        self._pinned: Result | None = None
        self._owes_refit = False
        self.send_parcel: Send | None = None  # while a browser is there to unpack one
        self.guard = Guard(subject.name, self._refused, self._crashed)
        requests = Requests(
            guard=self.guard,
            move=self.move,
            drag=self._drag,
            type_plant=subject.change_plant,
            pin=lambda: self.pin(not self._pinned),
            fit=self.fit_axes,
            reset=subject.reset,
            picture=self.picture,
        )
        self.layout = Layout(state.controls, subject.examples, subject.buttons, requests)
        self.background = Background(
            self.guard, self.layout.status.progress, lambda: self.redraw(refit=self._owes_refit)
        )
        self.rig = subject.rig
        if self.rig:
            scene = RigView(self.rig, self.guard, self.redraw)
            self.layout.stage(scene.widget)
            self.listeners.append(scene.show)
        if current_page().is_served:  # while it loads its widgets, it loses what is sent to it
            self.background.pause(True)
            self.layout.when_shown(lambda: self.background.pause(False))

    @property
    def charts(self) -> list[Chart]:
        return [chart for column in self.columns for chart in column]

    @property
    def shown(self) -> list[Chart]:
        return [chart for column in self._shown_columns for chart in column]

    @property
    def named_charts(self) -> dict[str, Chart]:
        """Of two with one name, that which is on show."""
        return dict(sorted(self._subject.charts, key=lambda each: each[1] in self.charts))

    @property
    def views(self) -> Sequence[str]:
        return VIEWS if self._subject.has_loop_charts else VIEWS[:1]

    def switch(self, view: object) -> None:
        if view not in self.views:
            raise PidlabError(f"The charts are {' or '.join(self.views)}, not {view!r}.")
        self.view = str(view)
        self.redraw()

    def pin(self, pinned: bool) -> None:
        self._pin(self.result if pinned else None)
        self.redraw()

    def fit_axes(self) -> None:
        for chart in self._every_chart:
            chart.fit()
        self.redraw()

    def picture(self, kind: str) -> bytes:
        """It says what was simulated even where a warning has taken the caption's place."""
        result, said = self.result, self.layout.status.text
        plant = result.loop.plant if result and result.loop else self.state.plant
        captions = self._experiment, result.caption if result else ""
        words = [
            "" if self.rig else f"P(s) = {brief(plant)}.",
            *(x for x in captions if x not in said),
            said,
        ]
        return picture(self._shown_columns, kind, " ".join(words).strip())

    def move(self, knobs: Mapping[str, Any]) -> None:
        with self.guard.lock, parcel(self.send_parcel):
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
            if self.rig:
                self.rig.restart()
            self.view = OWN
            self._start_afresh()

    def restore_pinned(self, snapshot: Snapshot, pinned: Mapping[str, Any]) -> None:
        """Return to `snapshot`, with the design of the knobs `pinned` behind it in grey."""
        with suppress(PidlabError):
            self.restore(snapshot._replace(knobs=pinned))
            self._pin(self.result)
        self.state.restore(snapshot)
        self.redraw(refit=True)

    def redraw(self, *, refit: bool = False) -> None:
        self.arrivals.update()
        if (columns := self._wanted_columns()) != self.columns:
            self._pin(None)
            self.columns = columns
        self.result = None
        try:
            self._show(self._drawn(refit=refit))
        except PidlabError as error:
            self.layout.fade(error)
            if self.rig:  # its orders are no longer those that the controls show
                self.rig.pause(error.reason)
        finally:
            self.layout.hide(self.arrivals.hidden)
            self.layout.show_controls()
            self.background.drop_unwanted()
        # Axes that were set without the slow results are set again when those arrive.
        self._owes_refit = (refit or self._owes_refit) and self.background.busy
        for listener in self.listeners:
            listener()
        self.show_arrivals()

    def show_arrivals(self) -> None:
        if self.arrivals.is_outdated:
            self.redraw()

    @property
    def _every_chart(self) -> set[Chart]:
        return {*self.charts, *(x for _, x in self._subject.charts), *self._loop_charts.charts}

    def _wanted_columns(self) -> list[list[Chart]]:
        hidden = {chart for name, chart in self._subject.charts if not self.arrivals.shows(name)}
        found = [
            [chart for _, chart in parts_in({"": each}, Chart) if chart not in hidden]
            for each in self._subject.columns()
        ]
        return [column for column in found if column]

    def _drawn(self, *, refit: bool) -> Result:
        for chart in self._every_chart:
            chart.begin(refit=refit)
        with np.errstate(all="ignore"):  # an unstable loop may overflow; the charts clip it
            result = self._subject.draw()
            if not isinstance(result, Result):
                raise PidlabError(f"draw must return a Result, not {type(result).__name__}.")
            known = {name for name, x in named_numbers(result).items() if _is_known(x)}
            for chart in self.charts:
                chart.finish()
                chart.show_numbers(known)
                self.arrivals.thin_out(chart)
                _mark_the_dots_target(chart, self.marks())
            self.draw_guess()
        return result

    def _show(self, result: Result) -> None:
        self.result = result
        experiment = next((chart.caption for chart in self.charts if chart.caption), "")
        columns, plant = self.columns, result.loop.plant if result.loop else self.state.plant
        if self.view != OWN and result.loop:
            with np.errstate(all="ignore"):
                columns = self._loop_charts.draw(self.view, result, self._pinned)
            experiment = "The open loop L: controller and plant in a row."
        self._shown_columns, self._experiment = columns, experiment
        numbers = numbers_table(self.arrivals.numbers_of(result), self._pinned)
        self.layout.show(columns, numbers, result.below)
        self.layout.show_simulated(plant, is_typed=plant == self.state.plant)
        words = sentence(result, experiment, self.state.plant, pinned=bool(self._pinned))
        self.layout.status.say(*words)

    def _start_afresh(self) -> None:
        self._pin(None)
        self.layout.show_plant(self.state.text)
        self.layout.show_simulated(self.state.plant, is_typed=True)
        self.redraw(refit=True)

    def _pin(self, result: Result | None) -> None:
        self._pinned, self.pinned_knobs = result, self.state.knobs if result else None
        self.layout.show_pinned(bool(result))
        for chart in self.charts:
            chart.pin(bool(result))

    def _drag(self, wanted: Wanted) -> None:
        knobs = {
            control.name: control.clamped(value) if isinstance(control, Slider) else value
            for control, value in wanted.items()
        }
        if not knobs.items() <= self.state.knobs.items():
            knobs = self.adjust_drag(knobs)
        if knobs.items() <= self.state.knobs.items():
            self.layout.show_controls()  # the handle returns to where the knob has stayed
        else:
            self.move(knobs)

    def _refused(self, error: PidlabError, outcome: str) -> None:
        self.layout.show_controls()
        self.layout.status.refuse(error, outcome)

    def _crashed(self, report: str) -> None:
        self.result = None
        if self.rig:
            self.rig.pause("An error stopped the run.")
        self.layout.fade(PidlabError(f"{report} Try Reset."))


def _is_known(number: float | str) -> bool:
    """A chart must not mark a number that the table leaves blank."""
    return number != "–" if isinstance(number, str) else not math.isnan(number)


def _mark_the_dots_target(chart: Chart, marks: Mapping[str, Any]) -> None:
    for dot in [item for item in chart.items if isinstance(item, Handle)]:
        if marks.keys() & dot.axes:
            x, y = marks.get(dot.axes[0], dot.x), marks.get(dot.axes[1], dot.y)
            chart.points(x, y, styles.PAPER, size=330, outline=styles.EFFORT)
