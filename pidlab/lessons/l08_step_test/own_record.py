"""From the student's own file to settings."""

from collections.abc import Sequence, Set
from html import escape
from typing import ClassVar

import ipywidgets
import numpy as np

from pidlab import Loop, PidlabError, Plant
from pidlab.core.plant import PlantLike
from pidlab.helpers import Floats
from pidlab.identify import Fit, Record, fit
from pidlab.identify.record import origin_of
from pidlab.kit import (
    Chart,
    Choice,
    Html,
    Panel,
    Result,
    Slider,
    Step,
    Style,
    markup,
    numbers,
    show_band,
    styles,
    thinned,
    widgets,
)
from pidlab.lessons.l08_step_test import expected, guides, printed
from pidlab.lessons.l08_step_test.preview import preview
from pidlab.lessons.l08_step_test.source import (
    SAMPLES,
    FileName,
    FilePicker,
    ReadingOptions,
    RecordFile,
    Source,
)
from pidlab.lessons.l08_step_test.study import NomogramChart
from pidlab.methods import Recommendation, detuning, recommend
from pidlab.methods.parts.nomograms import nomogram

_SECOND = "Bożek and Trybus"
_LONGEST_LABEL = 30
_CROPPED = Style("grey", width=1, fill=0.2)


class StepTest(Panel):
    """A recorded test, with its `recommendation`.

    `plant`, `design` and `message` are the fit and the verdict of Bożek and Trybus.

    Parameters
    ----------
    source : path or bytes, optional
        Your own record, in place of a simulated sample.
    **knobs
        The options of `identify.read_record`, `model`, `ms`, and `start` and `end` in percent.
    """

    example = printed.HEATER
    has_loop_charts = False
    steps: ClassVar[Sequence[Step]] = guides.OWN_RECORD
    extras = ("tools", "model", "applied", "preview", "advice")
    opinion = Choice("whose result is shown", ["recommended", _SECOND], refits=True)
    record, options = FileName(), ReadingOptions()
    ms = Slider("$M_s$", "at most", 1.2, 2.5, 1.6)
    start = Slider("from", "(% of the record)", 0, 100, 0)
    end = Slider("to", "(% of the record)", 0, 100, 100)
    recorded = Chart("Output", "time (s)", "y")
    applied = Chart("Input", "time (s)", "u")
    factors = NomogramChart()
    closed = Chart("The loop to expect", "time (s)", "y")

    def __init__(self, source: Source | None = None, **knobs: float | str) -> None:
        self._file = self._first_file = RecordFile.of(source)
        self._own: RecordFile | None = (
            None  # the reader's last, and below it the options that it had
        )
        self._own_knobs: dict[str, float | str] = {}
        self._fitted = Plant.parse(self.example)
        self._framed: Record | None = None
        self._framed_model = ""
        self.recommendation: Recommendation | None = None
        super().__init__(None, **{"record": self._file.name, **knobs})

    @property
    def plant(self) -> Plant:
        """The last model that was fitted."""
        return self._fitted

    @plant.setter
    def plant(self, plant: PlantLike) -> None:
        raise PidlabError("This panel's plant is the fit. Load a record to change it.")

    @property
    def columns(self) -> Sequence[object]:  # type: ignore[override]
        return self.recorded, self.applied, self.factors if self._is_second else self.closed

    @property
    def _is_second(self) -> bool:
        return bool(self.opinion.value == _SECOND)

    def load(self, source: Source, name: str = "") -> None:
        """Open another record, with every option back at its guess.

        Parameters
        ----------
        source : path or bytes
            The file, or its contents.
        name : str, optional
            What to call it.
        """
        file = RecordFile.of(source)
        self._open(RecordFile(name or file.name, file.data))

    def reset(self) -> None:
        """Return to the record and the knobs that the panel opened with."""
        self._file = self._first_file
        self.background.forget()
        super().reset()

    def arrange(self, layout: widgets.Layout) -> None:
        self._picker = FilePicker(
            lambda file: layout.guard(lambda: self._open(file)),
            lambda: layout.guard(lambda: self.set(**self._own_knobs)),
        )
        self._formula = widgets.make(ipywidgets.HTML, "formula")
        self._headline = widgets.make(ipywidgets.HTML, "headline")
        layout.widget.add_class("pidlab-record")
        layout.head.children = [*self._picker.widgets, self._formula, layout.buttons]
        head, *rest = layout.widget.children
        layout.widget.children = [head, widgets.box("answer-row", [self._headline]), *rest]

    def follow(self, moved: Set[str]) -> None:
        if moved == {"sheet"}:  # its columns and its times are not those of the last
            options = self.options
            for control in (options.time, options.input, options.output, options.run):
                control.value = ""
            self.start.value, self.end.value = 0, 100

    def draw(self) -> Result:
        name, self.recommendation = self.record.value, None
        self._formula.value = self._headline.value = ""
        widgets.set_class(self.widget, "judged", on=False)
        if name != self._file.name and name in SAMPLES:
            self._file = RecordFile.sample(name)
        elif self._own and name == self._own.name != self._file.name:
            self._file = self._own
        if name == self._file.name and name not in SAMPLES:
            self._own, self._own_knobs = self._file, self.knobs
        self._picker.show(name, self._own)
        if name != self._file.name:
            return Result(None, warnings=[f"Open {name} again. Its options have been kept."])
        table, record, refusal = None, None, ""
        try:
            table = self.options.table(self._file, self.background)
            record = self.options.record(table, self.background) if table else None
        except PidlabError as error:
            refusal = f"{name}: {error.reason}"
        is_previewed = self.shows("preview")
        below = preview(table, record, self.options.roles) if table and is_previewed else Html()
        if refusal:
            return self._refused(refusal, below)
        if not record:
            return Result(None, caption=f"Reading {name}. Reset stops it.", below=below)
        if is_previewed:
            below += markup.remark(" · ".join(f"{role}: {x}" for role, x in record.columns.items()))
        try:
            return self._analysed(record, below)
        except PidlabError as error:  # the record stays drawn, so that the crop can be undone
            return self._refused(f"{name}: {error.reason}", below)

    def _refused(self, reason: str, below: Html) -> Result:
        self._headline.value = markup.remark(reason, warning=True).markup
        return Result(None, warnings=[reason], below=below)

    def _open(self, file: RecordFile) -> None:
        was_awaited = self._file.name != self.record.value == file.name
        self._file = file
        self.background.forget()
        knobs = self.knobs if was_awaited else {"record": file.name}
        self.snapshot = self.snapshot._replace(knobs=knobs)

    def _analysed(self, record: Record, below: Html) -> Result:
        start, end = (slider.value / 100 * record.t[-1] for slider in (self.start, self.end))
        self._show_record(record, start, end)
        model, ms = self.options.model.value, self.ms.value
        key = record, start, end, model

        def recommended() -> tuple[Recommendation, tuple[Floats, Floats] | None]:
            found = recommend(record.crop(start, end), ms, model or None)
            return found, expected.responses(found)

        found = self.background.result(key, lambda: fit(record.crop(start, end), model or "foptd"))
        if both := self.background.result((*key, ms), recommended):
            self._show_recommendation(record, *both)
        else:
            self._headline.value = "Finding the models that the record allows…"
        return (
            self._judged(found, below) if found else Result(None, caption="Fitting.", below=below)
        )

    def _show_recommendation(
        self, record: Record, found: Recommendation, responses: tuple[Floats, Floats] | None
    ) -> None:
        self.recommendation = found
        name = Html("" if self._file.name in SAMPLES else f"{escape(self._file.name[:60])}: ")
        advises = self.shows("advice")
        headline = name + expected.headline(found, self.ms.value, record, advises=advises)
        doubts = (markup.remark(x, warning=True) for x in found.warnings)
        self._headline.value = sum(doubts, headline).markup
        self._formula.value = markup.formula(found.plants[0]).markup
        if not self._is_second:
            show_band(self.recorded, found.t, found.fitted, "models")
        if responses:
            self.closed.refit()
            expected.show_responses(self.closed, *responses)

    def _show_record(self, record: Record, start: float, end: float) -> None:
        chart, t = self.recorded, thinned(record.t, envelope=False)
        if record is not self._framed:
            self._framed, self._framed_model = record, ""
            chart.refit()
            self.applied.refit()
        for each, role in ((chart, "output"), (self.applied, "input")):
            name = origin_of(record, role).name.replace("$", "")
            each.y.label = name if 0 < len(name) <= _LONGEST_LABEL else role
        room = 0.12 * (np.ptp(record.y) or abs(record.y[0]) or 1.0)
        low, high = record.y.min() - room, record.y.max() + room
        chart.frame((-0.02 * t[-1], 1.02 * t[-1]), (low, high))
        for left, right in ((0, start), (end, t[-1])) if self.shows("end") else ():
            chart.reference([left, left, right, right], [low, high, high, low], _CROPPED)
        chart.reference(t, thinned(record.y), styles.RECORDED, "recorded")
        middle = (low + high) / 2
        if self.shows("end"):
            chart.handle(start, middle, lambda x, _: {self.start: 100 * x / t[-1]}, "crop")
            chart.handle(end, middle, lambda x, _: {self.end: 100 * x / t[-1]}, "")
        levels = np.repeat(np.append(record.input_before, thinned(record.u)), 2)[1:-1]
        self.applied.frame(chart.x.ends)
        self.applied.reference(np.repeat(t, 2), levels, styles.EFFORT)

    def _judged(self, found: Fit, below: Html) -> Result:
        verdict, self._fitted = detuning.tune(found), found.plant
        t = thinned(found.record.t, envelope=False)
        if self._is_second:
            self.recorded.line(t, thinned(found.fitted), styles.MODEL, "fit")
            both = np.append(thinned(found.record.y), thinned(found.fitted)[::-1])
            self.recorded.reference(np.append(t, t[::-1]), both, styles.EXCESS, "residual")
        if self._framed_model != found.model:
            self._framed_model = found.model
            self.factors.refit()
        self._show_verdict(found, verdict)
        widgets.set_class(self.widget, "judged", on=True)  # one verdict on show is enough

        shown, loop = {"residual, RMS": found.rms, "$r$": found.r, "$r_max$": verdict.r_max}, None
        if verdict.design:
            loop = Loop(found.plant, verdict.design.controller)
            shown["$κ$"] = verdict.design.knobs["gain_factor"]
            shown |= numbers.settings(loop.controller) | {"$M_s$": loop.ms}
        if self._is_second:
            below = markup.table(["", *shown], [[_SECOND, *shown.values()]])
            below = sum((markup.remark(x, warning=True) for x in verdict.warnings), below)
            self._headline.value = markup.text(verdict.advice).markup
            self._formula.value = markup.formula(found.plant).markup
        return Result(
            loop,
            {},
            design=verdict.design,
            caption=verdict.advice,
            warnings=[],
            below=below,
            quotable={"fit": shown, "recommended": self._recommended_numbers},
        )

    @property
    def _recommended_numbers(self) -> dict[str, float]:
        design = self.recommendation.design if self.recommendation else None
        return numbers.settings(design.controller) if design else {}

    def _show_verdict(self, found: Fit, verdict: detuning.Verdict) -> None:
        chart, terms = self.factors, "PID" if len(found.lags) == 2 else "PI"
        chart.frame((0, 1.5 * max(verdict.r_max, min(found.r, 10 * verdict.r_max))), (0, 1.05))
        chart.show(verdict.delay_ratio, terms)
        factor = nomogram(verdict.delay_ratio, terms).gain_factor(found.r)
        chart.points(min(found.r, chart.x.high), factor, styles.STANDARD, "this test", size=140)
