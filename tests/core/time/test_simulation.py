import math

import control
import mpmath
import numpy as np
import pytest

from pidlab import PID, Controller, Loop, PidlabError, Plant
from tests.references import feedback_part, fixed_step, robust_loop


def assert_within_a_millionth_of_peak(actual, expected):
    assert np.abs(actual - expected).max() <= 1e-6 * np.abs(expected).max()


def echoes(t, delay, term):
    """Sum the alternating series of echoes in 60 digits; term(j, time since echo j)."""
    with mpmath.workdps(60):
        return np.array(
            [
                float(
                    sum(
                        (-1) ** (j + 1) * term(j, mpmath.mpf(x) - j * mpmath.mpf(delay))
                        for j in range(1, min(int(x / delay), 150) + 1)
                    )
                )
                for x in t
            ]
        )


@pytest.mark.parametrize("lag", [1e-4, 1, 1e5])
@pytest.mark.parametrize("ratio", [1e-9, 1e-3, 0.1, 1, 10, 100])
def test_a_pi_that_cancels_the_lag_follows_the_closed_form(lag, ratio):
    delay = ratio * lag
    k = 0.7 / delay
    t = np.linspace(0, 15 * delay, 61)
    expected = echoes(t, delay, lambda j, x: (k * x) ** j / mpmath.factorial(j))
    step = Loop(Plant([2], [lag, 1], delay), PID(k * lag / 2, lag)).setpoint_step(t)
    assert_within_a_millionth_of_peak(step.y, expected)


@pytest.mark.parametrize("delay", [1e-12, 1e-7, 1e-3])
def test_a_delay_tiny_against_the_response(delay):
    t = np.linspace(0, 8, 30)
    expected = echoes(t, delay, lambda j, x: x**j / mpmath.factorial(j))
    step = Loop(Plant([1], [1, 0], delay), PID(1)).setpoint_step(t)
    assert_within_a_millionth_of_peak(step.y, expected)


@pytest.mark.parametrize("delay", [3, 100, 1e6])
def test_sharp_fronts_that_echo_for_a_long_time(delay):
    kc = 0.97
    t = np.concatenate([k * delay + np.linspace(0, 2 * k + 3, 7) for k in (1, 2, 9, 40, 70)])
    expected = echoes(t, delay, lambda j, x: kc**j * mpmath.gammainc(j, 0, x, regularized=True))
    assert_within_a_millionth_of_peak(
        Loop(Plant([1], [1, 1], delay), PID(kc)).setpoint_step(t).y, expected
    )


def test_a_pure_delay_gives_a_staircase_that_takes_the_value_after_each_jump():
    step = Loop(Plant([1], [1], 0.1), PID(0.5)).setpoint_step(0.1 * np.arange(40))
    assert_within_a_millionth_of_peak(step.y, (1 - (-0.5) ** np.arange(40)) / 3)


def test_an_ideal_pid_on_a_first_order_plant_jumps():
    # C·P = (0.6 + 0.3/s)·exp(−s), so echo j is a polynomial.
    pid = PID(0.9, 3, 2 / 3, n=math.inf, derivative_weight=1)
    t = np.linspace(0.01, 25, 90)

    def term(j, x):
        return sum(
            math.comb(j, i) * mpmath.mpf(0.6) ** (j - i) * (0.3 * x) ** i / math.factorial(i)
            for i in range(j + 1)
        )

    step = Loop(Plant([1], [1, 1], 1), pid).setpoint_step(t)
    assert_within_a_millionth_of_peak(step.y, echoes(t, 1, term))
    assert step.tv == math.inf


def test_u_of_an_ideal_derivative_on_the_error_is_right_between_its_impulses():
    loop = Loop(Plant([1], [1, 2, 1], 1), PID(1, 2, 0.5, n=math.inf, derivative_weight=1))
    sharp = Loop(loop.plant, PID(1, 2, 0.5, n=1e7, derivative_weight=1))
    t = np.arange(0.25, 12, 0.5)
    assert loop.setpoint_step(t).u == pytest.approx(sharp.setpoint_step(t).u, abs=1e-6)


