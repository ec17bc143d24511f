"""Vilanova's slides: the printed formulas and guidelines, and figures recomputed outside pidlab."""

import math

import numpy as np
import pytest

from pidlab import Loop, PidlabError, Plant
from pidlab.identify.reduction.lags import LagModel
from pidlab.lessons.l05_lambda_gamma.printed import EXAMPLE, GUIDELINES
from pidlab.methods import lambda_gamma as method
from pidlab.methods.parts.weighted_sensitivity import Problem

PLANT = Plant.parse(EXAMPLE)


def settings(design):
    return design.controller.kc, design.controller.ti, design.controller.td


def ms(plant, design):
    return Loop(plant, design.controller).ms


@pytest.mark.parametrize("signs", [(1, 1), (-1, 1), (-1, -1)])
@pytest.mark.parametrize("seed", range(4))
def test_two_poles_by_the_printed_rho_and_zetas(seed, signs):
    k, theta, lam, g1, g2, t2, t1 = np.random.default_rng(seed).uniform(
        [1, 0.2, 1, 2, 2, 8, 15], [3, 1, 2, 4, 4, 12, 30]
    )
    t1, t2 = t1 * signs[0], t2 * signs[1]
    below = (t1 + theta) * (t2 + theta)
    rho = (lam + theta) * (g1 + theta) * (g2 + theta) / below
    zeta1 = (
        theta * ((t1 + t2 - lam) * (g1 + g2) + lam * (t1 + t2))
        + t1 * t2 * (g1 + g2 + lam + theta)
        - g1 * g2 * (lam + theta)
        + theta**2 * (t1 + t2)
    ) / below
    zeta2 = (
        t1 * t2 * ((lam + theta) * (g1 + g2) + g1 * g2 + lam * theta + theta**2)
        - g1 * g2 * lam * (theta + t1 + t2)
    ) / below
    design = method.tune(LagModel(k, (t1, t2), theta).to_plant(), lam, g1, g2)
    assert settings(design) == pytest.approx((zeta1 / (rho * k), zeta1, zeta2 / zeta1))


def test_the_four_special_families():
    k, tau, theta, lam, g = 2, 9, 0.7, 1.3, 4
    base = k * (lam + theta) * (g + theta)
    x1, x2, x3 = tau * (g + lam + theta) - lam * g, g + lam + theta, 2 * g + lam + theta
    y = (g + theta) ** 2 + lam * (2 * g + theta)
    expected = {
        ((tau,), 0): (x1 / base, x1 / (tau + theta), 0),
        ((), 1): (x2 / base, x2, 0),
        ((tau,), 1): (
            (tau + theta) * x3 / (base * (g + theta)),
            x3,
            (tau * y - g**2 * lam) / ((tau + theta) * x3),
        ),
        ((), 2): (x3 / (base * (g + theta)), x3, y / x3),
    }
    for (lags, integrators), values in expected.items():
        plant = LagModel(k, lags, theta, integrators).to_plant()
        assert settings(method.tune(plant, lam, g)) == pytest.approx(values)


@pytest.mark.parametrize("text", [EXAMPLE, "exp(-s)/s^2", "exp(-s)/((8s-1)(2s+1))"])
def test_with_the_approximate_delay_the_weighted_sensitivity_is_flat(text):
    plant, omega = Plant.parse(text), np.geomspace(0.01, 100, 9)
    problem, s = Problem(plant), 1j * omega
    undelayed = Loop(Plant(plant.num, plant.den), method.tune(plant, 2, 3).controller)
    sensitivity = 1 / (1 + undelayed.frequency_response(omega) * (1 - s))
    assert np.abs(sensitivity) * problem.weight(2, (3,) * problem.order, omega) == pytest.approx(1)


@pytest.mark.parametrize(
    ("gamma", "expected"),
    [(20, (2, 20, 1.590, 2.169, 10.00)), (1, (2.95, 2.810, 3.043, 3.97, 1.286))],
)
def test_servo_and_regulator_of_the_example(gamma, expected):
    loop = Loop(PLANT, method.tune(PLANT, lam=1, gamma=gamma).controller)
    found = (loop.controller.kc, loop.controller.ti, loop.ms, loop.setpoint_step().iae)
    assert (*found, loop.load_step().iae) == pytest.approx(expected, rel=1e-3)


