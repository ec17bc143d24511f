"""What must hold for each panel, driven through its widgets as a user would."""

import itertools
import logging
import random
import re

import numpy as np
import pytest

from pidlab import Design, Loop, PidlabError, Plant, panels
from pidlab.kit.controls import Choice
from tests.kit.driving import (
    PANELS,
    axes,
    controls,
    curves,
    figures,
    numbers,
    press,
    sliders,
    text_box,
    track,
    type_plant,
    with_everything,
)
from tests.methods.search.test_reasons import IN_PYTHON

PLANTS = {
    "long-lag": "exp(-s)/(100s+1)",
    "long-delay": "exp(-100s)/(s+1)",
    "no-delay": "1/(s+1)",
    "pure-delay": "exp(-2s)",
    "negative": "-3exp(-s)/((5s+1)(s+1))",
    "inverse": "(1-2s)/((s+1)(0.4s+1))",
    "lead": "(5s+1)exp(-0.1s)/((s+1)(2s+1))",
    "ramp": "exp(-s)/s",
    "motor": "1/(s**2+s)",
    "double-ramp": "1/s²",
    "unstable": "exp(-0.2s)/(s-1)",
    "resonant": "exp(-0.3s)/(s^2+0.1s+1)",
    "tiny": "exp(-0.0001s)/(0.0005s+1)^2",
    "huge": "1000exp(-20000s)/(100000s+1)",
    "blocked": "s/(s+1)^2",
    "constant": "2",
}
# What each panel must take. It may turn down the rest, with a reason.
LOOPS = set(PLANTS) - {"blocked"}
MOVING = LOOPS - {"constant"}
REAL_POLES = MOVING - {"pure-delay", "resonant"}
SETTLING = MOVING - {"pure-delay", "ramp", "motor", "double-ramp", "unstable"}
RAMPING = REAL_POLES - {"no-delay", "double-ramp", "unstable"}
IN_THE_NOMOGRAM = {"negative", "lead", "tiny", "huge"}
TAKES = {
    "HandTuning DeadTime Robustness GangOfFour Windup DerivativeFilter Sampling": LOOPS,
    "FirstLoop ReturningWave GainMargin PhaseMargin IntegralAction DerivativeAction": LOOPS,
    "SineTest NyquistPoints": LOOPS - {"ramp", "motor", "double-ramp", "unstable"},
    "HalfRule": SETTLING - {"lead", "resonant"},
    "SlowPole": REAL_POLES - {"long-delay", "inverse", "ramp", "motor", "double-ramp"},
    "StabilisingGains": LOOPS - {"double-ramp"},
    "PadeError": MOVING - {"no-delay", "inverse", "motor", "double-ramp"},
    "Reduction": SETTLING - {"no-delay"} | {"ramp", "motor"},
    "SimcKnob": LOOPS - {"double-ramp", "unstable", "resonant"},
    "Art2Families Art2Formula Art2Knob Art2Target SetpointWeight": SETTLING,
    "EqualRobustness": SETTLING - {"long-lag", "long-delay", "no-delay", "huge"},
    "WeightedSensitivity": REAL_POLES,
    "ServoRegulation": REAL_POLES - {"motor", "double-ramp"},
    "LambdaGammaPlane BalancedTuning": REAL_POLES - {"no-delay", "motor", "double-ramp"},
    "LoadShaping ShapingTraps": MOVING - {"pure-delay", "lead", "ramp", "double-ramp", "unstable"},
    "Plateau ShapingAgainstHorn": {"no-delay", "inverse", "motor"},
    "IseMap BetaAlone PolePlacement ShapingWithDelay": set(),
    "RelayTest": MOVING
    - {"no-delay", "pure-delay", "negative", "motor", "double-ramp", "unstable"},
    "HeaterTest": {"long-lag", "constant"},
    "MultipleLag": SETTLING - {"inverse", "lead", "resonant"},
    "ClassicRules Cascade ExcessMovement SpeedWeight FanTest SpeedCharts": RAMPING,
    "FamilyCurves DerivativePrice ValveBudget Wobbling SpeedCost": RAMPING,
    "DisturbedTest MarginStudy DriftSpeed Nomograms DetunedLoops": IN_THE_NOMOGRAM,
    "ManualSwitch DeadSensor": LOOPS - {"ramp", "motor", "double-ramp", "unstable"},
}
MUST_TAKE = {name: plants for names, plants in TAKES.items() for name in names.split()}
# Settings under which every slider has an effect.
AWAKE = {"tests": 500, "terms": "PID", "td": 1}
# Sliders that another knob may move.
FOLLOWERS = {"beta", "lam", "gamma"}


@pytest.fixture(autouse=True)
def no_crash_reaches_the_panels_edge(caplog):
    yield
    assert [r for r in caplog.get_records("call") if r.levelno >= logging.ERROR] == []


