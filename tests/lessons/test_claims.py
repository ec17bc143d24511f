"""The figures that the lessons' text and the right guesses of their guides rest on."""

import control
import numpy as np
import pytest

from pidlab import Loop, Plant, methods, panels, tv1
from pidlab.core.pid import as_rational
from pidlab.kit import Chart
from pidlab.kit.parts import parts_in
from pidlab.lessons.l06_load_shaping.printed import B2
from tests.kit.driving import comparison, numbers, rows, with_everything

LOAD, OVERSHOOT, MS, PEAK = "load IAE", "overshoot (%)", "Ms", "peak u (%)"
SERVO, SHAPING, HORN = "set-point IAE", "load shaping", "Horn (rebuilt)"
MINUTES = {"plant": "0.17/(1.17s+1)", "tau_q": 0.167}
DELAYED = {"plant": "exp(-0.2s)/((20s+1)(s+1))", "dead_time": "run anyway"}
EAGER = {"terms": "PID", "kc": 1.5, "ti": 8}
CORNER = {"plant": "exp(-s)/((s+1)(0.15s+1))", "terms": "PID", "ms": 2}

# panel, knobs, {row of the panel's numbers: figures quoted from it}
CLAIMS = [
    (panels.HandTuning, {}, {"offset": "0.376"}),
    (panels.HandTuning, {"kc": 2}, {"offset": "0.200"}),
    (panels.HandTuning, {"terms": "PI"}, {LOAD: "12.0"}),
    (panels.HandTuning, {"terms": "PI", "ti": 30}, {LOAD: "36.1"}),
    (panels.HandTuning, {"terms": "PI", "ti": 4}, {OVERSHOOT: "52.5"}),
    (panels.HandTuning, {**EAGER, "td": 0}, {OVERSHOOT: "49.9"}),
    (panels.HandTuning, {**EAGER, "td": 1}, {OVERSHOOT: "25.7"}),
    (panels.DeadTime, {}, {"ultimate gain Ku": "2.95", "its period Tu": "10.8"}),
    (panels.DeadTime, {"delay": 1.5}, {"ultimate gain Ku": "5.56"}),
    (panels.Robustness, {}, {MS: "1.59", "gain margin": "3.15", "delay margin": "6.46"}),
    (panels.Robustness, {"gain_error": 2}, {MS: "3.11"}),
    (panels.GangOfFour, {"ti": 5}, {MS: "2.06"}),
    (panels.GangOfFour, {"td": 1}, {MS: "1.39", "noise gain": "9.13"}),
    (panels.GangOfFour, {"td": 1, "n": 3}, {MS: "1.44", "noise gain": "3.32"}),
    (
        panels.ReturningWave,
        {"period": 10.8, "kc": 2.95},
        {"late by (periods)": "0.500", "echo ÷ swing": "0.999"},
    ),
    (panels.SineTest, {"omega": 0.1}, {"gain": "1.41", "phase (°)": "−62.2"}),
    (panels.GainMargin, {"gain_error": 2}, {"gain margin": "1.58 3.15"}),
    (panels.PhaseMargin, {"extra_delay": 3}, {"delay margin": "3.46 6.46"}),
    (panels.HalfRule, {"stage": 3}, {"model's lag τ": "10.0", "model's dead time θ": "6.00"}),
    (panels.SimcKnob, {"terms": "PID"}, {"Kc": "3.00", "Ti": "12.0", "Td": "1.67"}),
    (panels.Reduction, {"plant": "1/(s(s+1)^2)"}, {"Kc": "0.333", "Ti": "12.0"}),
    (panels.SlowPole, {"gamma": 5}, {"Kc": "2.25", "Ti": "6.43"}),
    (panels.Art2Families, {"delay_ratio": 0.45, "tau_c": 0.5}, {"k·Kc": "1.33", MS: "1.89"}),
    (panels.PadeError, {}, {"gain margin": "4.02 3.15"}),
    (panels.Reduction, {}, {MS: "1.46 1.59"}),
    (panels.Reduction, {"rule": "three-point"}, {MS: "1.62"}),
    (panels.Reduction, {"lag": 3, "delay": 1}, {MS: "3.00"}),
    (panels.SimcKnob, {}, {"Kc": "1.83", MS: "1.72", LOAD: "6.00"}),
    (panels.SimcKnob, {"tau_c": 9}, {MS: "1.31", LOAD: "12.0"}),
    (panels.SimcKnob, {"tau_c": 1}, {MS: "2.36", LOAD: "4.00"}),
    (panels.SimcKnob, {"terms": "PID"}, {MS: "1.67", LOAD: "4.00"}),
    (panels.ClassicRules, {}, {"Ziegler–Nichols": "3.11 3.45", "AMIGO": "1.31 11.3"}),
    (panels.ClassicRules, {}, {"DS-d": "2.98"}),
    (panels.ClassicRules, {"tau_c_ratio": 2.5}, {"DS-d": "1.48"}),
    (panels.Art2Knob, {}, {MS: "1.73", LOAD: "0.792"}),
    (panels.Art2Knob, {"tau_c": 0.8}, {MS: "1.40", LOAD: "1.24"}),
    (panels.Art2Target, {}, {"α": "0.662 0.644"}),
    (panels.Art2Target, CORNER, {"Ms on the model": "2.60"}),
    (panels.Art2Target, {"ms": 2}, {"Ms on the model": "1.89"}),
    (panels.SetpointWeight, {}, {OVERSHOOT: "8.60 20.8", PEAK: "100 107"}),
    (panels.SetpointWeight, {"terms": "PID"}, {"Kc": "4.03", PEAK: "153"}),
    (panels.EqualRobustness, {}, {"ART2": "98.3 0.325", "DS-d": "200 0.175", "SIMC": "187"}),
    (panels.WeightedSensitivity, {"lam": 1, "gamma": 20}, {LOAD: "10.0", SERVO: "2.17"}),
    (panels.WeightedSensitivity, {"lam": 1, "gamma": 1}, {LOAD: "1.29", SERVO: "3.97"}),
    (panels.ServoRegulation, {}, {"servo": "1.59", "regulator": "3.04"}),
    (panels.ServoRegulation, {"match": "equivalent"}, {"regulator": "2.23 1.75 2.48"}),
    (panels.LambdaGammaPlane, {"lock": "lock Ms"}, {SERVO: "3.56", LOAD: "3.25"}),
    (panels.LambdaGammaPlane, {"ms": 1.6, "gamma": 30}, {SERVO: "2.16", LOAD: "9.89"}),
    (panels.BalancedTuning, {}, {"Δs": "1.47", "Δr": "1.47"}),
    (panels.BalancedTuning, {"pick": "Javg"}, {"Δs": "1.65"}),
    (panels.BalancedTuning, {"gamma": 20}, {"Δr": "3.04"}),
    (panels.BalancedTuning, {"plant": "exp(-s)/(2s+1)"}, {"Δs": "1.02", "Δr": "1.02"}),
    (panels.LoadShaping, {}, {"peak of |Q|": "0.00942", "C∞": "561", MS: "1.34"}),
    (panels.LoadShaping, {"tau_q": 0.2}, {"peak of |Q|": "0.00249", "C∞": "2600"}),
    (panels.LoadShaping, {"plant": "0.17/(70s+1)"}, {MS: "1.00"}),
    (panels.LoadShaping, MINUTES, {MS: "16.2"}),
    (panels.LoadShaping, {**MINUTES, "a1_rule": "unit-free a₁"}, {MS: "1.00"}),
    (panels.LoadShaping, DELAYED, {MS: "4.90"}),
    (panels.ShapingAgainstHorn, {}, {SHAPING: "6.36 10.8", HORN: "6.25 13.3"}),
    (panels.ShapingAgainstHorn, {"plant": B2}, {SHAPING: "0.189", HORN: "0.244"}),
    (panels.ShapingAgainstHorn, {"plant": B2, "tau_q": 0.2}, {SHAPING: "6.46", HORN: "2.78"}),
    (panels.IseMap, {}, {"RISE": "0.143"}),
    (panels.IseMap, {"psi": 0.3, "tau_q": 0.5}, {"RISE": "1.38"}),
    (panels.HeaterTest, {}, {SHAPING: "0.308", "Horn": "0.631"}),
    (panels.HeaterTest, {"extra_delay": 5}, {SHAPING: "6.44"}),
    (panels.MultipleLag, {}, {"higher order": "2.00 16.0", "half rule and SIMC PID": "3.11"}),
    (panels.MultipleLag, {"tau_c": 0.25}, {"higher order": "1.38 256"}),
    (panels.Cascade, {}, {LOAD: "4.71", MS: "2.31"}),
    (panels.ExcessMovement, {"noise": 0}, {"TV0": "1.05", "TV1": "0"}),
    (panels.ExcessMovement, {"noise": 0.25}, {"TV1": "772"}),
    (panels.SpeedWeight, {}, {"J(u)": "PI 2.38", "J(y)": "PI 1.31"}),
    (panels.FanTest, {}, {"heater's cascade": "18.3", "heater's PI": "60.2"}),
    (panels.FanTest, {"k": 6}, {"J(u)": "cascade", "J(y)": "cascade"}),
    (panels.SpeedCharts, {"family": "PD"}, {"PD cascade, τc = 0.4, Tf = 0.1": "4.99 2.31"}),
    (panels.DisturbedTest, {}, {"gain margin": "3.48 3.14"}),
    (panels.DisturbedTest, {"test": 2}, {"gain margin": "1.67"}),
    (panels.DisturbedTest, {"test": 14}, {"gain margin": "1.29"}),
    (panels.Nomograms, {"r": 0.01, "delay_ratio": 0.32}, {"κ": "0.658"}),
    (panels.Nomograms, {"r": 0.01, "delay_ratio": 0.32, "terms": "PID"}, {"κ": "0.405"}),
    (panels.DetunedLoops, {}, {"below intended": "14 0", "least margin (dB)": "6.09"}),
    (panels.Windup, {}, {OVERSHOOT: "16.9", "time at umax": "46.5"}),
    (panels.DeadSensor, {}, {"y at the end": "1.00"}),
    (panels.DeadSensor, {"wire": "breaks"}, {"y at the end": "2.00"}),
    (panels.DeadSensor, {"wire": "breaks", "defence": "hold"}, {"y at the end": "1.00"}),
    (panels.DerivativeFilter, {}, {"peak of u": "17.2", MS: "1.36"}),
    (panels.DerivativeFilter, {"derivative_weight": 0}, {"peak of u": "2.23"}),
    (panels.DerivativeFilter, {"n": 50}, {MS: "1.34"}),
    (panels.DerivativeFilter, {"n": 3}, {MS: "1.41"}),
    (panels.Sampling, {"sample_time": 3}, {OVERSHOOT: "37.3 12.7"}),
    (panels.ManualSwitch, {}, {"bump in u": "1.27"}),
    (panels.Workbench, {}, {"Ziegler–Nichols PID": "1.59 2.35", "best PID": "2.88"}),
    (panels.Workbench, {"ms": 2.35}, {"DS-d PID": "1.61"}),
    (panels.Workbench, {"ms": 2}, {"best PID": "1.90"}),
    (panels.Workbench, {"terms": "PI"}, {"best PI": "6.14"}),
    (panels.Workbench, {"delay_error": 2}, {"ART2 PID": "2.40"}),
]


