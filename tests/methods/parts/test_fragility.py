import pytest

from pidlab import PID, Loop, Plant, methods, panels

LAG, TWO_LAGS = Plant.parse("exp(-s)/(10s+1)"), Plant.parse("exp(-s)/((10s+1)(3s+1))")
RAMP = Plant.parse("exp(-s)/s")


def test_the_filter_is_named_where_it_is_the_cause():
    (note,) = methods.simc.pid(Plant.parse("exp(-s)/s^2")).notes
    assert "fragile: with Ms = 3.10" in note
    assert "Without the derivative's filter, Ms would be 1.96" in note


@pytest.mark.parametrize(
    ("plant", "tune"),
    [
        (LAG, lambda plant, knob: methods.simc.pi(plant, knob - 0.9)),
        (LAG, methods.dsd.pi),
        (TWO_LAGS, methods.dsd.pid),
        (TWO_LAGS, lambda plant, knob: methods.art2.pid(plant, knob / 5)),
        (LAG, lambda plant, knob: methods.lambda_gamma.tune(plant=plant, lam=knob, gamma=knob)),
        (TWO_LAGS, lambda plant, knob: methods.load_shaping.tune(plant, knob, ignore_delay=True)),
        (RAMP, lambda plant, knob: methods.higher_order.cascade(plant, knob / 2, 0.1)),
        (RAMP, lambda plant, knob: methods.higher_order.filtered_pi(plant, knob / 2, 0.1)),
        (LAG, lambda plant, knob: methods.optimal.pi(plant, 1 + knob)),
    ],
)
def test_a_design_says_so_exactly_when_it_is_fragile_or_unstable(plant, tune):
    seen = set()
    for knob in (0.2, 0.7, 1.2, 2, 3):
        design = tune(plant, knob)
        loop, notes = Loop(plant, design.controller), " ".join(design.notes)
        assert ("loop is unstable" in notes) == (not loop.is_stable)
        assert ("fragile" in notes) == (loop.is_stable and loop.ms > 2.5)
        seen.add(loop.ms > 2.5)
    assert seen == {True, False}


def test_rules_without_a_knob_and_rows_are_judged_on_the_true_plant():
    assert "fragile" in methods.ziegler_nichols.pi(LAG).notes[0]
    for row in methods.compare(TWO_LAGS, search=False, others={"mine": PID(6, 5)}).values():
        if row.design:
            assert any("The loop is" in note for note in row.design.notes) == (row.loop.ms > 2.5)


@pytest.mark.parametrize(
    ("kind", "knobs"),
    [
        (panels.Art2Knob, {"terms": "PID", "tau_c": 0.28}),
        (panels.HandTuning, {"kc": 2.5}),
        (panels.ClassicRules, {}),
        (panels.Workbench, {"ticked": "by hand", "kc": 4}),
    ],
)
def test_a_panel_says_so(kind, knobs):
    assert "fragile" in kind(**knobs).message
