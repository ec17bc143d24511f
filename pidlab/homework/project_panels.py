"""The two panels of a project. Nothing in them may tell of the plant but its runs."""

import base64
from dataclasses import replace
from functools import partial
from html import escape

import ipywidgets
import numpy as np

from pidlab import PID, Design, Loop, Plant
from pidlab.core.measures.table import MEASURES
from pidlab.core.plant import brief
from pidlab.homework import project_work
from pidlab.homework.foresight import doubts_on_model
from pidlab.homework.project_book import ProjectBook
from pidlab.kit import (
    Choice,
    Html,
    InputStep,
    Orders,
    Result,
    Slider,
    Snapshot,
    button,
    markup,
    styles,
    widgets,
)
from pidlab.laboratory.bench import ProcessPanel, rig_of
from pidlab.laboratory.book import FittedTest
from pidlab.laboratory.closed_loop import ClosedLoopPanel, with_warnings
from pidlab.laboratory.prediction import Prediction, predict
from pidlab.laboratory.step_test import StepTestPanel
from pidlab.lessons.l10_workbench import saved
from pidlab.methods.design import BY_HAND
from pidlab.rig.apparatus import Quantity
from pidlab.rig.live import Signals
from pidlab.support.page import IN_BROWSER, current_page, site_name
from pidlab.support.rounding import round_up, rounded

_WORKBENCH = "workbench.ipynb"
_SIGNS = {"positive": 1.0, "negative": -1.0}
_FITTED = (  # for a plant that settles, and for one that does not
    "The dashed curve is the likeliest model. If k differs much in other fits, or the curve "
    "misses the bend at the start, test again with a larger step or for longer.",
    "The output does not level off in this record, so the dashed model is an integrator. A larger "
    "step shows the bend at the start more clearly, and a longer test whether it ever settles.",
)
_RUNNING = "If you change a setting while it runs, the run does not count as the job."


def panels_on(book: ProjectBook, name: str) -> list[ProcessPanel]:
    """A panel's parts are declared in its class. A tab keeps its sliders under the `name`."""
    apparatus, is_reversed = book.apparatus, book.project.process.plant.gain < 0
    gain = Quantity("gain", MEASURES["kc"].unit_in(apparatus.units))

    class Test(ProjectTest):
        rig = rig_of(apparatus, is_reversed=is_reversed)
        size = Slider("step", Quantity("in the input", apparatus.input.unit).label)
        length = Slider("length", "of the test (s)")

    class Closed(ProjectLoop):
        rig = rig_of(apparatus, is_reversed=is_reversed)
        kc = Slider("$K_c$", gain.label, log=True)
        ti = Slider("$T_i$", "integral time (s)", log=True)
        td = Slider("$T_d$", "derivative time (s)")

    for kind in (Test, Closed):
        kind.book, kind.__name__ = book, f"{name}-{kind.__name__.lower()}"
    return [Test(), Closed()]


class ProjectPanel(ProcessPanel):
    book: ProjectBook
    heading = ""

    def arrange(self, layout: widgets.Layout) -> None:
        super().arrange(layout)
        layout.title.value = self.heading
        *parts, numbers = layout.side.children  # the buttons act on what the sliders have led to
        parts.sort(key=lambda part: isinstance(part, ipywidgets.Button))
        layout.side.children = [*parts, numbers]
        self.book.on_news.append(partial(layout.guard, self._take_news))

    def _take_news(self) -> None:
        """Or its own run, which is older, would be entered in the book again."""
        if not self.rig.is_running:
            self.rig.restart()