@pytest.mark.parametrize(("kind", "knobs", "quoted"), CLAIMS)
@pytest.mark.slow
def test_figures(kind, knobs, quoted):
    if kind is panels.Workbench:
        shown = comparison(kind(rows="all", figures="all", **knobs))
    else:
        shown = numbers(with_everything(kind(**knobs)))
    for row, figures in quoted.items():
        assert set(figures.split()) <= set(shown[row])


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
        (panels.Cascade, {"tau_c": 0.22}),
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
    bench = panels.Workbench(terms="both", rows="all", figures="all")
    over = {name: cells[9] for name, cells in comparison(bench).items()}
    assert 12.5 < float(over["DS-d PID"]) < 14
    assert round(float(over["SIMC PID"])) == 50
    assert float(over["ART2 PI"]) == pytest.approx(float(over["best PI"]), abs=2)
    bench.set(delay_error=2)
    assert 3.6 < float(comparison(bench)["best PID"][4]) < 3.7


@pytest.mark.parametrize(("tau_q", "runs_away"), [(1, False), (5, True)])
def test_the_shaping_controller_alone_rests_unless_it_is_very_slow(tau_q, runs_away):
    panel = panels.LoadShaping(feedback="loop cut", tau_q=tau_q)
    (curve,), c = panel.alone.items, as_rational(panel.design.controller)
    t = np.arange(400) * tau_q / 80
    step = control.step_response(control.tf(c.num, c.den), t).outputs
    expected = (step - np.append(np.zeros(80), step[:-80]))[1::2]
    assert curve.y[curve.x > 0][:80] == pytest.approx(expected[:80] / expected[0], rel=1e-6)
    assert (abs(expected[-1]) > 10 * abs(expected[0])) == runs_away


