"""The lesson's main path, against figures that were worked out apart from pidlab."""

import numpy as np
import pytest

from pidlab import Plant, panels, tv1
from pidlab.lessons.l07_higher_order import designs
from tests.kit.driving import click, drag, drawn, guide, numbers, run_to_the_end, with_everything

TANK = Plant.parse("exp(-s)/s")
# At Ms = 2: τc, IAE, effort and wobbling. Then the IAE at Ms = 1.7, and the least Ms.
FIGURES = {
    "PI": (0.951, 17.7, 1.76, 0.23, 26.8, None),
    "P": (1.517, 13.1, 2.06, 0.28, 22.3, 1.46),
    "PD": (1.212, 10.2, 8.8, 0.53, 14.8, 1.58),
    "PDA": (0.968, 8.6, 428, 1.64, 11.0, 1.63),
}


@pytest.mark.parametrize("family", FIGURES)
def test_each_family_at_equal_ms(family):
    *at_two, slower, least = FIGURES[family]
    bold, safer, safest = (designs.tested(TANK, family, ms, 0.1, 0.25) for ms in (2, 1.7, 1.4))
    found = bold.design.knobs["tau_c"], bold.trial.iae, bold.trial.effort, bold.trial.wobbling
    assert found == pytest.approx(at_two, rel=0.015)
    assert safer.trial.iae == pytest.approx(slower, rel=0.005)
    assert getattr(safest, "least_ms", None) == pytest.approx(least, abs=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("family", ["PI", "PD", "PDA"])
def test_a_design_has_one_effort_from_the_tanks_counter_to_the_last_chart(family):
    tank = with_everything(panels.Tank(family=family))
    run_to_the_end(tank)
    run, counter = tank.rig.loop.signals, tank.rig.loop.equipment.more["travel"]
    needed = np.abs(np.diff(run.u)).sum() - tv1(run.u)
    assert counter[-1] - needed == pytest.approx(FIGURES[family][2], rel=0.01)
    effort = numbers(tank)[tank.family.labels[family]][-1]
    for kind in (panels.FamilyCurves, panels.DerivativePrice, panels.ValveBudget, panels.Wobbling):
        assert numbers(kind(family=family))["effort"] == [effort]


@pytest.mark.slow
def test_hubas_cascade_has_one_effort():
    efforts = [
        numbers(panels.SpeedWeight())["Huba's cascade"][1],
        numbers(panels.ExcessMovement(noise=0.25))["TV1"][0],
        numbers(panels.SpeedCharts())["PDA cascade, τc = 0.4, Tf = 0.1"][1],
    ]
    assert len(set(efforts)) == 1


@pytest.mark.slow
def test_the_slider_drops_a_dot_at_each_stop_and_a_family_says_where_it_ends():
    panel = panels.FamilyCurves()
    assert drawn(panel.chart) == {}
    click(panel, "step", 1)
    for count, ms in enumerate((2, 1.9, 1.8), 1):
        panel.set(ms=ms)
        assert drawn(panel.chart)["PI"].x.size == count
    panel.set(family="PD", ms=1.4)
    assert "no lower than Ms = 1.58" in panel.message
    assert panel.loop.ms == pytest.approx(1.6, abs=0.001)


@pytest.mark.slow
def test_the_staircase():
    panel = panels.DerivativePrice()
    click(panel, "guess", 0)
    assert [x.texts[0] for x in panel.chart.drawings if "%" in x.texts[0]] == [
        f"{less} % less IAE,\n{times} × the effort"
        for less, times in ((26, 1.2), (22, 4.3), (15, 49))
    ]


@pytest.mark.slow
def test_the_budgets_line_changes_the_winner_and_only_the_fastest_meets_the_goal():
    panel = panels.ValveBudget()
    for budget, winner in ((500, "PDA"), (100, "PD"), (3, "P"), (0.8, "PI")):
        drag(panel, budget, 20)
        assert panel.knobs["family"] == winner
    click(panel, "step", 2)
    for knobs in ({"family": "PD"}, {"family": "PD", "tf": 0.141}, {"family": "P", "tf": 0.1}):
        panel.set(**knobs)
        assert guide(panel).explanation == ""
    panel.set(tf=0.0707)
    assert guide(panel).explanation


@pytest.mark.slow
@pytest.mark.parametrize(("weight", "winner"), [(0, "PI"), (1, "P"), (23, "PD"), (23.5, "PDA")])
def test_the_weight_picks_the_least_j(weight, winner):
    panel = panels.SpeedCost(weight=weight)
    assert panel.knobs["family"] == winner
    assert numbers(panel)[panel.family.labels[winner]] == ["least J"]
