"""Plan a step test, run it, and fit a model to it."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from pidlab import PidlabError
from pidlab.kit import Chart, InputStep, Orders, Result, Signals, button, markup, show_band, styles
from pidlab.laboratory.bench import ProcessPanel
from pidlab.laboratory.book import STEP_TEST, FittedTest
from pidlab.rig.apparatus import Apparatus, Quantity


def model_numbers(test: FittedTest, apparatus: Apparatus) -> dict[str, float | str]:
    """The likeliest model's, and for its gain the range of all that the record allows."""
    found, (y, u, _) = test.found, apparatus.units
    lags = {f"lag $τ_{i}$ (s)": lag for i, lag in enumerate(found.lags, 1)}
    times = {**lags, "dead time $θ$ (s)": found.plants[0].delay}
    if found.model == "integrator":
        return {Quantity("slope", f"{y}/s per {u}" if y and u else "").label: found.gain, **times}
    gains = [x.gain if x.is_stable else math.copysign(math.inf, x.gain) for x in found.plants]
    ends = " to ".join(dict.fromkeys([f"{min(gains):.2g}", f"{max(gains):.2g}"]))
    return {
        Quantity("gain $k$", f"{y} per {u}" if y and u else "").label: found.gain,
        "$k$ in other fits": ends.replace("inf", "∞").replace("-", "−"),
        **times,
    }


def show_fit(chart: Chart, test: FittedTest) -> None:
    show_band(chart, test.found.t, test.found.fitted, "")
    chart.reference(test.found.t, test.found.fitted[0], styles.MODEL, "model")


class StepTestPanel(ProcessPanel):
    """A kind of it has the sliders that make its plan."""

    def _planned(self) -> tuple[InputStep, float]:
        """The step, and how long the test lasts."""
        raise NotImplementedError

    def _frame_the_test(self, step: InputStep, duration: float) -> None:
        """Make room for a curve that is still to come."""
        raise NotImplementedError

    def _take_fit(self, test: FittedTest) -> None:
        self.book.findings.step_test = test

    @button("Fit a model", "Fit the record, and keep the model for the closed loop")
    def fit(self) -> None:
        """Fit a model to the last record, and enter it in the laboratory book."""
        rows, findings = self._rows, self.book.findings
        run = Signals.of(rows)
        if not np.any(run.u != self.book.apparatus.rest[0]):
            raise PidlabError("There is no step in the record yet. Press Start, and let it run.")

        def keep(outcome: Callable[[], FittedTest]) -> None:
            test = outcome()
            if findings is self.book.findings:  # and not those of a process that was put aside
                self._take_fit(test)
                findings.last_step = rows
                self.book.write_down()
                self.book.announce(but=self)

        self.background.start(lambda: FittedTest.of(run), keep)

    @button("Download the record", "As CSV, which lesson 8 and the workbench can open")
    def download_record(self) -> None:
        """Send the last record to the browser."""
        self._save_record("step-test", self._record)

    @property
    def _record(self) -> Signals:
        """Of this run; or before it begins, of the last one that was kept."""
        return Signals.of(self._rows)

    @property
    def _present_fit(self) -> FittedTest | None:
        """The book's, if it is of the record on show."""
        test = self.book.findings.step_test
        is_of_it = test and np.array_equal(test.record.y, self._record.y[: test.record.y.size])
        return test if is_of_it else None

    @property
    def _rows(self) -> Sequence[Sequence[float]]:
        return self.rig.loop.rows if self.rig.has_begun else self.book.findings.last_step

    def draw(self) -> Result:
        rig, apparatus, (step, duration) = self.rig, self.book.apparatus, self._planned()
        run = rig.operate(self.book.equipment(STEP_TEST), Orders(step, duration))
        if rig.has_begun:
            self._keep_the_record()
        self._frame_the_test(step, duration)
        levels = np.add([0, 0, step.size, step.size], apparatus.rest[0])
        rig.input.reference([0, step.time, step.time, duration], levels, styles.BEFORE, "plan")
        if (record := self._record).t.size and not run.t.size:
            for chart, signal in ((rig.output, record.y), (rig.input, record.u)):
                chart.reference(record.t, signal, styles.PINNED, "last record")
                chart.frame((0, max(duration, record.t[-1])))
        if test := self._present_fit:
            show_fit(rig.output, test)
            formula = markup.aside("Your model: ") + markup.formula(test.found.plants[0])
            shown = model_numbers(test, apparatus)
            caption = f"{test.found.advice} {self._what_is_kept}".strip()
            return Result(None, shown, caption=caption, below=formula, warnings=[])
        caption = f"Press Start. The {apparatus.input.name} steps after {step.time:g} s."
        if rig.has_begun:
            caption = "Point at the curve to read it. “Fit a model” lets the computer do that."
        return Result(None, {}, caption=f"{caption} {self._what_is_kept}".strip(), warnings=[])

    @property
    def _what_is_kept(self) -> str:
        if self._record.t.size and not self.rig.has_begun:
            return "A new test replaces this record, so download it first if you need it."
        if self.book.findings.step_test and not self._present_fit:
            return "The model from your earlier test stays in use until you fit again."
        return ""

    def _keep_the_record(self) -> None:
        loop, findings = self.rig.loop, self.book.findings
        self.book.begin()
        # A run that is given up must not take the place of a longer one.
        if loop.is_over or len(loop.rows) >= len(findings.last_step):
            findings.last_step = loop.rows
        if not self.rig.is_running:
            self.book.write_down()
