import itertools
import json
import re
from pathlib import Path

import numpy as np
import pytest

from pidlab import PID, Loop
from pidlab.exercises import Calculate, Code, Dice, Tune, answers
from pidlab.exercises.choose import Choose
from pidlab.exercises.marking import marks
from pidlab.exercises.registry import by_lesson, defined, find, variant
from pidlab.kit.controls import Slider
from pidlab.kit.views.controls import SliderView
from pidlab.methods import optimal
from pidlab.support.folders import lessons_folder

COURSE = [found for found in defined().values() if isinstance(found.lesson, int)]


def questions(kind, count):
    chosen = [found for found in COURSE if isinstance(variant(found, "", 0), kind)]
    seeds = [(f"student {index}", index % 3) for index in range(count)]
    return pytest.mark.parametrize(
        "variants",
        [pytest.param(lambda x=x: [variant(x, *s) for s in seeds], id=x.name) for x in chosen],
    )


@questions(Calculate, 40)
def test_a_calculation_takes_its_answer_and_names_each_slip(variants):
    recognised = set()
    for question in (found := variants()):
        assert question.mark(question.reference().replace(".", ",") + "e0").score == 1
        assert question.mark("0").score == question.mark(f"{1.1 * question.value}").score == 0
        wrong = [(reply, question.mark(f"{x:.4g}")) for reply, x in question.slips.items()]
        assert any(mark == (0, reply) for reply, mark in wrong)
        recognised |= {index for index, (reply, mark) in enumerate(wrong) if mark == (0, reply)}
    assert len(recognised) == len(question.slips)
    assert len({question.value for question in found}) > 4


@questions(Choose, 40)
def test_only_the_right_choice_passes_and_each_wrong_one_has_its_own_reply(variants):
    for question in (found := variants()):
        given = {choice: question.mark(choice) for choice in question.replies}
        assert [choice for choice, mark in given.items() if mark.score] == [question.right]
        assert len({mark.feedback for mark in given.values()} - {""}) == len(given) >= 3
        assert question.mark(question.right).feedback.startswith("Right. ")
    for question in {question.right: question for question in found}.values():
        assert all(np.isfinite(y).all() for plot in question.plots() for y in plot.curves.values())
    assert len({question.right for question in found}) > 1


def nearest_steps(knob, value):
    slider = SliderView(Slider("x", "", knob.low, knob.high, knob.start, log=True), print)
    position = slider._position_of(value)
    return [slider._value_at(p) for p in (position - 1, position, position + 1) if 0 <= p <= 400]


@questions(Tune, 25)
@pytest.mark.slow
def test_a_tuning_task_starts_unsolved_and_can_be_solved_on_the_sliders_steps(variants):
    for question in variants():
        knobs = question.knobs
        start = question.mark({name: float(f"{knob.start:.3g}") for name, knob in knobs.items()})
        assert start.score == 0
        assert re.match(
            "Not yet: .*( above |is unstable).* Try a (larger|smaller) ", start.feedback
        )
        steps = itertools.product(*map(nearest_steps, knobs.values(), question.example))
        assert any(question.is_solved_by(dict(zip(knobs, x, strict=True))) for x in steps)


@questions(Tune, 6)
@pytest.mark.slow
def test_the_whole_mark_can_be_had_on_the_sliders_steps(variants):
    for question in variants():
        knobs, best = question.knobs, question.reference()
        assert question.mark(best).score == 1
        steps = itertools.product(*map(nearest_steps, knobs.values(), best.values()))
        assert any(question.mark(dict(zip(knobs, x, strict=True))).score == 1 for x in steps)
        assert not question.is_solved_by(
            {name: float(f"{k.high:.3g}") for name, k in knobs.items()}
        )


@pytest.mark.slow
def test_a_clean_start_rewards_better_tuning_for_every_name():
    found = (variant(find("clean-start"), f"student {i}", 0) for i in range(300))
    # The gain only scales u, so these are all the cases that differ.
    questions = {(x.plant.den, x.plant.delay, x.text.split("$t$")[1]): x for x in found}
    assert len(questions) == 24
    for question in questions.values():
        times = question.example[0] * np.geomspace(0.5, 2.5, 60)
        scores = {question.mark({"tracking_time": float(f"{x:.3g}")}).score for x in times}
        assert len(scores) > 8
        assert min(scores - {0}) < 0.6
        assert max(scores) == 1


@pytest.mark.parametrize("student", "abc")
def test_the_grid_search_agrees_with_the_optimiser(student):
    known = variant(find("best-on-the-circle"), student, 0)
    blind = Tune(**{name: x for name, x in vars(known).items() if name not in ("optimum", "_best")})
    ms = known.requirements[0].at_most
    least = Loop(known.plant, optimal.pi(known.plant, ms).controller).load_step().iae
    assert blind._best[0] == pytest.approx(least, rel=0.02)
    assert Loop(known.plant, PID(*blind._best[1])).ms <= ms


@questions(Code, 20)
def test_the_printed_solution_is_a_function_that_passes(variants):
    for question in variants():
        space, body = {}, question.solution.replace("\n", "\n    ")
        exec(f"def solution({', '.join(question.cases[0])}):\n    {body}", space)
        found = question.results_of(space["solution"])
        assert question.mark(found).score == 1
        assert question.mark((np.abs(found) * 1.01).tolist()).score == 0
        with pytest.raises(ValueError, match="returns nothing yet"):
            question.results_of(lambda *_: None)


@pytest.mark.parametrize("lesson", [lesson for lesson in by_lesson() if isinstance(lesson, int)])
def test_a_lesson_places_its_exercises_in_order(lesson):
    text = next(lessons_folder().glob(f"{lesson:02}-*.ipynb")).read_text(encoding="utf-8")
    mine = [found for found in COURSE if found.lesson == lesson and not found.is_retired]
    assert re.findall(r'exercise\(\\"([\w-]+)', text) == [found.name for found in mine]
    first = [variant(found, "", 0) for found in mine]
    assert [isinstance(q, Code) for q in first] == [x.name.endswith("-code") for x in mine]
    assert sum(not isinstance(question, Code) for question in first) >= 4
    assert all(question.hints and question.solution for question in first)


def test_the_dice_are_sha256():
    # printf '1\nseed' | sha256sum ends in 0x41
    assert Dice("seed").pick(*range(256)) == 0x41


@pytest.mark.parametrize(("version", "count"), [(1, 44), (2, 3)])
def test_the_sample_of_each_version_still_earns_every_mark(version, count):
    sample = (Path(__file__).parents[1] / "samples" / f"answers-v{version}.json").read_bytes()
    stored = answers.loads(sample)
    scores, problems = marks(stored)
    assert (len(scores), set(scores.values()), problems) == (count, {1}, [])
    assert json.loads(answers.dumps(stored)) == json.loads(sample)


@pytest.mark.slow
def test_middling_tunings_keep_the_marks_that_the_first_release_gave_them():
    given = json.loads((Path(__file__).parents[1] / "samples" / "marks-v1.json").read_bytes())
    assert any(0 < score < 1 for *_, score, _ in given)
    for name, student, answer, score, least in given:
        question = variant(find(name), student, 0)
        assert question.mark(answer).score == score, name
        assert question._best[0] == pytest.approx(least, rel=1e-5), name
