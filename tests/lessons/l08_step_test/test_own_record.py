import html
import io
import json
import re
from pathlib import Path

import openpyxl
import pytest

from pidlab import PidlabError, identify, methods, panels
from pidlab.lessons.l08_step_test.source import SAMPLES
from tests.kit.driving import click, drag, markup, named, press, send_file

QUIET, DRAUGHTY, TANKS = SAMPLES.values()
RECORDS = Path(__file__).parents[2] / "samples" / "records"


def upload(panel, name, content):
    send_file(panel, "Open your file", name, content)


@pytest.mark.parametrize("model", ["", "soptd", "two-lag", "integrator"])
@pytest.mark.parametrize("path", SAMPLES.values())
def test_it_agrees_with_the_library(path, model):
    fit = identify.fit(identify.read_record(path), model or "foptd")
    verdict, panel = methods.detuning.tune(fit), panels.StepTest(path, model=model)
    assert (panel.plant, panel.design, panel.message) == (fit.plant, verdict.design, verdict.advice)
    assert panel.recommendation.design == methods.recommend(fit.record, model=model or None).design


def test_it_asks_for_what_is_missing_and_takes_the_answers():
    panel = panels.StepTest()
    outputs = [line.split(",")[2] for line in QUIET.read_text(encoding="utf-8").splitlines()[2:]]
    expected = panel.design.controller.kc
    upload(panel, "pasted text", "\n".join(outputs).encode())
    assert "sample time" in panel.message
    assert panel.design is None
    named(panel, "sample time").value = "5"
    assert "size of the step" in panel.message
    named(panel, "step size").value = "5,0"
    named(panel, "step time").value = "200"
    assert panel.design.controller.kc == pytest.approx(expected)
    press(panel, "Reset")
    assert panel.knobs["dt"] == ""
    assert panel.knobs["record"] == "simulated: quiet heater"


def test_names_stay_text_and_the_menus_list_the_columns():
    panel = panels.StepTest()
    upload(panel, "<i>$x$.csv", QUIET.read_bytes().replace(b"temperature", b"<img src=x>"))
    assert "<img" not in markup(panel)
    assert "&lt;img src=x&gt;" in markup(panel)
    assert named(panel, "output").options[-1] == ("3: <img src=x> (°C)", "3")


def test_a_bad_file_is_named_and_the_next_one_works():
    panel = panels.StepTest()
    upload(panel, "photo.png", bytes(range(256)) * 9)
    assert panel.message.startswith("photo.png: This is neither text")
    panel.load(TANKS)
    assert panel.loop.is_stable
    with pytest.raises(PidlabError, match="Load a record"):
        panel.plant = "1/s"


def test_a_crop_that_leaves_no_step_can_be_dragged_back():
    panel = panels.StepTest(end=8)
    assert "no step" in panel.message
    assert "pidlab-stale" not in panel.widget._dom_classes
    panel.set(end=100)
    drag(panel, 1000, 0)
    assert panel.knobs["start"] == 50
    assert "or it would have lost the step" in markup(panel)
    assert panel.recommendation.design


def test_a_button_of_the_preview_changes_a_columns_role():
    panel = panels.StepTest(RECORDS / "two-temperatures.csv")
    assert panel.recommendation.gain == pytest.approx(0.5, rel=0.01)
    *_, last = re.findall(r'data-value="([^"]*)">output', markup(panel))
    panel.set(**json.loads(html.unescape(last)))
    assert panel.recommendation.gain == pytest.approx(0.1, rel=0.01)


def test_a_pulse_can_be_described():
    panel = panels.StepTest(RECORDS / "pulse-without-input-column.csv", step=1)
    panel.set(later_steps="-1 at 100")
    assert panel.recommendation.lags == pytest.approx([150], rel=0.01)
    with pytest.raises(PidlabError, match="sizes and times"):
        panel.set(later_steps="100")


def test_options_wait_for_their_own_file_after_a_reload():
    path = RECORDS / "two-temperatures.csv"
    panel = panels.StepTest()
    panel.snapshot = panels.StepTest(path, output="4").snapshot
    assert panel.message == "Open two-temperatures.csv again. Its options have been kept."
    upload(panel, path.name, path.read_bytes())
    assert panel.recommendation.gain == pytest.approx(0.1, rel=0.01)


def test_the_lessons_claims():
    assert panels.StepTest(DRAUGHTY).message.startswith("Rejected")
    cropped = panels.StepTest(DRAUGHTY, end=50, opinion="Bożek and Trybus")
    assert cropped.design
    assert "not settled" in markup(cropped)
    for model, r in (("", "0.0136"), ("soptd", "0.00182")):
        assert r in panels.StepTest(TANKS, model=model).message


def test_the_guide_leaves_ones_own_file_alone_and_the_menu_leads_back_to_it():
    panel = panels.StepTest()
    upload(panel, "mine.csv", TANKS.read_bytes())
    panel.set(output="3", end=80)
    mine = panel.knobs, panel.plant
    assert 'data-do="guess" data' not in markup(panel)
    click(panel, "step", 1)
    assert (panel.knobs, panel.plant) == mine
    click(panel, "set-up")
    named(panel, "Samples").value = "back to mine.csv"
    assert (panel.knobs, panel.plant) == mine


def test_another_sheet_has_columns_of_its_own():
    book = openpyxl.Workbook()
    rows = [[t, int(t > 5), 1 - 0.9 ** max(t - 7, 0)] for t in range(80)]
    for name, order in (("one", [0, 1, 2]), ("two", [0, 2, 1])):
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append([row[i] for i in order])
    book.save(file := io.BytesIO())
    panel = panels.StepTest(file.getvalue(), sheet="one", output="3", end=90)
    panel.set(sheet="two")
    assert (panel.knobs["output"], panel.knobs["end"]) == ("", 100)
    assert panel.plant.gain == pytest.approx(1, rel=0.01)
