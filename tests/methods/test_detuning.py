"""Bożek and Trybus: the printed points, and the method's promise on seeds it has not seen."""

import math

import numpy as np
import pytest

from pidlab import Loop, Plant
from pidlab.identify import Record, fit
from pidlab.identify.reduction.lags import LagModel
from pidlab.lessons.l08_step_test import printed as paper
from pidlab.methods import detuning
from pidlab.methods.parts import disturbed_tests
from pidlab.methods.parts.disturbed_tests import NOMINAL_DB, ORDERS
from pidlab.methods.parts.nomograms import Nomogram, nomogram


@pytest.mark.parametrize(
    ("point", "recomputed"), list(zip(paper.GAIN_FACTORS, (0.68, 0.40, 0.55), strict=True))
)
def test_gain_factors(point, recomputed):
    controller, ratio, r, printed = point
    found = detuning.gain_factor(r=r, delay_ratio=ratio, controller=controller)
    assert found == pytest.approx(recomputed, abs=0.025)
    assert 0 < found - printed < 0.055  # the paper is somewhat more cautious


def test_r_max_of_the_example():
    found = detuning.r_max(0.296)
    assert found == pytest.approx(0.033, abs=0.002)  # recomputed independently
    assert 0 < found - paper.EXAMPLE_R_MAX < 0.006
    assert detuning.gain_factor(found, 0.296) == pytest.approx(1 / math.pi)


def test_the_worked_examples_simc_settings():
    pid = detuning.simc_settings(paper.EXAMPLE_GAIN, (paper.EXAMPLE_LAG,), paper.EXAMPLE_DELAY)
    assert (pid.kc, pid.ti) == pytest.approx((1.23, 226), abs=0.005)
    pid = detuning.simc_settings(2, (5, 5), 1)
    assert (pid.kc, pid.ti, pid.td) == pytest.approx((2.5, 10, 2.5))


@pytest.mark.parametrize("controller", ORDERS)
@pytest.mark.parametrize("ratio", [0.025, 0.14, 0.32, 0.8])
def test_a_fresh_run_agrees_with_the_table_and_keeps_the_promise(ratio, controller):
    tests = disturbed_tests.run(ratio, ORDERS[controller], 2000, seed=77)
    shipped = nomogram(ratio, controller)
    fresh = Nomogram(*disturbed_tests.parabola(tests), shipped.largest)
    r = shipped.r_max / 2
    assert fresh.gain_factor(r) == pytest.approx(shipped.gain_factor(r), abs=0.05)

    assert 0.42 < np.mean(tests.margin_db < NOMINAL_DB) < 0.58
    curves = [nomogram(x, controller) for x in tests.delay / tests.lag]
    detuned = [
        margin - 20 * math.log10(curve.gain_factor(r))
        for curve, r, margin in zip(curves, tests.r, tests.margin_db, strict=True)
        if r < curve.r_max
    ]
    assert len(detuned) > 1400
    assert np.mean(np.array(detuned) < NOMINAL_DB) < 0.01


@pytest.mark.parametrize("order", [1, 2])
def test_the_studys_shortcuts_equal_the_general_fit_and_the_loops_margin(order):
    t, true = disturbed_tests.times(order), LagModel(1, (1,) * order, 0.32).to_plant()
    y = disturbed_tests.responses(0.32, order, 0.3, 4, np.random.default_rng(0))
    for row, (gain, lag, delay, r, margin) in zip(
        y, np.transpose(disturbed_tests.evaluate(y, 0.32, order)), strict=True
    ):
        # A long, quiet start pins the offset, as the study does.
        record = Record(
            np.append(np.linspace(-1, -0.01, 20_000), t),
            np.append(np.zeros(20_000), t >= 0),
            np.append(np.zeros(20_000), row),
        )
        found = fit(record, ("foptd", "soptd")[order - 1])
        assert (gain, lag, delay) == pytest.approx(
            (found.gain, found.lags[0], found.delay), rel=0.01
        )
        assert r == pytest.approx(found.r, rel=0.1)
        loop = Loop(true, detuning.simc_settings(gain, (lag,) * order, delay))
        assert margin == pytest.approx(20 * math.log10(loop.gain_margin))


@pytest.mark.parametrize("controller", ORDERS)
def test_kappa_falls_with_r_and_rises_with_the_delay(controller):
    curves = [nomogram(x, controller) for x in np.geomspace(0.005, 3, 40)]
    factors = np.array(
        [[curve.gain_factor(r) for r in np.linspace(0, 0.08, 60)] for curve in curves]
    )
    assert (factors[:, 0] == 1).all()
    assert (np.diff(factors, axis=1) <= 0).all()
    assert (np.diff(factors, axis=0) >= -1e-12).all()


def test_past_the_tables_edges_it_says_so():
    with pytest.warns(UserWarning, match="outside the table"):
        detuning.gain_factor(0.001, 0.01)
    with pytest.warns(UserWarning, match="reject this test"):
        detuning.gain_factor(0.04, 0.1)


T = np.arange(-20.0, 600)


def fitted(delay, drift=0.0):
    y = 2 * (1 - np.exp(-(T - delay).clip(0) / 50)) + drift * np.sin(T.clip(0) / 40)
    return fit(Record(T, 1.0 * (T >= 0), y))


def test_an_accepted_test_gets_simc_times_kappa():
    found = fitted(15, drift=0.02)
    verdict = detuning.tune(found)
    assert 0.5 < verdict.gain_factor < 0.95
    margin = Loop(found.plant, verdict.design.controller).gain_margin
    assert margin == pytest.approx(math.pi / verdict.gain_factor)


def test_a_rejected_test_says_how_much_larger_the_step_should_be():
    verdict = detuning.tune(fitted(15, drift=0.15))
    assert (verdict.accepted, verdict.design) == (False, None)
    larger = float(verdict.advice.split("about ")[1].split()[0])
    assert detuning.tune(fitted(15, drift=0.15 / larger)).accepted


def test_no_delay_gives_a_finite_gain():
    verdict = detuning.tune(fitted(0))
    assert verdict.design.controller.kc == pytest.approx(50 / (2 * 2 * 1), rel=1e-3)
    assert Loop(Plant([2], [50, 1], 1), verdict.design.controller).ms < 1.6
