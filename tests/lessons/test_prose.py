"""Each decimal figure on a lesson's main path is one that is worked out here, or a given."""

import cmath
import math
import re

import numpy as np
import pytest

from pidlab import PID, Loop, Plant, identify, methods
from pidlab.identify.reduction.models import fitted_lags
from pidlab.identify.reduction.three_point import time_to_reach
from pidlab.lessons.examples import FOUR_LAGS, HEATER, TWO_LAGS
from pidlab.lessons.l04_art2.printed import PLANT as ART2_PLANT
from pidlab.lessons.l06_load_shaping.study import PLATE
from pidlab.lessons.l07_higher_order import designs
from pidlab.lessons.l09_real.study import Study
from pidlab.methods.higher_order import STABILISERS, inner_loop
from tests.lessons.test_notebooks import LESSONS, main_path

MONDAY = Loop(HEATER, PID(0.83, 10))
EDGE = Loop(HEATER, PID(1))
ULTIMATE = EDGE.gain_margin, math.tau / EDGE.phase_crossover


def lesson_1():
    offset = 1 - Loop(HEATER, PID(2)).setpoint_step().final_value
    return "0.83 1.5", [offset, MONDAY.load_step().iae, 1.5 * 0.2, *ULTIMATE]


def lesson_2():
    slow = Plant.parse(HEATER).frequency_response([0.1])[0]
    margins = MONDAY.gain_margin, 1 / MONDAY.gain_margin, MONDAY.ms, 1 / MONDAY.ms
    timing = math.radians(MONDAY.phase_margin), MONDAY.gain_crossover, MONDAY.delay_margin
    delayed = -cmath.phase(slow) - math.pi / 4
    return "0.1 0.83 1.2", [abs(slow), delayed, *margins, *timing, 0.83 * 11]


def lesson_3():
    pi, pid = (methods.simc.pi(identify.half_rule(TWO_LAGS)), methods.simc.pid(TWO_LAGS))
    series, lags = pid.controller.to_series(), Plant.parse(FOUR_LAGS)
    model = identify.three_point(lags)
    times = [time_to_reach(lags, share) for share in (0.25, 0.75)]
    settings = pi.controller.kc, series[0], pid.controller.kc / series[0], pid.controller.td
    return "0.9102 1.2620 0.2620 1.4 0.4", [*settings, *times, model.den[0], model.delay]


def lesson_4():
    model = fitted_lags(ART2_PLANT, 1)
    lag, pi = model.den[0], methods.art2.pi(model, 0.5).controller
    ratio, exact = model.delay / lag, methods.art2.pi(model, ms=1.6).knobs["tau_c"]
    timid = Loop("exp(-s)/(20s+1)", methods.art2.pi("exp(-s)/(20s+1)", 0.5).controller).ms
    lines = 0.75 + ratio, 0.5 + ratio, 1 + ratio, pi.kc, pi.ti, 1 / pi.kc, pi.beta
    estimate = methods.art2.estimate_tau_c(model, 1.6)
    return "0.5 0.25 1.6 0.3441 0.6659 0.1", [
        lag,
        model.delay,
        ratio,
        *lines,
        estimate,
        exact,
        timid,
    ]


def lesson_5():
    pi = methods.lambda_gamma.tune("5exp(-s)/(20s+1)", 1, 5).controller
    return "1.6 2.5", [pi.kc, pi.ti]


def lesson_6():
    law = methods.load_shaping.place_poles(Plant.parse(PLATE), 1, None)
    (b2, b1, _), (a2, a1, _) = (np.divide(x, law.num[-1]) for x in (law.num, law.den))
    return "", [a2, 12 * a2, a1, 12 * a1, b2, b1, b2 / a2]


def lesson_7():
    tank = Plant.parse("exp(-s)/s")
    inner, tau_c = inner_loop(tank, 0.1, 3, "P"), designs.tuned(tank, "P", 2, 0.1).knobs["tau_c"]
    late, factors = inner.model.delay, [x for terms in STABILISERS.values() for x in terms]
    return "2.5 0.5 1.5 0.25 0.1", [
        late,
        math.e,
        *inner.gains,
        tau_c,
        1.52**2,
        3.04 + late,
        *factors,
    ]


def lesson_8():
    nominal = 20 * math.log10(math.pi)
    factors = [10 ** ((floor - nominal) / 20) for floor in (4, 0)]
    return "0.03 0.05", [0.03 / 3, math.pi, nominal, *factors]


def lesson_9():
    crossover = Study(Plant.parse(HEATER), 1).ideal.gain_crossover
    return "0.4 0.1 0.83", [0.4 / 8, 0.1 * 2 * 11, crossover, crossover / 2, math.radians(10)]


def lesson_10():
    rows = methods.compare(TWO_LAGS, 1.6)
    best, dsd, simc = (rows[f"{x} PID"].figures["load_iae"] for x in ("best", "DS-d", "SIMC"))
    bolder = Loop(TWO_LAGS, methods.optimal.pid(TWO_LAGS, 2).controller).load_step().iae
    pid = PID(3, 12, 5 / 3)
    forms = pid.td, pid.to_parallel()[1], pid.to_series()[0], pid.to_series()[0] / 3
    return "1.6 1.4", [best, dsd, simc, 100 * (dsd / best - 1), bolder, *forms]


def lesson_11():
    swing = 2 * (1 - math.exp(-0.3))
    given = "36.5 32.5 0.32 0.9 0.7 1.6 0.45 1.2 0.6 3.2 2.2 6.3"
    return given, [*ULTIMATE, swing, 4 / (math.pi * 0.52), 24 / 3.2]


def unfounded(text, given, worked_out):
    figures = set(re.findall(r"\d+\.\d+", text)) - set(given.split())
    digits = {figure: len(figure.partition(".")[2]) for figure in figures}
    return {x for x, n in digits.items() if x not in {f"{value:.{n}f}" for value in worked_out}}


@pytest.mark.slow
@pytest.mark.parametrize("path", LESSONS, ids=lambda path: path.stem)
def test_the_figures_of_the_main_path(path):
    text = "\n".join(cell for cell in main_path(path) if "panels." not in cell)
    given, worked_out = globals()[f"lesson_{int(path.name[:2])}"]()
    assert unfounded(text, given, worked_out) == set()
    assert [figure for figure in given.split() if figure not in text] == []


def test_an_edited_figure_is_noticed():
    assert unfounded("Ku is 2.96, and Tu 10.8.", *lesson_1()) == {"2.96"}
