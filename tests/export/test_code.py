"""One set of tests for DiscretePID, the exported Python, and the exported C as C and as C++."""

import copy
import functools
import math
import os
import re
import shutil
import subprocess

import numpy as np
import pytest

from pidlab import (
    PID,
    DiscreteController,
    DiscretePID,
    Loop,
    Noise,
    PidlabError,
    Plant,
    export,
    methods,
    simulate_pid,
)

AUTO = math.nan  # in a row's place for the manual output
CONTROLLERS = [
    DiscretePID(PID(1.2, 8, 1, beta=0.7), 0.1, (-0.3, 0.8)),
    DiscretePID(
        PID(1.2, 8, 1, derivative_weight=1),
        0.1,
        (-0.3, 0.8),
        rate_limit=0.5,
        anti_windup="clamping",
    ),
    DiscretePID(PID(1.2, 8, beta=0), 0.1, (-0.3, 0.8), anti_windup="none"),
    DiscretePID(PID(1, td=1, n=math.inf, beta=0.5, derivative_weight=0.3), 0.25),
]
HEATER = DiscretePID(PID(5, 100, beta=0.7), 1, (0, 100))
COOLER = DiscretePID(PID(-5, 100, beta=0.7), 1, (0, 100))
DRIVER = """
#include <stdio.h>
int main(void) {
    Pid pid;
    float r, y, manual, start;
    if (scanf("%f", &start) != 1) return 1;
    if (isnan(start)) pid_reset(&pid); else pid_start(&pid, start);
    while (scanf("%f %f %f", &r, &y, &manual) == 3)
        printf("%.9g\\n", isnan(manual) ? pid_step(&pid, r, y) : pid_update(&pid, r, y, manual));
    return 0;
}
"""


def stepped(step, rows):
    return np.array([step(r, y, None if math.isnan(manual) else manual) for r, y, manual in rows])


def in_library(controller, rows, start=None):
    controller = copy.copy(controller)
    controller.reset(start)

    def step(*signals):
        try:
            return controller.step(*signals)
        except PidlabError:  # where the exports hold their output, the library says so
            return controller.output

    return stepped(step, rows)


def in_python(controller, rows, start=None):
    module = {}
    exec(export.python_source(controller), module)
    return stepped(module["PID"](start).step, rows)


def compiler_for(language):
    if not (compiler := shutil.which("cc" if language == "c" else "c++")):
        (pytest.fail if os.environ.get("CI") else pytest.skip)("No C compiler was found.")
    return compiler


@pytest.fixture(scope="module", params=["library", "python", "c", "c++"])
def run(request, tmp_path_factory):
    """Gives a controller's outputs for rows of set point, measurement and manual output."""
    language = request.param
    if language in ("library", "python"):
        return in_library if language == "library" else in_python
    compiler = compiler_for(language)
    standard = "-std=c99" if language == "c" else "-std=c++11"

    @functools.cache
    def compiled(source):
        folder = tmp_path_factory.mktemp("compiled")
        (folder / "pid.c").write_text(source + DRIVER, encoding="ascii")
        flags = ["-x", language, standard, "-Wall", "-Wextra", "-Werror", "-O2"]
        subprocess.run([compiler, *flags, folder / "pid.c", "-o", folder / "pid"], check=True)
        return folder / "pid"

    def in_c(controller, rows, start=math.nan):
        lines = "\n".join([str(start), *(" ".join(map(str, row)) for row in rows)])
        program = compiled(export.c_source(controller))
        return np.array(subprocess.check_output([program], input=lines, text=True).split(), float)

    return in_c


@pytest.mark.parametrize("controller", CONTROLLERS)
def test_sample_by_sample_against_the_simulation(run, controller):
    simulated = simulate_pid(
        Plant([2], [10, 1], 3),
        controller,
        90,
        setpoint=lambda t: 1.0 * (t < 50),
        noise=Noise(0.02),
        manual=(0.1, 8),
    )
    rows = np.column_stack([simulated.r, simulated.measured, np.where(simulated.t < 8, 0.1, AUTO)])
    tolerance = 1e-12 if run in (in_library, in_python) else 2e-5
    assert run(controller, rows.tolist()) == pytest.approx(simulated.u, abs=tolerance)


def wandering(offset=0.0):
    """Multiples of 1/64, which stay exact in single precision when an offset is added."""
    signals = np.random.default_rng(0).integers(-8, 9, (60, 2)).cumsum(axis=0) / 64 + offset
    return [(r, y, 0.25 if 20 <= i < 25 else AUTO) for i, (r, y) in enumerate(signals.tolist())]