@pytest.mark.parametrize("delay", [0, 1e-4, 1, 1e5])
def test_time_constants_nine_decades_apart(delay):
    plant = Plant(1, np.polymul([1e5, 1], [1e-4, 1]), delay)
    pid = PID(0.4, 1e5, 1e-4, n=math.inf)
    t = np.array([4e5, 7e5, 1.2e6])

    def transform(s):
        p = mpmath.exp(-delay * s) / ((1e5 * s + 1) * (1e-4 * s + 1))
        return p / (1 + p * 0.4 * (1 + 1 / (1e5 * s) + 1e-4 * s)) / s

    with mpmath.workdps(40):
        expected = [float(mpmath.invertlaplace(transform, x, method="dehoog")) for x in t]
    assert_within_a_millionth_of_peak(Loop(plant, pid).load_step(t).y, np.array(expected))


def test_an_unstable_loop_is_followed_as_it_grows():
    t = np.linspace(0, 20, 50)
    expected = echoes(t, 1, lambda j, x: (3 * x) ** j / mpmath.factorial(j))
    y = Loop(Plant([1], [1, 0], 1), PID(3)).setpoint_step(t).y
    assert y == pytest.approx(expected, rel=1e-6, abs=1e-9)


def test_past_overflow_the_response_is_nan():
    y = Loop(Plant([1], [1, -1], 0.1), PID(0.1)).load_step([1, 1e6]).y
    assert np.isfinite(y[0])
    assert np.isnan(y[1])


@pytest.mark.parametrize("seed", range(15))
def test_without_delay_it_agrees_with_python_control(seed):
    loop = robust_loop(seed, delay=False)
    p, pid = loop.plant.to_control(), loop.controller
    step = loop.load_step()
    c = feedback_part(pid)
    assert_within_a_millionth_of_peak(
        step.y, control.step_response(control.feedback(p, c), step.t).outputs
    )
    ahead = control.tf([pid.kc * pid.beta, pid.kc / pid.ti], [1, 0]) * control.feedback(1, p * c)
    assert_within_a_millionth_of_peak(
        loop.setpoint_step(step.t).u, control.step_response(ahead, step.t).outputs
    )


@pytest.mark.parametrize("load", [False, True])
@pytest.mark.parametrize("seed", range(12))
def test_with_delay_it_agrees_with_a_fine_fixed_step(seed, load):
    loop = robust_loop(seed)
    t, y, u = fixed_step(loop.plant, loop.controller, 20, 2e-4, load=load)
    step = (loop.load_step if load else loop.setpoint_step)(t[::97])
    assert np.abs(step.y - y[::97]).max() < 1e-3 * np.abs(y).max()
    assert np.abs(step.u - u[::97]).max() < 1e-3 * np.abs(u).max()


def test_a_resonance_that_rings_through_the_dead_time():
    plant, pid = Plant.parse("exp(-20s)/(0.04s^2+0.004s+1)"), PID(0.01, 0.5)
    t, y, _ = fixed_step(plant, pid, 100, 2e-4, load=True)
    assert np.abs(Loop(plant, pid).load_step(t[::97]).y - y[::97]).max() < 1e-4


def test_times_may_come_in_any_order_and_before_the_step():
    loop = Loop(Plant([1], [1, 1], 1), PID(0.5, 1))
    step = loop.setpoint_step([1e9, -1, 1.5, 0])
    assert step.y == pytest.approx([1, 0, 0.25, 0])
    assert step.u[[1, 3]] == pytest.approx([0, 0.5])


@pytest.mark.parametrize(
    "loop",
    [
        Loop(Plant([1], [1], 1), PID(0.1, 1, 1, n=math.inf)),
        Loop(Plant([1], [1]), Controller([-1], [1])),
    ],
)
def test_a_loop_without_a_response_says_so(loop):
    with pytest.raises(PidlabError, match="no step response"):
        loop.load_step()
