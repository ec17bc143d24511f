"""The workbench itself: its knobs, its views, and its ways in and out."""

import math
from collections.abc import Callable, Sequence, Set
from functools import partial
from typing import ClassVar

from pidlab import PidlabError
from pidlab.core.plant import PlantLike
from pidlab.identify.reading.source import MAX_BYTES
from pidlab.kit import Chart, Choice, Html, Panel, Result, Slider, markup, widgets
from pidlab.lessons.l10_workbench import saved
from pidlab.lessons.l10_workbench.bench import TARGETS, TERMS, Bench
from pidlab.lessons.l10_workbench.gallery import GALLERY
from pidlab.lessons.l10_workbench.knobs import Tabs
from pidlab.lessons.l10_workbench.recorded import Fitted, fitted
from pidlab.lessons.l10_workbench.responses import FrequencyView, TimeView
from pidlab.lessons.l10_workbench.sheet import Order, Sheet, Ticks
from pidlab.lessons.l10_workbench.take_away import Moment, TakeAway, TakeAwayFields
from pidlab.lessons.l10_workbench.tradeoffs import FrontView, SpeedView
from pidlab.methods.design import BY_HAND
from pidlab.methods.parts.fragility import FRAGILE_MS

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

    example = next(iter(GALLERY.values())).text
    examples: ClassVar = {name: entry.text for name, entry in GALLERY.items()}
    has_loop_charts = False
    ms = Slider("$M_s$", "target", TARGETS[0], TARGETS[-1], 1.6)
    terms = Choice("the rows that are shown", list(TERMS), "PID", refits=True)
    tabs = Tabs()
    view = Choice("the charts", ["time", "frequency", "front", "speed"], refits=True)
    ticked, sort, fields = Ticks(), Order(), TakeAwayFields()
    time, frequency, front, speed = TimeView(), FrequencyView(), FrontView(ms), SpeedView(ms)

    def __init__(self, plant: "PlantLike | None" = None, **knobs: float | str) -> None:
        self._fit: Fitted | None = None
        self._refusal, self._retuned = Html(), False
        super().__init__(plant, **knobs)
        if plant is None and not knobs:
            self._guarded(self._follow_link, "The link was not opened; this is the usual example.")

    @property
    def state(self) -> str:
        """The plant and every knob, as JSON. Assign such a text to return to it."""
        return saved.dumps(self.snapshot)

    @state.setter
    def state(self, source: str | bytes) -> None:
        self.snapshot = saved.loads(source)

    @property
    def columns(self) -> Sequence[Chart]:  # type: ignore[override]
        charts: Sequence[Chart] = getattr(self, self.view.value).charts
        return charts

    def arrange(self, layout: widgets.Layout) -> None:
        self._guarded = layout.guard
        self.ticked.start()
        self._sheet = Sheet(self.ticked, self.sort, layout.request)
        self._take = TakeAway(self.fields, layout, self.set, partial(setattr, self, "state"))
        plant, examples, *rest = layout.head.children
        upload = widgets.Upload("Fit a step test", MAX_BYTES, self._recorded)
        layout.head.children = [plant, examples, upload, *rest]
        layout.main.children = [layout.take(self.view), *layout.main.children]
        layout.widget.children += (self._sheet.widget, self._take.widget)
        layout.widget.add_class("pidlab-workbench")

    def prepare(self) -> None:
        self._scenario, self._refusal = self.tabs.suit(self.plant), Html()
        self.fields.suit(self.snapshot.text)

    def follow(self, moved: Set[str]) -> None:
        if moved & {"kc", "ti", "td"} and "ticked" not in moved:
            self.ticked.value = self.ticked.with_row(BY_HAND, ticked=True)
        self._retuned = bool(moved) and moved <= _RETUNING

    def draw(self) -> Result:
        self.tabs.show_open_tab()
        bench = self._bench()
        # The curves follow a moving slider, and all below them catches up when it rests.
        behind = self._retuned and not self.background.sliders_rest()
        widgets.set_class(self.widget, "behind", on=behind)
        if not behind:
            self._sheet.show(bench)
        try:
            caption = getattr(self, self.view.value).draw(bench)
        except PidlabError:
            self._take.withdraw()
            raise
        if not behind:
            self._take.show(Moment(bench, self.columns, self.state))
        if bench.actual != bench.plant:
            caption += " Tuned on the model; every figure is for the true plant."
        _, row = self.fields.chosen(bench)
        origin = self._fit.remarks if self._fit and self._fit.plant is self.plant else Html()
        return Result(
            row.loop,
            {},
            design=row.design,
            caption=caption.strip(),
            warnings=_warnings(bench),
            below=origin + self._refusal,
        )

    def _bench(self) -> Bench:
        return Bench(
            plant=self.plant,
            actual=self.tabs.actual(self.plant),
            ms=self.ms.value,
            terms=self.terms.value,
            hand=self.tabs.hand.value,
            ticks=self.ticked.names,
            scenario=self._scenario,
            hardware=self.tabs.hardware,
            ideal=self.tabs.conditions.value == "ideal",
            units=self.fields.units,
            background=self.background,
        )

    def _follow_link(self) -> None:
        if (source := saved.linked()) is not None:
            self.state = source

    def _recorded(self, name: str, data: bytes) -> None:
        self._guarded(lambda: self.background.start(partial(fitted, name, data), self._take_up))

    def _take_up(self, outcome: Callable[[], Fitted]) -> None:
        """Change to the uploaded test's plant, once it has been fitted."""
        try:
            found = outcome()
            self.plant = found.plant
        except PidlabError as error:
            self._refusal = markup.remark(f"{error} The old plant is still shown.", warning=True)
        else:
            self._fit, self.fields.time_unit.value = found, "s"


def _warnings(bench: Bench) -> list[str]:
    warnings = []
    if unstable := [name for name, loop in bench.ticked.items() if not loop.is_stable]:
        warnings.append(f"The loop is unstable with: {', '.join(unstable)}.")
    if fragile := [name for name, loop in bench.ticked.items() if FRAGILE_MS < loop.ms < math.inf]:
        warnings.append(f"The loop is fragile, with Ms above {FRAGILE_MS}: {', '.join(fragile)}.")
    if not bench.ticked and not bench.background.busy:
        warnings.append("Tick a row that has a design, to see its curves.")
    return warnings
