"""What stands in for SciPy in a browser, against SciPy and on our own problems."""

import mpmath
import numpy as np
import pytest

from pidlab import Loop, Plant, methods
from pidlab.identify import Record, fit
from pidlab.methods import optimal
from pidlab.support import numerics, without_scipy


@pytest.fixture
def both_ways(monkeypatch):
    """Runs some work with SciPy, and then without it."""

    def run(work):
        found = []
        for has_scipy in (True, False):
            monkeypatch.setattr(numerics, "has_scipy", lambda has=has_scipy: has)
            for cached in vars(optimal).values():
                getattr(cached, "cache_clear", lambda: None)()
            found.append(work())
        return found

    return run


@pytest.mark.parametrize("seed", range(20))
def test_the_exponential_of_a_stiff_matrix(seed):
    random = np.random.default_rng(seed)
    rates = 10 ** random.uniform(-5, 5, random.integers(1, 6))
    matrix = np.diag(rates[1:], -1) - np.diag(rates)  # a chain of lags
    with mpmath.workdps(60):
        exact = np.array(mpmath.expm(mpmath.matrix(matrix)).tolist(), float)
    assert without_scipy.expm(matrix) == pytest.approx(exact, rel=1e-10, abs=1e-14)


@pytest.mark.parametrize(("size", "reach"), [(50, 0), (50, 3), (9, 8), (40_000, 30)])
@pytest.mark.parametrize("running", [numerics.running_mean, numerics.running_median])
def test_running_means_and_medians(both_ways, running, size, reach):
    x = 100 + np.random.default_rng(size).normal(size=size)
    theirs, ours = both_ways(lambda: running(x, reach))
    assert np.abs(ours - theirs).max() < 1e-10


@pytest.mark.parametrize("seed", range(8))
def test_the_simplex_takes_the_same_steps(both_ways, seed):
    centre = np.random.default_rng(seed).normal(size=3)

    def cost(x):
        return np.abs(x - centre).max() + 5 * (x[0] - x[1] ** 2) ** 2

    simplex = np.vstack([np.zeros(3), -0.3 * np.eye(3)])
    theirs, ours = both_ways(lambda: numerics.simplex_minimum(cost, simplex, (-1, 1), 0.004, 900))
    assert ours == pytest.approx(theirs, abs=1e-9)


def random_plant(random):
    lags = 10 ** random.uniform(0, 1.5, random.integers(1, 4))
    den = np.poly(-1 / lags) * lags.prod()
    return Plant([random.uniform(0.5, 3)], den, 10 ** random.uniform(-0.5, 1))


def random_record(seed):
    random = np.random.default_rng(seed)
    plant = random_plant(random)
    t = np.linspace(0, 1.5 * plant.step().settling_time, 400)
    y = np.append(np.zeros(40), plant.step(t[:360]).y)
    noise = 0.01 * plant.gain * random.normal(size=400)
    return Record(t, 1.0 * (np.arange(400) >= 40), y + noise + noise.cumsum() / 20)


@pytest.mark.parametrize("model", ["foptd", "two-lag"])
@pytest.mark.parametrize("seed", range(10))
def test_a_fit_is_as_close(both_ways, seed, model):
    record = random_record(seed)
    theirs, ours = both_ways(lambda: fit(record, model))
    assert ours.rms <= 1.001 * theirs.rms
    assert ours.plant.gain == pytest.approx(theirs.plant.gain, rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(12))
def test_a_record_gets_the_same_settings(both_ways, seed):
    record = random_record(seed)
    theirs, ours = both_ways(lambda: methods.recommend(record).design.controller)
    assert (ours.kc, ours.ti) == pytest.approx((theirs.kc, theirs.ti), rel=0.03)


AWKWARD = [
    "exp(-s)/s",
    "(1-2s)/(s+1)^3",
    "exp(-0.2s)/(s-1)",
    "exp(-s)/(s^2+0.4s+1)",
    "exp(-s)/(0.1s+1)",
]


@pytest.mark.slow
@pytest.mark.parametrize("best", [optimal.pi, optimal.pid])
@pytest.mark.parametrize("plant", [*AWKWARD, *range(12)])
def test_the_best_design_is_within_a_percent(both_ways, plant, best):
    ms = 2.0 if isinstance(plant, str) else (1.3, 1.6, 2.0)[plant % 3]
    plant = plant if isinstance(plant, str) else random_plant(np.random.default_rng(plant))
    theirs, ours = both_ways(lambda: Loop(plant, best(plant, ms).controller))
    assert ours.ms <= ms
    assert ours.load_step().iae <= 1.01 * theirs.load_step().iae
