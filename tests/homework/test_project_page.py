import base64
import json
import re
from pathlib import Path
from unittest.mock import Mock

import ipywidgets
import numpy as np
import pytest

from pidlab import PID, Loop, PidlabError, Plant, identify, panels
from pidlab.cli import main
from pidlab.exercises import answers
from pidlab.exercises.answers import Key
from pidlab.exercises.marking import marks
from pidlab.exercises.progress import Progress
from pidlab.homework.page import Standing
from pidlab.homework.project_card import ProjectCard
from pidlab.methods import optimal
from tests.homework.projects import TANK, project_of, read
from tests.kit.driving import (
    ask,
    descendants,
    downloads,
    markup,
    messenger,
    named,
    numbers,
    press,
    run_to_the_end,
    scene,
)

pytestmark = pytest.mark.usefixtures("own_exercises_are_forgotten")
SAMPLE = Path(__file__).parents[1] / "samples" / "answers-v4.json"
MODEL = "Your model: fit one, or type it"


class Page:
    """One tab. All of them share a folder."""

    def __init__(self, folder, student="", text=TANK, computer="progress"):
        found = read(folder, text, is_for_a_page=True)
        self.progress = Progress(folder / computer)
        self.standing = Standing(self.progress, found)
        self.card = ProjectCard("tank", self.progress, found.questions["tank"])
        if student:
            self.progress.become(student)

    test = property(lambda self: self.card.panels[0])
    loop = property(lambda self: self.card.panels[1])

    @property
    def boxes(self):
        return [w for w in descendants(self.card.widget) if isinstance(w, ipywidgets.Textarea)]

    @property
    def settings(self):
        return self.loop.book.handed_in

    def run(self, **knobs):
        self.loop.set(**knobs)
        run_to_the_end(self.loop)

    def do_it_all(self):
        self.test.set(size=10)
        run_to_the_end(self.test)
        press(self.test, "Fit a model")
        pid = optimal.pi(self.test.book.model, 1.7).controller
        self.run(sign="positive" if pid.kc > 0 else "negative", kc=pid.kc, ti=pid.ti)
        self.boxes[0].value = "A ramp, <script>alert(1)</script>\nwith $5 & =SUM(A1)"


@pytest.mark.parametrize("sign", ["", "-"])
def test_a_good_test_and_a_design_on_its_model_earn_the_whole_mark(tmp_path, sign):
    page = Page(tmp_path, "Ada", TANK.replace('"0.02', f'"{sign}0.02'))
    page.do_it_all()
    assert page.test.book.model.gain == pytest.approx(
        page.test.book.project.process.plant.gain, 0.03
    )
    assert page.loop.message.startswith("This run keeps")
    assert "✗" not in markup(page.card) + markup(page.standing)
    assert marks(answers.loads(page.progress.dumps())) == ({"tank": 1}, [])


def test_a_name_comes_first_and_chooses_the_process(tmp_path):
    page = Page(tmp_path)
    assert "Enter your name" in markup(page.card)
    assert not page.boxes
    plants = set()
    for name in ("Ada", "Bo"):
        page.progress.become(name)
        plants.add(page.test.rig.loop.equipment.plant)
        assert page.settings is None
        page.run()
    assert len(plants) == 2


def test_the_page_tells_neither_the_plant_nor_the_true_ms_nor_the_mark(tmp_path):
    def shown(model):
        named(page.test, MODEL).value = model
        page.run(kc=1.5, ti=90)
        sent = [(messenger(x).state, scene(x).state, scene(x).scene) for x in page.card.panels]
        return markup(page.card) + markup(page.standing) + json.dumps(sent)

    page = Page(tmp_path, "Ada")
    plant = page.test.book.project.process.plant
    text = re.sub('href="[^"]*"', "", shown("0.01exp(-15s)/s"))
    true_ms = Loop(plant, PID(1.5, 90)).ms
    assert true_ms > 1.8
    for secret in (f"{plant.delay:g}", f"{plant.gain:g}", f"{true_ms:.2f}"):
        assert secret not in text
    on_model = Loop(Plant.parse("0.01exp(-15s)/s"), PID(1.5, 90)).ms
    assert numbers(page.loop)["Ms ≤\xa01.8"] == [f"✓\xa0{on_model:.3g}", "hidden"]
    assert "Ms cannot be read" in page.loop.message
    assert numbers(page.standing)["The buffer tank"] == ["marked after hand-in", "10"]
    with pytest.raises(PidlabError, match="is a project"):
        panels.exercise("tank")


