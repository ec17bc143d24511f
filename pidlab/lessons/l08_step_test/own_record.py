"""From the student's own file to settings."""

from html import escape

import ipywidgets
import numpy as np

from pidlab import Loop, PidlabError, Plant
from pidlab.core.plant import PlantLike
from pidlab.identify import Fit, Record, fit
from pidlab.kit import Chart, Html, Panel, Result, Slider, markup, numbers, styles, thinned, widgets
from pidlab.lessons.l08_step_test import guides, printed
from pidlab.lessons.l08_step_test.source import File, FilePicker, ReadingOptions, Source
from pidlab.lessons.l08_step_test.study import NomogramChart
from pidlab.methods import detuning
from pidlab.methods.parts.nomograms import nomogram

_LARGE = 5e6  # bytes


class StepTest(Panel):
    """A recorded test, its fit and its verdict. `plant` is the last model that was fitted.

    Parameters
    ----------
    source : path or bytes, optional
        Your own record, in place of a simulated sample.
    **knobs
        The options of `identify.read_record`, `model`, and `start` and `end` in percent.
    """

    example = printed.HEATER
    steps = guides.OWN_RECORD
    options = ReadingOptions()
    start = Slider("from", "(% of the record)", 0, 100, 0)
    end = Slider("to", "(% of the record)", 0, 100, 100)
    recorded = Chart("Output", "time (s)", "y")
    applied = Chart("Input", "time (s)", "u")
    factors = NomogramChart()
    closed = Chart("Set-point step on the fit", "time (s)", "y")
    columns = ([recorded, applied], [factors, closed])

    def __init__(self, source: Source | None = None, **knobs: float | str) -> None:
        self._file = self._first_file = File.of(source)
        self._fitted = Plant.parse(self.example)
        self._framed: Record | None = None
        self._framed_model = ""
        super().__init__(None, **knobs)

    @property
    def plant(self) -> Plant:
        """The last model that was fitted."""
        return self._fitted

    @plant.setter
    def plant(self, plant: PlantLike) -> None:
        raise PidlabError("This panel's plant is the fit. Load a record to change it.")

    def load(self, source: Source) -> None:
        """Open another record, with every option back at its guess.

        Parameters
        ----------
        source : path or bytes
            The file, or its contents.
        """
        self._open(File.of(source))

    def reset(self) -> None:
        """Return to the record and the knobs that the panel opened with."""
        self._file = self._first_file
        self.background.forget()
        super().reset()

    def arrange(self, layout: widgets.Layout) -> None:
        self._picker = FilePicker(lambda file: layout.guard(lambda: self._open(file)))
        self._formula = widgets.make(ipywidgets.HTML, "formula")
        layout.head.children = [*self._picker.widgets, self._formula, layout.buttons]

    def draw(self) -> Result:
        file, self._formula.value = self._file, ""
        self._picker.show(file.name)
        try:
            record = self.options.read(file, self.background)
        except PidlabError as error:
            _explain(self.recorded, "Nothing to draw yet: see above.")
            return Result(None, warnings=[f"{file.name}: {error}"])
        if not record:
            wait = f" It has {len(file.data) / 1e6:.0f} MB, so this takes a while; Reset stops it."
            return Result(
                None, caption=f"Reading {file.name}.{wait if len(file.data) > _LARGE else ''}"
            )
        start, end = (slider.value / 100 * record.t[-1] for slider in (self.start, self.end))
        self._show_record(record, start, end)
        columns = markup.remark(" · ".join(f"{role}: {x}" for role, x in record.columns.items()))
        model = self.options.model.value or "foptd"
        try:
            key = record, start, end, model
            found = self.background.result(key, lambda: fit(record.crop(start, end), model))
        except PidlabError as error:  # the record stays drawn, so that the crop can be undone
            return Result(None, warnings=[f"{file.name}: {error}"], below=columns)
        return (
            self._judged(found, columns)
            if found
            else Result(None, caption="Fitting.", below=columns)
        )

    def _open(self, file: File) -> None:
        self._file = file
        self.background.forget()
        self.snapshot = self.snapshot._replace(knobs={})

    def _show_record(self, record: Record, start: float, end: float) -> None:
        chart, t = self.recorded, thinned(record.t, envelope=False)
        if record is not self._framed:
            self._framed, self._framed_model = record, ""
            chart.refit()
            self.applied.refit()
        room = 0.12 * (np.ptp(record.y) or abs(record.y[0]) or 1.0)
        low, high = record.y.min() - room, record.y.max() + room
        chart.frame((-0.02 * t[-1], 1.02 * t[-1]), (low, high))
        chart.reference([start, start, end, end], [low, high, high, low], styles.ALLOWED)
        chart.reference(t, thinned(record.y), styles.RECORDED, "recorded")
        middle = (low + high) / 2
        chart.handle(start, middle, lambda x, _: {self.start: 100 * x / t[-1]}, "drag to crop")
        chart.handle(end, middle, lambda x, _: {self.end: 100 * x / t[-1]}, "")
        levels = np.repeat(np.append(record.input_before, thinned(record.u)), 2)[1:-1]
        self.applied.frame(chart.x.ends)
        self.applied.reference(np.repeat(t, 2), levels, styles.EFFORT)

    def _judged(self, found: Fit, columns: Html) -> Result:
        verdict, self._fitted = detuning.tune(found), found.plant
        self._formula.value = markup.formula(found.plant).markup
        t = thinned(found.record.t, envelope=False)
        self.recorded.line(t, thinned(found.fitted), styles.MODEL, "fit")
        if self._framed_model != found.model:
            self._framed_model = found.model
            self.factors.refit()
            self.closed.refit()
        self._show_verdict(found, verdict)

        shown, loop = {"residual, RMS": found.rms, "$r$": found.r, "$r_max$": verdict.r_max}, None
        slowest = max(found.delay, 0.02 * sum(found.lags), found.record.sample_time)
        self.closed.frame((0, 25 * slowest), (-0.1, 1.5))
        if verdict.design:
            loop = Loop(found.plant, verdict.design.controller)
            step = loop.setpoint_step(np.linspace(*self.closed.x.ends, 300))
            self.closed.line(step.t, step.y)
            shown["$κ$"] = verdict.design.knobs["gain_factor"]
            shown |= numbers.settings(loop.controller) | {"$M_s$": loop.ms}
        else:
            _explain(self.closed, "A rejected test gives no settings.")
        below = markup.table(["", *shown], [[Html(escape(self._file.name[:40])), *shown.values()]])
        below = sum((markup.remark(x, warning=True) for x in verdict.warnings), below + columns)
        warnings = [] if loop else [verdict.advice]
        return Result(
            loop,
            {},
            design=verdict.design,
            caption=verdict.advice,
            warnings=warnings,
            below=below,
            quotable={"fit": shown},
        )

    def _show_verdict(self, found: Fit, verdict: detuning.Verdict) -> None:
        chart, terms = self.factors, "PID" if len(found.lags) == 2 else "PI"
        chart.frame((0, 1.5 * max(verdict.r_max, min(found.r, 10 * verdict.r_max))), (0, 1.05))
        chart.show(verdict.delay_ratio, terms)
        factor = nomogram(verdict.delay_ratio, terms).gain_factor(found.r)
        chart.points(min(found.r, chart.x.high), factor, styles.STANDARD, "this test", size=140)


def _explain(chart: Chart, why_empty: str) -> None:
    chart.frame(chart.x.ends, chart.y.ends)
    chart.labels(
        np.mean(chart.x.ends), np.mean(chart.y.ends), [why_empty], styles.GUIDE, offset=(-90, 0)
    )
