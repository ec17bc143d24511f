"""Records whose true plants are known. The settings must be safe on those, and not timid."""

import json
from pathlib import Path

import numpy as np
import pytest

from pidlab import PID, DiscretePID, Loop, Noise, PidlabError, Plant, methods, simulate_pid
from pidlab.cli import main
from pidlab.identify import Record, read_record
from pidlab.support.folders import lessons_folder
from tests.identify.simulated_tests import random_test

RECORDS = Path(__file__).parents[1] / "samples" / "records"
USUAL, QUICK = "0.5exp(-6s)/(30s+1)", "0.5exp(-5s)/(30s+1)"
TRUTH = {
    "closed-loop-r-taken-as-input.csv": "12exp(-6s)/(30s+1)",
    "percent-format.xlsx": "0.5exp(-15s)/(50s+1)",
    "time-of-day-in-seconds.csv": QUICK,
    "first-row-zero-then-crop.csv --step 1": "50exp(-8s)/(40s+1)",
    "first-row-zero-then-crop.csv --step 1 --start 1": "50exp(-8s)/(40s+1)",
    "two-temperatures.csv": QUICK,
    "arduino-names-swapped.csv": "4exp(-6s)/(30s+1)",
    "past-24-hours.xlsx": "0.5exp(-4500s)/(15000s+1)",
    "relay-not-from-rest.csv": "0.5exp(-8s)/(100s+1)",
    "header-name-with-colon-and-number.csv --input Power": USUAL,
    "header-quoted-uneven-spaces.txt --output temp": USUAL,
    "labview-names-below-settings.lvm --input Drive": USUAL,
    "event-line-taken-as-header.txt --step 40 --step-time 10": USUAL,
    "flow-in.csv": QUICK,
    "formatted-cell-far-below.xlsx": "0.5exp(-15s)/(50s+1)",
    "row-two-billion.xlsx": "0.5exp(-15s)/(50s+1)",
    "three-vectors.mat": "2exp(-6s)/(30s+1)",
    "pulse-without-input-column.csv --step 1 --step-time 0 --step -1 --step-time 100": (
        "200exp(-10s)/(150s+1)"
    ),
    "clean-lag-dominant-rejected.csv": "0.3exp(-4s)/(200s+1)",
    "ramp-with-lag-rejected.csv": "10/(s(0.4s+1))",
    "s-curve-false-not-at-rest.csv": "700/(340s+1)^2",
    "slow-tail-hides-delay.csv": "(8/(0.7s+1) + 1.6/(45s+1))exp(-0.2s)",
}
T = np.arange(400.0)
HEATER = Plant.parse("2exp(-5s)/((40s+1)(6s+1))")


def assert_good(plant, pid, *, ms=1.7, loss=2.5):
    loop, best = Loop(plant, pid), Loop(plant, methods.optimal.pi(plant).controller)
    assert loop.ms < ms
    assert loop.load_step().iae < loss * best.load_step().iae


def answer(plant, u):
    return np.convolve(np.diff(u, prepend=0), plant.step(T).y)[: len(T)]


def noise(size, seed=0):
    return np.random.default_rng(seed).normal(0, size, len(T))


@pytest.mark.parametrize("command", TRUTH)
def test_each_kind_of_file_ends_in_good_settings(command, capsys):
    name, *options = command.split()
    assert main(["tune", str(RECORDS / name), *options, "--json"]) == 0
    found = json.loads(capsys.readouterr().out)
    settings = found["settings"]
    assert settings.pop("model").keys() == found["model"].keys()
    assert_good(Plant.parse(TRUTH[command]), PID(**settings))
    assert "not at rest" not in str(found["warnings"]) or "relay" in name


@pytest.mark.parametrize("seed", range(100, 124))
@pytest.mark.slow
def test_settings_are_safe_on_plants_that_no_model_matches(seed):
    _, plant, record = random_test(seed)
    assert Loop(plant, methods.recommend(record).design.controller).ms < 2


@pytest.mark.parametrize("ms", [1.2, 1.4, 2])
def test_every_plausible_model_keeps_the_target_and_one_reaches_it(ms):
    u = 1.0 * (T > 20)
    found = methods.recommend(Record(T, u, answer(HEATER, u) + noise(0.03)), ms)
    assert 0.99 * ms < max(Loop(x, found.design.controller).ms for x in found.plants) <= ms


