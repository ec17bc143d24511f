"""What arrives step by step, the replies to guesses, an enlarged chart, and a clicker."""

import json

import pytest

from pidlab import PidlabError
from pidlab.kit import Chart, Choice, Panel, Result, Slider, Step
from pidlab.kit.panel import rehearse
from tests.kit.driving import (
    axes,
    click,
    click_chart,
    drag,
    drawn,
    engine,
    figures,
    guide,
    markup,
    messenger,
    numbers,
    press,
    track,
)


class Staged(Panel):
    extras = ("plant", "spare_knob")
    gain, spare_knob = Slider("$K$", "gain", 0, 4, 1), Slider("$S$", "spare", 0, 1, 0, divisions=4)
    lag, mode = Slider("$T$", "lag", 1, 9, 2), Choice("mode", ["early", "late"])
    first, second = Chart("First", "x", "y"), Chart("Second", "x", "y")
    steps = (
        Step(
            ask="?",
            replies={"down": "Not from {was twice}.", "up": "", "level": "It does move."},
            to={"gain": 2},
            then="Now {twice}.",
            reveals=["rival"],
        ),
        Step(
            ask="Where?",
            guess_on="first",
            truth=("gain", "twice"),
            replies={"above": "Not so high."},
            to={"gain": 3},
            then="There.",
            adds=["lag", "second", "thrice", "late"],
        ),
        Step(ask="Read it.", guesses=["a", "b"], then="It is a.", reveals=["band"]),
    )

    def draw(self):
        gain = self.gain.value
        self.first.frame((0, 10))
        self.first.line([0, 10], [0, gain], label="own")
        self.first.line([0, 10], [0, 10], label="rival")
        self.second.frame((0, 10), (0, 1))
        self.second.limit(self.lag, "beyond")
        caption = "With a band." if self.shows("band") else "Plain."
        return Result(None, {"twice": 2 * gain, "thrice": 3 * gain}, caption=caption)


def seen(panel):
    views = engine(panel).layout._views
    knobs = {c.name for c, view in views.items() if "pidlab-hidden" not in view.widget._dom_classes}
    return {*knobs, *drawn(panel.first), *numbers(panel), *(x.title for x in engine(panel).shown)}


OPENING = {"gain", "mode", "own", "twice", "First"}
LATER = {"lag", "rival", "thrice", "Second"}


def test_things_arrive_with_their_step_or_its_explanation_and_the_axes_wait_for_them():
    panel = Staged()
    assert seen(panel) == OPENING
    assert "button:nth-child(2) { display: none }" in markup(panel)
    still = axes(panel)
    click(panel, "show", "at once")
    assert "rival" in seen(panel)
    assert axes(panel) == still
    click(panel, "step", 1)
    assert seen(panel) == OPENING | LATER
    assert "nth-child" not in markup(panel)
    press(panel, "Reset")
    assert seen(panel) == OPENING


def test_one_button_shows_everything_and_a_reload_keeps_that():
    panel, other = Staged(), Staged()
    assert "pidlab-without-plant" in panel.widget._dom_classes
    click(panel, "everything")
    assert "pidlab-without-plant" not in panel.widget._dom_classes
    click(other, "restore", messenger(panel).state)
    assert seen(panel) == seen(other) == OPENING | LATER | {"spare_knob"}


def test_a_hidden_knob_can_be_set_and_then_shows_itself():
    panel, other = Staged(spare_knob=0.3), Staged()
    click(other, "restore", messenger(panel).state)
    assert seen(panel) == seen(other) == OPENING | {"spare_knob"}
    assert other.knobs["spare_knob"] == 0.3


def test_a_link_from_before_hides_nothing_and_drops_an_explanation_of_another_step():
    panel = Staged()
    link = json.loads(messenger(panel).state) | {"version": 1, "finished": [0]}
    del link["everything"], link["progress"]
    click(panel, "restore", json.dumps(link | {"explanation": "Of an older step."}))
    assert seen(panel) >= LATER
    assert guide(panel).explanation == ""


