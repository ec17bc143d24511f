"""Huba: the printed formulas and claims, and figures recomputed outside pidlab."""

import math

import mpmath
import numpy as np
import pytest

from pidlab import Loop, Noise, PidlabError, Plant, simulate
from pidlab.lessons.l07_higher_order import printed as paper
from pidlab.methods import higher_order as method

PLANT = Plant.parse(paper.EXAMPLE_1)
PI = Loop(PLANT, method.filtered_pi(PLANT, *paper.EXAMPLE_1_PI).controller)
CASCADE = Loop(PLANT, method.cascade(PLANT, tau_c=0.4, tf=0.1, n=3, stabiliser="PDA").controller)


@pytest.mark.parametrize(("stabiliser", "m"), [("P", 2), ("PD", 3), ("PDA", 4)])
def test_each_stabiliser_gives_a_multiple_real_pole(stabiliser, m):
    inner = method.inner_loop(Plant([3], [1, 0], 1.7), tf=0.2, n=3, stabiliser=stabiliser)
    assert (inner.model.delay, *inner.model.lags) == pytest.approx((2, *[2 / (m - 1)] * m))
    terms = mpmath.taylor(
        lambda s: (
            s * mpmath.exp(2 * s) + 3 * sum(g * s**i for i, g in enumerate(inner.gains[::-1]))
        ),
        -(m - 1) / 2,
        m,
    )
    assert [abs(term) < 1e-12 for term in terms] == [True] * m + [False]


def test_example_1_without_noise():
    assert (PI.ms, CASCADE.ms) == pytest.approx((1.729, 2.312), abs=5e-4)
    assert PI.load_step().iae == pytest.approx(16.24, abs=5e-3)
    assert simulate(PI, 0.001, 30, load=1).iae == pytest.approx(16.12, abs=5e-3)
    equation_22 = 2 / 27 * math.e**3 * 1.15 * (4 * 0.4 + 1.15)
    assert CASCADE.load_step().iae == pytest.approx(equation_22, rel=1e-3)
    assert equation_22 == pytest.approx(4.705, abs=5e-4)


def test_example_1_with_noise():
    pi, cascade = (
        [simulate(loop, 0.001, 30, load=1, noise=Noise(0.25, seed=seed)) for seed in range(12)]
        for loop in (PI, CASCADE)
    )
    # The reference ranges are those of three other seeds, so they are held against the mean.
    assert 12.2 <= np.mean([run.tv1_u for run in pi]) <= 12.5
    assert 0.019 <= np.mean([run.tv1_y for run in pi]) <= 0.021
    assert 193 <= np.mean([run.tv1_u for run in cascade]) <= 195
    assert 0.55 <= np.mean([run.tv1_y for run in cascade]) <= 0.58
    for slow, fast in zip(pi, cascade, strict=True):
        assert slow.iae > 3 * fast.iae
        assert min(fast.tv1_u / slow.tv1_u, fast.tv1_y / slow.tv1_y) > 10
        assert (slow.j_u(1) < fast.j_u(1), slow.j_y(1) < fast.j_y(1)) == (True, True)
        assert (slow.j_u(6) > fast.j_u(6), slow.j_y(6) > fast.j_y(6)) == (True, True)


def test_example_2s_dead_times():
    model = Plant([0.011], [1, 0], 1.3)
    assert method.filtered_pi(model, None, *paper.EXAMPLE_2_PI[1:]).knobs["tau_c"] == pytest.approx(
        1.7
    )
    assert method.inner_loop(
        model, *paper.EXAMPLE_2_CASCADE[1:], "PDA"
    ).model.delay == pytest.approx(2.1)


def test_the_direct_design_is_equation_12():
    k, lag, delay, tc, s = 2, 1.5, 0.8, 0.6, 0.3 + 0.9j
    law = method.direct(Plant([k], np.poly([-1 / lag] * 4) * lag**4, delay), tc).controller
    total = 4 * tc + delay
    above = (1 + lag * s) / (lag * s) * (1 + 3 * lag * s + 3 * lag**2 * s**2 + lag**3 * s**3)
    below = 1 + (6 * tc**2 * s + 4 * tc**3 * s**2 + tc**4 * s**3) / total
    expected = lag / (k * total) * above / below
    assert np.polyval(law.num, s) / np.polyval(law.den, s) == pytest.approx(expected)


def test_the_modified_half_rule_on_one_lag():
    law = method.direct(Plant([1], [5, 1], 1), tau_c=2, tf=0.5, n=2).controller
    assert law.num == pytest.approx((5.5, 1))
    assert law.den == pytest.approx(3.5 * np.array([0.25, 1, 1, 0]))


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda: method.cascade(PLANT, 0.4, 0.1, 1), "at least 2"),
        (lambda: method.cascade(PLANT, 0.4, 0, 3, "PD"), "needs a filter"),
        (lambda: method.cascade(PLANT, 0.4, 0.1, 2.5), "whole number"),
        (lambda: method.cascade(PLANT, 0.4, 0.1, 3, "PID"), "'P', 'PD' or 'PDA'"),
        (lambda: method.cascade(Plant([1], [1, 1], 1), 0.4, 0.1), "takes k"),
        (lambda: method.direct(PLANT, 0.4), "use the cascade"),
    ],
)
def test_refusals(call, reason):
    with pytest.raises(PidlabError, match=reason):
        call()
