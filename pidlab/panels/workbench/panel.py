"""The workbench itself: its knobs, its views, and its ways in and out."""

import math
from collections.abc import Callable, Mapping
from functools import cache, partial
from typing import ClassVar

from pidlab.core.errors import PidlabError
from pidlab.core.plant import Plant
from pidlab.identify.reading.source import MAX_BYTES
from pidlab.methods.fragility import FRAGILE_MS
from pidlab.panels.kit import markup
from pidlab.panels.kit.background import in_thread
from pidlab.panels.kit.controls import Choice
from pidlab.panels.kit.panel import Panel, Parts, Result
from pidlab.panels.kit.shell import chart_column
from pidlab.panels.kit.upload import Upload
from pidlab.panels.workbench import saved
from pidlab.panels.workbench.bench import BY_HAND, Bench
from pidlab.panels.workbench.gallery import GALLERY, units_of
from pidlab.panels.workbench.knobs import Knobs
from pidlab.panels.workbench.recorded import Fitted, fitted
from pidlab.panels.workbench.responses import FrequencyView, TimeView, View
from pidlab.panels.workbench.table import Order, Table, Ticks
from pidlab.panels.workbench.take_away import Snapshot, TakeAway
from pidlab.panels.workbench.tradeoffs import FrontView, SpeedView

_FIRST_TICKS = ", ".join(
    f"{name} {t}" for name in ("SIMC", "DS-d", "ART2", "best") for t in ("PI", "PID")
)
_REFRAMING = {"view", "terms", "ticked", "conditions"}
_RETUNING = {"ms", "gain_error", "lag_error", "delay_error"}  # these change every row


