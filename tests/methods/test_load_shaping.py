"""Leva and Seva: the printed formulas, and figures recomputed outside pidlab."""

import math

import numpy as np
import pytest

from pidlab import PID, Loop, PidlabError, Plant
from pidlab.core.pid import as_rational
from pidlab.lessons.l06_load_shaping.printed import B1, B2, INFERRED_HEATER, TABLE_2
from pidlab.methods import horn, load_shaping


def coefficients(plant, design):
    """a1, a2, b0, b1, b2, scaled as the paper scales them."""
    law = as_rational(design.controller)
    return np.array([*law.den[1::-1], *law.num[::-1]]) / (law.num[-1] * plant.gain)


CLASSES = [
    ("A", "1/(s+1)", 0.5, (1, 0.125, 1, 0.5, -0.375), (0.7820, 0.7289, 3), 1.732),
    ("B", B1, 1, (4.375, 2.5, 1, 1.625, 0.625), (2.8191, 2.8168, 0.25), 1.933),
    ("B", B2, 0.5, (0.727625, 0.069444, 1, 1.672375, 0.717018), (0.5312, 0.4743, 10.325), 1.964),
    ("C", "(1-0.5s)/(s+1)", 0.5, (1, 0.166667, 1, 1, 0.083333), (1.0607, 1.0541, 0.5), 1.811),
    (
        "D",
        "1/((s+1)(0.5s+1))",
        0.25,
        (0.101562, 0.007812, 1, 0.898438, 0.214844),
        (0.1340, 0.1063, 27.5),
        1.269,
    ),
    ("E", "1/(s(s+1))", 0.5, (0.4375, 0.0625, 1, 2, 1.0625), (0.2881, 0.2275, 17), 1.330),
]


@pytest.mark.parametrize(("kind", "text", "tau_q", "terms", "indices", "ms"), CLASSES)
def test_the_five_classes(kind, text, tau_q, terms, indices, ms):
    plant = Plant.parse(text)
    design = load_shaping.tune(plant, tau_q=tau_q)
    assert load_shaping.plant_class(plant) == kind
    assert coefficients(plant, design) == pytest.approx(terms, abs=1e-6)
    assert load_shaping.indices(plant, design) == pytest.approx(indices, abs=1e-4)
    assert Loop(plant, design.controller).ms == pytest.approx(ms, abs=5e-4)


@pytest.mark.parametrize("seed", range(5))
def test_printed_equations_for_a_d_and_e(seed):
    b, a, c, q = np.random.default_rng(seed).uniform([0.5, 2, 0.3, 0.2], [3, 4, 0.9, 0.6])

    def found(den):
        plant = Plant([b], den)
        design = load_shaping.tune(plant, q)
        return *coefficients(plant, design), *load_shaping.indices(plant, design)[1:]

    b2 = (a * (3 * q**2 - a) - q**3) / (a * b)
    peak = b * math.hypot(q**2, a) / (2**1.5 * a * q)
    assert found([a, 1]) == pytest.approx(
        (1, q**3 / a, 1 / b, (3 * q - 1) / b, b2, peak, abs(b2 * a / q**3))
    )
    for den, (a1, a0) in (([c, a, 1], (a, 1)), ([c, 1, 0], (1, 0))):
        b1 = (4 * c**2 * q - a0 * (4 * c * q**3 - a1 * q**4)) / (c**2 * b)
        b2 = (6 * c**2 * q**2 - 4 * a1 * c * q**3 + (a1**2 - a0 * c) * q**4) / (c**2 * b)
        peak = b * q**2 * math.hypot(4 * c - a1 * q, c) / (4 * c**2)
        assert found(den) == pytest.approx(
            ((4 * c * q**3 - a1 * q**4) / c**2, q**4 / c, 1 / b, b1, b2, peak, abs(b2 * c / q**4))
        )


@pytest.mark.parametrize("unit", [1e-4, 1e5])
@pytest.mark.parametrize(("text", "tau_q"), [row[1:3] for row in CLASSES])
def test_a_unit_free_design_is_the_same_in_any_unit_and_sign(text, tau_q, unit):
    plant = Plant.parse(text)
    other = Plant.parse("-3" + "*" + text.replace("s", f"({unit}*s)"))
    expected = Loop(plant, load_shaping.tune(plant, tau_q, "unit-free").controller).ms
    design = load_shaping.tune(other, tau_q * unit, "unit-free")
    assert Loop(other, design.controller).ms == pytest.approx(expected, rel=1e-7)