@pytest.mark.parametrize("kind", [panels.SetpointWeight, panels.BalancedTuning, panels.SimcKnob])
def test_a_shaded_area_is_what_its_name_says(kind):
    panel = kind()
    areas = [
        x for _, chart in parts_in(vars(panel), Chart) for x in chart.drawings if x.kind == "area"
    ]
    assert areas
    for area in areas:
        drawn = np.trapezoid(np.abs(area.y[:-2] - area.y[-1]), area.x[:-2])
        is_the_iae = drawn == pytest.approx(float(numbers(panel)[area.number][0]), rel=0.2)
        assert area.texts == [area.number if is_the_iae else "error"]


def test_what_lesson_4_says_of_a_long_lag():
    assert "1.13" in numbers(panels.Art2Target("exp(-s)/(20s+1)"))["Ms on the model"]


def test_what_lesson_5_says_of_model_error():
    table = rows(panels.tables.model_error_table().markup)
    better = {name for name, (worst, mean) in list(table.items())[1:] if float(worst) < float(mean)}
    assert better == {"gain × 0.5", "lag × 2", "dead time × 2"}


@pytest.mark.parametrize(
    ("gain", "tf", "n", "ms", "rings"),
    [(0.22, 0.4, 4, 2.84, True), (0.22, 0.13, 3, 2.21, False), (0.15, 0.4, 4, 1.99, False)],
)
def test_why_lesson_7s_fan_test_rings(gain, tf, n, ms, rings):
    design = methods.higher_order.cascade("0.011exp(-1.3s)/s", 0.5, tf, n)
    loop = Loop(Plant([gain], [20, 1], 1.3), design.controller)
    assert loop.ms == pytest.approx(ms, abs=0.005)
    assert (tv1(loop.load_step(np.linspace(0, 60, 3000)).u) > 0.1) == rings


