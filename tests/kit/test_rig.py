"""The rig, through the shower and the requests that a browser would send."""

import numpy as np
import pytest

from pidlab import PID, DiscretePID, Plant, panels, simulate_pid
from tests.kit.driving import (
    RIGS,
    ask,
    click,
    guide,
    numbers,
    press,
    run_to_the_end,
    scene,
    sliders,
)


def test_the_showers_pi_run_is_simulate_pids():
    panel = panels.Shower(pipe="long", who="PI")
    run_to_the_end(panel)
    run, controller = panel.rig.loop.signals, DiscretePID(PID(1, 3), 0.05, (-5, 95))
    plant, flush = Plant.parse("0.4exp(-5s)/(1.5s+1)"), 30 * ((run.t > 19.99) & (run.t < 49.99))
    expected = simulate_pid(plant, controller, 50, setpoint=19, load=flush)
    assert run.y - 19 == pytest.approx(expected.y, abs=1e-9)
    untouched = 19 * 50 - 12 * (50 - 20 - 5 - 1.5)
    assert numbers(panel)["PI's score"] == ["–", f"{100 - 100 * expected.iae / untouched:.0f}"]


@pytest.mark.parametrize("pipe", ["short", "long"])
def test_no_fixed_tap_comes_near_pi(pipe):
    def iae(panel):
        run_to_the_end(panel)
        return panel.rig.loop.signals.iae

    panel, best = panels.Shower(pipe=pipe), iae(panels.Shower(pipe=pipe, who="PI"))
    for tap in (23, 38, 52, 58, 72):
        ask(panel, "start", hand=tap)
        assert iae(panel) > 1.3 * best


def test_time_passes_only_when_the_browser_asks_and_it_runs():
    panel = panels.Shower()
    ask(panel, seconds=1)
    assert panel.rig.loop.rows == []
    ask(panel, hand=60, seconds=0.5)  # a hand on the tap starts it
    ask(panel, "speed", value=4)
    ask(panel, seconds=3600)  # a laptop that has slept
    assert (panel.rig.loop.time, set(panel.rig.loop.signals.u)) == (4.5, {60})
    ask(panel, "pause")
    ask(panel, seconds=1)
    assert panel.rig.loop.time == 4.5
    ask(panel, "restart")
    assert not panel.rig.has_begun


def test_a_browser_gets_the_samples_that_it_lacks():
    panel, sent = panels.Shower(), []
    scene(panel).send = lambda news, rows: sent.append((news, np.frombuffer(rows[0], "<f4")))
    ask(panel, hand=60, seconds=1)
    ask(panel, run=sent[0][0]["run"], seconds=0.1, **{"from": 21})
    assert sent[0][1].size == 21 * 5
    assert sent[1][1] == pytest.approx([1.05, 38, 19, 60, 0, 1.1, 38, 19, 60, 0])


def test_a_run_that_was_changed_on_the_way_is_not_listed():
    for meddle in (lambda x: ask(x, "kick"), lambda x: x.set(kc=2), lambda x: x.set(who="you")):
        panel = panels.Shower(who="PI")
        ask(panel, "start", seconds=1)
        meddle(panel)
        run_to_the_end(panel)
        assert "not listed" in panel.message
        assert numbers(panel)["PI's score"] == numbers(panel)["your score"] == ["–", "–"]


def test_the_long_pipe_defeats_the_bather_and_pi_beats_p():
    panel = panels.Shower()
    for step in range(4):
        click(panel, "step", step)
        click(panel, "show", "at once")
    (short, long), p, pi = (numbers(panel)[f"{x}'s score"] for x in ("a bather", "P", "PI"))
    assert int(short) > 75 > int(pi[1]) > 55 > 30 > max(int(long), int(p[1]))


def test_the_guide_waits_for_the_end_of_the_run():
    panel = panels.Shower()
    ask(panel, hand=57, seconds=1)
    ask(panel, "pause")
    assert guide(panel).explanation == ""
    run_to_the_end(panel)
    assert f"This run scored {numbers(panel)['your score'][0]}." in guide(panel).explanation


@pytest.mark.parametrize("hand", [float("nan"), "x", None, [1]])
def test_a_hand_that_is_no_number_is_refused(hand):
    panel = panels.Shower()
    ask(panel, hand=hand, seconds=1)
    assert "The input" in panel.message
    assert not panel.rig.has_begun


@pytest.mark.slow
@pytest.mark.parametrize("kind", RIGS)
def test_every_rig_runs_at_both_ends_of_its_sliders_and_resets(kind, caplog):
    panel = kind()
    for end in ("low", "high"):
        panel.set(**{slider.name: getattr(slider, end) for slider in sliders(panel)})
        run_to_the_end(panel)
        assert panel.rig.is_over
        assert "pidlab-stale" not in panel.widget._dom_classes
    press(panel, "Reset")
    assert not panel.rig.has_begun
    assert caplog.records == []


def test_the_front_page_suggests_the_long_pipe_only_until_it_has_been_tried():
    panel = panels.OpenShower(who="PI")
    for pipe, is_suggested in (("short", True), ("long", False), ("short", False)):
        panel.set(pipe=pipe)
        run_to_the_end(panel)
        assert ("Now try the long pipe" in panel.message) == is_suggested
