"""What users of NumPy and python-control expect of a plant."""

import inspect

import control
import numpy as np
import pytest

import pidlab
from pidlab import PID, DiscretePID, Loop, PidlabError, Plant, identify, methods, panels
from pidlab.methods.search.starting_point import starting_pid
from tests.test_package import public_callables

TEXT, SYSTEM = "2/((10s+1)(2s+1)(s+1))", control.tf([2], [20, 32, 13, 1])


@pytest.mark.parametrize("given", [TEXT, SYSTEM, control.ss(SYSTEM)], ids=["text", "tf", "ss"])
@pytest.mark.parametrize(
    "use",
    [
        lambda plant: Loop(plant, PID(1, 8)).ms,
        lambda plant: identify.half_rule(plant).delay,
        lambda plant: identify.three_point(plant).delay,
        lambda plant: methods.simc.pi("2exp(-2s)/(11s+1)", ms=1.5, true_plant=plant).controller.kc,
        lambda plant: methods.optimal.pi(plant, 1.5).controller.kc,
        lambda plant: pidlab.simulate_pid(plant, DiscretePID(PID(1, 8), 0.5), 9, setpoint=1).iae,
        lambda plant: panels.HandTuning(plant).loop.ms,
    ],
)
def test_text_and_python_control_stand_for_a_plant(use, given):
    assert use(given) == pytest.approx(use(Plant.parse(TEXT)), rel=1e-5)


def takes_a_plant_first(thing):
    return inspect.isfunction(thing) and [*inspect.signature(thing).parameters][:1] == ["plant"]


@pytest.mark.parametrize(
    "function",
    list(filter(takes_a_plant_first, public_callables(pidlab))),
    ids=lambda f: f"{f.__module__}.{f.__name__}",
)
def test_every_function_of_a_plant_answers_its_text_alike(function):
    values = {"controller": DiscretePID(PID(1), 1), "ms": 1.6, "order": 2}
    values["design"] = methods.load_shaping.tune("1/(s+1)^2", 1)
    parameters = list(inspect.signature(function).parameters.values())[1:]
    rest = [values.get(x.name, 2) for x in parameters if x.default is inspect.Parameter.empty]

    def answer(plant):
        try:
            return repr(function(plant, *rest))
        except PidlabError as error:
            return str(error)

    assert answer("2exp(-s)/(10s+1)") == answer(Plant([2], [10, 1], 1))


def test_plants_multiply():
    lag, pipe = Plant.parse("1/(10s+1)"), Plant.parse("exp(-3s)/(s+1)")
    assert 2 * lag * pipe == Plant.parse("2exp(-3s)/((10s+1)(s+1))")
    assert np.float64(2) * pipe * pipe == Plant.parse("2exp(-6s)/(s+1)^2")
    with pytest.raises(PidlabError):
        lag * np.nan


def test_a_plants_step_is_the_closed_form():
    t = np.linspace(0, 30, 61)
    expected = 2 * (1 - np.exp(-np.maximum(t - 3, 0) / 10))
    assert Plant.parse("2exp(-3s)/(10s+1)").step(t).y == pytest.approx(expected, abs=1e-6)


def test_every_result_has_a_public_name():
    public = {thing for thing in public_callables(pidlab) if inspect.isclass(thing)}
    loop, record = Loop(TEXT, PID(1, 8, 1)), "notebooks/records/simulated-two-tanks.csv"
    fit, table = identify.fit(identify.read_record(record)), methods.compare(TEXT, 1.6)
    results = [
        *(loop.load_step(), loop.plant.step(), loop.gang_of_four([1])),
        *(loop.controller.to_series(), loop.controller.to_parallel()),
        *(pidlab.simulate(loop, 1, 9), fit, fit.record, methods.detuning.tune(fit)),
        *(table, table["SIMC PI"], identify.first_order(TEXT)),
    ]
    assert {type(result) for result in results} <= public


def test_sliders_start_gently_where_no_dead_time_limits_the_gain():
    assert starting_pid(Plant.parse("1/(0.5s+1)")) == PID(2, 0.5)


@pytest.mark.parametrize(
    "text",
    [
        "num=[2]; den=[10 1]; G=tf(num,den)",
        "num = [2]\nden = [10, 1]\nct.tf(num=num, den=den)",
        "s = tf('s'); K = 2; tau = 5+5; G = K/(tau*s+1)",
    ],
)
def test_pasted_lines_may_name_their_numbers(text):
    assert Plant.parse(text) == Plant([2], [10, 1])