def test_the_floor_of_lesson_8s_study_hardly_depends_on_the_drifts_speed():
    found = [numbers(panels.DriftSpeed(tests=2000, slowness=f"n = {n}")) for n in (1, 10, 100)]
    fast, usual, slow = (float(each["rmax"][0]) for each in found)
    assert slow == pytest.approx(usual, rel=0.1)
    assert fast > usual


def test_the_p_cascade_that_lesson_7_works_out():
    law = methods.higher_order.cascade(Plant([1], [1, 0], 1), 1.52, 0.1, 3, "P").controller
    s = 0.7j
    outer = np.polyval(law.setpoint_num, s) / np.polyval(law.den, s)
    written = 0.320 * (1.15 * s + 1) ** 2 / (2.31 * s**2 + 4.19 * s) / (0.1 * s + 1) ** 3
    assert outer == pytest.approx(written, rel=1e-3)


def test_the_cost_among_a_designs_numbers_is_that_designs_own():
    panel = panels.BalancedTuning(beside="the price of Ms", ms=1.25)
    boldest = panels.BalancedTuning(ms=3, pick="Javg").loop.load_step().iae
    shown = float(numbers(panel)["Jmax*"][0])
    assert panel.loop.load_step().iae / boldest < shown == pytest.approx(11.55, abs=0.06)
