import asyncio
import json
import math
import re
from pathlib import Path
from unittest.mock import Mock

import numpy as np
import pytest

from pidlab import PID, Loop, PidlabError, identify, panels
from pidlab.kit.cards.progress_box import page_progress
from pidlab.laboratory.book import ClosedLoop
from pidlab.laboratory.outcome import Outcome, figures_of
from pidlab.lessons.l11_laboratory import findings, guides
from pidlab.lessons.l11_laboratory.book import page_book
from pidlab.lessons.l11_laboratory.heater import APPARATUS, hidden_heater
from pidlab.rig.live import Orders, Signals, run_through
from tests.commands import eventually
from tests.kit.driving import (
    ask,
    click,
    descendants,
    downloads,
    guide,
    markup,
    messenger,
    numbers,
    press,
    run_to_the_end,
    scene,
)
from tests.rig.stand_in import StandIn

SAMPLES = Path(__file__).parents[2] / "samples"


def play(panel, step):
    click(panel, "step", step)
    click(panel, "show", "at once")
    return panel.rig.loop.signals


def predicted(panel):
    return panel._prediction(panel.rig.loop.orders, panel.rig.loop.signals).main


def test_each_student_has_their_own_heater_in_every_test():
    plants = [hidden_heater(f"student {i}", "a").plant for i in range(30)]
    assert len(set(plants)) == 30
    assert hidden_heater(" STUDENT 0", "b").plant == plants[0]


@pytest.mark.slow
@pytest.mark.parametrize("student", "abcdefghij")
def test_what_the_guides_say_holds_for_every_heater(student):
    page_book().fixed_seed = student
    true = hidden_heater(student, "").plant
    stepped, relayed, closed = (
        panels.HeaterStepTest(),
        panels.HeaterRelayTest(),
        panels.HeaterLoop(),
    )
    assert np.ptp(play(stepped, 0).y) < 3
    press(stepped, "Fit a model")
    assert "pins the model down" not in stepped.message
    play(stepped, 1)
    press(stepped, "Fit a model")
    assert float(numbers(stepped)["gain k (°C per %)"][0]) == pytest.approx(true.gain, rel=0.15)

    estimates = []
    for step in (0, 1):
        play(relayed, step)
        estimates.append(float(numbers(relayed)["ratio Ku"][0]))
    assert estimates[0] < estimates[1]
    assert 0.4 < estimates[1] / Loop(true, PID(1)).gain_margin < 0.75

    run = play(closed, 0)
    assert Loop(true, closed.design.controller).ms < 1.8
    assert 0.05 < math.sqrt(np.mean((run.y - predicted(closed).y) ** 2)) < 0.6
    assert "stood in" not in closed.message
    bold = play(closed, 1)
    assert predicted(closed).u.max() > 120
    assert "was at a limit" in closed.message
    calm = play(closed, 2)
    assert calm.u[-200:].std() < bold.u[-200:].std() / 4
    assert calm.y[500:].min() < bold.y[500:].min()
    closed.set(rule="Tyreus–Luyben PID")
    run_to_the_end(closed)
    assert closed.message.startswith("✗ The power shook by")


def test_the_model_is_nowhere_on_the_page():
    panel = panels.HeaterStepTest()
    lag = f"{hidden_heater('', '').plant.den[0]:g}"
    assert lag not in markup(panel) + messenger(panel).state


def test_the_record_opens_in_the_reader():
    panel = panels.HeaterStepTest(size=30)
    files = downloads(panel)
    for button in ("Download the record", "Fit a model"):
        press(panel, button)
        assert "Press Start" in panel.message
    run_to_the_end(panel)
    run = panel.rig.loop.signals
    panel.set(size=20)  # the rig starts afresh, and the record is kept
    press(panel, "Download the record")
    record = identify.read_record(files["step-test-simulated.csv"])
    assert np.array([record.t, record.u, record.y]) == pytest.approx(
        np.array([run.t, run.u, run.y])
    )


@pytest.mark.slow
def test_the_report_has_all_its_parts_and_a_name_stays_text(monkeypatch):
    panel = panels.HeaterLoop(rule="Tyreus–Luyben PI")
    files = downloads(panel)
    press(panel, "Download the report")
    assert "needs a run" in panel.message
    ask(panel, "start", seconds=1)
    ask(panel, "kick", seconds=1)
    panel.set(mode="by hand")
    run_to_the_end(panel)
    assert "a draught at 30 s; control by hand at 61 s" in panel.message
    panel.set(rule="PI from the model", mode="automatic")  # the last run is still the one reported
    monkeypatch.setattr(page_progress(), "student", "<script>")
    press(panel, "Download the report")
    page = files["laboratory-report.html"].decode()
    for part in ("simulated", "<img", "Model", "Relay test", "Tyreus", "predicted", "stood in"):
        assert part in page
    assert "&lt;script&gt;" in page
    assert "<script>" not in page