@pytest.mark.parametrize(
    ("text", "model", "lags"),
    [
        ("exp(-9s)/(40s+1)", "foptd", [40]),
        ("exp(-9s)/((40s+1)(15s+1))", "two-lag", [40, 15]),
        ("0.01exp(-9s)/s", "integrator", []),
        ("0.01exp(-9s)/(s(20s+1))", "integrator", [20]),
    ],
)
def test_it_finds_the_shape_unless_told(text, model, lags):
    u = 1.0 * (T > 20)
    record = Record(T, u, answer(Plant.parse(text), u) + noise(0.001))
    found = methods.recommend(record)
    assert (found.model, found.lags) == (model, pytest.approx(lags, rel=0.1))
    told = methods.recommend(record, model="soptd")
    assert told.lags[0] == told.lags[1]
    assert Loop(text, told.design.controller).ms < 1.7


@pytest.mark.parametrize("first_row", [0, 70])
def test_a_noisy_log_of_a_closed_loop(first_row):
    r = 1.0 * (T > 20) - 0.6 * (T > 150) + 0.9 * (T > 280)
    pid = DiscretePID(PID(1, 30), 1, limits=(-1, 1.2))
    run = simulate_pid(HEATER, pid, duration=399, setpoint=r, noise=Noise(0.02))
    rows = np.array([run.t, r + 20, run.measured + 20, run.u]).T[first_row:]
    record = read_record("\n".join(",".join(f"{x:.4f}" for x in row) for row in rows).encode())
    assert (record.columns["input"], record.columns["output"]) == ("column 4", "column 3")
    assert_good(HEATER, methods.recommend(record).design.controller)


@pytest.mark.parametrize("seed", range(6))
def test_an_output_that_only_wanders_gets_no_settings(seed):
    y = np.cumsum(noise(0.1, seed)) * (seed % 2) + noise(0.1, seed + 10)
    found = methods.recommend(Record(T, 1.0 * (T > 50), y))
    assert found.design is None
    assert "says too little" in found.advice


def test_a_changing_gain_is_allowed_for_and_a_changing_sign_refused():
    u = 1.0 * (T > 20) + 1.0 * (T > 200)
    found = methods.recommend(Record(T, u, answer(HEATER, u**2) + noise(0.02)))
    assert "not quite linear" in found.warnings[0]
    assert Loop(3 * HEATER, found.design.controller).ms < 1.7
    found = methods.recommend(Record(T, u, answer(HEATER, u * (2 - u)) + noise(0.02)))
    assert found.design is None
    assert "plainly not linear" in found.advice


def test_no_advice_asks_for_more_than_the_actuator_has(capsys):
    main(["tune", str(RECORDS / "clean-lag-dominant-rejected.csv")])
    text = capsys.readouterr().out
    assert text.startswith("Settings: PI")
    assert "Rejected" in text
    assert "times as large" not in text


def test_a_fast_plant_in_a_long_record():
    t = np.arange(100_000.0)
    plant, u = Plant.parse("exp(-4s)/(20s+1)"), 1.0 * (t >= 50_000)
    y = plant.step((t - 50_000).clip(0)).y + np.random.default_rng(0).normal(0, 0.01, len(t))
    assert_good(plant, methods.recommend(Record(t, u, y)).design.controller)


@pytest.mark.parametrize(
    ("options", "reason"), [({"ms": 1}, "greater than 1"), ({"model": "cubic"}, "one of")]
)
def test_bad_requests(options, reason):
    with pytest.raises(PidlabError, match=reason):
        methods.recommend(Record(T, 1.0 * (T > 20), T), **options)


@pytest.mark.parametrize("text", ["2exp(-2s)/((9s+1)(6s+1)(4s+1))", "-0.05exp(-5s)/(s(8s+1))"])
def test_the_steady_cycle_of_a_relay_test(text):
    plant, u = Plant.parse(text), np.zeros(len(T))
    for row in range(1, len(T)):
        error = 0.2 - np.sign(plant.gain) * answer(plant, u)[row]
        u[row] = u[row - 1] if abs(error) < 0.02 else 0.7 if error > 0 else -0.3
    record = Record(T[130:], u[130:], (answer(plant, u) + noise(0.005))[130:])
    assert Loop(plant, methods.recommend(record).design.controller).ms < 2


def test_a_drift_is_not_blamed_on_the_plant():
    record = read_record(lessons_folder() / "records" / "simulated-draughty-heater.csv")
    assert "quieter time" in methods.recommend(record).advice
