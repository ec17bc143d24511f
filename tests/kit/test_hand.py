"""What a hand does: it overshoots, drifts, types a near value, reloads, and is refused."""

import asyncio
import json
import re

import numpy as np
import pytest

from pidlab import Loop, Plant, panels
from pidlab.kit import Step
from pidlab.kit.charts.files import curves_csv
from tests.kit.driving import (
    PANELS,
    click,
    drag,
    engine,
    guide,
    markup,
    messenger,
    named,
    press,
    slide,
    text_box,
    type_plant,
    with_everything,
)
from tests.kit.test_guide import Guided, ms


def at_step(kind, index):
    click(panel := kind(), "step", index)
    click(panel, "guess", 0)
    return panel


def is_told(panel):
    return 'class="pidlab-told"' in markup(panel)


def test_a_drag_stays_at_the_mark_until_the_hand_lets_go():
    panel = at_step(Guided, 0)
    slide(panel, panel.gain, 2)
    assert (panel.knobs["gain"], is_told(panel)) == (1.234, True)
    slide(panel, panel.gain, 2)
    assert (panel.knobs["gain"], is_told(panel)) == (2, False)


def test_a_drag_before_the_guess_does_not_give_the_answer():
    panel = Guided()
    slide(panel, panel.gain, 2)
    assert (panel.knobs["gain"], guide(panel).explanation) == (2, "")


@pytest.mark.parametrize(("typed", "is_near"), [("2.95", True), ("2,94", True), ("3", False)])
def test_a_typed_value_is_kept_and_counts_if_it_is_near(typed, is_near):
    panel = at_step(panels.HandTuning, 2)
    text_box(panel, engine(panel).state.controls["kc"]).value = typed
    assert (panel.knobs["kc"], is_told(panel)) == (float(typed.replace(",", ".")), is_near)


def test_an_explanation_quotes_what_is_on_screen():
    panel = at_step(Guided, 0)
    for gain in (1.22, 1.25):
        panel.set(gain=gain)
        assert guide(panel).explanation == f"{ms(0.5)} to {ms(gain)}"


@pytest.mark.parametrize(
    ("kind", "index", "place"),
    [
        (panels.DeadTime, 0, lambda knobs: (1.4, 1.05 * knobs["kc"])),
        (panels.StabilisingGains, 0, lambda knobs: (knobs["kp"] + 0.03, 0.37)),
        (panels.LambdaGammaPlane, 0, lambda knobs: (1.04 * knobs["lam"], 21)),
        (panels.LambdaGammaPlane, 1, lambda knobs: (1.6 * knobs["lam"], 20)),
    ],
)
def test_a_dot_may_drift_sideways(kind, index, place):
    panel = with_everything(at_step(kind, index))
    drag(panel, *place(panel.knobs))
    assert is_told(panel)


def test_a_dot_that_is_taken_elsewhere_goes_there():
    panel = with_everything(at_step(panels.DeadTime, 0))
    drag(panel, 2.5, 8)
    assert (panel.knobs["kc"], "Other controls have moved" in markup(panel)) == (8, True)


@pytest.mark.parametrize("is_typed", [True, False])
def test_a_plant_may_be_reached_by_its_box_or_by_a_slider(is_typed):
    to = {"delay": 20, "plant": "exp(-20s)/((10s+1)(2s+1))"}

    class Delayed(panels.ClassicRules):
        steps = (Step(ask="?", guesses=["a", "b"], to=to, then="So."),)

    panel = at_step(Delayed, 0)
    if is_typed:
        type_plant(panel, "exp(-20s)/(20s^2+12s+1)")
    else:
        slide(panel, panel.delay, panel.delay.high)
    assert is_told(panel)


def test_a_reload_in_the_middle_of_a_step_keeps_the_guess_and_the_start():
    before = at_step(Guided, 0)
    before.set(gain=0.8)
    click(panel := Guided(), "restore", messenger(before).state)
    assert "You guess “up”" in markup(panel)
    slide(panel, panel.gain, 2)
    assert f"As you guessed: up.</b> {ms(0.5)} to {ms(1.234)}" in markup(panel)