def assert_sound(panel):
    """Either a design with curves that can be drawn, or faded charts and a reason."""
    assert ("pidlab-stale" in panel.widget._dom_classes) == (panel.design is None)
    assert panel.message.endswith(".")
    assert not re.search(
        IN_PYTHON, panel.message + " ".join(map(" ".join, numbers(panel).values()))
    )
    assert all(np.isfinite([low, high]).all() and low < high for low, high in axes(panel))
    if panel.design is not None:
        assert isinstance(panel.design, Design)
        assert isinstance(panel.loop, Loop)
        assert panel.loop.is_stable or "unstable" in panel.message
        for figure in figures(panel):
            drawn = sum(np.isfinite(mark.y).sum() for mark in figure.marks)
            assert drawn > 1 or re.search("Not drawn|unstable|fragile", panel.message)
            assert not any(np.isinf(mark.y).any() for mark in figure.marks)


def choices(panel):
    """Each option of each choice, one at a time."""
    found = controls(panel, Choice)
    return [{c.name: option} for c in found for option in c.options] or [{}]


@pytest.mark.parametrize("kind", PANELS)
def test_it_opens_drawn_on_a_stable_loop(kind):
    panel = with_everything(kind())
    assert_sound(panel)
    assert panel.loop.is_stable
    assert panel.design.notes == () or kind is panels.FanTest  # Huba's tuning is fragile
    assert "application/vnd.jupyter.widget-view+json" in panel._repr_mimebundle_()


@pytest.mark.slow
@pytest.mark.parametrize("kind", PANELS)
def test_every_corner_of_the_sliders_with_the_axes_holding_still(kind, monkeypatch):
    monkeypatch.setattr("pidlab.kit.background._KEPT", 1000)  # the corners share their slow work
    panel = with_everything(kind())
    options = choices(panel)
    for index, choice in enumerate(options):
        panel.set(**choice)
        still = axes(panel)
        corners = list(itertools.product(*[(0, track(panel, s).max) for s in sliders(panel)]))
        if len(corners) > 16:  # the choices then share them out
            random.Random(0).shuffle(corners)
            corners = corners[index :: len(options)]
        for corner in corners:
            for slider, end in zip(sliders(panel), corner, strict=True):
                track(panel, slider).value = end
                assert track(panel, slider).value == end or slider.name in FOLLOWERS
                assert slider.value in (slider.low, slider.high) or slider.name in FOLLOWERS
            assert_sound(panel)
            # The map says that it rescales, and the speed charts have a slider for the duration.
            assert axes(panel) == still or kind in (panels.IseMap, panels.SpeedCharts)
        press(panel, "Fit axes")
        assert_sound(panel)


@pytest.mark.parametrize("kind", PANELS)
@pytest.mark.slow
def test_each_slider_moves_a_curve_and_reset_undoes_it(kind):
    panel = kind()
    knobs, opening = panel.knobs, curves(panel)
    for slider in sliders(panel):
        with_everything(panel).set(
            **{name: value for name, value in AWAKE.items() if name in knobs}
        )
        if slider.name == "a1":
            panel.plant = "1/(s+1)"
        before, share = curves(panel), 0.3 if slider.name == "highest_ms" else 0.77
        track(panel, slider).value = round(share * track(panel, slider).max)
        assert curves(panel) != before, slider.name
        press(panel, "Reset")
        assert (panel.knobs, curves(panel)) == (knobs, opening)


@pytest.mark.slow
@pytest.mark.parametrize("name", PLANTS)
@pytest.mark.parametrize("kind", PANELS)
def test_any_plant_is_drawn_or_turned_down_with_a_reason(kind, name):
    panel, text = with_everything(kind()), PLANTS[name]
    opening = curves(panel)
    type_plant(panel, text)
    if name not in MUST_TAKE[kind.__name__]:
        assert panel.plant != Plant.parse(text)
        assert panel.message.endswith("The old plant is still shown.")
        assert not re.search(IN_PYTHON, panel.message)
        assert curves(panel) == opening
        with pytest.raises(PidlabError):
            kind(text)
        return
    assert panel.plant == Plant.parse(text)
    if issubclass(kind, panels.LoadShaping) and panel.plant.delay:
        panel.set(dead_time="run anyway")
    # With θ/τ = 100, ART2 cannot reach the target that the panel opens with.
    assert panel.design or (issubclass(kind, panels.Art2Target) and name == "long-delay")
    assert_sound(panel)
    for slider in sliders(panel):
        for end in (slider.low, slider.high, slider.default):
            text_box(panel, slider).value = str(end)
            assert_sound(panel)


@pytest.mark.parametrize("text", [PLANTS[name] for name in sorted(MOVING)])
@pytest.mark.parametrize("kind", [panels.Robustness, panels.GangOfFour])
def test_hand_tuning_starts_stable_on_any_plant_that_allows_it(kind, text):
    assert kind(text).loop.is_stable


@pytest.mark.parametrize(("kind", "text"), [(k, t) for k in PANELS for t in k.examples.values()])
def test_every_listed_example_is_drawn(kind, text):
    panel = kind(text)
    assert_sound(panel)
    assert panel.loop.is_stable
