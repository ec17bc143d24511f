"""No habit of guessing pays, every wrong guess has its reply, and every lesson ends on a goal."""

import re

import pytest

from pidlab import panels
from pidlab.kit.markup import plain
from pidlab.kit.result import number_columns
from tests.kit.driving import click, engine, guide, markup, sliders
from tests.lessons.test_notebooks import LESSONS, main_path

EVERY = (step for name in panels.__all__ for step in getattr(getattr(panels, name), "steps", ()))
ASKING = list({id(step): step for step in EVERY if step.guesses}.values())


def by_length(pick):
    return lambda guesses: [x for x in guesses if len(x) == pick(map(len, guesses))]


# Each gives the guesses among which its student tosses a coin.
HABITS = {
    "first": lambda guesses: guesses[:1],
    "second": lambda guesses: guesses[1:2],
    "last": lambda guesses: guesses[-1:],
    "longest": by_length(max),
    "shortest": by_length(min),
    "no": lambda guesses: [x for x in guesses if re.match(r"no|neither|hardly", x)] or guesses,
}


@pytest.mark.parametrize("habit", HABITS)
def test_no_habit_beats_chance_by_more_than_four_points(habit):
    def score(pick):
        picked = ((pick([*map(plain, x.guesses)]), plain(x.guesses[x.right])) for x in ASKING)
        return 100 * sum((right in some) / len(some) for some, right in picked) / len(ASKING)

    assert score(HABITS[habit]) - score(list) < 4


def test_each_wrong_guess_has_a_reply():
    assert len(ASKING) > 120
    for step in ASKING:
        assert [x for x in step.guesses if not step.replies.get(x)] == [step.guesses[step.right]]


@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_a_lessons_last_step_is_a_goal(path):
    *_, last = re.findall(r"panels\.([A-Z]\w+)", "\n".join(main_path(path)))
    assert getattr(panels, last).steps[-1].goal


ON_MAIN_PATHS = [
    getattr(panels, name)
    for path in LESSONS
    for name in re.findall(r"panels\.([A-Z]\w+)", "\n".join(main_path(path)))
]


@pytest.mark.slow
@pytest.mark.parametrize("kind", ON_MAIN_PATHS)
def test_a_panel_on_the_main_path_opens_with_only_what_its_first_step_needs(kind):
    panel, first = kind(), kind.steps[0]
    hidden, result = engine(panel).arrivals.hidden, engine(panel).result
    shown = {x.name for x in sliders(panel) if x.visible and plain(x.name) not in hidden}
    assert len(shown) <= 3
    assert shown <= set(first.to) or not first.to  # else it would stand there in grey
    assert len(engine(panel).shown) <= 3
    columns = number_columns(engine(panel).arrivals.numbers_of(result)).values()
    assert max(map(len, columns), default=0) <= 6


def test_a_goal_names_the_parts_that_are_not_yet_met():
    click(panel := panels.DeadTime(), "step", 2)
    assert "Not yet met: <i>K</i><sub>c</sub>, “overshoot (%)”." in markup(panel)
    panel.set(delay=0.5, kc=3)
    assert "Not yet met: <i>θ</i>." in markup(panel)


def test_a_goal_that_a_drag_only_passes_is_not_finished():
    click(panel := panels.ShapingWithDelay(), "step", 3)
    for last, finished in ((2, set()), (1.55, {3})):
        click(panel, "in-hand", True)
        panel.set(tau_q=1.55)
        assert "if you let go here" in markup(panel)
        panel.set(tau_q=last)
        click(panel, "in-hand", False)
        assert guide(panel).finished == finished


def test_a_guess_says_so_when_it_puts_a_slider_back():
    click(panel := panels.HeaterStepTest(), "step", 1)
    panel.set(minutes=19)
    click(panel, "guess", 2)
    assert "This step starts from length = 4." in markup(panel)


def test_the_next_step_brings_back_the_charts_that_an_enlarged_one_hid():
    click(panel := panels.SlowPole(), "enlarge", 0)
    assert "pidlab-enlarged" in engine(panel).layout.widget._dom_classes
    click(panel, "step", 1)
    assert "pidlab-enlarged" not in engine(panel).layout.widget._dom_classes
