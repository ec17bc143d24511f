import json
from pathlib import Path

import pytest

from pidlab import PID, Loop, PidlabError, panels
from pidlab.kit import Panel, Result, Slider, Step, TimeChart
from tests.kit.driving import (
    axes,
    click,
    curves,
    engine,
    guide,
    markup,
    messenger,
    press,
    sliders,
    track,
    type_plant,
)

SAMPLES = Path(__file__).parents[1] / "samples"
SAMPLE = (SAMPLES / "panel-v1.json").read_text(encoding="utf-8")


class Guided(Panel):
    gain, reset_time = Slider("$K$", "gain", 0, 2, 0.5), Slider("$T$", "time", 5, 20, 10)
    output = TimeChart()
    steps = (
        Step(ask="<b>?", guesses=["up", "down"], to={"gain": 1.234}, then="{was Ms} to {Ms}"),
        Step(ask="?", start={"gain": 1}, to={"charts": "Sensitivity"}, then="K is {gain}"),
    )

    def draw(self):
        loop = Loop(self.plant, PID(self.gain.value, self.reset_time.value))
        self.output.show(loop)
        return Result(loop)


def ms(gain):
    return f"{Loop(Guided.example, PID(gain, 10)).ms:.3g}"


def test_a_guess_a_drag_that_stops_at_the_mark_and_only_then_the_explanation():
    panel = Guided()
    assert "&lt;b&gt;?" in markup(panel)
    click(panel, "guess", 1)
    track(panel, sliders(panel)[0]).value = 200
    assert ms(0.5) + " to" not in markup(panel)
    track(panel, sliders(panel)[0]).value = 300
    assert panel.knobs["gain"] == 1.234
    assert f"You said “down”. <b>The answer is “up”.</b> {ms(0.5)} to {ms(1.234)}" in markup(panel)
    track(panel, sliders(panel)[0]).value = 320
    assert panel.knobs["gain"] == 1.6
    assert "has changed since" in markup(panel)


def test_free_play_is_never_blocked_and_is_not_taken_for_the_step():
    panel = Guided()
    click(panel, "guess", 0)
    panel.set(reset_time=20, gain=1.234)
    assert guide(panel).explanation == ""
    assert "Set this step up again" in markup(panel)
    click(panel, "set-up")
    assert panel.knobs == {"gain": 0.5, "reset_time": 10}


def test_steps_can_be_skipped_and_revisited():
    panel = Guided()
    click(panel, "step", 1)
    click(panel, "charts", "Sensitivity")
    assert guide(panel).explanation == "K is 1.00"
    click(panel, "step", 0)
    assert (guide(panel).finished, panel.knobs["gain"]) == ({1}, 0.5)


def test_another_plant_is_kept_and_the_guide_says_that_it_is_about_the_example():
    panel = Guided()
    type_plant(panel, "1/(s+1)^3")
    click(panel, "step", 1)
    assert "about the example" in markup(panel)
    assert messenger(panel).own_plant == "1/(s+1)^3"


def test_a_step_with_a_knob_that_does_not_exist_is_named():
    class Faulty(Guided):
        steps = (Step(ask="?", to={"gian": 1}, then=""),)

    with pytest.raises(PidlabError, match="'gian'"):
        Faulty()


def test_the_loop_charts_show_the_pinned_loop_too():
    panel = Guided()
    press(panel, "Pin")
    panel.set(gain=1)
    click(panel, "charts", "Bode and Nyquist")
    gain = engine(panel).shown[0]
    lines = {item.name: item for item in gain.items}
    assert lines["|L|"].y == pytest.approx(abs(panel.loop.frequency_response(lines["|L|"].x)))
    assert lines["pinned"].y == pytest.approx(lines["|L|"].y / 2)
    assert {drawing.number for drawing in gain.drawings} == {"gain margin", "phase margin (°)"}


def test_fit_axes_changes_the_axes_and_not_the_experiment():
    panel = panels.SimcKnob()
    panel.set(tau_c=20)
    caption, before = panel.message, axes(panel)
    press(panel, "Fit axes")
    assert panel.message == caption
    assert axes(panel) != before


def test_the_header_shows_the_plant_that_is_simulated():
    panel = panels.DeadTime(delay=0)
    assert 'aria-label="2/(10s + 1)"' in engine(panel).layout.formula.value


@pytest.mark.parametrize("version", [1, 2])
def test_a_stored_state_opens_whole(version):
    text = (SAMPLES / f"panel-v{version}.json").read_text(encoding="utf-8")
    panel, sample = panels.HandTuning(), json.loads(text)
    click(panel, "restore", text)
    now = json.loads(messenger(panel).state) | {"panel": sample["panel"], "version": version}
    assert now.pop("progress").items() >= sample.pop("progress", {}).items()
    assert {key: now[key] for key in sample} == sample
    press(panel, "Reset")
    assert curves(panel) == curves(panels.HandTuning())


@pytest.mark.parametrize(
    ("old", "new", "reason"),
    [
        ('"version": 1', '"version": 99', "newer pidlab"),
        ('"kc"', '"kd"', "no knob 'kd'"),
        ("exp(-s)", "__import__", "_"),
        ("{", "", "not valid JSON"),
    ],
)
def test_a_bad_link_is_named_and_changes_nothing(old, new, reason):
    panel = panels.HandTuning(kc=1.5)
    before = panel.knobs, curves(panel)
    click(panel, "restore", SAMPLE.replace(old, new))
    assert reason in panel.message
    assert (panel.knobs, curves(panel)) == before


def test_a_task_is_done_by_any_settings_that_reach_its_goal():
    class Task(Guided):
        steps = (Step(ask="?", do="Pass 1.", goal="task: met", then="Done at {gain}."),)

        def draw(self):
            return Result(None, quotable={"task": {"met": self.gain.value > 1}})

    panel = Task()
    panel.set(gain=0.9, reset_time=7)
    assert "Pass 1." in markup(panel)
    panel.set(gain=1.5)
    assert "Done at 1.50." in markup(panel)

    Task.steps = (Step(ask="?", do="!", goal="mte", then=""),)
    with pytest.raises(PidlabError, match=r"quotes \{mte\}; the panel has task: met"):
        Task().set(gain=1)