@pytest.mark.parametrize("offset", [200, -273, 100_000])
@pytest.mark.parametrize("controller", CONTROLLERS)
def test_the_zero_of_the_sensors_scale_changes_no_output(run, controller, offset):
    assert run(controller, wandering(offset)) == pytest.approx(run(controller, wandering()))


def test_a_heater_starts_at_once_and_a_cooler_at_its_set_point_stays_off(run):
    assert run(HEATER, [(205, 200, AUTO)] * 2) == pytest.approx([5 * 0.7 * 5, 17.5 + 5 * 5 / 100])
    assert list(run(COOLER, [(200, 200, AUTO)] * 3)) == [0, 0, 0]


@pytest.mark.parametrize("controller", CONTROLLERS)
def test_it_starts_at_a_known_output(run, controller):
    assert run(controller, [(200, 200, AUTO)] * 3, 0.5) == pytest.approx([0.5] * 3)


@pytest.mark.parametrize(
    "bad",
    [
        (1, math.nan, AUTO),
        (math.nan, 1, AUTO),
        (1, -math.inf, AUTO),
        (math.inf, math.inf, AUTO),
        (1, 1, math.inf),
        (1.7e308, -1.7e308, AUTO),
    ],
)
@pytest.mark.parametrize("place", [0, 10])
@pytest.mark.parametrize("controller", CONTROLLERS)
def test_a_bad_signal_holds_the_output_and_leaves_no_trace(run, controller, place, bad):
    rows = wandering(50)
    clean = list(run(controller, rows))
    held = clean[place - 1] if place else 0
    rows.insert(place, bad)
    assert list(run(controller, rows)) == [*clean[:place], held, *clean[place:]]


def test_a_tiny_error_is_integrated_beside_a_large_output(run):
    outputs = run(DiscretePID(PID(1, 1000), 0.01), [(1.0625, 1, AUTO)] * 20_000, 80)
    assert outputs[-1] - outputs[0] == pytest.approx(0.0625 * 200 / 1000, rel=1e-2)


GENERAL = """
#include <stdio.h>
int main(void) {
    Pid pid;
    double r, y;
    pid_reset(&pid);
    while (scanf("%lf %lf", &r, &y) == 2) printf("%.17g\\n", pid_step(&pid, r, y));
    return 0;
}
"""
OTHER_SHAPES = [
    ("exp(-s)/s", methods.higher_order.cascade("exp(-s)/s", 0.4, 0.1), 0.001),
    ("1/(s+1)^4", methods.higher_order.direct("1/(s+1)^4", 0.5), 0.02),
    ("1/(s+1)", methods.load_shaping.tune("1/(s+1)", 0.5), 0.01),
]


@pytest.mark.parametrize(("plant", "design", "dt"), OTHER_SHAPES)
def test_a_controller_that_is_no_pid_against_the_simulation(plant, design, dt, tmp_path):
    controller = DiscreteController(design.controller, dt, (-1.2, 3))
    run = simulate_pid(plant, controller, 8, setpoint=0.5, load=0.7, noise=Noise(0.01))
    rows = (np.column_stack([run.r, run.measured]) + 200).tolist()
    module = {}
    exec(export.python_source(controller), module)
    for each in (controller, module["Controller"]()):
        assert [each.step(*row) for row in rows] == pytest.approx(run.u, abs=1e-6)

    (tmp_path / "pid.c").write_text(export.c_source(controller) + GENERAL, encoding="ascii")
    flags = ["-std=c99", "-Wall", "-Wextra", "-Werror", "-o", tmp_path / "pid"]
    subprocess.run([compiler_for("c"), tmp_path / "pid.c", *flags], check=True)
    lines = "\n".join(f"{r!r} {y!r}" for r, y in rows)
    printed = subprocess.check_output([tmp_path / "pid"], input=lines, text=True)
    assert np.array(printed.split(), float) == pytest.approx(run.u, abs=1e-6)


def test_a_pid_is_discretised_alike_in_either_class_and_nears_the_continuous_loop():
    pid, plant = PID(1.2, 8, 1, beta=0.7), "2exp(-3s)/(10s+1)"
    one, other = DiscretePID(pid, 0.1), DiscreteController(pid.to_controller(), 0.1)
    rows = [row[:2] for row in wandering()]
    assert [one.step(*x) for x in rows] == pytest.approx([other.step(*x) for x in rows], abs=1e-10)
    run = simulate_pid(plant, DiscreteController(pid.to_controller(), 0.002), 40, load=1)
    assert run.y == pytest.approx(Loop(plant, pid).load_step(run.t).y, abs=1e-3)


