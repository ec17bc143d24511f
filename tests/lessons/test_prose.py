"""Each figure in a lesson's text is one that is worked out here, or a given.

A figure is a decimal, or a whole number from 10 up. Each function returns the two kinds.
"""

import cmath
import math
import re

import nbformat
import numpy as np
import pytest

from pidlab import PID, Loop, Plant, identify, methods
from pidlab.identify.reduction.models import fitted_lags
from pidlab.identify.reduction.three_point import time_to_reach
from pidlab.lessons.examples import FOUR_LAGS, HEATER, OVEN, TWO_LAGS
from pidlab.lessons.l04_art2.printed import PLANT as ART2_PLANT
from pidlab.lessons.l06_load_shaping.study import PLATE
from pidlab.lessons.l07_higher_order import designs
from pidlab.lessons.l07_higher_order import printed as huba
from pidlab.lessons.l08_step_test import printed as bozek
from pidlab.lessons.l09_real.study import BriskPiStudy
from pidlab.methods.higher_order import STABILISERS, inner_loop
from pidlab.methods.parts.weighted_sensitivity import Problem
from pidlab.methods.search.equal_ms import equal_ms
from pidlab.support.folders import lessons_folder
from tests.lessons.test_notebooks import LESSONS

MONDAY = Loop(HEATER, PID(0.83, 10))
EDGE = Loop(HEATER, PID(1))
ULTIMATE = EDGE.gain_margin, math.tau / EDGE.phase_crossover


def lesson_1():
    offset = 1 - Loop(HEATER, PID(2)).setpoint_step().final_value
    return "0.83 1.5 10", [
        offset,
        MONDAY.load_step().iae,
        1.5 * 0.2,
        *ULTIMATE,
        EDGE.phase_crossover,
    ]


def lesson_2():
    slow = Plant.parse(HEATER).frequency_response([0.1])[0]
    margins = MONDAY.gain_margin, 1 / MONDAY.gain_margin, MONDAY.ms, 1 / MONDAY.ms
    timing = math.radians(MONDAY.phase_margin), MONDAY.gain_crossover, MONDAY.delay_margin
    delayed = -cmath.phase(slow) - math.pi / 4
    angles = np.degrees([delayed, -cmath.phase(slow), 2 * math.asin(1 / 4)])
    return "0.1 0.83 1.2 11 45 180 360", [abs(slow), delayed, *margins, *timing, 0.83 * 11, *angles]


def lesson_3():
    pi, pid = (methods.simc.pi(identify.half_rule(TWO_LAGS)), methods.simc.pid(TWO_LAGS))
    series, lags = pid.controller.to_series(), Plant.parse(FOUR_LAGS)
    model = identify.three_point(lags)
    times = [time_to_reach(lags, share) for share in (0.25, 0.75)]
    settings = pi.controller.kc, series[0], pid.controller.kc / series[0], pid.controller.td
    given = "0.9102 1.2620 0.2620 1.4 0.4 10 25 50 75 180 1942 0.9 3.33 0.15 0.35 13"
    integral_times = pi.controller.ti, 4 * 6, pid.controller.ti
    return given, [*settings, *times, model.den[0], model.delay, *integral_times]


def lesson_4():
    model = fitted_lags(ART2_PLANT, 1)
    lag, pi = model.den[0], methods.art2.pi(model, 0.5).controller
    ratio, exact = model.delay / lag, methods.art2.pi(model, ms=1.6).knobs["tau_c"]
    timid = Loop("exp(-s)/(20s+1)", methods.art2.pi("exp(-s)/(20s+1)", 0.5).controller).ms
    lines = 0.75 + ratio, 0.5 + ratio, 1 + ratio, pi.kc, pi.ti, 1 / pi.kc, pi.beta
    estimate = methods.art2.estimate_tau_c(model, 1.6)
    given = "0.5 0.25 1.6 0.3441 0.6659 0.1 2.1 0.065 10 1.25 2.25 0.3 29 1.475 0.064 20"
    return given, [lag, model.delay, ratio, *lines, estimate, exact, timid]


def lesson_5():
    pi = methods.lambda_gamma.tune(OVEN, 1, 5).controller
    curve = equal_ms(Problem(Plant.parse(OVEN)), 1.6)
    iaes = []
    for gamma in (curve.first, curve.balanced("max").gamma, curve.last):
        loop = Loop(OVEN, methods.lambda_gamma.tune(OVEN, curve.lam(gamma), gamma).controller)
        iaes.append([loop.setpoint_step().iae, loop.load_step().iae])
    regulator, balanced, servo = np.divide(iaes, curve.best_iae(17))
    losses = 100 * (regulator[0] - 1), *100 * (balanced - 1), round(100 * (servo[1] - 1), -1)
    given = "1.6 2.5 20 21 1.5 50 1.4 1.25 0.5 5.2"
    return given, [pi.kc, pi.ti, 21 * pi.ti, *losses, regulator[0], regulator.mean()]


