import numpy as np
import pytest

from pidlab import tv0, tv1
from pidlab.core.sampled.shape import one_pulse


def test_ideal_shapes_have_no_excess():
    t = np.linspace(0, 30, 3001)
    assert tv0(1 - np.exp(-t)) == pytest.approx(0, abs=1e-12)
    assert tv1(1 - np.exp(-t)) == pytest.approx(0, abs=1e-12)
    assert tv1(-t * np.exp(-t)) == pytest.approx(0, abs=1e-12)
    assert tv0(t * np.exp(-t)) == pytest.approx(2 / np.e)


def test_a_sine_of_two_periods():
    assert tv1(np.sin(np.linspace(0, 4 * np.pi, 801))) == pytest.approx(8 - 2)


@pytest.mark.parametrize("seed", range(20))
def test_the_one_pulse_skeleton_holds_exactly_the_useful_movement(seed):
    x = np.random.default_rng(seed).normal(size=50).cumsum()
    pulse = one_pulse(x)
    assert (pulse[0], pulse[-1], tv1(pulse)) == pytest.approx((x[0], x[-1], 0), abs=1e-12)
    assert np.abs(np.diff(x)).sum() - np.abs(np.diff(pulse)).sum() == pytest.approx(tv1(x))
    assert (np.abs(np.diff(pulse)) <= np.abs(np.diff(x)) + 1e-12).all()
    assert tv1(5 - x) == pytest.approx(tv1(x))
    assert tv1(x) <= tv0(x) + 1e-12
