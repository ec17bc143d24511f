import math
from dataclasses import replace

import numpy as np
import pytest

from pidlab import PID, DiscretePID, Noise, Plant, simulate_pid
from pidlab.rig.live import Kick, LiveLoop, Orders, run_through
from pidlab.rig.relay import Relay, last_cycle
from pidlab.rig.simulation import Simulation

FREE = (-math.inf, math.inf)
LAG = Simulation(Plant.parse("2exp(-3.3s)/(10s+1)"), 0.25, (-5, 5))


def run(simulation, orders, changes, kick=None):
    loop, process = LiveLoop(simulation, orders, kick), simulation.open()
    while not loop.is_over:
        changes.get(len(loop.rows) * simulation.sample_time, id)(loop)
        loop.step(process)
    return loop.signals


def ordering(**new):
    return lambda loop: setattr(loop, "orders", loop.orders._replace(**new))


@pytest.mark.parametrize("seed", range(12))
def test_a_run_equals_simulate_pid(seed):
    dice = np.random.default_rng(seed)
    lags, delay = dice.uniform(1, 9, 2), dice.uniform(0, 4)
    plant = Plant([1.5], np.polymul([lags[0], 1], [lags[1], 1]), delay)
    pid = PID(dice.uniform(0.3, 1), 8, dice.uniform(0, 1), beta=dice.uniform(0.5, 1))
    # The plain case takes simulate_pid's other path, which shares no stepping with the rig.
    limits, resolution = ((-0.2, 0.9), 0.02) if seed % 2 else (FREE, 0)
    flaws = {"noise": Noise(0.03, seed=seed), "resolution": resolution}
    orders = Orders(pid, 60, 1, kick_at=30)
    ours = run(Simulation(plant, 0.25, limits, **flaws), orders, {}, Kick("", 0.5, 10))
    load = 0.5 * ((ours.t >= 30) & (ours.t < 40))
    theirs = simulate_pid(plant, DiscretePID(pid, 0.25, limits), 60, setpoint=1, load=load, **flaws)
    assert np.array([ours.t, ours.y, ours.u]) == pytest.approx(
        np.array([theirs.t, theirs.measured, theirs.u]), abs=1e-9
    )


def test_by_hand_and_then_automatic_equals_simulate_pid():
    pid = PID(0.8, 10)
    changes = {0: lambda loop: setattr(loop, "hand", 0.3), 20: ordering(driver=pid)}
    ours = run(LAG, Orders(None, 60, 1), changes)
    controller = DiscretePID(pid, 0.25, LAG.limits)
    assert ours.u == pytest.approx(
        simulate_pid(LAG.plant, controller, 60, setpoint=1, manual=(0.3, 20)).u, abs=1e-12
    )


def test_the_dead_time_is_exact():
    found = run(LAG, Orders(None, 30), {0: lambda loop: setattr(loop, "hand", 1)})
    assert found.y == pytest.approx(2 - 2 * np.exp(-(found.t - 3.3).clip(0) / 10), abs=1e-12)


@pytest.mark.parametrize("driver", [None, PID(2, 10), PID(1), PID(1, 5, 1)])
def test_no_change_of_driver_has_a_bump(driver):
    found = run(LAG, Orders(PID(0.3, 20), 20, 1), {12: ordering(driver=driver)})
    assert found.r[48] - found.y[48] > 0.4
    assert abs(found.u[48] - found.u[47]) < 0.03


def test_rest_droop_and_drift():
    bent = replace(LAG, limits=(0, 100), rest=(0, 21), droop=0.2, drift=(3, 1200))
    found = run(bent, Orders(None, 300), {0: lambda loop: setattr(loop, "hand", 150)})
    assert (found.y[0], found.u[-1], found.y[-1]) == pytest.approx((21, 100, 21 + 160 + 3))


def cycle_of(relay):
    plant = Simulation(Plant.parse("exp(-s)/(s+1)"), 0.001, FREE)
    found = run_through(plant, Orders(relay, 19, 0))
    return last_cycle(found.t, found.u, found.y)


def test_an_even_relay_gives_the_closed_form():
    cycle = cycle_of(Relay(1, -1))
    assert cycle.amplitude == pytest.approx(1 - 1 / math.e, abs=1e-3)
    assert cycle.period == pytest.approx(2 * math.log(2 * math.e - 1), abs=4e-3)
    assert cycle.ultimate_gain == pytest.approx(2.01, abs=0.005)


def test_a_lopsided_relay_gives_the_closed_form_and_the_gain():
    cycle = cycle_of(Relay(2, -1, 0.05))
    assert (cycle.on, cycle.off) == pytest.approx((1.307, 1.877), abs=2e-3)
    assert cycle.mean_y / cycle.mean_u == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("u", [[], [1], [1, 1, 1], [1, 0, 1, 0], [1, 0, 1, 0, 2, 0]])
def test_there_is_no_cycle_before_a_whole_swing(u):
    t = np.arange(len(u), dtype=float)
    assert last_cycle(t, np.array(u, float), np.sin(t)) is None
