"""People type round numbers, repeated lags and exact cancellations. Only PidlabError may escape."""

import math
import random
from contextlib import suppress
from itertools import combinations_with_replacement

import numpy as np
import pytest

from pidlab import PID, DiscretePID, Loop, PidlabError, Plant, identify, methods, simulate_pid

ROUND = [digit * 10.0**power for power in range(-3, 4) for digit in (1, 2, 5)]
MARGINS = ("ms", "mt", "gain_margin", "gain_margin_down", "phase_margin", "delay_margin")
FIGURES = ("y", "u", "iae", "ise", "itae", "tv", "overshoot", "settling_time", "u_peak")


def round_plant(dice):
    """A plant, and the few times of which it is made."""
    times = dice.sample(ROUND, dice.randint(1, 4))

    def factor():
        time, damping = dice.choice(times), dice.choice([0, 0.2, 1, 2])
        kinds = [f"({time}s+1)", "(s)", f"({time}s-1)", f"({time**2}*s^2+{damping * time}*s+1)"]
        return dice.choices(kinds, [7, 1, 1, 1])[0]

    below = [factor() for _ in range(dice.randint(1, 4))]
    below += below[:1] * dice.choice([0, 0, 1, 2])
    above = dice.sample(below, dice.choice([0, 0, 1]))
    delay = dice.choice([0, *times])
    text = f"{dice.choice(ROUND)}{''.join(above)}exp(-{delay}s)/({''.join(below)})"
    return Plant.parse(text), times


def test_every_triple_of_round_lags_comes_back():
    for lags in combinations_with_replacement(ROUND[::-1], 3):
        plant = Plant.parse("1/(({}s+1)({}s+1)({}s+1))".format(*lags))
        assert [-1 / pole for pole in plant.poles] == pytest.approx(lags, rel=1e-7)


def test_a_controller_that_cancels_round_lags():
    loop = Loop(Plant.parse("exp(-s)/((10s+1)(s+1))"), PID(1, 10, 0.1))
    assert loop.load_step().iae == pytest.approx(10, rel=1e-3)  # Ti/Kc, with next to no overshoot


@pytest.mark.parametrize("seed", range(120))
def test_a_round_loop_gives_figures_or_a_refusal(seed):
    dice = random.Random(seed)
    plant, times = round_plant(dice)
    for pole in plant.poles:
        assert abs(np.polyval(plant.den, pole)) <= 1e-9 * np.polyval(np.abs(plant.den), abs(pole))
    pid = PID(dice.choice(ROUND), dice.choice([*times, math.inf]), dice.choice([*times, 0]))
    loop = Loop(plant, pid)
    with suppress(PidlabError):
        assert all(isinstance(getattr(loop, name), float) for name in MARGINS)
        assert loop.is_stable == (loop.ms < math.inf)
        for step in (loop.setpoint_step(), loop.load_step()):
            assert all(getattr(step, name) is not None for name in FIGURES)
            assert np.isfinite(step.y).all() or not loop.is_stable
    with suppress(PidlabError):
        assert len(simulate_pid(plant, DiscretePID(pid, times[0]), 20 * times[0], load=1).t) == 21
    for reduce in (identify.half_rule, identify.three_point):
        with suppress(PidlabError):
            assert len(reduce(plant, 2).poles) <= 2


@pytest.mark.parametrize("seed", range(12))
def test_every_method_on_a_round_plant_gives_a_design_or_a_reason(seed):
    rows = methods.compare(round_plant(random.Random(seed))[0], search=False)
    assert all(bool(row.design) != bool(row.reason) for row in rows.values())


@pytest.mark.parametrize(
    ("work", "reason"),
    [
        (lambda: Plant([1], np.ones(3001)).poles, "Order 3000 is too high"),
        (lambda: methods.art2.pi(Plant([1], [1e-90, 1]), 1e-90), "too far apart"),
    ],
)
def test_absurd_sizes_are_refused(work, reason):
    with pytest.raises(PidlabError, match=reason):
        work()
