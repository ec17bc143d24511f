"""The examples that a student works, and the panels that run beside them."""

from pathlib import Path

import numpy as np
import pytest

from pidlab import PID, DiscretePID, Loop, Plant, methods, panels, simulate_pid
from pidlab.lessons.l11_laboratory.book import page_book
from pidlab.lessons.worked import EXAMPLES
from tests.kit.driving import ask, click, drag, guide, markup, named, press, run_to_the_end

SAMPLE = Path(__file__).parents[1] / "samples" / "worked-v1.json"


def answer(example, text):
    named(example, "Your answer").value = text


def to_the_end(example):
    while example._present:
        press(example, "Show this line")
    return example._found


@pytest.mark.parametrize("name", sorted(EXAMPLES.keys() - {"your record"}))
def test_each_line_names_its_slips_and_waits_for_the_right_number(name):
    example = panels.worked_example(name)
    while line := example._present:
        for reply, slip in line.slips.items():
            answer(example, f"{slip:.5g}")
            assert example._status.text == reply
        answer(example, "__import__('os')")
        assert example._present.text == line.text
        answer(example, f"2 * {line.value / 2:.3g}")
        assert example._found[-1] == pytest.approx(line.value, rel=0.01)
    assert "pidlab-right" in markup(example)
    press(example, "Start again")
    assert "Line 1 of" in markup(example)


def test_the_results_are_those_worked_by_hand():
    assert to_the_end(panels.worked_example("λ and γ")) == pytest.approx(
        [113.75, 113.75 / 61.25, 113.75 / 21]
    )
    assert to_the_end(panels.worked_example("matching powers"))[1:4] == pytest.approx(
        [0.003125, 0.023125, 1.219375]
    )
    *_, kc, ti, _ = to_the_end(panels.worked_example("ART2"))
    assert Loop("2exp(-3s)/(10s+1)", PID(kc, ti)).ms == pytest.approx(1.6, abs=0.03)


def test_a_reload_keeps_the_lines():
    example = panels.worked_example("matching powers")
    example._note._handle_custom_msg({"text": SAMPLE.read_text(encoding="utf-8")}, [])
    assert "Line 3 of 6" in markup(example)


@pytest.mark.slow
def test_the_students_own_record_gives_a_stable_loop_and_is_asked_for_first():
    page_book.cache_clear()
    example = panels.worked_example("your record")
    assert "First run a large, long step test" in markup(example)
    run_to_the_end(panels.HeaterStepTest(size=35, minutes=15))
    press(example, "Check")
    gain, *_, kc, ti = to_the_end(example)
    heater = page_book().equipment("step test").plant
    page_book.cache_clear()
    assert gain == pytest.approx(heater.gain, rel=0.15)
    assert Loop(heater, PID(kc, ti)).ms < 2


@pytest.mark.parametrize("cure", ["none", "clamping", "back-calculation"])
def test_the_live_heater_is_the_librarys_controller(cure):
    panel = panels.LiveWindup(cure=cure)
    run_to_the_end(panel)
    program = DiscretePID(panel.loop.controller, 0.1, (0, 100), anti_windup=cure)
    expected = simulate_pid(panel.loop.plant, program, 120, setpoint=42)
    assert panel.rig.loop.signals.y == pytest.approx(20 + expected.y)


@pytest.mark.parametrize(("step", "bump"), [(3, 20), (4, 0)])
def test_the_switch_from_manual_bumps_only_without_a_cure(step, bump):
    panel = panels.LiveWindup()
    click(panel, "step", step)
    ask(panel, hand=80)
    for _ in range(8):
        ask(panel, seconds=1)
    panel.set(mode="automatic")
    run_to_the_end(panel)
    assert f"jumped by {bump} %" in guide(panel).explanation


def test_the_slow_pole_is_dragged_onto_the_others_and_each_pole_has_its_part():
    panel = panels.PolePlacement()
    slow = next(x for x in panel.output.drawings if x.number == "pole at −0.100")
    assert slow.y[-1] == pytest.approx(panel.loop.load_step(slow.x[-1:]).y[0], rel=1e-6)
    click(panel, "step", 2)
    drag(panel, -1, 0)
    law = methods.load_shaping.tune(Plant.parse(panel.example), 1).controller
    omega = np.array([0.1, 1, 10])
    assert panel.loop.frequency_response(omega) == pytest.approx(
        Loop(panel.plant, law).frequency_response(omega)
    )


def test_a_bar_is_dragged_into_a_row_and_an_old_stage_still_places_them():
    panel = panels.HalfRule()
    drag(panel, 3, 1.1)
    assert panel.knobs["largest"] == "to the dead time"
    panel.snapshot = panel.snapshot._replace(knobs={"stage": 2})
    assert (panel.knobs["second"], panel.knobs["others"]) == ("half to each", "stays")
