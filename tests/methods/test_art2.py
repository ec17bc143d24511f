"""Vilanova, Alfaro and Arrieta: the printed tables, and figures recomputed outside pidlab."""

import numpy as np
import pytest

from pidlab import Loop, PidlabError, Plant
from pidlab.identify import three_point
from pidlab.identify.reduction.lags import LagModel, poles_as_lags
from pidlab.lessons.l04_art2 import printed as paper
from pidlab.lessons.l04_art2.printed import FIRST_ORDER_MODEL, PLANT, SECOND_ORDER_MODEL
from pidlab.methods import art2, dsd

# The paper works its ART2 PID rows from the rounded ratios a = 0.704 and τo = 0.172.
RATIO_MODEL = LagModel(1, (0.856, 0.704 * 0.856), 0.172 * 0.856).to_plant()


def settings(design):
    pid = design.controller
    return pid.kc, pid.ti, pid.td, pid.beta


def both_ms(model, design):
    return Loop(model, design.controller).ms, Loop(PLANT, design.controller).ms


def rows(tune, model, table):
    return [(tune, model, tau_c, row) for tau_c, row in table.items()]


@pytest.mark.parametrize(
    ("tune", "model", "tau_c", "row"),
    rows(art2.pi, FIRST_ORDER_MODEL, paper.TABLE_II)
    + rows(art2.pid, RATIO_MODEL, paper.TABLE_III)
    + rows(dsd.pid, SECOND_ORDER_MODEL, paper.TABLE_IV),
)
def test_tables_ii_to_iv(tune, model, tau_c, row):
    design = tune(model, tau_c=tau_c)
    assert settings(design) == pytest.approx(row[:4], rel=0.003)
    assert both_ms(model, design) == pytest.approx(row[4:], rel=0.025)
    assert design.notes == ()


@pytest.mark.parametrize(
    ("tune", "model", "tau_c", "row"),
    rows(art2.pid, RATIO_MODEL, paper.TABLE_V) + rows(dsd.pid, SECOND_ORDER_MODEL, paper.TABLE_VI),
)
def test_tables_v_and_vi(tune, model, tau_c, row):
    design = tune(model, tau_c=tau_c)
    assert settings(design) == pytest.approx(row[:4], rel=0.003)
    assert Loop(PLANT, design.controller).ms == pytest.approx(row[4], rel=0.025)


@pytest.mark.parametrize(
    ("tune", "model", "tau_c", "expected"),
    [
        (art2.pi, FIRST_ORDER_MODEL, 0.5, (1.888, 1.726)),
        (art2.pi, FIRST_ORDER_MODEL, 0.8, (1.454, 1.395)),
        (art2.pi, FIRST_ORDER_MODEL, 1.2, (1.235, 1.222)),
        (art2.pid, SECOND_ORDER_MODEL, 1.2, (1.906, 1.816)),
        (art2.pid, SECOND_ORDER_MODEL, 2.0, (1.419, 1.401)),
        (art2.pid, SECOND_ORDER_MODEL, 2.8, (1.210, 1.212)),
        (dsd.pid, SECOND_ORDER_MODEL, 0.35, (1.972, 2.064)),
        (dsd.pid, SECOND_ORDER_MODEL, 0.70, (1.224, 1.247)),
    ],
)
def test_exact_ms(tune, model, tau_c, expected):
    assert both_ms(model, tune(model, tau_c)) == pytest.approx(expected, abs=0.002)


@pytest.mark.parametrize(("order", "printed"), [(1, FIRST_ORDER_MODEL), (2, SECOND_ORDER_MODEL)])
def test_the_three_point_fit_gives_the_papers_models(order, printed):
    fit, printed = poles_as_lags(three_point(PLANT, order)), poles_as_lags(printed)
    assert (fit.delay, *fit.lags) == pytest.approx((printed.delay, *printed.lags), abs=5e-4)


def test_the_misprinted_plant_cannot_be_the_one_behind_table_ii():
    misprinted = Plant.parse("1/((s+1)(0.4s+1)(0.16s+1)(0.64s+1))")
    loop = Loop(misprinted, art2.pi(FIRST_ORDER_MODEL, 0.5).controller)
    assert loop.ms == pytest.approx(3.28, abs=0.005)


@pytest.mark.parametrize(("tune", "tau_c", "peak"), [(dsd.pid, 0.36, 200.3), (art2.pid, 1, 98.7)])
def test_peak_controller_output_at_ms_2(tune, tau_c, peak):
    step = Loop(PLANT, tune(SECOND_ORDER_MODEL, tau_c).controller).setpoint_step()
    assert 70 + 20 * step.u_peak == pytest.approx(peak, abs=0.1)


def test_the_ranges_of_the_example():
    assert art2.tau_c_range(FIRST_ORDER_MODEL) == pytest.approx((0.5, 1.635), abs=1e-3)
    assert art2.tau_c_range(SECOND_ORDER_MODEL)[1] == pytest.approx(2.834, abs=1.5e-3)


@pytest.mark.parametrize("seed", range(10))
def test_pole_placement_equals_equations_39_to_41(seed):
    tau_o, a, tau_c = np.random.default_rng(seed).uniform([0.1, 0.15, 0.5], [1, 1, 1.5])
    total = 21 * tau_c + 10 * tau_o
    tau_i = (total * ((1 + a) * tau_o + a) - tau_c**2 * (tau_c + 12 * tau_o)) / (
        10 * (1 + a) * tau_o + 10 * a + 10 * tau_o**2
    )
    kappa = 10 * tau_i / (total - 10 * tau_i)
    tau_d = (12 * tau_c**2 + 10 * tau_i * tau_o - (1 + a) * (total - 10 * tau_i)) / (10 * tau_i)
    design = art2.pid(LagModel(2, (5, 5 * a), 5 * tau_o).to_plant(), tau_c)
    assert settings(design)[:3] == pytest.approx((kappa / 2, 5 * tau_i, 5 * tau_d))


def test_regression_45_misses_at_the_corner_of_its_range():
    model = LagModel(1, (1, 0.15), 1).to_plant()
    design = art2.pid(model, art2.estimate_tau_c(model, 2))
    assert Loop(model, design.controller).ms == pytest.approx(2.60, abs=0.005)


def test_the_pi_estimate_is_table_i_and_has_no_pole():
    model = Plant([1], [1, 1], 0.5)
    assert art2.estimate_tau_c(model, 1.6) == pytest.approx(0.3441 + 0.6659 / 2)
    assert (np.diff([art2.estimate_tau_c(model, ms) for ms in np.linspace(1.2, 2, 801)]) < 0).all()
    with pytest.raises(PidlabError, match=r"1\.2 to 2"):
        art2.estimate_tau_c(model, 2.5)
