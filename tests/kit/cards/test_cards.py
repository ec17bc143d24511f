import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pytest

from pidlab import PidlabError
from pidlab.exercises import Calculate, Code, Tune, answers
from pidlab.exercises.answers import Key
from pidlab.exercises.marking import marks
from pidlab.exercises.progress import Progress, usual_folder
from pidlab.exercises.registry import defined, find, variant
from pidlab.kit.cards.card import Card
from pidlab.kit.cards.progress_box import ProgressBox
from pidlab.panels import exercise
from tests.kit.driving import axes, markup, named, press


def right(name, student="", attempt=0):
    return variant(find(name), student, attempt).reference()


def said(card):
    return re.sub("<[^>]*>", "", card._feedback.value)


@pytest.mark.parametrize("name", [name for name, found in defined().items() if found.lesson])
def test_each_card_opens_unsolved_helps_and_is_solved_through_its_widgets(name):
    question = variant(find(name), "", 0)
    card = Card(find(name), Progress(None))
    press(card, "Check")
    assert said(card)
    assert "solved" not in card._title.value
    for count in range(len(question.hints)):
        press(card, "Hint")
        assert card._help.value.count("<b>Hint") == count + 1
    if isinstance(question, Calculate):
        named(card, "Your answer").value = right(name)
    elif isinstance(question, Tune):
        for knob, value in right(name).items():
            card._form._views[knob].widget.children[1].value = str(value)
        assert "pidlab-missed" not in card._form._checklist.value
    elif isinstance(question, Code):
        card._form._function = question.rule
    else:
        card._form._choices.value = right(name)
    press(card, "Check")
    press(card, "Solution")
    assert re.search(r"Solution.*\d", card._help.value, re.DOTALL)
    assert "✓ solved" in card._title.value
    assert "$" not in said(card) + card._help.value
    press(card, "Another one")
    assert (said(card), card._help.value) == ("", "")
    assert "✓ solved with other numbers" in card._title.value


@pytest.mark.parametrize("on_disk", [True, False])
def test_a_shown_solution_earns_nothing_even_after_a_reload(tmp_path, on_disk):
    def reloaded(progress):
        fresh = Progress(tmp_path if on_disk else None)
        if not on_disk:
            fresh.load(progress.dumps())
        return fresh, Card(find("offset"), fresh)

    progress, card = reloaded(Progress(None))
    progress.become("Ada")
    assert "If you open the solution, you need new numbers" in markup(card)
    press(card, "Hint")
    progress, card = reloaded(progress)
    assert "Hint 1" in markup(card)
    press(card, "Solution")
    progress, card = reloaded(progress)
    named(card, "Your answer").value = right("offset", "Ada")
    assert re.match("Right.* earns nothing", said(card))
    assert "solved" not in card._title.value
    assert marks(answers.loads(progress.dumps())) == ({}, [])
    press(card, "Another one")
    named(card, "Your answer").value = right("offset", "Ada", card._attempt)
    assert marks(answers.loads(progress.dumps())) == ({"offset": 1}, [])


@pytest.mark.parametrize("name", ["longer-pipe", "not-as-predicted"])
def test_only_the_first_choice_counts(name):
    progress = Progress(None)
    card, good = Card(find(name), progress), right(name)
    assert "One try for each set of numbers" in markup(card)
    for choice in (next(x for x in card._question.replies if x != good), good):
        card._form._choices.value = choice
        press(card, "Check")
    assert marks(progress.kept())[0] == {name: 0}
    assert "solved" not in card._title.value


def test_another_one_never_repeats_numbers_that_were_given_away():
    card, texts = Card(find("kick"), Progress(None)), []
    for _ in range(25):
        texts.append(card._text.value)
        press(card, "Solution")
        press(card, "Another one")
    assert len(set(texts)) == 25


def test_dropping_ones_name_does_not_reopen_a_shown_variant():
    progress = Progress(None)
    card = Card(find("offset"), progress)
    press(card, "Solution")
    for name in ("Ada", ""):
        progress.become(name)
    named(card, "Your answer").value = right("offset")
    progress.become("Ada")
    assert marks(progress.kept())[0] == {}


def test_fit_axes_on_a_tuning_card():
    card = Card(find("tune-by-hand"), Progress(None))
    slider = card._form._sliders["kc"]
    card._form._views["kc"].widget.children[1].value = str(slider.high)
    before = axes(card)
    press(card, "Fit axes")
    assert axes(card) != before


