import pytest

from pidlab import PidlabError, identify, methods, panels
from pidlab.lessons.l08_step_test.source import SAMPLES
from tests.kit.driving import drag, markup, named, numbers, press, send_file

QUIET, DRAUGHTY, TANKS = SAMPLES.values()


def upload(panel, name, content):
    send_file(panel, "Open your file", name, content)


@pytest.mark.parametrize("model", ["", "soptd", "two-lag", "integrator"])
@pytest.mark.parametrize("path", SAMPLES.values())
def test_it_agrees_with_the_library(path, model):
    fit = identify.fit(identify.read_record(path), model or "foptd")
    verdict, panel = methods.detuning.tune(fit), panels.StepTest(path, model=model)
    assert (panel.plant, panel.design, panel.message) == (fit.plant, verdict.design, verdict.advice)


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
    assert "simulated: quiet heater" in numbers(panel)


def test_names_stay_text_and_the_menus_list_the_columns():
    panel = panels.StepTest()
    upload(panel, "<i>$x$.csv", QUIET.read_bytes().replace(b"temperature", b"<img src=x>"))
    assert "<img" not in markup(panel)
    assert "<i>$x$.csv" in numbers(panel)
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
    panel = panels.StepTest(start=50)
    assert "no step" in panel.message
    assert "pidlab-stale" not in panel.widget._dom_classes
    drag(panel, 100, 0)
    assert panel.knobs["start"] == 5
    assert panel.design


def test_the_lessons_claims():
    assert panels.StepTest(DRAUGHTY).message.startswith("Rejected")
    cropped = panels.StepTest(DRAUGHTY, end=50)
    assert cropped.design
    assert "not settled" in markup(cropped)
    for model, r in (("", "0.0136"), ("soptd", "0.00182")):
        assert r in numbers(panels.StepTest(TANKS, model=model))[TANKS.name]
