import math

import numpy as np
import pytest
from scipy import signal

from pidlab import PID, DiscretePID, Loop, Noise, PidlabError, Plant, simulate, simulate_pid
from pidlab.core.sampled.program import has_false_start

HEATER = Plant([2], [10, 1], 3.03)


def test_without_limits_it_is_the_documented_difference_equation():
    r, y = np.random.default_rng(0).normal(size=(2, 50))
    r[0] = y[0] = 0
    controller = DiscretePID(PID(2, 4, 1, n=5, beta=0.6, derivative_weight=0.3), 0.1)
    integral = signal.lfilter([0, 2 * 0.1 / 4], [1, -1], r - y)
    derivative = signal.lfilter([2, -2], [0.2 + 0.1, -0.2], 0.3 * r - y)
    assert list(map(controller.step, r, y)) == pytest.approx(
        2 * (0.6 * r - y) + integral + derivative
    )


@pytest.mark.parametrize("n", [10, math.inf])
def test_it_converges_to_the_continuous_loop(n):
    pid = PID(1, 8, 1, n, beta=0.5)
    run = simulate_pid(HEATER, DiscretePID(pid, 0.004), 40, setpoint=1)
    assert run.y == pytest.approx(Loop(HEATER, pid).setpoint_step(run.t).y, abs=2e-3)


def test_an_unprotected_pi_is_the_linear_simulators():
    signals = {"setpoint": 1, "load": -0.1, "noise": Noise(0.05)}
    ours = simulate_pid(
        HEATER, DiscretePID(PID(1, 8), 0.2, (-1, 0.7), anti_windup="none"), 60, **signals
    )
    assert ours.u == pytest.approx(
        simulate(Loop(HEATER, PID(1, 8)), 0.2, 60, limits=(-1, 0.7), **signals).u
    )


@pytest.mark.parametrize("sign", [1, -1])
def test_protection_removes_most_of_the_overshoot_of_windup(sign):
    def peak(kind):
        controller = DiscretePID(PID(sign, 8), 0.1, (-0.6, 0.6), anti_windup=kind)
        return simulate_pid(Plant([2 * sign], [10, 1], 3), controller, 100, setpoint=1).y.max()

    assert peak("none") > 1.15
    unlimited = simulate_pid(
        Plant([2 * sign], [10, 1], 3), DiscretePID(PID(sign, 8), 0.1), 100, setpoint=1
    )
    protected = max(peak("clamping"), peak("back-calculation"))
    assert protected < unlimited.y.max()
    assert protected - 1 < (peak("none") - 1) / 3


def test_limits_rate_and_resolution_hold():
    controller = DiscretePID(PID(2, 5, 1), 0.5, (-0.2, 0.9), rate_limit=0.1)
    run = simulate_pid(HEATER, controller, 80, setpoint=1.5, noise=Noise(0.1), resolution=0.25)
    assert (run.u.max(), np.abs(np.diff(run.u)).max()) == pytest.approx((0.9, 0.05))
    assert np.array_equal(run.measured, np.round(run.measured * 4) / 4)
    assert controller.integral == 0


@pytest.mark.parametrize("pid", [PID(2, 5, 1, beta=0.4), PID(2)])
def test_the_first_sample_has_no_kick_and_the_switch_from_manual_no_bump(pid):
    controller = DiscretePID(pid, 1, (0, 100))
    assert [controller.step(80, 76, manual=25) for _ in range(3)] == [25] * 3
    assert controller.derivative == 0
    assert controller.step(80, 76) == pytest.approx(25)


def test_without_integral_action_saturation_leaves_no_bias():
    controller = DiscretePID(PID(2, td=1), 1, (0, 1))
    for _ in range(9):
        controller.step(50, 0)
    assert controller.integral == 0


def test_a_bad_reading_is_refused_and_forgotten():
    controller = DiscretePID(PID(2, 5), 1)
    with pytest.raises(PidlabError, match="inf or NaN"):
        controller.step(1, math.nan)
    assert controller.step(1, 0) == 2


def test_a_runaway_loop_ends_in_nan():
    assert simulate_pid(Plant([1], [1, -1]), DiscretePID(PID(0.1), 1), 500, load=1).iae == math.inf


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"limits": (5, 0)}, "must be below"),
        ({"anti_windup": "yes"}, "'clamping'"),
        ({"rate_limit": 0}, "rate_limit"),
        ({"valid": (9, 1)}, "lowest valid reading"),
        ({"limits": (0, 1), "fail_output": 2}, "within the limits"),
        ({"fail_after": 1.5}, "counts bad readings"),
    ],
)
def test_bad_settings(options, reason):
    with pytest.raises(PidlabError, match=reason):
        DiscretePID(PID(1), 1, **options)


@pytest.mark.parametrize("dt", [0.5, 0.02, 0.002])
@pytest.mark.parametrize("highest", [0.6, 100])
def test_a_run_is_its_controllers_own_steps_whether_or_not_it_meets_a_limit(dt, highest):
    controller = DiscretePID(PID(0.8, 8, 1, beta=0.7), dt, (-100, highest))
    run = simulate_pid(HEATER, controller, 20, setpoint=1, load=-0.1, noise=Noise(0.01))
    assert (run.u.max() == highest) == (highest < 1)
    assert run.u == pytest.approx([controller.step(1, y) for y in run.measured], abs=1e-9)


def test_assigning_settings_moves_no_output():
    controller = DiscretePID(PID(2, math.inf), 1)
    assert controller.step(60, 50) == 20
    controller.pid = PID(4, 10, 2, beta=0.5, derivative_weight=1)
    assert (controller.step(60, 50), controller.tracking_time) == (20, math.sqrt(20))
    assert controller.step(60, 50) == 24


def test_a_guarded_controller_takes_none_for_a_bad_reading():
    controller = DiscretePID(PID(2), 1, fail_output=0)
    assert [controller.step(60, y) for y in (50, None, None, None)] == [20, 20, 20, 0]
    assert controller.has_failed


def test_noise_is_seldom_taken_for_a_false_start():
    noises = np.random.default_rng(0).normal(size=(1000, 32))
    assert sum(has_false_start(np.zeros(32), noise) for noise in noises) < 15


def test_a_run_that_looks_like_a_false_start_is_still_the_controllers_own():
    controller = DiscretePID(PID(0.01, 1, beta=0.5), 1)
    run = simulate_pid("(20s+1)/(21s+1)", controller, 60, load=1)
    assert has_false_start(run.r, run.measured)
    assert run.u == pytest.approx([controller.step(0, y) for y in run.measured], abs=1e-12)