@pytest.mark.parametrize(
    ("knobs", "words"),
    [
        ({"kc": 0.3, "ti": 500}, "largest error is"),
        ({"kc": 1.6, "ti": 90}, "On your model, the Ms"),
    ],
)
def test_settings_that_are_known_to_fail_are_not_handed_in_quietly(tmp_path, knobs, words):
    page = Page(tmp_path, "Ada")
    named(page.test, MODEL).value = "0.02exp(-20s)/s"
    page.loop.set(**knobs)
    press(page.loop, "Choose these settings")
    assert re.search(f"likely to earn nothing[^<]*{words}", markup(page.card))
    assert "which miss a limit" in markup(page.loop)
    assert numbers(page.standing)["The buffer tank"][0] == "✗ your settings miss a limit"


def test_the_effort_is_predicted_and_the_workbench_opens_on_the_model(tmp_path, monkeypatch):
    monkeypatch.setattr("pidlab.homework.project_panels.current_page", lambda: Mock(is_served=True))
    page = Page(tmp_path, "Ada", TANK.replace("peak_error = 10", "effort = 90"))
    page.do_it_all()
    predicted, measured = (float(x[2:]) for x in numbers(page.loop)["effort (%) ≤\xa090"])
    assert predicted == pytest.approx(measured, rel=0.1)
    bench = panels.Workbench()
    bench.state = base64.urlsafe_b64decode(re.search('state=([^"]*)', markup(page.loop))[1] + "==")
    assert (bench.plant, bench.knobs["terms"], bench.knobs["ms"]) == (
        page.test.book.model,
        "PI",
        1.71,
    )


def test_the_figures_on_the_page_are_those_that_are_marked(tmp_path):
    page = Page(tmp_path, "Ada")
    page.run(kc=0.9, ti=120)
    feedback = page.loop.book.project.mark({"kc": 0.9, "ti": 120, "td": 0}).feedback
    assert f"load IAE is {numbers(page.loop)['load IAE (cm·s)'][0]}," in feedback


def test_everything_is_there_the_next_day_and_on_another_computer(tmp_path):
    first = Page(tmp_path, "Ada")
    first.do_it_all()
    later, elsewhere = Page(tmp_path), Page(tmp_path, computer="another")
    elsewhere.progress.load(first.progress.dumps())
    for page in (later, elsewhere):
        assert np.array_equal(page.test._record, first.test._record, equal_nan=True)
        assert named(page.test, MODEL).value == first.test.book.model_text
        assert page.loop.knobs == first.loop.knobs
        assert page.boxes[0].value == first.boxes[0].value
        assert [x[-1] for x in numbers(page.loop).values()][1:] == [
            x[-1] for x in numbers(first.loop).values()
        ][1:]


def test_two_tabs_undo_nothing_of_each_others(tmp_path):
    one, two = Page(tmp_path, "Ada"), Page(tmp_path)
    one.run(kc=1, ti=110)
    one.boxes[0].value = "first"
    two.boxes[1].value = "second"
    named(two.test, MODEL).value = "0.02exp(-20s)/s"
    two.run(kc=0.5, ti=300)
    for page in (one, two, one):
        page.progress.refresh()
        page.loop.set()
        assert [box.value for box in page.boxes] == ["first", "second"]
        assert (page.settings, page.test.book.model_text) == (PID(0.5, 300), "0.02exp(-20s)/s")


def test_the_file_follows_the_last_whole_run_until_settings_are_chosen(tmp_path):
    page = Page(tmp_path, "Ada")
    page.run(kc=1, ti=110)
    page.run(kc=3, ti=110)  # worse, and yet it stands: keeping the better would tell which that is
    assert page.settings == PID(3, 110)
    page.loop.set(kc=0.7)
    ask(page.loop, "start", seconds=1)
    page.run(kc=0.8)
    assert "whole run with no changes" in page.loop.message
    assert page.settings == PID(3, 110)
    press(page.loop, "Choose these settings")
    page.run(kc=0.2)
    assert Page(tmp_path).settings == PID(0.8, 110)
    assert "Your file has other settings" in markup(page.loop)


def test_work_goes_on_with_the_same_process_after_a_name_is_mended(tmp_path):
    page = Page(tmp_path, "Adda")
    run_to_the_end(page.test)
    page.boxes[0].value = "mine"
    plant = page.test.rig.loop.equipment.plant
    named(page.standing, "Name or student ID").value = "Ada"
    assert "Take them along" in markup(page.standing)
    page.progress.take_along("Adda")
    assert (page.test.rig.loop.equipment.plant, page.boxes[0].value) == (plant, "mine")
    assert page.test._record.t.size


@pytest.mark.parametrize("text", ["1/(s-1)", "__import__('os')", "2", "1/(s+1" + " " * 300 + ")"])
def test_a_model_that_will_not_do_is_refused_and_the_old_one_kept(tmp_path, text):
    page = Page(tmp_path, "Ada")
    named(page.test, MODEL).value = "0.02/s"
    named(page.test, MODEL).value = text
    assert "earlier model is kept" in page.test.message
    assert (page.test.book.model_text, named(page.test, MODEL).value) == ("0.02/s", text)