def test_code_without_protection_against_windup_says_so():
    for source in (export.python_source, export.c_source):
        assert ["NO PROTECTION" in source(each) for each in CONTROLLERS] == [0, 0, 1, 0]


ART2 = methods.art2.pi("0.8exp(-25s)/(300s+1)", ms=1.6).controller
GUARDED = DiscretePID(PID(5, 300), 1, (0, 100), valid=(0, 250), fail_output=10)


def closed_loop(run, controller, spoil, setpoint=30, samples=1500):
    """The heater's temperature from 22. Its dead time lets each piece be computed beforehand."""
    y, u = np.full(samples + 26, 22.0), np.zeros(0)
    for known in range(25, samples + 1, 25):
        u = run(controller, [(setpoint, spoil(i, y[i]), AUTO) for i in range(known)])
        for i in range(known - 25, known):
            y[i + 26] = y[i + 25] + (22 + 0.8 * u[i] - y[i + 25]) * -math.expm1(-1 / 300)
    return y[:samples], u


@pytest.mark.parametrize("signals", [(200, math.nan), (200, math.inf), (math.nan, 20), (200, -127)])
@pytest.mark.parametrize("controller", [DiscretePID(PID(5, 300), 1, (0, 100)), GUARDED])
def test_manual_needs_no_sensor_and_the_switch_back_has_no_bump(run, controller, signals):
    rows = [(200, 20, AUTO), *[(*signals, x) for x in (0, 0, 0, 0, 130, 35)]]
    assert list(run(controller, rows)) == [100, 0, 0, 0, 0, 100, 35]
    if signals != (200, -127) or controller.valid:
        assert run(controller, [*rows, (200, 190, AUTO)])[-1] == pytest.approx(35)


@pytest.mark.parametrize("bad", [math.nan, -127, 251, math.inf])
def test_a_dead_sensor_ends_at_the_fail_output_until_good_readings_return(run, bad):
    readings = [20, bad, bad, 20, bad, bad, bad, bad, 20]
    outputs = run(GUARDED, [(200, y, AUTO) for y in readings])
    assert list(outputs) == [100] * 6 + [10, 10, 100]
    assert list(run(GUARDED, [(200, bad, AUTO)] * 3)) == [0, 0, 10]


def test_either_half_of_the_guard_works_alone(run):
    rows = [(200, y, AUTO) for y in (199, -127, math.nan, math.nan)]
    assert list(run(DiscretePID(PID(5), 1, (0, 100), valid=(0, 250)), rows)) == [5] * 4
    only_output = DiscretePID(PID(5), 1, (0, 100), fail_output=0, fail_after=2)
    assert list(run(only_output, rows)) == [5, 100, 100, 0]


@pytest.mark.parametrize("outage", [5, 100])
def test_after_an_outage_the_loop_returns_without_overshoot(run, outage):
    controller = DiscretePID(ART2, 1, (0, 100), valid=(0, 100), fail_output=0)
    # A sensor that is plugged in again begins with a false reading, as at first.
    y, _ = closed_loop(
        run, controller, lambda i, y: -127 if 0 <= 400 - i - 1 < outage else 85 if i == 400 else y
    )
    assert y[400:].max() < 30.5
    assert y[-1] == pytest.approx(30, abs=0.1)


@pytest.mark.parametrize("false", [[85], [0], [-127], [85] * 5, [-127, 85]], ids=str)
@pytest.mark.parametrize("pid", [ART2, PID(7, 120, 10, beta=0.6), PID(4, beta=0.5)], ids=str)
def test_false_first_readings_do_no_lasting_harm(run, pid, false):
    controller = DiscretePID(pid, 1, (0, 100))
    clean, _ = closed_loop(in_library, controller, lambda _, y: y, samples=400)
    y, _ = closed_loop(run, controller, lambda i, y: false[i] if i < len(false) else y, samples=400)
    assert y.max() < clean.max() + 0.1
    assert y[-1] == pytest.approx(clean[-1], abs=0.1)