@pytest.mark.parametrize("start", [[], {"gain": "x", "reset_time": 1}, {"gain": 1}, 3])
def test_a_link_with_a_damaged_step_still_opens(start):
    state = json.loads(messenger(at_step(Guided, 0)).state)
    state["progress"]["start"] = start
    click(panel := Guided(), "restore", json.dumps(state))
    slide(panel, panel.gain, 2)
    assert (panel.knobs["gain"], "Set this step up again" in markup(panel)) == (2, True)


def test_a_refusal_stays_for_as_long_as_its_plant_is_in_the_box():
    panel = Guided()
    type_plant(panel, "1/(s+")
    panel.set(gain=1)
    assert (named(panel, "Plant").value, "old plant" in panel.message) == ("1/(s+", True)
    press(panel, "Reset")
    assert (named(panel, "Plant").value, "old plant" in panel.message) == (Guided.example, False)


def test_a_refused_plant_is_taken_once_a_choice_allows_it():
    panel, heater = panels.EqualRobustness(), "2exp(-3s)/(10s+1)"
    click(panel, "plant", heater)
    assert "PI" in panel.message
    engine(panel).layout.request(panel.terms, "PI")
    assert (panel.plant, "old plant" in panel.message) == (Plant.parse(heater), False)


@pytest.mark.slow
@pytest.mark.parametrize("text", ["exp(-10s)/(s+1)", "3exp(-0.02s)/(s+1)"])
@pytest.mark.parametrize("kind", PANELS)
def test_no_panel_swaps_a_plant_in_silence(kind, text):
    type_plant(panel := kind(), text)
    if not re.search("old plant|instead", panel.message) and isinstance(panel.loop, Loop):
        omega = [0.01, 0.1, 1]
        used, typed = (x.frequency_response(omega) for x in (panel.loop.plant, Plant.parse(text)))
        assert np.allclose(used, typed, rtol=0.01)


def test_the_data_has_the_pinned_curve():
    panel = panels.HandTuning()
    press(panel, "Pin")
    panel.set(kc=2)
    assert "pinned y: temperature y (°C more)" in curves_csv(engine(panel).shown).splitlines()[0]


def test_show_me_goes_all_the_way():
    click(panel := at_step(panels.DeadTime, 0), "show")
    assert panel.knobs["delay"] == 1.5


def test_a_near_miss_is_told_and_a_dot_has_its_mark_in_the_chart():
    panel = at_step(panels.StabilisingGains, 1)
    ring = panel.plane.items[-1]
    assert (ring.x[0], ring.y[0]) == (1, 0.15)
    panel.set(kp=0.95, ki=0.14)
    assert "Nearly" in markup(panel)


@pytest.mark.slow
def test_a_step_may_be_done_in_a_menu_of_the_panels_own():
    panel = at_step(panels.StepTest, 0)
    named(panel, "Samples").value = "simulated: draughty heater"
    assert is_told(panel)


@pytest.mark.slow
def test_the_start_is_quoted_as_it_was_when_slow_work_had_ended():
    async def play():
        panel = at_step(panels.BalancedTuning, 0)
        for knobs in ({}, {"gamma": panel.gamma.value}, {"pick": "Javg"}):
            panel.set(**knobs)
            while panel.background.busy:
                await asyncio.sleep(0.01)
        return guide(panel).explanation

    assert "a factor of 1.47 on both" in asyncio.run(play())


@pytest.mark.slow
def test_a_dot_that_is_dragged_onto_a_choice_makes_it():
    panel = at_step(panels.BalancedTuning, 0)
    for place in ((1.55, 1.25), (1.7, 0.9)):
        drag(panel, *place)
    assert (panel.knobs["pick"], is_told(panel)) == ("Javg", True)
