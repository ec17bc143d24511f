"""Each figure that a lesson quotes is what its panel shows after the step in the text."""

import re

import nbformat
import pytest

from pidlab import panels
from pidlab.lessons.l06_load_shaping.printed import B2
from pidlab.support.folders import lessons_folder
from tests.kit.driving import comparison, numbers, rows

LOAD, OVERSHOOT, MS, PEAK = "load IAE", "overshoot (%)", "Ms", "peak u (%)"
SERVO, SHAPING, HORN = "set-point IAE", "load shaping", "Horn (rebuilt)"
MINUTES = {"plant": "0.17/(1.17s+1)", "tau_q": 0.167}
DELAYED = {"plant": "exp(-0.2s)/((20s+1)(s+1))", "dead_time": "run anyway"}
EAGER = {"terms": "PID", "kc": 1.5, "ti": 8}
CORNER = {"plant": "exp(-s)/((s+1)(0.15s+1))", "terms": "PID", "ms": 2}

# lesson, panel, knobs, {row of the panel's numbers: figures quoted from it}
CLAIMS = [
    ("01", panels.HandTuning, {}, {"offset": "0.376"}),
    ("01", panels.HandTuning, {"kc": 2}, {"offset": "0.200"}),
    ("01", panels.HandTuning, {"terms": "PI"}, {LOAD: "12.0"}),
    ("01", panels.HandTuning, {"terms": "PI", "ti": 30}, {LOAD: "36.1"}),
    ("01", panels.HandTuning, {"terms": "PI", "ti": 4}, {OVERSHOOT: "52.5"}),
    ("01", panels.HandTuning, {**EAGER, "td": 0}, {OVERSHOOT: "49.9"}),
    ("01", panels.HandTuning, {**EAGER, "td": 1}, {OVERSHOOT: "25.7"}),
    ("01", panels.DeadTime, {}, {"ultimate gain Ku": "2.95", "its period Tu": "10.8"}),
    ("01", panels.DeadTime, {"delay": 1.5}, {"ultimate gain Ku": "5.56"}),
    ("02", panels.Robustness, {}, {MS: "1.59", "gain margin": "3.15", "delay margin": "6.46"}),
    ("02", panels.Robustness, {"gain_error": 2}, {MS: "3.11"}),
    ("02", panels.GangOfFour, {"ti": 5}, {MS: "2.06"}),
    ("02", panels.GangOfFour, {"td": 1}, {MS: "1.39", "noise gain |C(∞)|": "9.13"}),
    ("02", panels.GangOfFour, {"td": 1, "n": 3}, {MS: "1.44", "noise gain |C(∞)|": "3.32"}),
    ("02", panels.PadeError, {}, {"gain margin": "4.02 3.15"}),
    ("03", panels.Reduction, {}, {MS: "1.46 1.59"}),
    ("03", panels.Reduction, {"rule": "three-point"}, {MS: "1.62"}),
    ("03", panels.Reduction, {"lag": 3, "delay": 1}, {MS: "3.00"}),
    ("03", panels.SimcKnob, {}, {"Kc": "1.83", MS: "1.72", LOAD: "6.00"}),
    ("03", panels.SimcKnob, {"tau_c": 9}, {MS: "1.31", LOAD: "12.0"}),
    ("03", panels.SimcKnob, {"tau_c": 1}, {MS: "2.36", LOAD: "4.00"}),
    ("03", panels.SimcKnob, {"terms": "PID"}, {MS: "1.67", LOAD: "4.00"}),
    ("03", panels.ClassicRules, {}, {"Ziegler–Nichols": "3.11 3.45", "AMIGO": "1.31 11.3"}),
    ("03", panels.ClassicRules, {}, {"DS-d": "2.98"}),
    ("03", panels.ClassicRules, {"tau_c_ratio": 2.5}, {"DS-d": "1.48"}),
    ("04", panels.Art2Knob, {}, {MS: "1.73", LOAD: "0.792"}),
    ("04", panels.Art2Knob, {"tau_c": 0.8}, {MS: "1.40", LOAD: "1.24"}),
    ("04", panels.Art2Target, {}, {"τc": "0.662 0.644"}),
    ("04", panels.Art2Target, CORNER, {"Ms on the model": "2.60"}),
    ("04", panels.Art2Target, {"ms": 2}, {"Ms on the model": "1.89"}),
    ("04", panels.SetpointWeight, {}, {OVERSHOOT: "8.60 20.8", PEAK: "100 107"}),
    ("04", panels.SetpointWeight, {"terms": "PID"}, {"Kc": "4.03", PEAK: "153"}),
    ("04", panels.EqualRobustness, {}, {"ART2": "98.3 0.325", "DS-d": "200 0.175", "SIMC": "187"}),
    ("05", panels.WeightedSensitivity, {"lam": 1, "gamma": 20}, {LOAD: "10.0", SERVO: "2.17"}),
    ("05", panels.WeightedSensitivity, {"lam": 1, "gamma": 1}, {LOAD: "1.29", SERVO: "3.97"}),
    ("05", panels.ServoRegulation, {}, {"servo": "1.59", "regulator": "3.04"}),
    ("05", panels.ServoRegulation, {"match": "equivalent"}, {"regulator": "2.23 1.75 2.48"}),
    ("05", panels.LambdaGammaPlane, {"lock": "lock Ms"}, {SERVO: "3.56", LOAD: "3.25"}),
    ("05", panels.LambdaGammaPlane, {"ms": 1.6, "gamma": 30}, {SERVO: "2.16", LOAD: "9.89"}),
    ("05", panels.BalancedTuning, {}, {"Δs": "1.47", "Δr": "1.47"}),
    ("05", panels.BalancedTuning, {"pick": "Javg"}, {"Δs": "1.65"}),
    ("05", panels.BalancedTuning, {"gamma": 20}, {"Δr": "3.04"}),
    ("05", panels.BalancedTuning, {"plant": "exp(-s)/(2s+1)"}, {"Δs": "1.02", "Δr": "1.02"}),
    ("06", panels.LoadShaping, {}, {"peak of |Q|": "0.00942", "C∞": "561", MS: "1.34"}),
    ("06", panels.LoadShaping, {"tau_q": 0.2}, {"peak of |Q|": "0.00249", "C∞": "2600"}),
    ("06", panels.LoadShaping, {"plant": "0.17/(70s+1)"}, {MS: "1.00"}),
    ("06", panels.LoadShaping, MINUTES, {MS: "16.2"}),
    ("06", panels.LoadShaping, {**MINUTES, "a1_rule": "unit-free a₁"}, {MS: "1.00"}),
    ("06", panels.LoadShaping, DELAYED, {MS: "4.90"}),
    ("06", panels.ShapingAgainstHorn, {}, {SHAPING: "6.36 10.8", HORN: "6.25 13.3"}),
    ("06", panels.ShapingAgainstHorn, {"plant": B2}, {SHAPING: "0.189", HORN: "0.244"}),
    ("06", panels.ShapingAgainstHorn, {"plant": B2, "tau_q": 0.2}, {SHAPING: "6.46", HORN: "2.78"}),
    ("06", panels.IseMap, {}, {"RISE": "0.143"}),
    ("06", panels.IseMap, {"psi": 0.3, "tau_q": 0.5}, {"RISE": "1.38"}),
    ("06", panels.HeaterTest, {}, {SHAPING: "0.308", "Horn": "0.631"}),
    ("06", panels.HeaterTest, {"extra_delay": 5}, {SHAPING: "6.44"}),
    ("07", panels.MultipleLag, {}, {"higher order": "2.00 16.0", "half rule and SIMC PID": "3.11"}),
    ("07", panels.MultipleLag, {"tau_c": 0.25}, {"higher order": "1.38 256"}),
    ("07", panels.Cascade, {}, {LOAD: "4.71 16.2", MS: "2.31 1.73"}),
    ("07", panels.ExcessMovement, {"noise": 0}, {"TV0": "1.05", "TV1": "0"}),
    ("07", panels.ExcessMovement, {"noise": 0.25}, {"TV1": "193"}),
    ("07", panels.SpeedWeight, {}, {"J(u)": "PI 2.26", "J(y)": "PI 2.76"}),
    ("07", panels.FanTest, {}, {"PDA cascade": "19.7", "SIMC PI": "60.0"}),
    ("07", panels.FanTest, {"k": 6}, {"J(u)": "cascade", "J(y)": "cascade"}),
    ("07", panels.SpeedCharts, {"family": "PD"}, {"IAE": "5.05", "effort, TV1(u)": "7.31"}),
    ("08", panels.DisturbedTest, {}, {"gain margin": "3.48 3.14"}),
    ("08", panels.DisturbedTest, {"test": 2}, {"gain margin": "1.67"}),
    ("08", panels.DisturbedTest, {"test": 14}, {"gain margin": "1.29"}),
    ("08", panels.Nomograms, {"r": 0.01, "delay_ratio": 0.32}, {"κ": "0.658"}),
    ("08", panels.Nomograms, {"r": 0.01, "delay_ratio": 0.32, "terms": "PID"}, {"κ": "0.405"}),
    ("08", panels.DetunedLoops, {}, {"below intended": "14 0", "least margin (dB)": "6.09"}),
    ("09", panels.Windup, {}, {OVERSHOOT: "16.9", "time at umax": "46.5"}),
    ("09", panels.DerivativeFilter, {}, {"peak of u": "17.2", MS: "1.36"}),
    ("09", panels.DerivativeFilter, {"derivative_weight": 0}, {"peak of u": "2.23"}),
    ("09", panels.DerivativeFilter, {"n": 50}, {MS: "1.34"}),
    ("09", panels.DerivativeFilter, {"n": 3}, {MS: "1.41"}),
    ("09", panels.Sampling, {"sample_time": 3}, {OVERSHOOT: "37.3 12.7"}),
    ("09", panels.ManualSwitch, {}, {"bump in u": "1.27"}),
    ("10", panels.Workbench, {}, {"Ziegler–Nichols PID": "1.59 2.35", "best PID": "2.88"}),
    ("10", panels.Workbench, {"ms": 2.35}, {"DS-d PID": "1.61"}),
    ("10", panels.Workbench, {"ms": 2}, {"best PID": "1.90"}),
    ("10", panels.Workbench, {"terms": "PI"}, {"best PI": "6.14"}),
    ("10", panels.Workbench, {"delay_error": 2}, {"ART2 PID": "2.40"}),
]


