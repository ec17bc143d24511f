"""One set of tests for DiscretePID, the exported Python, and the exported C as C and as C++."""

import copy
import functools
import math
import os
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
        (math.inf, math.inf, 0.2),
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
