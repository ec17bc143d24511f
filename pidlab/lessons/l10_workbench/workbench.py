"""The workbench itself: its knobs, its views, and its ways in and out."""

import math
from collections.abc import Sequence, Set
from functools import partial
from typing import ClassVar

import ipywidgets

from pidlab import PID, PidlabError
from pidlab.core.plant import PlantLike
from pidlab.identify.reading.files.source import MAX_BYTES
from pidlab.kit import Choice, Control, Panel, Result, Slider, widgets
from pidlab.lessons.l10_workbench import guides, saved
from pidlab.lessons.l10_workbench.bench import TERMS, Bench
from pidlab.lessons.l10_workbench.gallery import GALLERY, exhibit, is_in_gallery
from pidlab.lessons.l10_workbench.headline import headline, recommended
from pidlab.lessons.l10_workbench.knobs import ANY_NOISE, LIMITED, NoiseLimit, Tabs
from pidlab.lessons.l10_workbench.recorded import Origin, RecordLoader
from pidlab.lessons.l10_workbench.responses import FrequencyView, TimeView
from pidlab.lessons.l10_workbench.sheet import Order, Sheet, Ticks, row_numbers
from pidlab.lessons.l10_workbench.take_away import Moment, TakeAway, TakeAwayFields
from pidlab.lessons.l10_workbench.tradeoffs import FrontView, NoiseView, SweepView
from pidlab.methods import Recommendation
from pidlab.methods.design import BY_HAND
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
}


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
    ticked, sort, fields, origin = Ticks(), Order(), TakeAwayFields(), Origin()
    time, frequency, front = TimeView(), FrequencyView(), FrontView(ms)
    noise_front, speed = NoiseView(noise_limit), SweepView(ms, fields.take, tabs)

    def __init__(self, plant: "PlantLike | None" = None, **knobs: float | str) -> None:
        self._loader: RecordLoader | None = None
        self._retuned = False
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
    def _view(self) -> TimeView | FrequencyView | FrontView | NoiseView | SweepView:
        views = self.time, self.frequency, self.front, self.noise_front, self.speed
        return views[self.view.options.index(self.view.value)]

    def arrange(self, layout: widgets.Layout) -> None:
        self._guarded, self._reveal = layout.guard, layout.reveal
        for control in vars(self.origin).values():
            layout.take(control)
        self._sheet = Sheet(self.ticked, self.sort, layout.request)
        self._take = TakeAway(
            self.fields, layout, self.set, partial(setattr, self, "state"), self.download
        )
        self._headline = widgets.make(ipywidgets.HTML, "headline")
        self._lower = widgets.box("lower", vertical=True)
        plant, examples, *rest = layout.head.children
        upload = widgets.Upload("Fit a step test", MAX_BYTES, self._recorded)
        layout.head.children = [plant, examples, upload, *rest]
        bar = widgets.box("bar", [layout.take(self.view), layout.toolbar])
        layout.main.children = [bar, *layout.main.children[1:]]
        *above, body, status = layout.widget.children
        answer = widgets.box("answer-row", [self._headline, layout.take(self.lower)])
        layout.widget.children = [*above, answer, body, self._lower, status]
        layout.widget.add_class("pidlab-workbench")

    def prepare(self) -> None:
        plant, shown = self.plant, exhibit(self.snapshot.text)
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
        _suggest(
            self.ticked, self.ticked.checked(shown.ticks) or self.ticked.suiting(plant, shown.ms)
        )

    def follow(self, moved: Set[str]) -> None:
        if moved & {"kc", "ti", "td"} and "ticked" not in moved:
            self.ticked.value = self.ticked.with_row(BY_HAND, ticked=True)
        if "noise_gain" in moved and "noise_rule" not in moved:
            self.noise_limit.noise_rule.value = LIMITED
        if "terms" in moved and "take" not in moved:
            self.fields.follow_terms(self.terms.value)
        if moved == {"view"} and self.view.value == "speed":
            self.tabs.tab.value = "speed"
        if "lower" in moved and self.lower.value == "take away":
            self._reveal("take")
        self._retuned = bool(moved) and moved <= _RETUNING

    def draw(self) -> Result:
        self.tabs.show_open_tab()
        bench, quotable = self._bench(), {}
        # The curves follow a moving slider, and all round them catches up when it rests.
        behind = self._retuned and not self.background.sliders_rest()
        widgets.set_class(self.widget, "behind", on=behind)
        self._lower.children = [
            self._sheet.widget if self.lower.value == "table" else self._take.widget
        ]
        try:
            fitted = self.origin.pi
            if self._view is self.time and not behind:
                self.time.leader = BY_HAND if fitted else recommended(bench)
            caption = self._view.draw(bench)  # early, so that its searches are the first to run
            if not behind:
                self._sheet.show(bench)
                self.fields.advised = BY_HAND if fitted else recommended(bench)
                answer = (
                    self.origin.advice(fitted, bench.hand)
                    if fitted
                    else headline(bench, self.ms.high)
                )
                self._headline.value = answer.markup
                quotable = {name: row_numbers(bench, name) for name in bench.names}
        except PidlabError:
            self._take.withdraw()
            raise
        if not behind:
            self._take.show(Moment(bench, self.state))
        if bench.actual != bench.plant:
            caption += " Tuned on the model; every figure is for the true plant."
        _, row = self.fields.chosen(bench)
        return Result(
            row.loop,
            {},
            design=row.design,
            caption=caption.strip(),
            warnings=_warnings(bench),
            quotable=quotable,
        )

    def _bench(self) -> Bench:
        return Bench(
            plant=self.plant,
            actual=self.tabs.actual(self.plant),
            ms=self.ms.value,
            noise_limit=self.noise_limit.value,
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
        if self.fields.units == exhibit(self.snapshot.text)[1:4]:  # the last example's
            self.set(input_unit="", output_unit="")
        self.plant = found.plants[0]
        hand = self.tabs.hand
        for slider, value in ((hand.kc, pid.kc), (hand.ti, pid.ti), (hand.td, 0)):
            slider.admit(value)
        origin: dict[str, float | str] = {
            "fitted_to": name,
            "fitted_kc": pid.kc,
            "fitted_ti": pid.ti,
        }
        self.set(kc=pid.kc, ti=pid.ti, td=0, time_unit="s", take=BY_HAND, **origin)


class GuidedWorkbench(Workbench):
    """The same, with the guide of its lesson."""

    steps = guides.WORKBENCH


def _suggest(control: Control, value: object) -> None:
    """A new plant moves a control only if the reader has left it where the last plant put it."""
    if control.value == control.default:
        control.value = value
    control.default = value


def _warnings(bench: Bench) -> list[str]:
    warnings = []
    if unstable := [name for name, loop in bench.ticked.items() if not loop.is_stable]:
        warnings.append(f"The loop is unstable with: {', '.join(unstable)}.")
    if fragile := [name for name, loop in bench.ticked.items() if FRAGILE_MS < loop.ms < math.inf]:
        warnings.append(f"The loop is fragile, with Ms above {FRAGILE_MS}: {', '.join(fragile)}.")
    if not bench.ticked and not bench.background.busy:
        has_any = any(bench.rows[name].design for name in bench.names if name != BY_HAND)
        warnings.append(
            "Tick a row, to see its curves." if has_any else "No design keeps this target."
        )
    return warnings
