"""The mechanism that all panels share."""

import numpy as np
import pytest
from scipy import signal

from pidlab import PID, PidlabError, Plant, panels
from pidlab.kit.markup import symbols
from tests.kit.driving import (
    axes,
    curves,
    drawn,
    engine,
    figures,
    markup,
    named,
    numbers,
    press,
    type_plant,
    with_everything,
)


@pytest.fixture
def panel():
    return panels.HandTuning(terms="PI")


def test_a_typed_plant_is_shown_as_understood(panel):
    type_plant(panel, "0,5/S²")
    assert panel.loop.plant == Plant([0.5], [1, 0, 0])
    assert "<span>0.5</span><span><i>s</i><sup>2</sup></span>" in engine(panel).layout.formula.value


def test_a_typing_mistake_is_marked_stays_text_and_loses_nothing(panel):
    panel.set(kc=2)
    before = curves(panel)
    type_plant(panel, "1/<img src=x>")
    assert "1/<mark>&lt;</mark>img src=x&gt;" in markup(panel)
    assert "<img" not in markup(panel)
    assert named(panel, "Plant").value == "1/<img src=x>"
    assert (panel.knobs["kc"], curves(panel)) == (2, before)


def test_a_plant_that_the_panel_cannot_use_loses_nothing():
    panel = panels.Art2Knob(terms="PID", tau_c=2)
    type_plant(panel, "1/s")
    assert "settles by itself" in panel.message
    assert panel.knobs == {"terms": "PID", "tau_c": 2}
    assert panel.plant == panels.Art2Knob().plant


def test_a_typed_value_is_kept_exactly(panel):
    named(panel, "Kc").value = "1,2345"
    assert panel.design.controller == PID(1.2345, 10)
    assert named(panel, "Kc").value == "1.2345"


@pytest.mark.parametrize(("text", "reason"), [("<b>", "not a number"), ("99", "from 0.1 to 6.6")])
def test_a_bad_value_is_refused_in_words(panel, text, reason):
    named(panel, "Kc").value = text
    assert reason in panel.message
    assert panel.knobs["kc"] == 0.83
    assert named(panel, "Kc").value == "0.830"


def test_in_python_bad_knobs_raise_and_change_nothing(panel):
    before = panel.knobs
    with pytest.raises(PidlabError, match="no knob 'kp'; it has terms, kc, ti, td"):
        panel.set(kp=1)
    with pytest.raises(PidlabError, match="'P' or 'PI' or 'PID'"):
        panel.set(kc=2, terms="ID")
    assert panel.knobs == before


def test_pin_keeps_curves_and_numbers_until_unpinned(panel):
    pinned = figures(panel)[0].marks[-1].y
    press(panel, "Pin")
    panel.set(ti=30)
    ghost = figures(panel)[0].marks[0]
    assert np.array_equal(ghost.y, pinned)
    assert numbers(panel)["load IAE"] == ["36.1", "12.0"]
    press(panel, "Unpin")
    assert not ghost.y.size


def test_a_pinned_curve_keeps_its_experiment_and_a_choice_keeps_the_target():
    panel = panels.Art2Target(ms=1.3)
    press(panel, "Pin")
    experiment = engine(panel).charts[0].caption
    panel.set(terms="PID")
    assert (panel.knobs["ms"], engine(panel).charts[0].caption) == (1.3, experiment)


def test_fit_axes_brings_a_curve_back(panel):
    panel.set(kc=2.5, ti=4)
    time, (_, top) = axes(panel)[:2]
    press(panel, "Fit axes")
    assert axes(panel)[0] == time
    assert axes(panel)[1][1] > top


def test_knobs_without_a_design_fade_the_charts_and_recover():
    panel = panels.Art2Target(terms="PID")
    panel.set(ms=1.2)
    assert (panel.design, panel.loop) == (None, None)
    assert "least Ms is 1.204" in panel.message
    panel.set(ms=1.5)
    assert "pidlab-stale" not in panel.widget._dom_classes


def test_a_crash_is_shown_and_logged(panel, monkeypatch, caplog):
    monkeypatch.setattr(panel, "draw", lambda: 1 / 0)
    named(panel, "Kc").value = "1"
    assert "ZeroDivisionError: division by zero, in test_panel.py, line" in panel.message
    assert panel.design is None
    assert "ZeroDivisionError" in caplog.text


def test_the_drawn_terms_are_the_integral_and_the_filtered_slope_of_the_drawn_output():
    panel = panels.HandTuning(terms="PID", kc=1.5, ti=8, td=1)
    t = np.linspace(0, 45, 4501)
    y = panel.loop.setpoint_step(t).y
    terms = drawn(panel.effort)
    early = (terms["I"].x > 0) & (terms["I"].x < float(panel.message.split()[-1][:-1]))
    for term, system, source in (
        (terms["I"], ([1.5], [8, 0]), 1 - y),
        (terms["D"], ([-1.5, 0], [0.1, 1]), y),
    ):
        expected = np.interp(term.x[early], t, signal.lsim(system, source, t)[1])
        assert term.y[early] == pytest.approx(expected, abs=1e-3)


def test_a_label_may_spell_its_greek_as_latex_does():
    assert symbols(r"$\lambda$ and $\Delta_u$") == symbols("$λ$ and $Δ_u$")


def test_a_chart_marks_no_number_that_is_blank_and_says_which_load_an_iae_is_for():
    panel = with_everything(panels.HandTuning(terms="P", kc=2.94))
    assert numbers(panel)["offset"] == ["–"]
    assert [x.number for x in panel.output.drawings if x.number] == []
    panel.set(terms="PI", kc=0.8)
    assert "load of 0.5 arrives" in panel.message
    assert "IAE is for a load of 1" in panel.message
