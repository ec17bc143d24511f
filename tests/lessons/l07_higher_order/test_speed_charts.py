import numpy as np
import pytest

from pidlab import Loop, methods, panels
from tests.kit.driving import drag, drawn


def spots(chart):
    return next(item for item in chart.items if hasattr(item, "notes"))


def test_no_slow_design_is_cut_off_or_gets_its_wobbling_for_free():
    panel = panels.SpeedCharts(family="PI", tau_c=1.25)
    slow = Loop("exp(-s)/s", methods.higher_order.filtered_pi("exp(-s)/s", 1.25, 0.1).controller)
    assert panel.view.wobbling.items[-1].y == pytest.approx(slow.load_step().iae)
    assert not any("wobbling 0\n" in f"{note}\n" for note in spots(panel.view.wobbling).notes)
    count = len(spots(panel.view.effort).notes)
    panel.set(duration=30)
    assert len(spots(panel.view.effort).notes) < count
    assert "longer duration" in panel.message


def test_a_true_zero_stands_apart_from_the_scale():
    chart = panels.SpeedCharts(noise=0).view.wobbling
    zeros = [
        x for x, note in zip(spots(chart).x, spots(chart).notes, strict=True) if note.endswith(" 0")
    ]
    assert zeros
    assert max(zeros) < chart.x.scale_from <= chart.x.ticks(5).min()
    assert "◂ none at all" in [drawing.texts[0] for drawing in chart.drawings]


@pytest.mark.parametrize(("k", "highest_ms"), [(1, 4), (6, 4), (6, 2)])
def test_nothing_allowed_beats_the_front_and_the_least_j_lies_on_it(k, highest_ms):
    chart = panels.SpeedCharts(k=k, highest_ms=highest_ms).view.effort
    every, front = spots(chart), drawn(chart)["front"]
    allowed = np.array([float(note.split("Ms ")[1][:4]) <= highest_ms for note in every.notes])
    x, y = every.x[allowed], every.y[allowed]
    assert not ((x[:, None] < front.x) & (y[:, None] < front.y)).any()
    winner = next(drawing for drawing in chart.drawings if drawing.texts == ["least J"])
    assert winner.x[0] * winner.y[0] ** k == pytest.approx((x * y**k).min())
    assert winner.x[0] in front.x


def test_along_the_filter_the_pi_keeps_a_closed_loop_lag_of_its_own():
    panel = panels.SpeedCharts(sweep="sweep Tf", family="PI")
    assert panel.design.knobs["tau_c"] == pytest.approx(1.15)
    assert {"PI", "P cascade", "PD cascade", "PDA cascade"} <= drawn(panel.view.effort).keys()


def test_the_present_design_is_dragged_along_its_curve():
    panel = panels.SpeedCharts()
    drag(panel, 300, 9)
    assert panel.knobs["family"] == "PDA"
    assert panel.loop.load_step().iae == pytest.approx(9, rel=0.03)


@pytest.mark.slow
@pytest.mark.parametrize("sweep", ["sweep τc", "sweep Tf"])
def test_a_chosen_design_is_the_one_that_was_pointed_at(sweep):
    panel = panels.SpeedCharts(sweep=sweep, duration=40)
    offered = spots(panel.view.effort)
    for index in [*range(0, len(offered.notes), 8), -3, -2]:  # the last are Huba's own
        panel.set(**{control.name: x for control, x in offered.clicked(index).items()})
        assert spots(panel.view.effort).notes[-1] == offered.notes[index]