def test_extreme_frequency_equivalence():
    design = method.equivalent_regulator(PLANT, lam=1)
    assert design.knobs == pytest.approx({"lam": 2.226, "gamma": 2.226}, abs=5e-4)
    assert design.controller.kc == pytest.approx(2)


@pytest.mark.parametrize("index", ["max", "avg"])
@pytest.mark.parametrize("ratio", GUIDELINES)
def test_the_guideline_table(ratio, index):
    plant = Plant([1], [1 / ratio, 1] if ratio else [1, 0], 1)
    design = method.balance(plant, ms=1.6, index=index)
    lam, gamma = design.knobs["lam"], design.knobs["gamma"]
    expected = GUIDELINES[ratio][index == "avg"]
    if not ratio:  # here the independent recomputation differs from the print, too
        expected = (1.302, 9.6) if index == "max" else (3.06, 1)
    assert (lam, gamma / lam) == pytest.approx(expected, rel=0.03)
    assert ms(plant, design) == pytest.approx(1.6, abs=1e-4)


@pytest.mark.parametrize(
    ("text", "ratio", "expected"),
    [
        ("exp(-s)/(1-20s)", 3, 1.709),
        ("exp(-s)/(1-10s)", 3, 1.826),
        ("exp(-s)/(1-5s)", 3, 2.146),
        ("exp(-s)/(1-2s)", 3, 4.971),
        ("50exp(-s)/(1-20s)^2", 5.2, 1.815),
        ("exp(-s)/s^2", 5.2, 1.600),
        ("exp(-s)/(5s+1)^2", 2.63, 1.6),
        ("exp(-s)/(10s+1)^2", 3.46, 1.6),
        ("exp(-s)/(20s+1)^2", 4.15, 1.6),
        ("exp(-s)/(50s+1)^2", 4.72, 1.6),
    ],
)
def test_automatic_rules(text, ratio, expected):
    plant = Plant.parse(text)
    design = method.automatic(plant)
    assert list(design.knobs.values()) == pytest.approx([ratio, ratio], abs=0.005)
    assert ms(plant, design) == pytest.approx(expected, abs=1e-3)


def test_the_first_order_rule_and_its_edge():
    assert method.automatic(PLANT).knobs == {"lam": 2.5, "gamma": 2.5}
    assert method.automatic(Plant.parse("exp(-2s)/s")).knobs == {"lam": 5, "gamma": 5}
    assert method.automatic(Plant.parse("exp(-5s)/(s+1)")).knobs == {"lam": 5, "gamma": 1}


@pytest.mark.parametrize("index", ["max", "avg"])
@pytest.mark.parametrize(
    "text",
    [
        "exp(-5s)/(s+1)",
        "-exp(-0.001s)/(1000s+1)",
        "exp(-s)/(10s-1)",
        "exp(-s)/((10s+1)(3s+1))",
        "exp(-s)/(s(5s+1))",
        "exp(-s)/s^2",
        "exp(-s)/(20s-1)^2",
    ],
)
def test_balance_meets_its_ms_in_every_family(text, index):
    plant = Plant.parse(text)
    assert ms(plant, method.balance(plant, 1.9, index)) == pytest.approx(1.9, abs=1e-4)


def test_an_endless_gamma_on_an_integrator_is_proportional():
    assert settings(method.tune(Plant([2], [1, 0], 1), 1, math.inf)) == (0.25, math.inf, 0)


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda: method.tune(Plant.parse("1/(s+1)^3"), 1, 1), "half_rule"),
        (lambda: method.tune(Plant.parse("exp(-s)/(s-1)"), 1, 1), "can stabilise"),
        (lambda: method.tune(PLANT, 0, 1), "lam must be greater"),
        (lambda: method.tune(PLANT, 1, math.inf), "finite"),
        (lambda: method.tune(PLANT, 1, 2, 3), "second pole"),
        (lambda: method.balance(PLANT, index="min"), "'max' or 'avg'"),
        (lambda: method.balance(Plant.parse("1/(s+1)")), "Without dead time"),
        (lambda: method.balance(Plant.parse("exp(-s)/(2s-1)")), "least Ms is"),
    ],
)
def test_refusals(call, reason):
    with pytest.raises(PidlabError, match=reason):
        call()