def test_the_papers_a1_depends_on_the_unit_of_time():
    seconds, minutes = Plant([0.17], [70, 1]), Plant([0.17], [70 / 60, 1])
    assert Loop(seconds, load_shaping.tune(seconds, 10).controller).ms == pytest.approx(1, abs=0.05)
    design = load_shaping.tune(minutes, 10 / 60)
    assert Loop(minutes, design.controller).ms == pytest.approx(16, abs=0.5)
    assert "Ti = -" in design.notes[0]
    assert load_shaping.tune(seconds, 10, "unit-free").controller.td == 0


def test_table_1s_minimum_of_the_noise_gain_is_a_maximum():
    plant = Plant([1], [1, 1])
    below, at, above = (
        load_shaping.indices(plant, load_shaping.tune(plant, q)).c_infinity for q in (0.9, 1, 1.1)
    )
    assert max(below, above) < at == pytest.approx(1)


def test_the_inferred_heater_nearly_gives_table_2():
    pid = load_shaping.tune(Plant.parse(INFERRED_HEATER), 10).controller
    assert (round(pid.kc, 1), round(pid.ti, 1), round(pid.td, 2), round(pid.n, 3)) == (
        86.6,
        14.7,
        0.37,
        0.026,
    )
    assert pid.kc == pytest.approx(TABLE_2["load shaping"].kc, rel=0.02)


def test_an_unstable_controller_is_announced():
    plant = Plant.parse("1/(s(s+1))")
    design = load_shaping.tune(plant, 5)
    assert "itself is unstable" in design.notes[0]
    assert Loop(plant, design.controller).is_stable


def test_a_dead_time_is_refused_unless_it_is_to_be_ignored():
    plant = Plant.parse("exp(-0.1s)/(s(s+1))")
    with pytest.raises(PidlabError, match="infinitely many"):
        load_shaping.tune(plant, 0.5)
    design = load_shaping.tune(plant, 0.5, ignore_delay=True)
    assert design.controller == load_shaping.tune(Plant(plant.num, plant.den), 0.5).controller
    assert "ignores the dead time" in design.notes[0]


@pytest.mark.parametrize("text", ["1/s", "1/(s-1)", "(s+2)/(s+1)^2", "1/(s+1)^3", "1/(s^2+1)", "2"])
def test_other_plants_have_no_class(text):
    with pytest.raises(PidlabError, match="This method takes"):
        load_shaping.tune(Plant.parse(text), 1)


def test_horns_class_a_is_a_pi():
    pid = horn.tune(Plant([2], [5, 1]), 1.5).controller
    assert isinstance(pid, PID)
    assert (pid.kc, pid.ti, pid.td) == pytest.approx(((10 - 1.5) / 3, 3 - 1.5**2 / 5, 0))


@pytest.mark.parametrize("text", [row[1] for row in CLASSES])
def test_horns_loop_has_the_stated_t_and_no_slow_tail(text):
    plant = Plant.parse(text)
    loop, omega = Loop(plant, horn.tune(plant, 0.2).controller), np.array([0.5, 2, 9])
    order = max(1, len(plant.poles) - len(plant.zeros)) + 1
    lead = np.abs(loop.gang_of_four(omega).t * (1 + 0.2j * omega) ** order)
    assert (lead**2 - 1) / omega**2 == pytest.approx((lead[0] ** 2 - 1) / 0.25)
    assert loop.load_step().final_value == 0


@pytest.mark.parametrize(
    ("psi", "tau_q", "ratio"), [(0.5, 0.1, 0.14), (0.9, 0.3, 0.27), (0.3, 0.5, 1.38), (0.4, 0.4, 1)]
)
def test_relative_ise(psi, tau_q, ratio):
    plant = Plant([1], [psi, 1 + psi, 1])
    ours, theirs = (
        Loop(plant, method.tune(plant, tau_q).controller).load_step().ise
        for method in (load_shaping, horn)
    )
    assert ours / theirs == pytest.approx(ratio, abs=0.005)
