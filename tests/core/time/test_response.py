import math

import control
import numpy as np
import pytest

from pidlab import PID, Controller, Loop, PidlabError, Plant, methods
from tests.references import fixed_step, robust_loop

SIMC_LOOP = Loop(Plant([1], [1, 1], 1), PID(0.5, 1))


def assert_matches_brute_force(loop, dt, load):
    step = loop.load_step() if load else loop.setpoint_step()
    t, y, u = fixed_step(loop.plant, loop.controller, 3 * step.t[-1], dt, load=load)
    error, dt = np.abs((not load) - y), t[1] - t[0]
    assert step.iae == pytest.approx(error.sum() * dt, rel=1e-3)
    assert step.ise == pytest.approx((error**2).sum() * dt, rel=1e-3)
    assert step.itae == pytest.approx((t * error).sum() * dt, rel=1e-3)
    assert step.tv == pytest.approx(np.abs(np.diff(u, prepend=0)).sum(), rel=2e-3)


@pytest.mark.parametrize("load", [False, True])
@pytest.mark.parametrize("lag", [1e-4, 1, 1e5])
@pytest.mark.parametrize("ratio", [0.01, 0.3, 5, 100])
def test_integrals_over_all_scales(lag, ratio, load):
    plant = Plant([3], [lag, 1], ratio * lag)
    loop = Loop(plant, methods.simc.pi(plant, tau_c=0.6 * plant.delay).controller)
    assert_matches_brute_force(loop, plant.delay / 3000, load)


@pytest.mark.parametrize("seed", [0, 1, 2, 3, 4, 5])
def test_integrals_of_random_loops(seed):
    loop = robust_loop(seed)
    assert_matches_brute_force(loop, min(2e-3, loop.load_step().t[-1] / 1e5), load=True)


@pytest.mark.parametrize("zeta", [0.5, 0.02, 1e-3, 1e-5])
def test_a_damped_oscillation_has_its_textbook_figures_however_long_it_rings(zeta):
    step = Loop(Plant([1], [1, 2 * zeta, 0]), PID(1)).setpoint_step()
    damped = math.sqrt(1 - zeta**2)
    decay = math.exp(-math.pi * zeta / damped)
    first_crossing = (math.pi - math.acos(zeta)) / damped
    assert step.overshoot == pytest.approx(100 * decay, rel=1e-6)
    assert step.ise == pytest.approx(zeta + 1 / (4 * zeta), rel=1e-4)
    assert step.tv == pytest.approx(2 / (1 - decay), rel=2e-4)
    assert step.iae == pytest.approx(
        2 * zeta + 2 * math.exp(-zeta * first_crossing) / (1 - decay), rel=2e-4
    )
    envelope_settles = -math.log(0.02 * damped) / zeta
    assert envelope_settles * 0.999 - math.pi < step.settling_time < envelope_settles * 1.001
    assert np.isfinite(step.y).all()


def test_a_first_order_loop_has_its_textbook_figures():
    step = Loop(Plant([1], [1, 0]), PID(0.5)).setpoint_step()
    figures = (step.iae, step.ise, step.itae, step.tv, step.overshoot, step.settling_time)
    assert figures == pytest.approx((2, 1, 4, 1, 0, 2 * math.log(50)), rel=1e-5)


@pytest.mark.parametrize("seed", range(6))
def test_overshoot_and_settling_agree_with_python_control(seed):
    loop = robust_loop(seed, delay=False)
    step = loop.setpoint_step()
    t = np.linspace(0, step.t[-1], 200_001)
    info = control.step_info(loop.setpoint_step(t).y, t, final_output=1)
    assert step.overshoot == pytest.approx(info["Overshoot"], abs=1e-3)
    assert step.settling_time == pytest.approx(info["SettlingTime"], abs=2 * t[1])


def test_a_faint_slow_tail_is_counted():
    # Without overshoot, the IAE of a load step is Ti/Kc.
    assert Loop(Plant([1], [1, 1], 0.1), PID(1, 1e7)).load_step().iae == pytest.approx(1e7)
    assert Loop(Plant([1], [1, 0], 0.1), PID(1, 1e7)).setpoint_step().iae == pytest.approx(2, 1e-4)