def words(text):
    """Whole numbers and words, so that "0" is not found inside "10" or "0.5"."""
    return set(re.findall(r"\d+(?:\.\d+)?|[A-Za-z]+", text))


@pytest.mark.parametrize(("lesson", "kind", "knobs", "quoted"), CLAIMS)
def test_quoted_figures(lesson, kind, knobs, quoted):
    """A figure must stand in the prose between the panels before and after its own."""
    cells = nbformat.read(next(lessons_folder().glob(f"{lesson}-*.ipynb")), 4).cells
    places = [i for i, cell in enumerate(cells) if re.search(r"panels\.[A-Z]", cell.source)]
    own = [i for i in places if f"panels.{kind.__name__}(" in cells[i].source]
    end = min((i for i in places if i > own[-1]), default=len(cells))
    start = max((i for i in places if i < own[0]), default=0)
    prose = [cell.source for cell in cells[start:end] if cell.cell_type == "markdown"]
    shown = (comparison if kind is panels.Workbench else numbers)(kind(**knobs))
    for row, figures in quoted.items():
        assert set(figures.split()) <= set(shown[row]) & words(" ".join(prose))


@pytest.mark.parametrize(
    ("kind", "knobs"),
    [
        (panels.HandTuning, {"kc": 3}),
        (panels.HandTuning, {"terms": "PI", "ti": 2}),
        (panels.HandTuning, {**EAGER, "td": 4}),
        (panels.Robustness, {"gain_error": 2, "extra_delay": 3}),
        (panels.PadeError, {"kc": 3}),
        (panels.LoadShaping, {"tau_q": 5}),
        (panels.HeaterTest, {"extra_delay": 7}),
        (panels.Cascade, {"tau_c": 0.15}),
        (panels.Reduction, {"plant": "1/(s^2+0.4s+1)"}),
    ],
)
def test_loops_that_the_text_calls_unstable(kind, knobs):
    assert "unstable" in kind(**knobs).message


@pytest.mark.parametrize("number", ["II", "III", "IV", "V", "VI"])
def test_a_recomputed_table_stands_beside_the_printed_one(number):
    header, *body = rows(panels.tables.art2_table(number)._repr_html_()).values()
    assert len(body) >= 3
    for row in body:
        assert len(row) == len(header)
        for computed, printed in map(str.split, row):
            assert float(computed) == pytest.approx(float(printed.strip("()")), rel=0.025)


def test_what_lesson_10_says_in_round_figures():
    bench = panels.Workbench(terms="both")
    over = {name: cells[9] for name, cells in comparison(bench).items()}
    assert 12.5 < float(over["DS-d PID"]) < 14
    assert round(float(over["SIMC PID"])) == 50
    assert float(over["ART2 PI"]) < 1
    bench.set(delay_error=2)
    assert 3.6 < float(comparison(bench)["best PID"][4]) < 3.7


def test_what_lesson_4_says_of_a_long_lag():
    assert "1.13" in numbers(panels.Art2Target("exp(-s)/(20s+1)"))["Ms on the model"]