@pytest.fixture
def board(monkeypatch):
    board = StandIn()
    monkeypatch.setenv("PIDLAB_PORT", board.port)
    monkeypatch.setattr("serial.tools.list_ports.comports", list)
    yield board
    board.unplug()


def on_the_board(panel, board):
    next(w for w in descendants(panel.widget) if hasattr(w, "options")).value = board.port
    return panel


@pytest.mark.slow
def test_a_board_is_opened_only_by_start_and_keeps_its_record_when_unplugged(board):
    panel = on_the_board(panels.HeaterRelayTest(), board)
    click(panel, "show", "at once")
    assert board.commands == []
    assert board.port not in messenger(panel).state
    assert "it stays on" in markup(panel)

    for stop in (lambda: ask(panel, "leave"), lambda: press(panel, "Reset"), board.unplug):
        ask(panel, "start")
        eventually(lambda: board.is_heating and panel.rig.loop.rows)
        ask(panel, "speed", value=120, seconds=1)
        assert panel.rig.loop.time < 30
        stop()
        eventually(lambda: ask(panel) or not panel.rig.is_running)
        assert ("heaters are off" in scene(panel).state["ending"]) == (not board.is_heating)
    assert "cable" in scene(panel).state["ending"]
    files = downloads(panel)
    press(panel, "Download the record")
    assert files["relay-test.csv"].splitlines()[1] == b"0,50,21"
    next(w for w in descendants(panel.widget) if hasattr(w, "options")).value = ""
    assert "may still be on" in scene(panel).state["ending"]


@pytest.mark.slow
@pytest.mark.parametrize("fault", [PidlabError("No."), ZeroDivisionError()])
def test_nothing_that_a_panel_says_hides_that_the_heaters_may_be_on(board, monkeypatch, fault):
    panel = on_the_board(panels.HeaterRelayTest(), board)
    ask(panel, "start")
    eventually(lambda: board.is_heating)
    monkeypatch.setattr(panel, "draw", Mock(side_effect=fault))
    board.unplug()
    eventually(lambda: ask(panel) or not panel.rig.is_running)
    assert "may still be on" in scene(panel).state["ending"]


def test_a_name_chooses_the_heater_until_the_work_has_begun(monkeypatch):
    panel = panels.HeaterStepTest()
    for name in ("Ada", "Bo"):
        monkeypatch.setattr(page_progress(), "student", name)
        run_to_the_end(panel)
        assert panel.rig.is_over
        assert panel.rig.loop.equipment.plant == hidden_heater("Ada", "").plant


def test_a_reopened_book_has_the_same_heater_model_and_swing():
    book = page_book()
    book.unnamed_seed = "first"
    book.keep_in_the_browser(book.reopen)
    stepped, relayed = panels.HeaterStepTest(size=30), panels.HeaterRelayTest()
    run_to_the_end(stepped)
    press(stepped, "Fit a model")
    run_to_the_end(relayed)
    before, text = (numbers(stepped), numbers(relayed)), book.note.text

    page_book.cache_clear()
    stepped, relayed = panels.HeaterStepTest(), panels.HeaterRelayTest()
    page_book().reopen(text)
    assert page_book().seed == "first"
    assert (numbers(stepped), numbers(relayed)) == before


def test_a_book_lasts_only_under_the_name_whose_heater_it_is_about(monkeypatch):
    book, progress = page_book(), page_progress()

    def enter(name):
        monkeypatch.setattr(progress, "student", name)
        progress.announce()

    monkeypatch.setattr(progress, "listeners", [])
    note = book.keep_in_the_browser(book.reopen)
    assert note.owner == ""
    enter("Ada  L")
    book.begin()
    panel = panels.HeaterStepTest()
    assert note.owner == "ada l"
    assert "Ada  L&#x27;s simulated heater" in panel._title.value
    enter("<Bob>")
    assert note.owner == ""
    assert "begun before the name &lt;Bob&gt; was entered" in panel._title.value
    enter("Bob")
    book.reopen(findings.dumps("BOB", {}))
    assert note.owner == "bob"


def test_a_new_test_says_what_it_replaces_and_what_it_leaves():
    run_to_the_end(panel := panels.HeaterStepTest(size=30))
    press(panel, "Fit a model")
    panel = panels.HeaterStepTest()
    assert "A new test replaces this record" in panel.message
    run_to_the_end(panel)
    assert "The model from your earlier test stays in use" in panel.message


def test_the_first_version_of_the_book_opens():
    seed, heaters = findings.loads((SAMPLES / "laboratory-v1.json").read_text())
    assert (seed, list(heaters)) == ("ada", [""])
    assert heaters[""].step_test.found.gain == pytest.approx(2, rel=0.02)
    assert heaters[""].relay_test.cycle.period == 4
    assert len(heaters[""].last_step) == 3


@pytest.mark.parametrize("heaters", [None, [], {"": {}}, {"": {"fitted": [[1]], "relay": "a"}}])
def test_a_damaged_book_is_named_and_changes_nothing(heaters):
    text = json.dumps({"format": findings.FORMAT, "version": 1, "seed": "x", "heaters": heaters})
    with pytest.raises(PidlabError, match="laboratory book is damaged"):
        page_book().reopen(text)
    assert page_book().seed == ""


