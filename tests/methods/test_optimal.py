import itertools

import numpy as np
import pytest
from scipy.optimize import differential_evolution

from pidlab import PID, Loop, PidlabError, Plant
from pidlab.methods import optimal


@pytest.mark.parametrize(("lag", "expected"), [(1, (0.527, 1.05, 1.997)), (8, (3.37, 3.67, 1.115))])
def test_the_reference_optima(lag, expected):
    plant = Plant([1], [lag, 1], 1)
    loop = Loop(plant, optimal.pi(plant, ms=1.6, objective="load").controller)
    assert (loop.controller.kc, loop.controller.ti, loop.load_step().iae) == pytest.approx(
        expected, rel=0.01
    )
    assert 1.599 < loop.ms <= 1.6


@pytest.mark.parametrize("objective", ["load", "setpoint"])
@pytest.mark.parametrize("tune", [optimal.pi, optimal.pid])
@pytest.mark.parametrize(
    "text", ["-2exp(-s)/(5s+1)", "1/(s+1)^4", "exp(-0.1s)/(s-1)", "exp(-0.5s)/(s^2+0.6s+1)"]
)
@pytest.mark.slow
def test_no_random_neighbour_near_or_far_does_better(text, tune, objective):
    plant, rng = Plant.parse(text), np.random.default_rng(0)
    best = tune(plant, 1.7, objective).controller

    def iae(pid):
        loop = Loop(plant, pid)
        return getattr(loop, f"{objective}_step")().iae if loop.ms <= 1.7 else np.inf

    least = iae(best)
    for spread, _ in itertools.product((0.03, 0.3, 1), range(60)):
        assert (
            iae(PID(*[best.kc, best.ti, best.td] * np.exp(rng.normal(0, spread, 3))))
            > 0.995 * least
        )


def test_both_lies_between_the_two():
    plant = Plant([1], [8, 1], 1)
    load, both, setpoint = (
        optimal.pi(plant, 1.6, x).controller.ti for x in ("load", "both", "setpoint")
    )
    assert load < both < setpoint


@pytest.mark.parametrize(
    ("text", "options", "reason"),
    [
        ("1/(s+1)", {}, "more gain always helps"),
        ("exp(-0.6s)/(s-1)", {}, "the least Ms is"),
        ("1/s^2", {}, "none is stable"),
        ("exp(-s)/s", {"objective": "speed"}, "'load', 'setpoint' or 'both'"),
    ],
)
def test_refusals(text, options, reason):
    with pytest.raises(PidlabError, match=reason):
        optimal.pi(Plant.parse(text), **options)


@pytest.mark.parametrize("ms", np.linspace(1.3, 2, 15))
def test_a_result_that_ends_a_hair_over_the_limit_is_not_lost(ms):
    plant = Plant([1.5], [25.7756, 1], 1)
    rivals = (Loop(plant, PID(25.7756 / 1.5 / x, 25.7756)) for x in np.linspace(1.2, 4, 300))
    rival = next(loop for loop in rivals if loop.ms <= ms)
    found = Loop(plant, optimal.pi(plant, ms, "setpoint").controller)
    assert found.setpoint_step().iae < 1.001 * rival.setpoint_step().iae


@pytest.mark.parametrize(
    ("text", "objective", "rival"),
    [
        ("1/((s+1)(s^2+0.2s+1))", "load", PID(0.1055, 0.584, 2.71)),
        ("exp(-s)/(100s+1)^2", "setpoint", PID(325, 2326, 6.54)),
        ("exp(-s)/s", "setpoint", PID(0.5)),
        ("(2s+1)exp(-s)/(s+1)", "load", PID(0.017, 0.03375, 7.578)),
    ],
)
def test_optima_far_from_the_usual_settings(text, objective, rival):
    plant = Plant.parse(text)
    ours = (optimal.pid if rival.td else optimal.pi)(plant, 1.6, objective).controller
    found, known = (getattr(Loop(plant, x), f"{objective}_step")().iae for x in (ours, rival))
    assert Loop(plant, ours).ms <= 1.6
    assert found < 1.002 * known


@pytest.mark.parametrize(
    ("text", "objective", "ms"),
    [
        ("exp(-0.3s)/(s^2+0.1s+1)", "load", 1.6),
        ("exp(-0.2s)/(s(s^2+0.4s+1))", "load", 1.4),
        ("exp(-0.1s)/((5s-1)(0.5s+1))", "setpoint", 1.6),
    ],
)
@pytest.mark.slow
def test_within_a_percent_of_differential_evolution(text, objective, ms):
    plant = Plant.parse(text)

    def cost(logarithms):
        loop = Loop(plant, PID(*np.exp(logarithms)))
        if loop.ms > ms:
            return 1e6 + min(loop.ms, 1e3)
        return getattr(loop, f"{objective}_step")().iae

    bounds = [(-5, 5), (-3, 6), (-3, 3)]
    peer = differential_evolution(
        cost, bounds, popsize=8, maxiter=60, tol=1e-3, seed=0, polish=False
    )
    ours = optimal.pid(plant, ms, objective).controller
    assert cost(np.log([ours.kc, ours.ti, ours.td])) < 1.01 * peer.fun < 1e6