@pytest.mark.parametrize(
    ("typed", "reply"),
    [
        *((text, "Right") for text in ("0,5", "1/2", " 5e-1", "−1/−2", "0.505")),
        ("-0.5", "Check the sign"),
        ("0.52", "A little too high"),
        ("0.1", "too low.$"),
        ("50", "too high. Check the decimal point"),
        ("0.00873", "too low. Have degrees and radians"),
        ("3.14", "look for a 2π"),
        ("2", "upside down"),
        ("2*0.1", "Yours comes to 0.200. That is too low"),
        ("28.65°/1", "Right"),
        ("1/0", "divides by zero"),
        *(
            (text, "Right")
            for text in ("2**-1", "1/2/1", "0.1+2*(0.3-0.1)", "50%", "0.5 s", "≈ .5")
        ),
        *((text, "Right") for text in ("pi/(2π)", "√0.25", "log(2)/log(4)", "2 x 0.25", "K = 0.5")),
        *((text, "Right") for text in ("10^(-6.02/20)", "exp(-ln 2)", r"\frac12", "e^-0.693")),
        ("1e999", "pass the limits"),
        ("9^999", "too large"),
        ("sqrt(-1)", "no real value"),
        ("log(3)", "ln or log10"),
        ("1/2pi", "above or below"),
        ("50% + 1", "very end"),
        ("half", "not a number"),
        ("0,500", "Right"),
        ("1,500", "could mean"),
    ],
)
def test_typed_numbers(typed, reply):
    try:
        feedback = Calculate(text="", value=0.5).mark(typed).feedback
    except PidlabError as error:
        feedback = str(error)
    assert re.search(reply, feedback)


@pytest.mark.parametrize(
    ("value", "unit", "typed", "reply"),
    [
        *((4.93, "s", x, "Right") for x in ("4.93 s", "4,93sec", "4930 ms", "42.1*pi/180/0.149 s")),
        (4.93, "s", "4.93 min", "The number fits, but not the unit: the answer is in s"),
        (4.93, "s", "3 rad/s", "Check the unit: .* “rad/s”"),
        (4.93, "s", "3 s", "too low"),
        (28.7, "%", "28.7%", "Right"),
        (28.7, "%", "28.7", "Right"),
        (0.287, "", "28.7 %", "Right"),
        (2.67, "", "2.67×", "Right"),
        (2.67, "", "8.52 dB", "is a plain number, and you wrote “dB”"),
        (2.67, "", "2.67 kg", "not the unit"),
        (90, "°", "pi/2 rad", "Right"),
        (3, "bar", "3 Bar", "Right"),
    ],
)
def test_units(value, unit, typed, reply):
    mark = Calculate(text="", value=value, unit=unit).mark(typed)
    assert re.search(reply, mark.feedback)
    assert mark.score == (reply == "Right")


def test_a_failing_function_is_reported_and_voila_hides_code_exercises(monkeypatch):
    card = Card(find("simc-code"), Progress(None), lambda k, tau, theta: 1 / 0)
    assert "fails. ZeroDivisionError" in said(card)
    card = Card(
        find("simc-code"), Progress(None), lambda k, tau, theta: (tau / (2 * k * theta), tau)
    )
    assert re.search("your Ti is .* and should be", said(card))
    monkeypatch.setenv("VOILA_REQUEST_URL", "x")
    assert exercise("simc-code", print).layout.display == "none"


@pytest.mark.parametrize("on_disk", [True, False])
def test_what_was_solved_without_a_name_stays_solved_for_the_first_name_only(tmp_path, on_disk):
    progress = Progress(tmp_path if on_disk else None)
    card, box = Card(find("half-rule"), progress), ProgressBox(progress, [3])
    named(card, "Your answer").value = right("half-rule")
    named(card, "Your answer").value = "99"
    before = card._text.value
    named(box, "Name or student ID").value = "<b>Ada</b>"
    assert card._text.value != before
    assert "✓ solved" in card._title.value
    assert "1 of 4" in markup(box)
    assert "<b>Ada" not in markup(box)
    progress.record(Key("simc-pid", 0), right("simc-pid", "<b>Ada</b>"))
    handed_in = (Progress(tmp_path) if on_disk else progress).dumps()
    assert marks(answers.loads(handed_in)) == ({"half-rule": 1, "simc-pid": 1}, [])
    for name, count in (("", 0), ("Bo", 0), ("<b>ada</b>", 2)):
        named(box, "Name or student ID").value = name
        assert f"{count} of 4" in markup(box)


def test_files_with_and_without_a_name_meet_in_either_order():
    unnamed, ada = Progress(None), Progress(None)
    unnamed.record(Key("kick", 0), right("kick"))
    ada.become("Ada")
    ada.record(Key("offset", 0), right("offset", "Ada"))
    files = unnamed.dumps(), ada.dumps()
    unnamed.load(files[1])
    ada.load(files[0])
    assert ada.dumps() == unnamed.dumps()
    assert marks(answers.loads(ada.dumps()))[0] == {"kick": 1, "offset": 1}


