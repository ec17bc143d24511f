"""SIMC, AMIGO and Ziegler–Nichols against their published figures."""

import pytest

from pidlab import Loop, PidlabError, Plant
from pidlab.identify import half_rule
from pidlab.methods import amigo, simc, ultimate_gain, ziegler_nichols


def settings(design):
    return design.controller.kc, design.controller.ti, design.controller.td


@pytest.mark.parametrize(
    ("text", "figures", "iae"),
    [
        ("3exp(-2s)/(5s+1)", (3.14, 61.4, 1.59, 2.14), 2.169),
        ("3exp(-2s)", (3.14, 61.4, 1.59, 2.14), 2.169),
        ("3exp(-2s)/s", (2.96, 46.9, 1.70, 1.59), 3.922),
    ],
)
def test_simc_robustness(text, figures, iae):
    plant = Plant.parse(text)
    loop = Loop(plant, simc.pi(plant).controller)
    found = (loop.gain_margin, loop.phase_margin, loop.ms, loop.delay_margin / 2)
    assert tuple(float(f"{value:.3g}") for value in found) == figures
    assert loop.setpoint_step().iae / 2 == pytest.approx(iae, abs=5e-4)


def test_simc_load_iae_of_an_integrator_is_16_k_theta_squared():
    plant = Plant.parse("3exp(-2s)/s")
    assert Loop(plant, simc.pi(plant).controller).load_step().iae == pytest.approx(16 * 3 * 4)


def test_half_rule_and_simc_on_four_equal_lags():
    plant = Plant.parse("1/(s+1)^4")
    design = simc.pi(half_rule(plant))
    assert settings(design) == pytest.approx((0.3, 1.5, 0))
    assert Loop(plant, design.controller).ms == pytest.approx(1.46, abs=0.005)


@pytest.mark.parametrize(
    ("text", "series"),
    [
        ("exp(-0.77s)/((2s+1)(1.2s+1))", (2 / 1.54, 2, 1.2)),
        ("exp(-0.5s)/(s(1.5s+1))", (1, 4, 1.5)),
        ("exp(-s)/s^2", (0.0625, 8, 8)),
    ],
)
def test_simc_pid_in_series_form(text, series):
    assert simc.pid(Plant.parse(text)).controller.to_series() == pytest.approx(series)


def test_amigo_pid_example():
    found = settings(amigo.pid(Plant([1], [2.90, 1], 1.42)))
    assert found == pytest.approx((1.12, 2.40, 0.619), rel=2e-3)


def test_amigo_pi_formula():
    expected = (0.15 / 2 + (0.35 - 30 / 169) * 10 / 6, 1.05 + 3900 / (100 + 360 + 63), 0)
    assert settings(amigo.pi(Plant([2], [10, 1], 3))) == pytest.approx(expected)


def test_ziegler_nichols_formulas():
    plant = Plant([2], [10, 1], 3)
    assert settings(ziegler_nichols.pi(plant)) == pytest.approx((1.5, 9.99, 0))
    assert settings(ziegler_nichols.pid(plant)) == pytest.approx((2, 6, 1.5))


@pytest.mark.parametrize("tune", [amigo.pi, amigo.pid, ziegler_nichols.pi, simc.pi])
def test_an_integrator_is_the_limit_of_a_long_lag(tune):
    limit = settings(tune(Plant([2e9], [1e9, 1], 3)))
    assert settings(tune(Plant([2], [1, 0], 3))) == pytest.approx(limit)


@pytest.mark.parametrize(
    ("rule", "settings"),
    [
        ("ziegler_nichols_pi", (4.5, 50, 0)),
        ("ziegler_nichols_pid", (6, 30, 7.5)),
        ("tyreus_luyben_pi", (3.125, 132, 0)),
        ("tyreus_luyben_pid", (4.5455, 132, 9.5238)),
    ],
)
def test_the_rules_of_the_ultimate_gain(rule, settings):
    rule = getattr(ultimate_gain, rule)
    pid = rule(ku=10, tu=60).controller
    assert (pid.kc, pid.ti, pid.td) == pytest.approx(settings, rel=1e-4)
    assert rule(-10, 60).controller.kc == -pid.kc
    for ku, tu, cause in [(0, 1, "ku"), (float("nan"), 1, "ku"), (1, 0, "tu"), (1, "x", "tu")]:
        with pytest.raises(PidlabError, match=cause):
            rule(ku, tu)
