"""The workbench itself: its knobs, its views, and its ways in and out."""

import math
from collections.abc import Sequence, Set
from dataclasses import replace
from functools import partial
from typing import ClassVar

import ipywidgets

from pidlab import PID, PidlabError
from pidlab.core.plant import PlantLike
from pidlab.helpers import BY_HAND
from pidlab.identify.reading.files.source import MAX_BYTES
from pidlab.kit import Choice, Control, Panel, Result, Slider, widgets
from pidlab.lessons.l10_workbench import by_hand, guides, saved
from pidlab.lessons.l10_workbench.bench import TERMS, Bench
from pidlab.lessons.l10_workbench.columns import figure
from pidlab.lessons.l10_workbench.gallery import GALLERY, gallery_entry, is_in_gallery
from pidlab.lessons.l10_workbench.headline import headline, recommended
from pidlab.lessons.l10_workbench.knobs import ANY_NOISE, LIMITED, NoiseLimit, Tabs
from pidlab.lessons.l10_workbench.recorded import Origin, RecordLoader
from pidlab.lessons.l10_workbench.sheet import ComparisonTable, TableKnobs
from pidlab.lessons.l10_workbench.take_away import TakeAway, TakeAwayFields, WorkbenchNow
from pidlab.lessons.l10_workbench.views.responses import FrequencyView, TimeView
from pidlab.lessons.l10_workbench.views.speed import SpeedViews
from pidlab.lessons.l10_workbench.views.tradeoffs import FrontView, NoiseView
from pidlab.methods import Recommendation
from pidlab.methods.parts.fragility import FRAGILE_MS