@pytest.mark.parametrize("new", ["99", None])
def test_a_locked_file_is_left_alone_and_the_better_answer_wins_later(tmp_path, monkeypatch, new):
    progress, good = Progress(tmp_path), right("offset")
    progress.record(Key("offset", 0), good if new else "99")

    def locked(_):
        raise PermissionError(13, "The file is in use")

    with monkeypatch.context() as patch:
        patch.setattr(Path, "read_bytes", locked)
        progress.record(Key("offset", 0), new or good)
        progress.become("")
        assert "in use" in progress.trouble
    assert progress.given() == {Key("offset", 0): good}
    progress.record(Key("kick", 0), "1")
    assert Progress(tmp_path).given("offset") == {Key("offset", 0): good}
    assert not list(tmp_path.rglob("*.unreadable*"))


def test_open_lessons_do_not_overwrite_each_other(tmp_path):
    def lesson(name):
        progress = Progress(tmp_path)
        for attempt in range(15):
            progress.record(Key(name, attempt), "1")
        return progress.trouble

    with ThreadPoolExecutor(4) as pool:
        assert set(pool.map(lesson, ["offset", "kick", "kappa", "offset"])) == {""}
    assert len(Progress(tmp_path).given()) == 45
    assert not list(tmp_path.rglob("*.draft"))


def test_a_write_that_breaks_off_leaves_the_old_answer_and_keeps_the_new(tmp_path, monkeypatch):
    progress = Progress(tmp_path)
    progress.record(Key("offset", 0), "7")

    def full(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "replace", full)
    progress.record(Key("offset", 0), "8")
    assert "No space left" in progress.trouble
    assert progress.given() == {Key("offset", 0): "8"}
    assert Progress(tmp_path).given() == {Key("offset", 0): "7"}


def test_a_damaged_answer_is_named_and_put_aside(tmp_path):
    progress = Progress(tmp_path)
    progress.record(Key("offset", 0), "7")
    (path,) = tmp_path.rglob("offset.0.json")
    path.write_text("{")
    assert progress.given() == {}
    assert "offset.0.json" in progress.trouble
    progress.record(Key("offset", 0), "8")
    assert path.with_suffix(".unreadable").read_text() == "{"


def test_loading_adds_to_the_answers_and_a_bad_file_changes_nothing():
    there, here = Progress(None), Progress(None)
    for progress, name in ((there, "offset"), (here, "kick")):
        progress.become("Ada")
        progress.record(Key(name, 0), right(name, "Ada"))
    there.record(Key("kick", 0), "1")
    there.record(Key("from-a-teacher", 2), [1.0])
    box = ProgressBox(here, None)
    box._loaded("a.json", there.dumps().encode())
    assert here.given() == there.given() | {Key("kick", 0): right("kick", "Ada")}
    before = here.dumps()
    for old, new in [('n": 1', 'n": 99'), ("offset", "../x"), ('t": 0', 't": -1'), ('"Ada"', "3")]:
        box._loaded("a.json", there.dumps().replace(old, new).encode())
        assert "Nothing was changed" in markup(box)
        assert here.dumps() == before


def test_a_voila_server_that_is_not_ours_keeps_nothing(monkeypatch):
    monkeypatch.delenv("PIDLAB_PROGRESS")
    assert usual_folder() is not None
    monkeypatch.setenv("VOILA_REQUEST_URL", "x")
    assert usual_folder() is None


def test_a_level_line_at_zero_does_not_shrink_its_chart():
    card = Card(find("clean-start"), Progress(None))
    for chart in card._form._pictures._charts.values():
        assert max(item.y.max() for item in chart.items) <= chart.y.high


def test_a_worse_answer_is_told_that_the_better_one_stands():
    card = Card(find("offset"), Progress(None))
    for answer in (right("offset"), "77"):
        assert "is kept" not in said(card)
        named(card, "Your answer").value = answer
    assert "Your better answer from before is kept" in said(card)


def test_the_reply_to_a_choice_survives_a_reload():
    progress = Progress(None)
    card = Card(find("longer-pipe"), progress)
    card._form._choices.value = next(x for x in card._question.replies if x != right("longer-pipe"))
    press(card, "Check")
    assert said(Card(find("longer-pipe"), progress)).strip() == said(card).strip() != ""


def test_a_slowly_sampled_loop_is_drawn_with_its_dead_time():
    questions = (variant(find("real-trouble"), "", i) for i in range(20))
    question = next(x for x in questions if x.right == "Slow sampling")
    output = question.plots()[0]
    just_before = np.interp(0.8 * question.plant.delay, output.x, output.curves[""])
    assert just_before == 0
