import math
from dataclasses import replace

import control
import numpy as np
import pytest

from pidlab import PID, Loop, Plant, methods
from tests.references import feedback_part, open_loop, robust_loop


def assert_peaks_match_a_dense_sweep(loop, scale=1.0):
    omega = np.geomspace(1e-6, 1e5, 400_000) / scale
    if loop.plant.delay:  # enough points in each of the delay's first hundred turns
        omega = np.append(omega, np.linspace(1, 600, 400_000) / loop.plant.delay)
    values = open_loop(loop.plant, loop.controller, omega)
    assert loop.ms == pytest.approx(np.abs(1 / (1 + values)).max(), rel=1e-4)
    assert loop.mt == pytest.approx(np.abs(values / (1 + values)).max(), rel=1e-4)


@pytest.mark.parametrize("delay", [True, False])
@pytest.mark.parametrize("seed", range(15))
def test_peaks_of_random_loops(seed, delay):
    assert_peaks_match_a_dense_sweep(robust_loop(seed, delay))


@pytest.mark.parametrize("lag", [1e-4, 1, 1e5])
@pytest.mark.parametrize("ratio", [1e-3, 0.1, 1, 10, 100])
def test_peaks_over_all_scales(lag, ratio):
    plant = Plant([3], [lag, 1], ratio * lag)
    assert_peaks_match_a_dense_sweep(Loop(plant, methods.amigo.pid(plant).controller), plant.delay)


def test_a_peak_many_turns_of_the_delay_out():
    assert_peaks_match_a_dense_sweep(Loop(Plant([1], [1, 1], 100), PID(0.2, 60, 4, n=30)), 100)


def test_a_peak_at_infinite_frequency():
    loop = Loop(Plant([1], [1, 1], 0.1), PID(0.2, 2, 4, n=math.inf))
    assert (loop.ms, loop.gain_margin) == pytest.approx((5, 1.25))


def test_a_very_sharp_peak():
    # At ω = 1 the loop K·exp(−πs/2)/s passes −K at an angle of atan(π/2) to the real axis.
    loop = Loop(Plant([1], [1, 0], math.pi / 2), PID(1 - 1e-6))
    assert loop.ms == pytest.approx(1e6 * math.hypot(1, 2 / math.pi), rel=1e-4)


def test_closed_form_margins_of_the_delayed_integrator():
    loop = Loop(Plant([1], [1, 0], 2), PID(0.25))
    margins = (loop.gain_margin, loop.gain_margin_down, loop.phase_margin, loop.delay_margin)
    assert margins == pytest.approx((math.pi, 0, 90 - math.degrees(0.5), 2 * math.pi - 2))


@pytest.mark.parametrize("seed", range(30))
def test_each_margin_is_the_edge_of_stability(seed):
    loop = robust_loop(seed)
    plant, pid = loop.plant, loop.controller

    def stable(gain=1.0, delay=0.0):
        later = Plant(plant.num, plant.den, plant.delay + delay)
        return Loop(later, replace(pid, kc=gain * pid.kc)).is_stable

    low, high = loop.gain_margin_down, loop.gain_margin
    assert all(map(stable, np.geomspace(max(1.001 * low, 1e-3), 0.999 * high, 8)))
    assert not stable(1.001 * high)
    assert not low or not stable(0.999 * low)
    assert stable(delay=0.999 * loop.delay_margin)
    assert not stable(delay=1.001 * loop.delay_margin)


@pytest.mark.parametrize("seed", range(15))
def test_without_delay_margins_agree_with_python_control(seed):
    loop = robust_loop(seed, delay=False)
    system = loop.plant.to_control() * feedback_part(loop.controller)
    gains, phases, *_ = control.stability_margins(system, returnall=True)
    assert loop.phase_margin == pytest.approx(min(phases, key=abs, default=math.inf), rel=1e-6)
    if len(system.num[0][0]) < len(system.den[0][0]):
        assert loop.gain_margin == pytest.approx(min(gains[gains > 1], default=math.inf), rel=1e-6)
    assert loop.gain_margin_down == pytest.approx(max(gains[gains < 1], default=0), rel=1e-6)


def test_an_unstable_plant_has_a_margin_downwards():
    assert Loop(Plant([1], [1, -1], 0.2), PID(2)).gain_margin_down == pytest.approx(0.5)


def test_an_undamped_pole_is_not_a_phase_crossover():
    assert Loop(Plant([1], [1, 0, 1], 0.1), PID(0.5, td=2)).gain_margin_down == 0


def test_any_delay_upsets_feed_through_above_one():
    assert Loop(Plant([1], [1, 1]), PID(1, 1, 2, n=math.inf)).delay_margin == 0


def test_an_unstable_loop_has_no_margins():
    loop = Loop(Plant([1], [1, 0], 1), PID(2))
    assert (loop.ms, loop.mt) == (math.inf, math.inf)
    margins = [loop.gain_margin, loop.gain_margin_down, loop.phase_margin, loop.delay_margin]
    assert np.isnan(margins).all()