_RETUNING = {
    "ms",
    "gain_error",
    "lag_error",
    "delay_error",
    "noise_gain",
    "take",
    "noise",
    "sample_time",
    "duration",
    *by_hand.KNOBS,
}
_QUOTED = ("ms", "load_iae", "setpoint_iae", "loss", "noise_gain")
_COLUMNS_OF_VIEW = {"front": ["loss"], "noise": ["noise_gain"]}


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
    ms = Slider("$M_s$", "target", 1.2, 4, 1.6, log=True)
    terms = Choice("the rows that are shown", list(TERMS), "PID", refits=True)
    noise_limit, tabs = NoiseLimit(), Tabs()
    view = Choice("the charts", ["time", "frequency", "front", "noise", "speed"], refits=True)
    lower = Choice("what stands under the charts", ["table", "take away"])
    table, fields, origin = TableKnobs(), TakeAwayFields(), Origin()
    time, frequency, front = TimeView(), FrequencyView(), FrontView(ms)
    noise_front, speed = NoiseView(noise_limit), SpeedViews(ms, fields, tabs)

    def __init__(self, plant: "PlantLike | None" = None, **knobs: float | str) -> None:
        self._loader: RecordLoader | None = None
        self._retuned, self._advised = False, ""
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
    def columns(self) -> Sequence[object]:  # type: ignore[override]
        return self._view.charts

    @property
    def _view(self) -> TimeView | FrequencyView | FrontView | NoiseView | SpeedViews:
        views = self.time, self.frequency, self.front, self.noise_front, self.speed
        return views[self.view.options.index(self.view.value)]

    def arrange(self, layout: widgets.Layout) -> None:
        self._guarded, self._reveal = layout.guard, layout.reveal
        for control in vars(self.origin).values():
            layout.take(control)
        self._sheet = ComparisonTable(self.table, layout, self.shows)
        self._take = TakeAway(
            self.fields, layout, self.set, partial(setattr, self, "state"), self.download
        )
        self._headline = widgets.make(ipywidgets.HTML, "headline")
        self._lower = widgets.box("lower", vertical=True)
        plant, examples, *rest = layout.head.children
        upload = widgets.Upload("Fit a step test", MAX_BYTES, self._recorded)
        layout.head.children = [plant, examples, upload, *rest]
        bar = widgets.box(
            "bar", [*map(layout.take, (self.view, self.speed.measure)), layout.toolbar]
        )
        layout.main.children = [bar, *layout.main.children[1:]]
        *above, body, status = layout.widget.children
        answer = widgets.box("answer-row", [self._headline, layout.take(self.lower)])
        layout.widget.children = [*above, answer, body, self._lower, status]
        layout.widget.add_class("pidlab-workbench")

    def prepare(self) -> None:
        plant, shown = self.plant, gallery_entry(self.snapshot.text)
        self.origin.forget()
        sliders = *self.tabs.scaled_to_the_plant, self.noise_limit.noise_gain
        typed = {slider: slider.value for slider in sliders if slider.value != slider.default}
        self._scenario = self.tabs.suit(plant)
        self.noise_limit.suit(self.tabs.hand.value)
        for slider, value in typed.items():
            if not is_in_gallery(self.snapshot.text):  # whose scales are far apart
                slider.admit(value)
            slider.value = value if slider.low <= value <= slider.high else slider.value
        self.fields.suit(self.snapshot.text)
        # Without dead time and with so few lags, only noise limits the speed.
        is_unlimited = not plant.delay and len(plant.den) - len(plant.num) <= 2
        _suggest(self.noise_limit.noise_rule, LIMITED if is_unlimited else ANY_NOISE)
        _suggest(self.ms, shown.ms)
        _suggest(self.tabs.highest_ms, max(2, shown.ms))
        ticked = self.table.ticked
        _suggest(ticked, ticked.checked(shown.ticks) or ticked.usual)
        self.tabs.hand.follow(frozenset())
        self._advised = ""

    def follow(self, moved: Set[str]) -> None:
        self.tabs.follow(moved)
        if moved & by_hand.KNOBS and "ticked" not in moved:
            self.table.ticked.value = self.table.ticked.with_row(BY_HAND, ticked=True)
        if "noise_gain" in moved and "noise_rule" not in moved:
            self.noise_limit.noise_rule.value = LIMITED
        if "terms" in moved and "take" not in moved:
            self.fields.follow_terms(self.terms.value)
        if "preview" in moved:
            self._reveal("code")
        if "lower" in moved and self.lower.value == "take away":
            self._reveal("take")
        self._retuned = bool(moved) and moved <= _RETUNING

    def draw(self) -> Result:
        self.tabs.show_open_tab()
        self.speed.measure.visible = self._view is self.speed
        bench = self._bench()
        quotable: dict[str, dict[str, float | str]] = {}
        # The curves follow a moving slider, and all round them catches up when it rests.
        behind = self._retuned and not self.background.sliders_rest()
        widgets.set_class(self.widget, "behind", on=behind)
        self._lower.children = [
            self._sheet.widget if self.lower.value == "table" else self._take.widget
        ]
        try:
            if not behind and self.shows("advice"):
                advised = BY_HAND if self.origin.pi else recommended(bench)
                self._advised, bench = advised, replace(bench, advised=advised)
            caption = self._view.draw(bench)
            if not behind:
                self._show_words(bench)
                quotable = {x: {key: figure(bench, x, key) for key in _QUOTED} for x in bench.names}
        except PidlabError:
            self._take.withdraw()
            raise
        if not behind and self.lower.value == "take away":
            self._take.show(WorkbenchNow(bench, self.state))
        if bench.actual != bench.plant:
            caption += " Tuned on the model; every figure is for the true plant."
        _, row = self.fields.chosen(bench)
        is_safe = row.loop is not None and row.loop.ms < 1.41
        quotable["task"] = {"done": is_safe and self.lower.value == "take away" and not behind}
        return Result(
            row.loop,
            {},
            design=row.design,
            caption=caption.strip(),
            warnings=_warnings(bench),
            quotable=quotable,
        )

    def _show_words(self, bench: Bench) -> None:
        is_speed = self._view is self.speed
        also = [self.speed.measure.value] if is_speed else _COLUMNS_OF_VIEW.get(self.view.value, [])
        self._sheet.show(bench, also)
        widgets.set_class(self.widget, "without-advice", on=not self.shows("advice"))
        if fitted := self.origin.pi:
            self._headline.value = self.origin.advice(fitted, bench.hand).markup
        elif self.shows("advice"):
            self._headline.value = headline(bench, self.ms.high).markup

    def _bench(self) -> Bench:
        return Bench(
            plant=self.plant,
            actual=self.tabs.actual(self.plant),
            ms=self.ms.value,
            noise_limit=self.noise_limit.value,
            terms=self.terms.value,
            hand=self.tabs.hand.value,
            ticks=self.table.ticked.names,
            scenario=self._scenario,
            hardware=self.tabs.hardware,
            ideal=self.tabs.conditions.value == "ideal",
            units=self.fields.units,
            background=self.background,
            advised=self._advised if self.shows("advice") else "",
        )

    def _follow_link(self) -> None:
        if (source := saved.linked()) is not None:
            self.state = source

    def _recorded(self, name: str, data: bytes) -> None:
        if not self._loader:
            self._loader = RecordLoader(
                lambda *outcome: self._guarded(partial(self._take_up, *outcome))
            )
            self.widget.children = [*self.widget.children, self._loader.widget]
        widgets.set_class(self.widget, "fitting", on=True)
        self._loader.load(data, name)

    def _take_up(self, name: str, found: Recommendation | None) -> None:
        widgets.set_class(self.widget, "fitting", on=False)
        if not found or not found.design or not isinstance(pid := found.design.controller, PID):
            return
        if self.fields.units == gallery_entry(self.snapshot.text)[1:4]:  # the last example's
            self.set(input_unit="", output_unit="")
        self.plant = found.plants[0]
        hand = self.tabs.hand.standard
        for slider, value in ((hand.kc, pid.kc), (hand.ti, pid.ti), (hand.td, 0)):
            slider.admit(value)
        origin: dict[str, float | str] = {
            "fitted_to": name,
            "fitted_kc": pid.kc,
            "fitted_ti": pid.ti,
        }
        self.set(kc=pid.kc, ti=pid.ti, td=0, beta=1, time_unit="s", take=BY_HAND, **origin)


class GuidedWorkbench(Workbench):
    """The same, with the guide of its lesson."""

    steps = guides.WORKBENCH
    extras = (
        "tools",
        "tab",
        "gain_error",
        "lag_error",
        "figures",
        "frequency",
        "speed",
        "servo_regulation",
    )


def _suggest(control: Control, value: object) -> None:
    """A new plant moves a control only if the reader has left it where the last plant put it."""
    if control.value == control.default:
        control.value = value
    control.default = value


def _warnings(bench: Bench) -> list[str]:
    warnings = []
    if unstable := [name for name, loop in bench.drawn.items() if not loop.is_stable]:
        warnings.append(f"The loop is unstable with: {', '.join(unstable)}.")
    if fragile := [name for name, loop in bench.drawn.items() if FRAGILE_MS < loop.ms < math.inf]:
        warnings.append(f"The loop is fragile, with Ms above {FRAGILE_MS}: {', '.join(fragile)}.")
    if not bench.drawn and not bench.background.busy:
        has_any = any(bench.rows[name].design for name in bench.names if name != BY_HAND)
        warnings.append(
            "Choose “all methods”, and tick a row." if has_any else "No design keeps this target."
        )
    return warnings