def test_figures_do_not_depend_on_the_times_asked_for():
    assert SIMC_LOOP.setpoint_step([0, 0.5]).iae == SIMC_LOOP.setpoint_step().iae


def test_an_offset_makes_the_error_integrals_infinite_but_not_the_rest():
    step = Loop(Plant([1], [1, 1]), PID(3)).setpoint_step()
    assert (step.iae, step.ise, step.itae) == (math.inf,) * 3
    assert (step.final_value, step.tv) == pytest.approx((0.75, 3 + 2.25))
    assert step.settling_time == pytest.approx(math.log(50) / 4, rel=1e-5)


def test_an_unstable_loop_has_no_finite_figures_but_still_a_picture():
    step = Loop(Plant([1], [1, 1], 1), PID(3, 1)).setpoint_step()
    assert {step.iae, step.ise, step.itae, step.tv, step.settling_time} == {math.inf}
    assert np.isnan([step.overshoot, step.final_value, step.y_peak, step.u_peak]).all()
    assert 10 < np.abs(step.y).max() < 1e4


def test_a_load_response_has_no_overshoot_and_settles_against_its_peak():
    step = SIMC_LOOP.load_step(np.linspace(0, 20, 20_001))
    assert math.isnan(step.overshoot)
    assert step.y_peak == pytest.approx(step.y.max(), rel=1e-6)
    last = step.t[np.abs(step.y) > 0.02 * step.y.max()][-1]
    assert step.settling_time == pytest.approx(last, abs=2e-3)


def test_a_staircase_settles_at_a_jump():
    step = Loop(Plant([1], [1], 1), PID(0.5)).setpoint_step()
    assert (step.settling_time, step.overshoot, step.tv) == pytest.approx((6, 50, 1))


@pytest.mark.parametrize("seed", range(10))
def test_the_chosen_horizon_shows_the_response_settle_without_waste(seed):
    step = robust_loop(seed).setpoint_step()
    assert step.y[-1] == pytest.approx(1, abs=0.005 * abs(step.y_peak))
    early = slice(400, None)
    assert max(np.ptp(x[early]) / np.abs(x).max() for x in (step.y, step.u)) > 0.003


def test_results_cannot_be_changed():
    step = SIMC_LOOP.setpoint_step()
    with pytest.raises(ValueError, match="read-only"):
        step.y[0] = 1
    with pytest.raises(AttributeError):
        step.iae = 1


def test_it_prints_its_figures():
    assert "IAE 2.17" in repr(SIMC_LOOP.setpoint_step())
    assert r"\text{IAE} = 2.169" in SIMC_LOOP.setpoint_step()._repr_latex_()


@pytest.mark.parametrize("t", [10, [], [[1, 2]], [1, math.nan], "1"])
def test_bad_times_are_refused(t):
    with pytest.raises(PidlabError, match=r"^t must"):
        SIMC_LOOP.setpoint_step(t)


def test_a_set_point_filter_changes_the_set_point_response_only():
    filtered = Loop(SIMC_LOOP.plant, Controller([0.5, 0.5], [1, 0], setpoint_num=[0.5]))
    assert filtered.load_step().iae == pytest.approx(SIMC_LOOP.load_step().iae)
    assert filtered.setpoint_step().u[0] == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize(
    ("text", "pid", "period"),
    [
        *(("1/(s+1)^3", PID(gain), math.tau / math.sqrt(3)) for gain in (7.5, 7.92, 8, 8.01)),
        ("exp(-s)/(s+1)", PID(2.26), 3.097),
        ("1/(s^2+0.02s+1)", PID(0.001), math.tau),
        ("1/(s+1)^3", PID(7, 1000), 3.8),  # and then a slow tail
    ],
)
def test_the_default_times_resolve_every_swing(text, pid, period):
    loop = Loop(Plant.parse(text), pid)
    for step in (loop.setpoint_step(), loop.load_step()):
        assert np.diff(step.t) == pytest.approx(step.t[1])
        assert step.t[1] < period / 18
        assert step.t[-1] > 20 * period
