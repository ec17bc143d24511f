import os
from pathlib import Path

import numpy as np
import pytest
from scipy import signal

from pidlab import Loop, PidlabError, methods
from pidlab.identify import Record, fit, read_record

T = np.arange(600.0)
STEP = 3.0 * (T >= 30)


def response(gain, lags, delay, u=STEP, t=T):
    """By SciPy on a fine grid, with the input held."""
    fine = np.arange(0, t[-1] + 0.05, 0.05)
    den = np.poly([-1 / lag for lag in lags]) * np.prod(lags) if lags else [1, 0]
    held = u[t.searchsorted(fine + 1e-9) - 1]
    return 20 + np.interp(
        t - delay, fine, signal.lsim(([gain], den), held, fine, interp=False)[1], left=0
    )


@pytest.mark.parametrize(
    ("model", "lags"),
    [("foptd", (40,)), ("soptd", (25, 25)), ("two-lag", (50, 12)), ("integrator", ())],
)
@pytest.mark.parametrize("gain", [2, -0.001])
def test_each_model_is_recovered_from_several_steps_and_uneven_sampling(model, lags, gain):
    t = np.unique(np.random.default_rng(0).integers(0, 12000, 500)) * 0.05
    t -= t[0]
    u = 3.0 * (t > 30) - 5 * (t > 250) + 4 * (t > 400)
    found = fit(Record(t, u + 50, response(gain, lags, 7.35, u, t)), model)
    assert (found.gain, *found.lags, found.delay, found.offset) == pytest.approx(
        (gain, *lags, 7.35, 20), rel=1e-4
    )
    assert found.r < 1e-5


@pytest.mark.parametrize("seed", range(25))
def test_no_local_minimum_is_worse_than_the_truth(seed):
    rng = np.random.default_rng(seed)
    lag, delay = 10 ** rng.uniform(0, 2.3), 10 ** rng.uniform(-0.5, 2.3)
    u = np.repeat(rng.integers(0, 3, 12), 50) * (T >= 30) + STEP if seed % 2 else STEP
    clean = response(1, [lag], delay, u)
    y = np.round(clean + rng.normal(0, 0.1, len(T)), 1)
    assert fit(Record(T, u, y)).rms <= np.sqrt(np.mean((y - clean) ** 2)) * (1 + 1e-9)


def test_a_noisy_input_and_a_long_record():
    rng, t = np.random.default_rng(0), np.arange(12_000) * 0.05
    u = 3.0 * (t >= 30) + rng.normal(0, 0.02, len(t))
    found = fit(Record(t, u, response(2, [40], 7, u, t), input_before=0))
    assert (found.gain, *found.lags, found.delay) == pytest.approx((2, 40, 7), rel=1e-4)
    assert found.warnings == ()


def test_r_is_the_papers_ratio_over_ten_lags():
    ripple = 0.05 * np.sin(T * 2.1) * (T >= 30) * np.where(T < 240, 1, 9)
    y = response(2, [20], 5) + ripple
    window = (T >= 30) & (T <= 230)
    expected = np.abs(ripple[window]).sum() / np.abs(y[window] - 20).sum()
    assert fit(Record(T, STEP, y)).r == pytest.approx(expected, rel=0.02)


SOUND = response(2, [40], 7) + np.random.default_rng(1).normal(0, 0.03, len(T))


@pytest.mark.parametrize(
    ("y", "words"),
    [
        (SOUND, None),
        (np.round(SOUND), None),
        (response(2, [400], 7), "not settled"),
        (SOUND + 2 * np.exp(-T / 40), "not at rest"),
        (SOUND + 9 * (T == 300), "outliers"),
        (np.where(T < 4, 0, SOUND), "outliers, which can distort the fit: 4,"),
        (np.where((T >= 200) & (T < 210), 0, SOUND), "outliers, which can distort the fit: 10,"),
        (np.where(T >= 594, 0, SOUND), "outliers, which can distort the fit: 6,"),
        (np.minimum(SOUND, 25), "at its limit"),
        (40 - np.minimum(SOUND, 25), "at its limit"),
        (np.round(response(2, [40], 7), 2), None),
        (np.round(response(2, [40], 7), 1), None),
        (SOUND + response(1.5, [900], 7), "still drifts"),
        (response(0.01, [], 7), "integrator model"),
        (response(2, [0.2], 7), "lag is under one sample"),
        (response(2, [40], 0), "delay is under one sample"),
        (np.random.default_rng(1).normal(size=len(T)), "explains little"),
    ],
)
def test_warnings(y, words):
    warnings = fit(Record(T, STEP, y)).warnings
    assert any(words in warning for warning in warnings) if words else warnings == ()


def test_a_dead_time_longer_than_each_hold_is_no_failure_to_settle():
    u = T // 40 % 2
    assert fit(Record(T, u, response(2, [6], 27, u))).warnings == ()


def test_an_overshoot_is_neither_outliers_nor_clipping():
    since = (T - 35).clip(0)
    warnings = fit(Record(T, STEP, 1 - np.exp(-since / 12) * np.cos(since / 4))).warnings
    assert not any("outliers" in warning or "limit" in warning for warning in warnings)


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda: fit(Record(T, 0 * T, SOUND)), "no step"),
        (lambda: fit(Record(T, STEP, 0 * T)), "never changes"),
        (lambda: fit(Record(T, STEP, SOUND), "arx"), "must be one of"),
        (lambda: Record(T[::-1], STEP, SOUND), "must rise"),
        (lambda: Record(T, STEP, SOUND).crop(700), "runs from 0 to 599"),
    ],
)
def test_refusals(call, reason):
    with pytest.raises(PidlabError, match=reason):
        call()


MEASURED = {
    "heater-step-at-first-row.csv": ({"input_before": 0}, 0.7715, 0.1721),
    "two-heaters.txt": ({}, 0.6119, 0.4902),
    "heater-no-header.csv": ({}, 0.3607, 0.3812),
    "heated-box.csv": ({}, 0.1867, 0.3396),
    "kiln.tsv": ({}, 0.7144, 0.7984),
    "dc-motor-outliers.csv": ({"input": "Voltaje"}, 1.236, 1.096),
}


@pytest.mark.parametrize("name", MEASURED)
def test_measured_records_against_reference_fits(name):
    folder = os.environ.get("PIDLAB_MEASURED_RECORDS")
    if not folder or not (path := Path(folder) / name).is_file():
        pytest.skip("The measured records are not here; see PIDLAB_MEASURED_RECORDS.")
    options, gain, rms = MEASURED[name]
    found = fit(read_record(path, **options))
    assert (found.gain, found.rms) == pytest.approx((gain, rms), rel=0.02)
    assert any("outliers" in warning for warning in found.warnings) == ("outliers" in name)
    if "outliers" not in name:  # whose plain fit is of no use
        assert Loop(found.plant, methods.recommend(found.record).design.controller).ms < 2.3
