"""Plan a step test, run it, and fit a model to it."""

import math
from collections.abc import Callable, Sequence

import numpy as np

from pidlab import PidlabError
from pidlab.kit import (
    Chart,
    Html,
    InputStep,
    Orders,
    Result,
    Slider,
    button,
    markup,
    numbers,
    styles,
)
from pidlab.lessons.l08_step_test.expected import show_band
from pidlab.lessons.l11_laboratory import guides
from pidlab.lessons.l11_laboratory.bench import Bench
from pidlab.lessons.l11_laboratory.findings import FittedTest, fitted
from pidlab.lessons.l11_laboratory.heater import ROOM
from pidlab.rig.live import Signals

STEP_TIME = 30.0
_HIGHEST_GAIN = 0.9  # °C for each percent, to frame the chart without giving the heater away
_AMPLE_STEP, _AMPLE_MINUTES = 30, 12


def model_numbers(test: FittedTest) -> dict[str, float | str]:
    """The likeliest model's, and for its gain the range of all that the record allows."""
    found, delay = test.found, test.found.plants[0].delay
    if found.model == "integrator":
        return {"slope (°C/s per %)": found.gain, "dead time $θ$ (s)": delay}
    gains = [plant.gain if plant.is_stable else math.inf for plant in found.plants]
    ends = f"{min(gains):.2g}", f"{max(gains):.2g}"
    lags = {f"lag $τ_{i}$ (s)": lag for i, lag in enumerate(found.lags, 1)}
    return {
        "gain $k$ (°C per %)": found.gain,
        "other fits give": " to ".join(dict.fromkeys(ends)).replace("inf", "∞"),
        **lags,
        "dead time $θ$ (s)": delay,
    }


def show_fit(chart: Chart, test: FittedTest) -> None:
    show_band(chart, test.found.t, test.found.fitted, "")
    chart.reference(test.found.t, test.found.fitted[0], styles.MODEL, "model")


class HeaterStepTest(Bench):
    """A step test on the laboratory's heater, and the model that it gives."""

    steps = guides.STEP_TEST

    size = Slider("step", "of power (%)", 2, 50, 3, whole=True)
    minutes = Slider("length", "(minutes)", 2, 25, 4, whole=True)

    @button("Fit a model", "Fit the record, and keep the model for the closed loop")
    def fit(self) -> None:
        """Fit a model to the last record, and enter it in the laboratory book."""
        rows, findings = self._rows, self.book.findings
        run = Signals.of(rows)
        if not np.any(run.u):
            raise PidlabError("There is no step in the record yet. Press Start, and let it run.")

        def keep(outcome: Callable[[], FittedTest]) -> None:
            findings.step_test, findings.last_step = outcome(), rows
            self.book.write_down()
            self.book.announce(but=self)

        self.background.start(lambda: fitted(run), keep)

    @button("Download the record", "As CSV, which lesson 8 and the workbench can open")
    def download_record(self) -> None:
        """Send the last record to the browser."""
        self.save("step-test", self._record)

    @property
    def _rows(self) -> Sequence[Sequence[float]]:
        """Those of this run; or before it begins, of the last one that was kept."""
        return self.rig.loop.rows if self.rig.has_begun else self.book.findings.last_step

    @property
    def _record(self) -> Signals:
        return Signals.of(self._rows)

    def draw(self) -> Result:
        rig, size = self.rig, self.size.value
        orders = Orders(InputStep(STEP_TIME, size), 60 * self.minutes.value)
        run = rig.operate(self.book.equipment("step test"), orders)
        if rig.has_begun:
            self.book.keep_this_heater()
            # A run that is given up must not take the place of a longer one.
            if rig.loop.is_over or len(rig.loop.rows) >= len(self.book.findings.last_step):
                self.book.findings.last_step = rig.loop.rows
            if not rig.is_running:
                self.book.write_down()
        record, test = self._record, self.book.findings.step_test
        top = max(ROOM + _HIGHEST_GAIN * size + 1, record.y.max(initial=0) + 1)
        rig.output.frame(y=(min(ROOM, record.y.min(initial=ROOM)) - 2, top))
        rig.input.frame(y=(-3, 55))
        plan = [0, STEP_TIME, STEP_TIME, orders.duration], [0, 0, size, size]
        rig.input.reference(*plan, styles.BEFORE, "plan")
        if record.t.size and not run.t.size:
            for chart, signal in ((rig.output, record.y), (rig.input, record.u)):
                chart.reference(record.t, signal, styles.PINNED, "last record")
                chart.frame((0, max(orders.duration, record.t[-1])))
        caption = f"Press Start. The power steps after {STEP_TIME:g} s."
        if rig.has_begun:
            caption = "Point at the curve to read it. “Fit a model” lets the computer do that."
        shown: dict[str, float | str] = {}
        formula, warnings = Html(), []
        if test and np.array_equal(test.record.y, record.y[: test.record.y.size]):
            show_fit(rig.output, test)
            shown, caption = model_numbers(test), test.found.advice
            warnings = test.doubts
            formula = markup.aside("Your model: ") + markup.formula(test.found.plants[0])
            if design := test.found.design:
                shown |= numbers.settings(design.controller, td=False)
        rise = float(np.mean(run.y[-10:]) - np.mean(run.y[:10])) if run.t.size else 0.0
        is_ample = rig.is_over and run.u[-1] >= _AMPLE_STEP and run.t[-1] >= 60 * _AMPLE_MINUTES
        return Result(
            None,
            shown,
            caption=caption,
            below=formula,
            warnings=warnings,
            quotable={"run": {"rise": f"{rise:.1f}", "is ample": bool(is_ample)}},
        )
