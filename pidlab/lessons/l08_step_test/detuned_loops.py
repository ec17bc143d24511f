"""The closed loops that a series of tests leads to, before and after detuning."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pidlab import Design, Loop, PidlabError
from pidlab.helpers import Floats, round_up
from pidlab.kit import Chart, Panel, Result, Style, joined, styles
from pidlab.lessons.l08_step_test import guides, printed
from pidlab.lessons.l08_step_test.study import (
    TEST_COUNT,
    TestSliders,
    loop_from_test,
    studied_model,
)
from pidlab.methods.parts.disturbed_tests import NOMINAL_DB
from pidlab.methods.parts.nomograms import nomogram


class DetunedLoops(Panel):
    """Every accepted test's controller, run on the true plant."""

    example = printed.HEATER
    steps = guides.DETUNED_LOOPS
    extras = ("charts", "tools", "disturbance")
    series = TestSliders()
    before = Chart("SIMC as it is", "time t", "output y")
    after = Chart("Detuned", "time t", "output y")
    margins = Chart("Margins", "relative error r", "gain margin (dB)")
    columns = ([before, after], margins)

    def prepare(self) -> None:
        self._model = studied_model(self.plant)

    def draw(self) -> Result:
        model, (_, tests) = self._model, self.series.run(self._model)
        curves = [nomogram(ratio, "PI") for ratio in tests.delay / tests.lag]
        factors = {
            i: x.gain_factor(tests.r[i]) for i, x in enumerate(curves) if tests.r[i] < x.r_max
        }
        if not (accepted := list(factors)):
            raise PidlabError("Every test was rejected. Make the step larger.")
        bold = [loop_from_test(model, tests, i) for i in accepted]
        detuned = [loop_from_test(model, tests, i, factors[i]) for i in accepted]
        self._draw_bundle(self.before, bold, replace(styles.BUNDLE, hue=styles.SENSITIVITY.hue))
        self._draw_bundle(self.after, detuned, styles.BUNDLE)

        r, before = tests.r[accepted], tests.margin_db[accepted]
        after = before - 20 * np.log10(list(factors.values()))
        self.margins.frame((0, 0.05), (0, 25))
        self.margins.reference((0, 1), NOMINAL_DB, styles.SETPOINT, "intended")
        self.margins.points(r, before, styles.SENSITIVITY, "without $κ$", marker="square")
        self.margins.points(r, after, label="with $κ$")
        last = detuned[-1]
        return Result(
            last,
            {"with $κ$": _numbers(after), "without": _numbers(before)},
            design=Design(
                "Detuned SIMC PI", last.controller, {"gain_factor": factors[accepted[-1]]}
            ),
            caption=f"Simulated. {len(accepted)} of {TEST_COUNT} tests passed, one curve each.",
            model=model.to_plant(),
        )

    def _draw_bundle(self, chart: Chart, loops: Sequence[Loop], style: Style) -> None:
        t = np.linspace(0, round_up(25 * self._model.delay), 150)
        chart.frame((0, t[-1]), (-0.05, 1.6))
        chart.reference((0, t[-1]), 1, styles.SETPOINT, "set point")
        key = self.plant, *(loop.controller for loop in loops)
        if lines := self.background.each(key, lambda loop: (t, loop.setpoint_step(t).y), loops):
            x, y = joined(lines)
            chart.line(x, y, style)


def _numbers(margins: Floats) -> dict[str, float | str]:
    below = (margins < NOMINAL_DB - 0.01).sum()
    return {"below intended": f"{below}", "least margin (dB)": margins.min()}
