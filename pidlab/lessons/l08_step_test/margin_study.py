"""The Monte Carlo study, run as the student watches."""

from collections.abc import Sequence
from functools import partial
from typing import ClassVar

import numpy as np

from pidlab import Design, Loop
from pidlab.identify.reduction.lags import LagModel
from pidlab.kit import Chart, Choice, Panel, Result, Slider, Step, button, styles
from pidlab.lessons.l08_step_test import guides, printed
from pidlab.lessons.l08_step_test.study import studied_model
from pidlab.methods import detuning
from pidlab.methods.parts import disturbed_tests
from pidlab.methods.parts.disturbed_tests import NOMINAL_DB, ORDERS, Tests
from pidlab.methods.parts.nomograms import LARGEST_R, Nomogram, nomogram

_BATCH, _SLICE, _MOST = 500, 100, 10_000
_OWN_R, _FLOOR = 0.015, "floor at your $r$ (dB)"
_SLOWNESS = {f"n = {n}": n for n in (1, 10, 100)}


class MarginStudy(Panel):
    """The gain margin against r, for thousands of tests."""

    example = printed.HEATER
    steps: ClassVar[Sequence[Step]] = guides.MARGIN_STUDY
    opening: ClassVar = {"tests": 0}
    extras: ClassVar[Sequence[str]] = ("charts", "tools", "terms")
    terms = Choice("the controller", list(ORDERS), refits=True)
    delay_ratio = Slider("$θ$/$τ$", "dead time ÷ lag", log=True)
    tests = Slider("tests", "to run", 0, _MOST, _BATCH)
    factor = Slider("$κ$", "factor on the gain", 0.25, 1, 1, log=True)
    slowness = Choice("the drift's lag ÷ the plant's", list(_SLOWNESS), "n = 10")
    chart = Chart("Every test", "relative error r", "gain margin (dB)")

    @button(f"Run {_MOST:,} tests", "The paper's study")
    def _run_all(self) -> None:
        self.set(tests=_MOST)

    def prepare(self) -> None:
        self.slowness.visible = False
        self._model = studied_model(self.plant)
        self.delay_ratio.span(0.02, 1, self._model.delay / self._model.lags[0])

    def draw(self) -> Result:
        terms, ratio = self.terms.value, self.delay_ratio.value
        order, span, shipped = ORDERS[terms], (0, LARGEST_R[terms]), nomogram(ratio, terms)
        done: list[Tests] = []
        slowness = _SLOWNESS[self.slowness.value]
        for batch in range(round(self.tests.value / _BATCH)):
            seeds = [[batch, part] for part in range(_BATCH // _SLICE)]
            run = partial(disturbed_tests.run, ratio, order, _SLICE, slowness=slowness)
            done += self.background.each((ratio, order, slowness, batch), run, seeds) or []
        found: dict[str, float | str] = {"tests": f"{_SLICE * len(done)}"}
        if done:
            found |= self._show_tests(disturbed_tests.joined(done), shipped)
        self.chart.frame(span, (-5, 22))
        self.chart.reference(span, NOMINAL_DB, styles.SETPOINT, "intended")
        self.chart.reference(span, 0, styles.LIMIT, "unstable below")

        gain, lags = self._model.gain, self._model.lags * order
        plant = LagModel(gain, lags, ratio * lags[0]).to_plant()
        pid = detuning.simc_settings(gain / self.factor.value, lags, plant.delay)
        shape = "one lag" if order == 1 else "a double lag"
        return Result(
            Loop(plant, pid),
            found,
            design=Design(f"SIMC {terms}", pid),
            caption=f"Simulated, on {shape}. Each dot is one step test.",
        )

    def _show_tests(self, tests: Tests, shipped: Nomogram) -> dict[str, float]:
        # As strokes of no length in one path, ten thousand dots draw as quickly as a curve.
        strokes = np.column_stack([tests.margin_db, tests.margin_db, np.full(len(tests.r), np.nan)])
        lift = -20 * np.log10(self.factor.value)
        self.chart.reference(np.repeat(tests.r, 3), lift + strokes.ravel(), styles.CLOUD)
        found = Nomogram(*disturbed_tests.parabola(tests), shipped.largest)
        r, lowest = disturbed_tests.worst_case(tests)
        self.chart.points(r, lift + lowest, styles.SENSITIVITY, "mean − 3σ", marker="square")
        r = np.linspace(0, 1.05 * r[-1], 40)
        floor = np.polynomial.Polynomial([NOMINAL_DB + lift, -found.b, -found.c])
        self.chart.line(r, floor(r), styles.SENSITIVITY, "floor")
        self.chart.event(_OWN_R, "your test", number=_FLOOR)
        below = 100 * float(np.mean(tests.margin_db + lift < NOMINAL_DB))
        return {"below intended (%)": below, "$r_max$": found.r_max, _FLOOR: floor(_OWN_R)}


class DriftSpeed(MarginStudy):
    """The same, for drifts of three speeds."""

    steps = guides.DRIFT_SPEED
    extras = ("charts", "tools", "terms", "factor", _FLOOR)

    def prepare(self) -> None:
        super().prepare()
        self.slowness.visible = True
