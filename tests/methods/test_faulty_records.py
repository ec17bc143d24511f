"""Records with a fault. Each ends in safe settings, or in a refusal that names the cause."""

import json
from pathlib import Path

import numpy as np
import pytest

from pidlab import PID, Loop, Plant, methods
from pidlab.cli import main
from pidlab.identify import Record, read_record
from tests.identify.faulty_tests import SEEN, SOUND, UNSEEN, Rig, T, fast_on_off_input, faulty_test

RECORDS = Path(__file__).parents[1] / "samples" / "records" / "faulty"
SURE = "pins the model down well"
HOT_END, HEATER = "400exp(-s)/((150s+1)(6s+1))", "0.7exp(-5s)/(50s+1)"
# The true plant, words of the report, and the least Ms, below which the settings would be timid.
TUNED = {
    "gap-at-the-step.csv": ("2.92exp(-75s)/((185s+1)(15s+1))", "gap of 115 s", 1.2),
    "gap-after-the-step.csv": ("2.97exp(-60s)/((300s+1)(10s+1))", "gap of 185 s", 1.1),
    "second-sensor-as-input.csv --input u --output y1": (
        "0.2exp(-20s)/(90s+1)",
        "explains only",
        1,
    ),
    "tag-rows-with-ids.xlsx": ("0.6exp(-100s)/(900s+1)", "Jacket.Valve", 1.5),
    "foreign-lines.log --input duty --output temp --dt 1": (HOT_END, "19 lines", 1.4),
    "staircase-falling-gain.csv": ("1.75exp(-0.5s)/((41s+1)(7.5s+1))", "not quite linear", 1.5),
    "dates-from-1904.xlsx": ("0.7exp(-10s)/(100s+1)", "Heater", 1.5),
    "at-sign-input.txt --dt 1": ("3.15exp(-s)/((150s+1)(6s+1))", "“@”", 1.4),
    "sensor-dies.csv": ("0.9exp(-0.05s)/(0.24s+1)", "stops dead at 0 from 30 s", 1.1),
    "time-in-prefix.log": (HOT_END, "pwm", 1.4),
    "first-row-input-only.csv": ("0.1exp(-420s)/(3000s+1)", "valve", 1.5),
    "one-time-column.lvm --input Voltage": (HEATER, "Temperature", 1.5),
    "no-time-column-in-segments.lvm": (HEATER, "Temperature", 1.5),
}
REFUSED = {
    "closed-loop-wrong-sign.csv": "Step the set point",
    "closed-loop-steady-set-point.csv": "Step the set point",
    "second-sensor-as-input.csv": "Name the input",
    "on-off-input.csv": "too fast for this log",
}


def tune(words):
    name, *options = words.split()
    main(["tune", str(RECORDS / name), *options, "--json"])


@pytest.mark.slow
@pytest.mark.parametrize("words", TUNED)
def test_a_file_with_a_fault_is_tuned_safely(words, capsys):
    plant, said, least_ms = TUNED[words]
    tune(words)
    report = json.loads(capsys.readouterr().out)
    loop = Loop(Plant.parse(plant), PID(report["settings"]["kc"], report["settings"]["ti"]))
    assert least_ms < loop.ms < 1.7
    assert said in str(report)


@pytest.mark.parametrize("words", REFUSED)
def test_a_file_that_cannot_tell_gets_no_settings(words, capsys):
    tune(words)
    printed, errors = capsys.readouterr()
    assert REFUSED[words] in printed + errors
    assert '"kc"' not in printed
    assert "settings allow" not in printed


@pytest.mark.parametrize("seed", [0, *(pytest.param(n, marks=pytest.mark.slow) for n in (1, 2, 3))])
@pytest.mark.parametrize("kind", SEEN + SOUND)
def test_a_fault_that_shows_never_ends_in_an_unsafe_loop(kind, seed):
    plant, record = faulty_test(kind, seed)
    found = methods.recommend(record)
    assert found.design or kind in SEEN
    if found.design:
        assert Loop(plant, found.design.controller).ms < 2
    else:
        assert "settings allow" not in str(found)
    assert SURE not in found.advice or kind in SOUND


@pytest.mark.slow
@pytest.mark.parametrize("seed", [304, 402, 463, 10012])
def test_pulses_that_only_the_logs_beat_with_the_switching_made_are_refused(seed):
    assert "too fast" in methods.recommend(faulty_test(fast_on_off_input, seed)[1]).advice


@pytest.mark.parametrize("kind", UNSEEN)
def test_a_fault_that_cannot_show_earns_advice_on_a_test_that_would(kind):
    advice = methods.recommend(faulty_test(kind, 0)[1]).advice
    assert "step back and forth" in advice
    assert SURE not in advice


def test_steps_back_and_forth_by_different_amounts_pin_the_model_down():
    rig, u = Rig(1), 10.0 * (T >= 20) - 15.0 * (T >= 300)
    assert SURE in methods.recommend(rig.record(u, rig.answer(u))).advice


def test_advice_on_sampling_quotes_the_records_own_interval():
    t = 0.5 * np.arange(20_000)
    y = 2 * -np.expm1(-(t - 1000).clip(0) / 300)
    advice = methods.recommend(Record(t, 1.0 * (t >= 1000), y)).advice
    assert "Crop it" in advice
    assert "Sample faster" not in advice


def test_a_heater_that_ends_near_its_inputs_number_is_no_closed_loop():
    y = 20 + 35 * -np.expm1(-(T - 60).clip(0) / 80)
    rows = (f"{t},{50 * (t >= 50)},{value:.2f}" for t, value in zip(T, y, strict=True))
    assert read_record("\n".join(["time (s),a,b", *rows]).encode()).warnings == ()