def test_a_fit_says_which_typed_model_it_replaces_and_the_record_can_be_read(tmp_path):
    page = Page(tmp_path, "Ada")
    named(page.test, MODEL).value = "0.03/s"
    run_to_the_end(page.test)
    press(page.test, "Fit a model")
    assert "replaced your model 0.03/s" in page.test.message
    files = downloads(page.test)
    press(page.test, "Download the record")
    record = identify.read_record(files["step-test-simulated.csv"])
    assert np.array([record.u, record.y]) == pytest.approx(np.array(page.test._record)[[3, 2]])


@pytest.mark.parametrize(
    "junk", [None, "x", [], {"moves": [[0, 1e400]], "samples": 1e400}, {"kc": 0}]
)
def test_a_damaged_note_stops_neither_the_page_nor_the_reports(tmp_path, junk):
    page = Page(tmp_path, "Ada")
    names = "test", "model", "run", "chosen", "question 1"
    page.progress.record_notes(Key("tank", 0), dict.fromkeys(names, junk))
    page.progress.record(Key("tank", 0), junk)
    assert Page(tmp_path).loop.message.startswith("Press Start")
    assert "true plant" in reports_on(tmp_path, page.progress.dumps())


def reports_on(folder, *files):
    for number, file in enumerate(files):
        (folder / f"{number}.json").write_text(file, encoding="utf-8")
    paths = [str(folder / f"{number}.json") for number in range(len(files))]
    options = "--assignment", str(folder / "a.toml"), "--reports", str(folder / "out.html")
    assert not main(["mark", *paths, *options])
    return (folder / "out.html").read_text(encoding="utf-8")


def test_the_reports_have_the_model_beside_the_truth_and_words_stay_words(tmp_path, capsys):
    page = Page(tmp_path, "<i>Ada")
    page.do_it_all()
    idle = answers.dumps(answers.Answers("Bo", {}))
    html = reports_on(tmp_path, page.progress.dumps(), idle)
    truth = page.test.book.project.process.plant
    for part in (
        *(f"exp(-{truth.delay:.3g}s)", page.test.book.model_text, "The buffer tank: 10 of 10"),
        *(f"{Loop(truth, page.settings).ms:.3g}", "<img", "No answer.", "No settings were handed"),
        *("&lt;script&gt;alert(1)&lt;/script&gt;\nwith $5 &amp; =SUM(A1)", "&lt;i&gt;Ada"),
    ):
        assert part in html
    assert not re.search("<script|<i>Ada", html)
    assert re.search(r"Ada +1 +10.00", capsys.readouterr().out)


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ("--reports out.html", "needs --assignment"),
        ("--assignment a.toml --reports 0.json", "would overwrite"),
        ("--assignment a.toml --reports a.toml", "would overwrite"),
        ("--assignment a.toml --reports x --csv x", "would overwrite"),
    ],
)
def test_reports_overwrite_nothing(tmp_path, monkeypatch, capsys, options, words):
    monkeypatch.chdir(tmp_path)
    assert main(["mark", "0.json", *options.split()]) == 1
    assert words in capsys.readouterr().err


def test_a_version_4_file_opens_whole_and_keeps_its_mark(tmp_path):
    text = SAMPLE.read_text(encoding="utf-8")
    project_of(tmp_path)
    assert json.loads(answers.dumps(answers.loads(text))) == json.loads(text)
    assert marks(answers.loads(text)) == ({"tank": 0.87}, [])
    page = Page(tmp_path)
    page.progress.load(text)
    assert (page.settings, page.boxes[0].value) == (PID(1, 110), "A ramp, since it never settles.")
    assert (page.test.book.model_text, page.test._record.u[-1]) == ("0.019 exp(-20.7s)/s", 52)


def test_a_tasks_written_answer_is_kept_and_leaves_its_sliders_alone(tmp_path, monkeypatch):
    task = '[tasks.mine]\nplant = "1/(s+1)^3"\nrequirements = { ms = 2 }\nquestions = ["Why?"]'
    read(tmp_path, task)
    progress = Progress(None)
    monkeypatch.setattr("pidlab.homework.page.page_progress", lambda: progress)
    page = ipywidgets.Box()
    page.widget = panels.assignment(tmp_path / "a.toml")
    gain = named(page, "Kc")
    gain.value = f"{1.5 * float(gain.value):.3g}"
    before, named(page, "Why?").value = gain.value, "x" * 5001
    assert "Only the first 5,000" in markup(page)
    progress.refresh()
    assert (gain.value, len(named(page, "Why?").value)) == (before, 5001)
    named(page, "Why?").value = "Because."
    progress.become("Ada")
    press(page, "Check")
    press(page, "Solution")
    html = reports_on(tmp_path, progress.dumps())
    for part in ("<blockquote>Because.<", "opened the solution", "their settings", "≤ 2"):
        assert part in html
