import numpy as np
import pytest
from scipy.special import lambertw

from pidlab import PID, Loop, Plant, methods
from pidlab.core.poles import REACH, closed_loop_poles, gathered, part_of_load_step


@pytest.mark.parametrize(("gain", "delay"), [(0.2, 1), (0.5, 3), (2, 1), (40, 0.002), (-0.3, 2)])
def test_an_integrator_with_dead_time_has_the_poles_of_lamberts_w(gain, delay):
    exact = np.array([lambertw(-gain * delay, branch) for branch in range(-9, 10)])
    exact = exact[np.abs(exact) < REACH] / delay
    found = np.array(closed_loop_poles(Loop(Plant([1], [1, 0], delay), PID(gain))))
    assert len(found) == len(exact)
    assert np.abs(found[:, None] / exact - 1).min(axis=0).max() < 1e-11


def test_a_double_pole_is_found_twice():
    first, *_ = gathered(closed_loop_poles(Loop("exp(-s)/s", PID(1 / np.e))))
    assert first == (pytest.approx(-1), 2)


def test_the_rightmost_pole_agrees_with_the_count_of_encirclements():
    random, verdicts = np.random.default_rng(3), []
    for _ in range(150):
        lag, other, delay, kc, ti = 10 ** random.uniform(
            [0, -1, -1, -0.7, 0], [1.3, 0.5, 0.6, 1, 1.3]
        )
        plant = Plant([1], [lag, random.choice([1, 1, -1])], delay) * Plant([1], [other, 1])
        loop = Loop(plant, PID(kc, ti, random.choice([0, ti / 8])))
        verdicts.append(loop.is_stable)
        assert (closed_loop_poles(loop)[0].real < 0) == loop.is_stable, loop
    assert 40 < sum(verdicts) < 110


@pytest.mark.parametrize(
    ("plant", "controller", "since"),
    [
        ("5exp(-s)/(20s+1)", PID(2.25, 6.43), 5),
        ("1/((10s+1)(2s+1))", methods.load_shaping.tune("1/((10s+1)(2s+1))", 1).controller, 0),
        ("1/(s+1)^3", PID(1.5, 2, 0.5), 0),
    ],
)
def test_the_poles_parts_add_up_to_the_load_response(plant, controller, since):
    loop, t = Loop(plant, controller), np.linspace(since, 40, 60)
    poles = gathered(closed_loop_poles(loop))
    parts = sum(part_of_load_step(loop, pole, poles, t) for pole in poles)
    assert parts == pytest.approx(loop.load_step(t).y, abs=2e-6)