@pytest.mark.slow
def test_the_job_takes_ones_own_settings_and_says_what_is_wrong():
    panel = panels.HeaterLoop()
    click(panel, "step", 3)
    for knobs, words in [
        ({"kc": 10, "ti": 40}, "✗ It overshot by"),
        ({"kc": 2, "ti": 200}, "✗ It dipped by"),
        ({"setpoint": 34}, "judged only at 35"),
    ]:
        panel.set(**knobs)
        run_to_the_end(panel)
        assert words in panel.message
        assert "Not yet." in markup(panel)
    panel.set(setpoint=35, kc=8, ti=300, td=5)
    run_to_the_end(panel)
    assert "Can you lower that" in markup(panel)


@pytest.mark.slow
def test_the_settings_that_the_guide_shows_do_the_job_on_nearly_every_heater():
    orders = Orders(PID(**guides.CLOSED_LOOP[-1].to), 800, 35, 500)
    runs = (
        run_through(hidden_heater(f"{i}", "closed loop"), orders, APPARATUS.job.load)
        for i in range(40)
    )
    done = [all(x.is_met is not False for x in figures_of(APPARATUS, run)) for run in runs]
    assert sum(done) >= 38


def test_any_ample_step_test_finishes_its_step():
    panel = panels.HeaterStepTest()
    click(panel, "step", 1)
    click(panel, "guess", 2)
    for size, is_done in ((20, False), (40, True)):
        panel.set(size=size, minutes=13)
        run_to_the_end(panel)
        assert ("As you guessed" in markup(panel)) == is_done


def test_a_tiny_step_is_warned_of_drift():
    panel = panels.HeaterStepTest()
    run_to_the_end(panel)
    press(panel, "Fit a model")
    assert "half drift" in panel.message
    assert "half drift" in panels.HeaterLoop().message


def reloaded():
    """A new page, in the tab that has kept the book."""
    text = page_book().note.text
    page_book.cache_clear()
    page_book().reopen(text)


@pytest.fixture
def in_a_tab():
    page_book().keep_in_the_browser(lambda _: None)


def report_of(panel):
    files = downloads(panel)
    press(panel, "Download the report")
    return re.sub('src="[^"]*"', "", files["laboratory-report.html"].decode())


@pytest.mark.slow
def test_a_finished_loop_and_its_report_survive_a_reload(in_a_tab):
    panel = panels.HeaterLoop(rule="Tyreus–Luyben PI")
    ask(panel, "start", seconds=1)
    ask(panel, "kick")
    run_to_the_end(panel)
    before = report_of(panel)
    reloaded()
    panel = panels.HeaterLoop()
    assert report_of(panel) == before
    assert "a draught at" in before
    assert "The run before" in panel.message


def test_a_version_2_book_opens_whole():
    text = (SAMPLES / "laboratory-v2.json").read_text()
    seed, heaters = findings.loads(text)
    assert heaters[""].loop.design.controller == PID(5, 150)
    assert findings.dumps(seed, heaters) == text.strip()


@pytest.mark.slow
@pytest.mark.parametrize("kind", [panels.HeaterStepTest, panels.HeaterRelayTest])
def test_a_rerun_that_is_given_up_leaves_the_finished_one(kind, in_a_tab):
    run_to_the_end(panel := kind())
    finished = page_book().note.text
    ask(panel, "start")
    while panel.rig.loop.time < 0.85 * panel.rig.loop.orders.duration:
        ask(panel, seconds=0.5)
    ask(panel, "pause")
    ask(panel, "restart")
    page_book().write_down()
    assert page_book().note.text == finished


def test_a_run_that_stays_below_the_set_point_has_not_done_the_job():
    t = np.arange(801.0)
    run = Signals(t, 0 * t + 35, 0 * t + 33.5, 0 * t + 20, -15.0 * (t > 500))
    loop = ClosedLoop(run, None, Orders(PID(1), 800, 35))
    assert Outcome(page_book(), loop).verdict().startswith("✗ It reached only 33.5 °C")


@pytest.mark.slow
def test_the_report_tells_a_test_that_was_not_fitted_from_none():
    run_to_the_end(panels.HeaterStepTest())
    run_to_the_end(panel := panels.HeaterLoop())
    assert "which you have not fitted" in report_of(panel)


@pytest.mark.slow
def test_show_me_waits_for_the_standard_tests_that_its_design_comes_from():
    async def impatient():
        panel = panels.HeaterLoop()
        assert panel.background.busy
        click(panel, "show", "at once")
        for _ in range(600):
            if not guide(panel).explanation:
                await asyncio.sleep(0.05)
        return panel

    panel = asyncio.run(impatient())
    assert "The heater is typically" in guide(panel).explanation
    assert panel.rig.loop.orders.driver == panel.design.controller != PID(5, 150)