def lesson_6():
    law = methods.load_shaping.place_poles(Plant.parse(PLATE), 1, None)
    (b2, b1, _), (a2, a1, _) = (np.divide(x, law.num[-1]) for x in (law.num, law.den))
    return "10 12 20 40 70 100", [
        a2,
        12 * a2,
        a1,
        12 * a1,
        b2,
        b1,
        b2 / a2,
        b1 / a1,
        b2 / b1,
        a2 / a1,
    ]


def lesson_7():
    tank = Plant.parse("exp(-s)/s")
    inner, tau_c = inner_loop(tank, 0.1, 3, "P"), designs.tuned(tank, "P", 2, 0.1).knobs["tau_c"]
    late, factors = inner.model.delay, [x for terms in STABILISERS.values() for x in terms]
    cascade = Loop(tank, designs.tuned(tank, "P", 2, 0.1).controller).load_step().iae
    fan = methods.higher_order.cascade("0.011exp(-1.3s)/s", 0.5, 0.4, 4).controller
    fans = [Loop(Plant([gain], [20, 1], 1.3), fan).ms for gain in (0.22, 0.15)]
    pi = methods.higher_order.filtered_pi(tank, *huba.EXAMPLE_1_PI).controller
    pda = methods.higher_order.cascade(tank, *huba.EXAMPLE_1_CASCADE).controller
    lines = late, math.e, *inner.gains, tau_c, 1.52**2, 3.04 + late, *factors, cascade, 2**6, 2**4
    given = "2.5 0.5 1.5 0.25 0.1 120 27 30 1.3 0.13"
    return given, [*lines, *fans, Loop(tank, pi).ms, Loop(tank, pda).ms]


def lesson_8():
    nominal = 20 * math.log10(math.pi)
    factors = [10 ** ((floor - nominal) / 20) for floor in (4, 0)]
    given = "0.03 0.05 20 99 100 14 6.2 50 32 1.37 226 266 66.8 0.0152"
    record = identify.read_record(lessons_folder() / "records" / "simulated-draughty-heater.csv")
    fits = (
        identify.fit(record).plant,
        methods.recommend(record).plants[0],
        Plant.parse(bozek.HEATER),
    )
    return given, [*(plant.den[0] for plant in fits), 0.03 / 3, math.pi, nominal, *factors]


def lesson_9():
    crossover = BriskPiStudy(Plant.parse(HEATER), 1).ideal.gain_crossover
    return "0.1 0.83 10 40 100 110 127 140", [
        0.1 * 2 * 11,
        crossover,
        crossover / 2,
        math.radians(10),
    ]


def lesson_10():
    rows = methods.compare(TWO_LAGS, 1.6)
    best, dsd, simc = (rows[f"{x} PID"].figures["load_iae"] for x in ("best", "DS-d", "SIMC"))
    bolder = Loop(TWO_LAGS, methods.optimal.pid(TWO_LAGS, 2).controller).load_step().iae
    pid = PID(3, 12, 5 / 3)
    forms = pid.td, pid.to_parallel()[1], pid.to_series()[0], pid.to_series()[0] / 3
    losses = [100 * (x / best - 1) for x in (dsd, simc)]
    return "1.6 1.4 10 12 100", [best, dsd, simc, *losses, bolder, *forms, 12 / forms[1]]


def lesson_11():
    swing = 2 * (1 - math.exp(-0.3))
    given = "36.5 32.5 0.32 0.9 0.7 1.6 0.45 1.2 0.6 3.2 2.2 6.3 20 24 30 35 70 80 100"
    return given, [*ULTIMATE, swing, 4 / (math.pi * 0.52), 24 / 3.2, 2.2 * 100, 20 * 1.22 / 0.7]


def unfounded(text, given, worked_out):
    figures = set(re.findall(r"\d+\.\d+|\d\d+", text)) - set(given.split())
    digits = {figure: len(figure.partition(".")[2]) for figure in figures}
    return {x for x, n in digits.items() if x not in {f"{value:.{n}f}" for value in worked_out}}


@pytest.mark.slow
@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_the_figures_of_a_lesson(path):
    *cells, _sources = (x for x in nbformat.read(path, 4).cells if x.cell_type == "markdown")
    no_figures = r"\]\([^)]*\)|# \d+\.|\\tfrac\d\d"  # a link's address, the lesson's number
    text = re.sub(no_figures, "", "\n".join(cell.source for cell in cells))
    given, worked_out = globals()[f"lesson_{int(path.name[:2])}"]()
    assert unfounded(text, given, worked_out) == set()
    assert [figure for figure in given.split() if figure not in text] == []


def test_an_edited_figure_is_noticed():
    assert unfounded("Ku is 2.96, Tu 10.8, and the IAE 13.", *lesson_1()) == {"2.96", "13"}