class ProjectTest(ProjectPanel, StepTestPanel):
    heading = "<b>1. Test it, and find a model.</b> The process is simulated, and starts from rest."

    size: Slider
    length: Slider

    def __init__(self) -> None:
        self._replaced = ""  # the reader's own model, which a fit has taken the place of
        super().__init__()

    def arrange(self, layout: widgets.Layout) -> None:
        super().arrange(layout)
        box = widgets.make(
            ipywidgets.Text,
            "model",
            description="Your model: fit one, or type it",
            placeholder="such as 2exp(-3s)/(10s+1)",
            continuous_update=False,
        )
        kept = "Your earlier model is kept."
        self._model = widgets.Input(box, lambda text: layout.guard(partial(self._type, text), kept))
        self._shown_model: str | None = None
        *controls, numbers = layout.side.children
        layout.side.children = [*controls, box, numbers]

    def prepare(self) -> None:
        apparatus = self.book.apparatus
        (low, high), rest, duration = apparatus.limits, apparatus.rest[0], apparatus.job.duration
        small = round_up((high - low) / 50)
        self.size.span(low - rest, high - rest, small if rest + small <= high else -small)
        self.length.span(round_up(duration / 10), round_up(2 * duration), round_up(duration / 5))

    def _planned(self) -> tuple[InputStep, float]:
        at = round_up(self.book.apparatus.job.duration / 40, (1, 2, 3, 5, 10))
        return InputStep(at, self.size.value), self.length.value

    def _frame_the_test(self, step: InputStep, duration: float) -> None:
        """Until it has been run, the axis tells neither the gain nor its sign."""
        rest, chart, y = self.book.apparatus.rest[1], self.rig.output, self._record.y
        if y.size and (self.rig.is_over or not self.rig.has_begun):
            chart.frame(include=[rest])
            return
        rise = self.book.project.process.plant.step(np.linspace(0, duration, 50)).y * step.size
        most = np.abs(np.append(rise, y - rest)).max() + self.book.project.test_noise.size
        reach = round_up(1.1 * most or self.book.apparatus.reach, (1, 2, 5, 10))
        chart.frame(y=(rest - reach, rest + reach))

    def _take_fit(self, test: FittedTest) -> None:
        earlier, is_fitted = self.book.model_text, bool(self.book.findings.step_test)
        self.book.write_model(text := brief(test.found.plants[0]))
        super()._take_fit(test)
        self._replaced = "" if is_fitted or earlier == text else earlier
        self._shown_model = None

    def _type(self, text: str) -> None:
        self.book.write_model(text.strip())
        self.book.findings.step_test, self._replaced = None, ""
        self.book.announce()

    def draw(self) -> Result:
        result, model = super().draw(), self.book.model
        if self.book.model_text != self._shown_model:  # a text that was refused stays, to be mended
            self._shown_model = self.book.model_text
            self._model.show(self._shown_model)
        caption, warnings = result.caption, []
        if test := self._present_fit:
            caption = _FITTED[test.found.model == "integrator"] if test.model else test.found.advice
            caption += f" The fit has replaced your model {self._replaced}." * bool(self._replaced)
            if test.found.warnings or not test.model:
                warnings = [*test.found.warnings, caption]
        elif model and (record := self._record).t.size:
            self._show_model(model, record)
            if not self.rig.is_running:
                caption = "The dashed curve is your model's answer to this test. " + caption
        below = markup.aside("Your model: ") + markup.formula(model) if model else Html()
        return replace(result, caption=caption, warnings=warnings, below=below)

    def _show_model(self, model: Plant, record: Signals) -> None:
        process = self.book.apparatus.simulating(model)
        run = Signals.of(project_work.run_again(process, project_work.moves_in(record)))
        self.rig.output.reference(run.t, run.y, styles.MODEL, "model")