@pytest.mark.parametrize("seed", range(8))
def test_all_four_agree_on_any_mixture_of_faults(run, seed):
    rng = np.random.default_rng(seed)
    pid = PID(2, 30, 4, beta=0.5, derivative_weight=0.25)
    controller = DiscretePID(pid, 1, (0, 100), rate_limit=30, valid=(0, 90), fail_output=5)
    rows = []
    for _ in range(30):
        y, manual = rng.choice([20, 22, 85, -127, math.nan]), rng.choice([AUTO, AUTO, AUTO, 40])
        rows += [(30, y + rng.integers(3) / 64, manual) for _ in range(rng.integers(1, 7))]
    assert run(controller, rows) == pytest.approx(in_library(controller, rows), abs=1e-3)


RETUNED = """
#include <stdio.h>
int main(void) {
    Pid pid;
    pid_reset(&pid);
    for (int i = 0; i < 12; i++) {
        if (i == 6 && (pid_tune(&pid, 1, -1, 0) || !pid_tune(&pid, 4, 5, %s))) return 1;
        printf("%%.9g\\n", pid_step(&pid, 60, 50 + i / 8.0f));
    }
    return 0;
}
"""


def output_of(source, folder, *flags):
    (folder / "pid.c").write_text(source, encoding="ascii")
    command = [compiler_for("c"), folder / "pid.c", "-o", folder / "pid", *flags]
    built = subprocess.run(command, capture_output=True, text=True)
    return built.stderr or subprocess.check_output([folder / "pid"], text=True)


@pytest.mark.parametrize("td", [0, 2])
def test_new_settings_have_no_bump(td, tmp_path):
    controller, module = DiscretePID(PID(2, 10, 1, beta=0.7), 0.1, (0, 100)), {}
    exec(export.python_source(controller), module)
    in_c = np.array(output_of(export.c_source(controller) + RETUNED % td, tmp_path).split(), float)
    exported, outputs = module["PID"](), []
    for i in range(12):
        if i == 6:
            controller.pid = PID(4, 5, td, beta=0.7)
            exported.tune(4, 5, td)
        outputs.append([each.step(60, 50 + i / 8) for each in (controller, exported)])
    assert np.transpose(outputs) == pytest.approx(np.array([in_c, in_c]), abs=1e-4)
    changes = np.diff(in_c)
    assert abs(changes[5]) < 0.5
    assert changes[-1] == pytest.approx(4 * (0.1 / 5 * 8.75 - 1 / 8), abs=0.02)


@pytest.mark.parametrize("flag", ["-ffast-math", "-Ofast", "-ffinite-math-only"])
@pytest.mark.parametrize("controller", [HEATER, DiscreteController(PID(1, 9).to_controller(), 1)])
def test_a_build_that_cannot_see_nan_is_stopped(controller, flag, tmp_path):
    assert "must see a NaN" in output_of(export.c_source(controller), tmp_path, flag)


def test_a_controller_that_is_no_pid_has_the_same_guards(tmp_path):
    law, module = ART2.to_controller(), {}
    controller = DiscreteController(law, 1, (0, 100), valid=(0, 100), fail_output=7)
    readings = [85, 22, 22, 22, 22, *[-127] * 4, 25]
    exec(export.python_source(controller), module)
    (tmp_path / "pid.c").write_text(export.c_source(controller) + GENERAL, encoding="ascii")
    subprocess.run([compiler_for("c"), tmp_path / "pid.c", "-o", tmp_path / "pid"], check=True)
    lines = "\n".join(f"30 {y}" for y in readings)
    in_c = np.array(
        subprocess.check_output([tmp_path / "pid"], input=lines, text=True).split(), float
    )
    for each in (controller, module["Controller"]()):
        assert [each.step(30, y) for y in readings] == pytest.approx(in_c)
    assert in_c[[3, 7, 8, 9]] == pytest.approx(
        [ART2.kc * ART2.beta * 8, 7, 7, ART2.kc * ART2.beta * 5]
    )


@pytest.mark.parametrize("source", [export.python_source, export.c_source])
def test_the_file_states_its_unit_of_time_and_what_a_dead_sensor_does(source):
    text = source(DiscretePID(PID(1, 8), 0.5), "min")
    assert "All times are in minutes. It takes a sample every 30 s." in text
    assert re.search(r"SAMPLE_SECONDS (= )?30\.0", text)
    assert "DEAD SENSOR" in text
    assert "ASSUMED to be in seconds" in source(GUARDED)
    assert "After 3 readings in a row outside 0 to 250, the output goes to 10" in source(GUARDED)
    with pytest.raises(PidlabError, match="time unit"):
        source(GUARDED, "*/ oops")
