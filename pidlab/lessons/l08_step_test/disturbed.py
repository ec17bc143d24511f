"""One disturbed step test after another, and how the fit wanders."""

from dataclasses import replace

import numpy as np

from pidlab import Design
from pidlab.kit import Chart, Panel, Result, Slider, button, styles
from pidlab.lessons.l08_step_test import guides, printed
from pidlab.lessons.l08_step_test.study import (
    TEST_COUNT,
    TestSliders,
    loop_from_test,
    studied_model,
)
from pidlab.methods.parts.disturbed_tests import NOMINAL_DB, times, unit_response

_ERROR = "relative error $r$"


class DisturbedTest(Panel):
    """Step tests on a simulated heater."""

    example = printed.HEATER
    steps = guides.DISTURBED_TEST
    extras = ("charts", "tools", "disturbance", "k")
    test = Slider("$i$", "test number", 1, TEST_COUNT, 1, whole=True)
    series = TestSliders()
    record = Chart("Step test", "time t", "change in y")
    fits = Chart("Fits so far", "lag τ", "dead time θ")
    residual = Chart("The residual: recorded minus fit", "time t", "difference")
    columns = ([record, residual], fits)

    @button("Run another test", "Step the input again")
    def _another(self) -> None:
        self.set(test=self.test.value % TEST_COUNT + 1)

    def prepare(self) -> None:
        self._model = studied_model(self.plant)

    def draw(self) -> Result:
        model, i = self._model, round(self.test.value) - 1
        (y, tests), lag = self.series.run(model), model.lags[0]
        final, t = model.gain * self.series.step.value, lag * times(1)
        lags, delays = lag * tests.lag, lag * tests.delay
        calm = final * unit_response((t - model.delay) / lag, 1)
        fitted = final * tests.gain[i] * unit_response((t - delays[i]) / lags[i], 1)
        self.record.frame(include=[1.25 * final])
        self.record.reference(t, calm, styles.SETPOINT, "no drift")
        self.record.line(t, final * y[i], label="recorded")
        self.record.reference(t, fitted, styles.MODEL, "fit")
        recorded, both_ways = final * y[i], np.append(t, t[::-1])
        self.record.area(
            both_ways,
            np.append(recorded, fitted[::-1]),
            style=replace(styles.EXCESS, width=0),
            number=_ERROR,
        )
        # At its true size the residual is a hair, so it has a chart of its own.
        self.residual.frame(y=(-0.09 * abs(final), 0.09 * abs(final)))
        self.residual.line(t, recorded - fitted, styles.RECORDED, name="residual")
        edge = np.append(t, t[[-1, 0]]), np.append(recorded - fitted, [0, 0])
        self.residual.area(*edge, "its area gives r", number=_ERROR)
        self.fits.frame((0.5 * lag, 1.8 * lag), (0, 2 * model.delay))
        self.fits.points(lags[:i], delays[:i], styles.MODEL, "earlier", size=45)
        self.fits.points(lag, model.delay, styles.LIMIT, "the truth", marker="cross", size=160)
        self.fits.points(lags[i], delays[i], label="this one", marker="diamond", size=200)

        names = "$k$", "$τ$", "$θ$", _ERROR, "gain margin"
        found = (
            model.gain * tests.gain[i],
            lags[i],
            delays[i],
            tests.r[i],
            10 ** (tests.margin_db[i] / 20),
        )
        truth = model.gain, lag, model.delay, 0, 10 ** (NOMINAL_DB / 20)
        loop = loop_from_test(model, tests, i)
        return Result(
            loop,
            {
                "this fit": dict(zip(names, found, strict=True)),
                "perfect": dict(zip(names, truth, strict=True)),
            },
            design=Design("SIMC PI", loop.controller),
            caption="Simulated. SIMC is tuned on the fit, and its gain margin is that on the true "
            "plant.",
            model=model.to_plant(),
        )