class ProjectLoop(ProjectPanel, ClosedLoopPanel):
    heading = "<b>2. Design a controller, and do the job.</b> Run it as often as you like."

    sign = Choice(
        "the sign of Kc",
        list(_SIGNS),
        reshapes=True,
        labels={"positive": "Kc > 0", "negative": "Kc < 0"},
    )
    kc: Slider
    ti: Slider
    td: Slider

    @button(
        "Choose these settings", "They stay in your file to hand in, whatever you run afterwards"
    )
    def hand_in(self) -> None:
        self.book.choose(self._pid)
        self.set()

    def reset(self) -> None:
        """To the last run, or else to settings that are too timid to do the job."""
        project, duration = self.book.project, self.book.apparatus.job.duration
        timid = PID(3 * project.gains[0], rounded(duration))
        start = self._start = self.book.last_run or self.book.handed_in or timid
        self.sign.default = "negative" if start.kc < 0 else "positive"
        self.kc.default, self.ti.default, self.td.default = start.kc, start.ti, start.td
        super().reset()

    def prepare(self) -> None:
        project, duration = self.book.project, self.book.apparatus.job.duration
        sign, (least, most) = _SIGNS[self.sign.value], project.gains
        for slider, ends, value in (
            (self.kc, (sign * least, sign * most), sign * abs(self.kc.value)),
            (self.ti, (round_up(duration / 1000), round_up(10 * duration)), self.ti.value),
            (self.td, (0, round_up(duration / 10)), self.td.value),
        ):
            slider.low, slider.high = sorted(ends)
            slider.value = value  # with every digit that was typed
            slider.admit(value)
        self.td.visible = project.terms == "PID"

    def _take_news(self) -> None:
        super()._take_news()
        if self._pid == self._start and not self.rig.is_running:  # so no move is lost
            self.reset()

    def _prediction(self, orders: Orders, run: Signals) -> Prediction | None:
        if not (model := self.book.model):
            return None
        noise = self.book.project.test_noise
        return predict(self.book.apparatus, model, orders, is_linear=False, noise=noise)

    def _frame_the_job(self, orders: Orders, curves: list[Signals]) -> None:
        """A run that runs away must not flatten the rest."""
        apparatus = self.book.apparatus
        known = [apparatus.rest[1], orders.setpoint, *(zone.edge for zone in apparatus.job.zones)]
        low, high, reach = min(known), max(known), apparatus.reach
        seen = np.concatenate([known, *(x.y for x in curves)]).clip(
            low - 2 * reach, high + 2 * reach
        )
        room = reach * (0.3 if any(x.y.size for x in curves) else 0.8)
        self.rig.output.frame(y=(seen.min() - room, seen.max() + room))

    def draw(self) -> Result:
        book, pid = self.book, self._pid
        on_model = Loop(book.model, pid) if book.model else None
        orders = book.apparatus.job.orders(pid)
        result, outcome = self._do_the_job(Design(BY_HAND, pid), orders, on_model, _RUNNING)
        caption = result.caption
        if not on_model:
            caption += " With a model from step 1, you would see a prediction here."
        result = replace(result, caption=caption, below=self._standing(pid))
        doubts = doubts_on_model(book.project, on_model) if on_model else []
        return with_warnings(result, doubts, has_ended=bool(outcome))

    @property
    def _pid(self) -> PID:
        return PID(self.kc.value, self.ti.value, self.td.value * self.td.visible)

    def _standing(self, pid: PID) -> Html:
        book, words = self.book, "Your file has no settings yet."
        if kept := book.handed_in:
            words = "these settings" if kept == pid else f"other settings, {in_words(kept)}"
            words = f"Your file has {words}{', which miss a limit' * bool(book.faults)}."
        said = markup.text(words)
        return (Html(f"<b>✗ {said.markup}</b>") if book.faults else said) + self._workbench_link()

    def _workbench_link(self) -> Html:
        if not (model := self.book.model) or not current_page().is_served:
            return Html()
        project, knobs = self.book.project, dict[str, float | str]()
        for measure, limit, *_ in project.apparatus.job.demands:
            if measure is MEASURES["ms"] and limit:
                knobs["ms"] = min(max(rounded(0.95 * limit), 1.2), 2.5)
        state = saved.dumps(Snapshot(model, self.book.model_text, knobs | {"terms": project.terms}))
        page = site_name(_WORKBENCH) if IN_BROWSER else _WORKBENCH
        address = f"{page}?state={base64.urlsafe_b64encode(state.encode()).decode().rstrip('=')}"
        return Html(
            f' <a href="{escape(address)}" target="_blank" rel="noopener">'
            "<u>Try rules on your model ↗</u></a> (these keep Ms, and not your other limits)"
        )


def in_words(pid: PID) -> str:
    settings = project_work.settings_of(pid).items()
    words = (f"{MEASURES[key].name} = {value:g}" for key, value in settings if value)
    return ", ".join(words).replace("-", "−")
