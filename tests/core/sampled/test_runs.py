import math

import control
import numpy as np
import pytest

from pidlab import PID, DiscretePID, Loop, Noise, PidlabError, Plant, simulate, simulate_pid
from tests.references import feedback_part, robust_loop

LOOP = Loop(Plant([1], [1, 1], 0.25), PID(2, 1))


@pytest.mark.parametrize("delay", [True, False])
@pytest.mark.parametrize("seed", range(6))
def test_it_converges_to_the_continuous_response(seed, delay):
    loop, errors = robust_loop(seed, delay), []
    for dt in (2e-3, 2e-4):
        run = simulate(loop, dt, 15, setpoint=1, load=lambda t: 0.5 * (t >= 7))
        t = run.t[::10]
        exact = loop.setpoint_step(t).y + 0.5 * loop.load_step(t - 7).y
        errors.append(np.percentile(np.abs(run.y[::10] - exact), 99) / np.abs(exact).max())
    assert errors[1] < min(0.15 * errors[0], 5e-3)


@pytest.mark.parametrize("delay", [0, 0.03, 0.1, 0.37, 6.3, 6.45, 50])
def test_a_delay_between_samples_is_exact(delay):
    run = simulate(Loop(Plant([2], [3, 1], delay), PID(0)), 0.1, 20, load=1)
    assert run.y == pytest.approx(2 * (1 - np.exp(-np.maximum(run.t - delay, 0) / 3)), abs=1e-12)


@pytest.mark.parametrize("samples", [0, 3, 63, 64, 70, 128, 200])
@pytest.mark.parametrize("limits", [(-math.inf, math.inf), (-0.2, 0.8), (0, math.inf)])
def test_it_equals_a_plain_loop_over_python_controls_sampled_systems(samples, limits):
    dt, pid = 0.02, PID(1.2, 1.5, 0.3, derivative_weight=1)
    plant = Plant([1], [0.5, 1.5, 1], samples * dt)
    run = simulate(
        Loop(plant, pid), dt, 10, setpoint=0.5, load=-0.2, noise=Noise(0.1), limits=limits
    )
    p, c = (control.ss(system).sample(dt) for system in (plant.to_control(0), feedback_part(pid)))
    xp, xc, line, y, u = np.zeros(2), np.zeros(2), [0.0] * samples, [], []
    for noise in run.measured - run.y:
        y.append((p.C @ xp).item())
        error = 0.5 - y[-1] - noise
        u.append(np.clip((c.C @ xc + c.D * error).item(), *limits))
        line.append(u[-1] - 0.2)
        xp, xc = p.A @ xp + p.B[:, 0] * line.pop(0), c.A @ xc + c.B[:, 0] * error
    assert run.y == pytest.approx(y, abs=1e-9)
    assert run.u == pytest.approx(u, abs=1e-9)


@pytest.mark.parametrize(("kind", "spread"), [("uniform", 0.2 / math.sqrt(3)), ("gaussian", 0.2)])
def test_noise_has_its_size_and_follows_its_seed(kind, spread):
    def noise(seed):
        run = simulate(LOOP, 0.01, 200, noise=Noise(0.2, kind, seed))
        return run.measured - run.y

    assert noise(1).std() == pytest.approx(spread, rel=0.02)
    assert np.array_equal(noise(1), noise(1))
    assert abs(np.corrcoef(noise(1), noise(2))[0, 1]) < 0.03


def test_an_overflowing_loop_has_infinite_figures():
    run = simulate(Loop(LOOP.plant, PID(1e6)), 0.01, 100, load=1)
    assert (run.iae, run.tv1_u, run.j_y(6)) == (math.inf,) * 3


def test_limits_keep_a_wildly_unstable_loop_finite():
    run = simulate(Loop(Plant([1], [1, 1]), PID(1e9)), 0.1, 100, load=0.5, limits=(-1, 1))
    assert np.abs(run.y).max() < 0.2


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda: simulate(LOOP, 0, 1), "sample_time must be greater"),
        (lambda: simulate(LOOP, 1e-9, 1), "5,000,000"),
        (lambda: simulate(LOOP, 1, 0.5), "from 1 to"),
        (lambda: simulate(LOOP, 0.1, 1, load=[1, 2]), "each of the 11 samples"),
        (lambda: simulate(LOOP, 0.1, 1, limits=(10, 90)), "must include 0"),
        (lambda: simulate(LOOP, 0.1, 1, limits=1), "a pair"),
        (lambda: simulate(LOOP, 0.1, 1, noise=0.1), "must be a Noise"),
        (lambda: simulate(LOOP.plant, 0.1, 1), "Expected a Loop"),
        (lambda: simulate(Loop(LOOP.plant, PID(1, 1, 1, math.inf)), 0.1, 1), "ideal derivative"),
        (lambda: Noise(0.1, "pink"), "'uniform' or 'gaussian'"),
        (lambda: Noise(0.1, seed=-1), "seed must"),
    ],
)
def test_bad_input_is_named(call, reason):
    with pytest.raises(PidlabError, match=reason):
        call()


@pytest.mark.parametrize("noise", [Noise(0), Noise(0.05)])
def test_a_kick_after_a_start_at_rest_is_that_of_the_controllers_own_step(noise):
    def run(**options):
        controller = DiscretePID(PID(1.8, 9, 1.5, beta=0.7, derivative_weight=0.6), 0.05, **options)
        setpoint = np.append(noise.samples(401)[0], np.ones(400))
        return simulate_pid("exp(-2s)/(10s+1)", controller, 20, setpoint=setpoint, noise=noise)

    assert run().u == pytest.approx(run(rate_limit=1e9).u, abs=1e-9)
