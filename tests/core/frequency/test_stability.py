import math

import numpy as np
import pytest

from pidlab import PID, Controller, Loop, Plant
from tests.references import random_loop, rightmost_pole

IDEAL = math.inf


@pytest.mark.parametrize(
    ("plant", "controller", "stable"),
    [
        ("exp(-s)/s", PID(math.pi / 2 * 0.99999), True),
        ("exp(-s)/s", PID(math.pi / 2), False),
        ("exp(-s)/s", PID(math.pi / 2 + 2 * math.pi), False),
        ("exp(-s)/s", PID(-0.1), False),
        ("-exp(-s)/s", PID(-0.1), True),
        # An unstable plant needs enough gain, and not too much.
        ("exp(-0.2s)/(s-1)", PID(0.99), False),
        ("exp(-0.2s)/(s-1)", PID(1), False),
        ("exp(-0.2s)/(s-1)", PID(1.01), True),
        ("exp(-0.2s)/(s-1)", PID(8), False),
        ("exp(-1.01s)/(s-1)", PID(1.001), False),
        # Conditionally stable.
        ("exp(-0.05s)(s+1)^2/s^3", PID(0.4), False),
        ("exp(-0.05s)(s+1)^2/s^3", PID(2), True),
        ("exp(-0.05s)(s+1)^2/s^3", PID(40), False),
        # A plant that only an unstable controller can hold.
        ("exp(-0.001s)(s-1)/(s(s-2))", Controller([27, -1], [1, -22]), True),
        ("exp(-0.1s)/(s+1)", Controller([0.1], [1, -1]), False),
        # Hidden cancellations.
        ("exp(-0.1s)/(s-1)", Controller([1, -1], [1, 0]), False),
        ("1/(s-1)", Controller([1, -1], [1, 0]), False),
        ("exp(-0.1s)(s-1)/((s-1)(s+1))", PID(1), False),
        ("exp(-0.1s)(1-s)/(s+1)^2", Controller([0.1], [-1, 1]), False),
        ("exp(-0.1s)s/(s+1)^2", PID(1, 1), False),
        ("exp(-0.1s)/(s^2+1)", Controller([1, 0, 1], [1, 2, 1]), False),
        # Direct feed-through.
        ("exp(-s)", PID(0.999), True),
        ("exp(-s)", PID(1), False),
        ("exp(-s)", PID(-1), False),
        ("exp(-0.001s)/(s+1)", PID(1, 1, 1, IDEAL), False),
        ("exp(-0.001s)/(s+1)", PID(1, 1, 0.99, IDEAL), True),
        ("1/(s+1)", PID(1, 1, 5, IDEAL), True),
        ("exp(-0.1s)(s+2)/(s+1)", PID(0.1, 1, 0.1, IDEAL), False),
        ("(1-s)/(s+1)", PID(1), False),
        # Poles on the axis; delay can even stabilise an oscillator.
        ("1/s^2", PID(1), False),
        ("exp(-0.1s)/s^2", PID(0.5, td=2), True),
        ("exp(-s)/(s^2+1)", PID(0.1), False),
        ("exp(-4.5s)/(s^2+1)", PID(0.1), True),
        # No control.
        ("exp(-s)/(s+1)", PID(0, 1), True),
        ("exp(-s)/s", PID(0), False),
    ],
)
def test_known_cases(plant, controller, stable):
    loop = Loop(Plant.parse(plant), controller)
    assert loop.is_stable is stable
    assert math.isfinite(loop.ms) is stable


@pytest.mark.parametrize("seed", range(8))
def test_random_loops_agree_with_the_poles_of_a_high_order_pade(seed):
    rng = np.random.default_rng(seed)
    loops = [random_loop(rng) for _ in range(40)]
    expected = [rightmost_pole(loop.plant, loop.controller) < 0 for loop in loops]
    assert [loop.is_stable for loop in loops] == expected
    assert 0 < sum(expected) < len(loops)


def test_a_narrow_resonance_that_barely_passes_unit_gain_is_found():
    plant = Plant([1], [1, 2e-4, 1], math.pi / 2)
    assert Loop(plant, PID(1.999e-4)).is_stable
    assert not Loop(plant, PID(2.001e-4)).is_stable
