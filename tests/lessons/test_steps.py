"""Every step of every guide is played."""

import re
from pathlib import Path

import pytest

from pidlab import panels
from pidlab.kit import Slider
from pidlab.kit.markup import plain
from pidlab.kit.teaching.rehearsal import unknown_names
from pidlab.lessons.l01_by_hand import shower_runs
from pidlab.support.folders import lessons_folder
from tests.kit.driving import PANELS, RIGS, click, engine, guide, markup, slide

SAMPLES = Path(__file__).parents[1] / "samples"
GUIDED = [kind for kind in (*PANELS, *RIGS, panels.StepTest, panels.GuidedWorkbench) if kind.steps]
LESSONS = {
    int(path.name[:2]): re.findall(r"panels\.([A-Z]\w+)", path.read_text(encoding="utf-8"))
    for path in lessons_folder().glob("[0-9]*.ipynb")
}


@pytest.mark.parametrize("kind", GUIDED)
@pytest.mark.slow
def test_each_step_waits_for_its_move_and_then_explains_with_all_in_view(kind):
    panel = kind()
    for index, step in enumerate(kind.steps):
        click(panel, "step", index)
        assert guide(panel).explanation == ""
        click(panel, "guess", step.right)
        assert guide(panel).explanation == "" or not step.to
        click(panel, "show", "at once")
        assert ("As you guessed" in markup(panel)) == bool(step.guesses), (index, panel.message)
        assert [x for x in step.to if plain(x) in engine(panel).arrivals.hidden] == []
        assert not re.search(r"[{}]|\bnan\b", guide(panel).explanation)
        assert [chart.title for chart in engine(panel).shown if chart.overflows] == []
    assert guide(panel).finished == set(range(len(kind.steps)))
    assert unknown_names(guide(panel), engine(panel)) == []


@pytest.mark.parametrize("kind", [kind for kind in GUIDED if kind not in RIGS])
@pytest.mark.slow
def test_each_step_can_be_done_by_drags_that_overshoot(kind):
    panel = kind()
    controls = engine(panel).state.controls
    for index, step in enumerate(kind.steps):
        if (
            step.goal
            or "plant" in step.to
            or not any(isinstance(controls.get(x), Slider) for x in step.to)
        ):
            continue
        click(panel, "step", index)
        click(panel, "guess", step.right)
        if step.guess_on:
            guide(panel).take_guess(place=(1, 1))
        for name, value in step.to.items():
            if isinstance(slider := controls.get(name), Slider):
                slide(panel, slider, slider.high if value > slider.value else slider.low)
            elif name == "charts":
                click(panel, name, value)
            else:
                panel.set(**{name: value})
        assert 'class="pidlab-told"' in markup(panel), (index, panel.knobs)


@pytest.mark.parametrize("kind", GUIDED)
def test_an_explanation_quotes_its_figures_from_the_panel(kind):
    assert [x for step in kind.steps for x in re.findall(r"\d\.\d\d\d?\b", step.then)] in (
        [],
        ["0.25"],  # a setting to try
    )


def test_every_panel_of_a_lesson_has_a_guide_of_its_own():
    shown = [getattr(panels, name).steps for names in LESSONS.values() for name in names]
    assert all(shown)
    assert len({id(steps) for steps in shown}) == len(shown)


@pytest.mark.parametrize("lesson", [4, 5, 6, 7, 8])
def test_each_papers_lesson_looks_at_its_loop_in_frequency(lesson):
    steps = [step for name in LESSONS[lesson] for step in getattr(panels, name).steps]
    assert any("charts" in {*step.start, *step.to} for step in steps)


def test_a_version_1_list_of_showers_opens_whole():
    runs = shower_runs.loads((SAMPLES / "shower-v1.json").read_text(encoding="utf-8"))
    assert {key: run.iae for key, run in runs.items()} == {("short", "you"): 18.5}