class Workbench(Panel):
    """Every method on one plant, at one Ms.

    Parameters
    ----------
    plant : Plant or str, optional
        Your own plant, such as that of a fitted step test.
    **knobs
        Values to open with, under the names that `knobs` lists.
    """

    _EXAMPLE = next(iter(GALLERY.values())).text
    _MORE_EXAMPLES: ClassVar = {name: entry.text for name, entry in GALLERY.items()}

    _origin: str  # where the plant came from, and why an upload was refused, as HTML
    _refusal: str

    def __init__(self, plant: Plant | str | None = None, **knobs: float | str) -> None:
        super().__init__(plant, **knobs)
        if plant is None and not knobs:
            self._guarded(self._follow_link, "The link was not opened; this is the usual example.")

    @property
    def state(self) -> str:
        """The plant and every knob, as JSON. Assign such a text to return to it."""
        return saved.dumps(saved.State(self._plant, self._text, self.knobs))

    @state.setter
    def state(self, source: str | bytes) -> None:
        with self._lock:
            before = saved.State(self._plant, self._text, self.knobs)
            wanted, origin = saved.loads(source), self._origin
            try:
                self._restore(wanted)
            except Exception:
                self._restore(before)
                self._origin = origin
                raise
            self._pin(False)
            self._redraw(reframe=True)

    def _restore(self, state: saved.State) -> None:
        self._plant = state.plant
        self._show({name: control.default for name, control in self._controls.items()})
        self._prepare()
        self._show_plant(state.text)
        for slider in self._knobs.elastic:
            if isinstance(value := state.knobs.get(slider.name), float):
                slider.admit(value)
        self._move(state.knobs)

    def _follow_link(self) -> None:
        if (source := saved.linked()) is not None:
            self.state = source

    def _build(self) -> Parts:
        self._knobs = Knobs()
        self._hurried = False
        self._upload: Callable[[], Fitted] | None = None
        self._makers: dict[str, Callable[[], View]] = {
            "time": cache(TimeView),
            "frequency": cache(FrequencyView),
            "front": cache(partial(FrontView, self._dragger(self._knobs.ms))),
            "speed": cache(partial(SpeedView, lambda _, ms: self._knobs.ms.request(ms))),
        }
        self._columns = cache(
            lambda name: [chart_column([chart]) for chart in self._makers[name]().charts]
        )
        self._view = Choice("view", list(self._makers))
        self._ticks, self._order = Ticks("ticked", _FIRST_TICKS), Order("sort")
        self._table = Table(self._ticks, self._order)
        self._take = TakeAway(partial(self._guarded, self._redraw), self._opened)
        return [*self._knobs.all, self._view, self._ticks, self._order, *self._take.controls], []

    def _arrange(self) -> None:
        shell = self._shell
        plant, examples, *rest = shell.head.children
        upload = Upload("Fit a step test", MAX_BYTES, self._recorded)
        shell.head.children = [plant, examples, upload, *rest]
        shell.side.children = self._knobs.widgets
        shell.main.children = [self._view.widget, shell.charts, shell.table]
        shell.widget.children += (self._table.widget, self._take.widget)
        shell.widget.add_class("pidlab-workbench")

    def _prepare(self) -> None:
        self._scenario = self._knobs.suit(self._plant)

    def _show_plant(self, text: str) -> None:
        super()._show_plant(text)
        self._text, self._origin, self._refusal = text, "", ""
        self._show(units_of(text))

    def _move(self, knobs: Mapping[str, object]) -> bool:
        before = self.knobs
        super()._move(knobs)
        changed = {name for name, value in self.knobs.items() if value != before[name]}
        if "ticked" not in knobs and changed & {"kc", "ti", "td"}:
            self._ticks.show(self._ticks.checked(f"{self._ticks.value},{BY_HAND}"))
        if "view" in changed:
            self._pin(False)
        self._background.hold_off()
        self._hurried = bool(changed) and changed <= _RETUNING
        return bool(changed & _REFRAMING)

    def _redraw(self, *, reframe: bool = False) -> None:
        with self._lock:
            self._take_up_fit()
            knobs, view = self._knobs, self._makers[self._view.value]()
            knobs.open_tab()
            self._charts = list(view.charts)
            self._bench = Bench(
                self._plant,
                knobs.actual(self._plant),
                knobs.ms.value,
                knobs.terms.value,
                knobs.hand.pid(),
                self._ticks.names,
                self._scenario,
                knobs.hardware,
                knobs.conditions.value == "ideal",
                self._pinned is not None,
                self._take.units,
                self._background,
            )
            # The curves follow a moving slider, and all below them catches up when it rests.
            self._hurried = self._hurried and self._background.redraw_later()
            mark = self.widget.add_class if self._hurried else self.widget.remove_class
            mark("pidlab-behind")
            try:
                super()._redraw(reframe=reframe)
                self._shell.charts.children = self._columns(self._view.value)
                if not self._result:
                    self._take.withdraw()
                elif not self._hurried:
                    self._take.show(Snapshot(self._bench, self._charts, self.state))
            finally:
                self._hurried = False

    def _frame(self) -> None:
        self._makers[self._view.value]().frame(self._bench)

    def _draw(self) -> Result:
        bench = self._bench
        if not self._hurried:
            self._table.show(bench)
        caption = self._makers[self._view.value]().draw(bench)
        if bench.actual != bench.plant:
            caption += " Tuned on the model; every figure is for the true plant."
        unstable = [name for name, loop in bench.ticked.items() if not loop.is_stable]
        warnings = [f"The loop is unstable with: {', '.join(unstable)}."] * bool(unstable)
        fragile = [name for name, loop in bench.ticked.items() if FRAGILE_MS < loop.ms < math.inf]
        if fragile:
            warnings.append(
                f"The loop is fragile, with Ms above {FRAGILE_MS}: {', '.join(fragile)}."
            )
        if not bench.ticked and not self._background.busy:
            warnings.append("Tick a row that has a design, to see its curves.")
        row = self._take.chosen(bench)[1]
        return Result(
            row.design, row.loop, caption, warnings=warnings, table=self._origin + self._refusal
        )

    def _opened(self, _: str, data: bytes) -> None:
        self._guarded(lambda: setattr(self, "state", data))

    def _recorded(self, name: str, data: bytes) -> None:
        self._upload, self._refusal = partial(fitted, name, data), ""
        self._guarded(self._redraw)

    def _take_up_fit(self) -> None:
        """Change to the uploaded test's plant, once it has been fitted."""
        upload = self._upload
        if upload and (found := self._background.result(upload, partial(in_thread, upload))):
            self._upload = None
            self._background.forget()  # or it would keep the whole file
            try:
                if isinstance(found, PidlabError):
                    raise found
                self.plant = found.plant
            except PidlabError as error:
                self._refusal = markup.remark(
                    f"{error} The old plant is still shown.", warning=True
                )
            else:
                self._origin = found.remarks
                self._show({"time_unit": "s"})
