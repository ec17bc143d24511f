import numpy as np
import pytest

from pidlab import Loop, PidlabError, Plant
from pidlab.core.polynomials import multiply
from pidlab.identify import half_rule
from pidlab.identify.reduction.lags import poles_as_lags
from pidlab.methods import simc

E2 = "(1-0.3s)(0.08s+1)/((2s+1)(s+1)(0.4s+1)(0.2s+1)(0.05s+1)^3)"
E3 = "2(15s+1)/((20s+1)(s+1)(0.1s+1)^2)"


@pytest.mark.parametrize(
    ("text", "order", "gain", "delay", "lags"),
    [
        # Skogestad's examples.
        ("1/((s+1)(0.2s+1))", 1, 1, 0.1, [1.1]),
        (E2, 1, 1, 1.47, [2.5]),
        (E2, 2, 1, 0.77, [2, 1.2]),
        (E3, 1, 1.5, 0.15, [1.05]),
        (E3, 2, 1.5, 0.05, [1, 0.15]),
        ("1/(s+1)^4", 1, 1, 2.5, [1.5]),
        ("1/(s+1)^4", 2, 1, 1.5, [1.5, 1]),
        ("(1-2s)/(s+1)^3", 1, 1, 3.5, [1.5]),
        ("1/(s(s+1)^2)", 1, 1, 1.5, []),
        ("1/(s(s+1)^2)", 2, 1, 0.5, [1.5]),
        ("(2s+1)exp(-s)/((10s+1)(0.5s+1))", 1, 0.625, 1.25, [4.5]),
        ("(0.17s+1)^2/(s(s+1)^2(0.028s+1))", 2, 1, 0.358, [1.33]),
        ("(6s+1)(3s+1)exp(-0.3s)/((10s+1)(8s+1)(s+1))", 1, 0.225, 0.3, [1]),
        # The same lags for a PI: 1/2 + 0.66 + 0.028, and not the 0.014 that T2 also agrees with.
        ("(0.17s+1)^2/(s(s+1)^2(0.028s+1))", 1, 1, 1.188, []),
        # Rules T1, T1a and T1b, worked by hand.
        ("(3s+1)exp(-s)/((20s+1)(2s+1))", 1, 1.5, 1, [20]),
        ("(3s+1)exp(-2.5s)/((20s+1)(2s+1))", 1, 1.2, 2.5, [20]),
        ("(3s+1)exp(-4s)/((20s+1)(2s+1))", 1, 1, 4, [20]),
        # Nothing to neglect.
        ("-2exp(-s)/(3s+1)", 2, -2, 1, [3]),
    ],
)
def test_models(text, order, gain, delay, lags):
    model = poles_as_lags(half_rule(Plant.parse(text), order))
    assert (model.gain, model.delay, *model.lags) == pytest.approx((gain, delay, *lags))


@pytest.mark.parametrize(
    ("text", "order", "reason"),
    [
        ("1/(s-1)", 1, "unstable"),
        ("1/(s^2+s+1)", 1, "three-point"),
        ("1/s^2", 1, "2 integrators"),
        ("s/(s+1)^2", 1, "zero at 0"),
        ("(s+1)/s", 1, "no lag to cancel"),
        ("1/s", 3, "order must be"),
    ],
)
def test_refusals(text, order, reason):
    with pytest.raises(PidlabError, match=reason):
        half_rule(Plant.parse(text), order)


def test_with_any_leads_the_default_pi_is_robust_on_the_true_plant():
    rng, found = np.random.default_rng(1), []
    for _ in range(300):
        lags = 10 ** rng.uniform(-2, 2, rng.integers(1, 6))
        leads = 10 ** rng.uniform(-2, 2, rng.integers(1, min(len(lags), 3) + 1))
        num, den = (multiply(*[(x, 1.0) for x in times]) for times in (leads, lags))
        plant = Plant(num, (*den, 0) if rng.random() < 0.3 else den, rng.choice([0, 0.1, 1]))
        if (model := half_rule(plant)).delay:
            found.append(Loop(plant, simc.pi(model).controller).ms)
    assert len(found) > 240
    assert max(found) < 2.2
    assert np.median(found) > 1.5  # and not by being timid


@pytest.mark.parametrize("other", [0.1, 0.5, 0.9, 0.99, 1.1, 7])
@pytest.mark.parametrize(("times", "other_times"), [(2, 2), (3, 2), (2, 4), (4, 4)])
def test_a_plant_typed_as_real_lags_has_real_lags(other, times, other_times):
    first, second, *rest = sorted([1] * times + [other] * other_times, reverse=True)
    model = half_rule(Plant.parse(f"1/((s+1)^{times}({other}s+1)^{other_times})"))
    assert model.den[0] / model.den[1] == pytest.approx(first + second / 2, rel=1e-4)
    assert model.delay == pytest.approx(second / 2 + sum(rest), rel=1e-4)