@pytest.mark.parametrize(
    ("guess", "words"),
    [(0, "You said “down”. Not from 2.00. <b>"), (2, "It does move. <b>"), (1, "As you guessed")],
)
def test_each_guess_has_its_own_reply_which_a_reload_keeps(guess, words):
    panel, other = Staged(), Staged()
    click(panel, "guess", guess)
    assert words not in markup(panel)
    panel.set(gain=2)
    panel.set(gain=4)
    click(other, "restore", messenger(panel).state)
    assert words in markup(panel)
    assert words in markup(other)


@pytest.mark.parametrize(
    ("place", "words"),
    [
        ((3.2, 6.2), "Well guessed"),
        ((3, 9), "too high.</b> Not so high."),
        ((8, 5), "too far right"),
    ],
)
def test_a_click_is_a_guess_and_stays_beside_the_truth(place, words):
    panel, other = Staged(), Staged()
    click(panel, "step", 1)
    assert "click on the chart" in markup(panel)
    click_chart(panel, panel.first, *place)
    click(other, "restore", messenger(panel).state)
    for each in (panel, other):
        each.set(gain=3)
        cross = each.first.drawings[0]
        assert (*cross.x, *cross.y, *cross.texts) == (*map(pytest.approx, place), "✕")
        assert words in markup(each)


def test_a_step_with_no_move_explains_as_soon_as_it_has_its_guess():
    panel = Staged()
    click(panel, "step", 2)
    assert (guide(panel).explanation, panel.message) == ("", "Plain.")
    click(panel, "guess", 1)
    assert (guide(panel).explanation, panel.message) == ("It is a.", "With a band.")


def test_a_clicker_goes_through_move_explanation_next_step_and_next_panel():
    panel, sent = Staged(), []
    messenger(panel).send = sent.append
    click(panel, "on")
    assert (panel.knobs["gain"], "Now 4.00" in markup(panel)) == (2, False)
    click(panel, "on")
    assert "Now 4.00" in markup(panel)
    click(panel, "back")
    assert (guide(panel).index, panel.knobs["gain"]) == (0, 1)
    for _ in range(8):
        click(panel, "on")
    assert (guide(panel).finished, sent) == ({0, 1, 2}, [])
    click(panel, "on")
    assert sent == [{"passOn": 1}]


def test_a_chart_takes_the_room_of_the_others_and_gives_it_back():
    panel = Staged()
    assert "Enlarge this chart" not in markup(panel)
    click(panel, "everything")
    for hidden in ([True, False], [False, False]):
        click(panel, "enlarge", 1)
        assert ["pidlab-hidden" in figure._dom_classes for figure in figures(panel)] == hidden


def test_a_limit_is_dragged_and_a_divided_slider_stops_at_its_divisions():
    panel = Staged()
    click(panel, "everything")
    drag(panel, 5, 0.3)
    track(panel, panel.spare_knob).value = 3
    assert (panel.knobs["lag"], panel.knobs["spare_knob"]) == (5, 0.75)


def test_a_goal_can_be_bounds_and_a_handout_has_the_guesses():
    class Task(Staged):
        steps = (
            *Staged.steps[:1],
            Step(ask="?", do="!", goal={"twice": (5, 6), "lag": (1, 3)}, then="Done."),
        )

    panel = Task()
    assert "☐\N{NO-BREAK SPACE}level" in markup(panel)
    click(panel, "step", 1)
    panel.set(gain=2.7, lag=4)
    assert guide(panel).explanation == ""
    panel.set(lag=3)
    assert guide(panel).explanation == "Done."


def test_an_authors_mistakes_are_named():
    with pytest.raises(PidlabError, match="A reply is to 'c'"):
        Step(ask="?", guesses=["a", "b"], replies={"c": "No."}, then="")
    with pytest.raises(PidlabError, match="the right guess alone"):
        Step(ask="?", replies={"a": "No.", "b": "No."}, then="")

    class Misspelt(Staged):
        extras = ("rivall",)

    assert rehearse(Staged()) == []
    assert "'rivall'" in rehearse(Misspelt())[0]


def test_an_older_panel_may_have_controls_with_the_names_that_panels_have_gained():
    class Older(Staged):
        extras = Slider("$E$", "extras", 0, 1)

    assert "extras" in seen(Older())
