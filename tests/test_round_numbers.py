"""People type round numbers, repeated lags and exact cancellations. Only PidlabError may escape."""

import math
import random
import re
from functools import partial
from itertools import combinations_with_replacement

import numpy as np
import pytest

from pidlab import PID, DiscretePID, Loop, PidlabError, Plant, identify, methods, simulate_pid

ROUND = [digit * 10.0**power for power in range(-3, 4) for digit in (1, 2, 5)]
REFUSED_STEP = "swings too often"
REFUSED_MODEL = "unstable|complex pair|integrator|zero at"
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


def round_loop(seed):
    dice = random.Random(seed)
    plant, times = round_plant(dice)
    pid = PID(dice.choice(ROUND), dice.choice([*times, math.inf]), dice.choice([*times, 0]))
    return Loop(plant, pid), times[0]


def unless_refused(work, words):
    """None after a refusal, which must be one that has these `words`."""
    try:
        return work()
    except PidlabError as error:
        if not re.search(words, str(error)):
            raise
        return None


def steps_of(loop):
    steps = loop.setpoint_step(), loop.load_step()
    return [{name: getattr(step, name) for name in FIGURES} for step in steps]


@pytest.mark.parametrize("seed", range(120))
def test_a_round_loop_has_figures_that_agree_with_each_other(seed):
    loop, time = round_loop(seed)
    plant, pid = loop.plant, loop.controller
    for pole in plant.poles:
        assert abs(np.polyval(plant.den, pole)) <= 1e-9 * np.polyval(np.abs(plant.den), abs(pole))
    assert loop.is_stable == (loop.ms < math.inf)
    if loop.is_stable:
        assert loop.ms <= 1 + 1e-9 or loop.gain_margin >= (1 - 1e-6) * loop.ms / (loop.ms - 1)
        assert abs(loop.phase_margin) >= (1 - 1e-6) * math.degrees(
            2 * math.asin(min(0.5 / loop.ms, 1))
        )
    steps = unless_refused(lambda: steps_of(loop), REFUSED_STEP)
    if steps and loop.is_stable:
        assert all(np.isfinite(step["y"]).all() for step in steps)
        assert steps[1]["iae"] >= (1 - 1e-3) * pid.ti / pid.kc  # which is the error's own integral
    elif steps:
        assert [step["iae"] for step in steps] == [math.inf] * 2
    sampled = partial(simulate_pid, plant, DiscretePID(pid, time), 20 * time, load=1)
    run = unless_refused(sampled, "unstable pole overflows")
    assert (len(run.t), run.y[0]) == (21, 0) if run else not plant.is_stable
    for reduce in (identify.half_rule, identify.three_point):
        if model := unless_refused(partial(reduce, plant, 2), REFUSED_MODEL):
            assert len(model.poles) <= 2
            assert model.gain * plant.gain > 0


def test_few_round_loops_are_refused():
    loops = (round_loop(seed)[0] for seed in range(40))
    assert sum(unless_refused(partial(steps_of, x), REFUSED_STEP) is None for x in loops) <= 4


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
