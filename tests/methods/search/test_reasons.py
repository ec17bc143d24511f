"""A method that has no design says why, and that is true of the plant that it names."""

import pickle
import random
import re

import pytest

from pidlab import Cause, Loop, PidlabError, Plant, identify, methods
from pidlab.core.plant import brief
from tests.test_round_numbers import round_plant

IN_PYTHON = r"pidlab\.|tau_c|tau_q|true_plant|\w=\w|\blam\b"
COUNTS = {"no": 0, "one": 1, "two": 2, "three": 3, "four": 4}
PLANTS = [
    *("(2s+1)exp(-s)/((5s+1)(s+1))", "exp(-s)", "2", "1/(s+1)", "1/((s+1)(2s+1))", "1/s"),
    *("exp(-s)/s^2", "exp(-s)/s^3", "exp(-2s)/(s-1)", "exp(-0.1s)/((s-1)(s+1)^2)", "s/(s+1)^2"),
    *("exp(-s)/(s^2+0.2s+1)", "exp(-s)/(s(s^2+s+1))", "(s+1)exp(-s)/s", "(1-s)/(s+1)^3"),
    *("exp(-9s)/((s+1)(0.5s+1))", "(s^2+s+1)exp(-s)/(s+1)^4", "(3s+1)exp(-s)/(s+1)", "1/(s^2+1)"),
]
CASES = [*map(Plant.parse, PLANTS), *(round_plant(random.Random(seed))[0] for seed in range(20))]


def is_true(words, plant):
    """From the sentence alone."""
    integrators = plant.poles.count(0)
    if found := re.fullmatch(r"has (?:only )?(?!complex)(\w+) (integrator|zero|lag|pole)s?", words):
        counts = {"integrator": integrators, "zero": len(plant.zeros), "pole": len(plant.poles)}
        counts["lag"] = len(plant.poles) - integrators
        return counts[found[2]] == (COUNTS[found[1]] if found[1] in COUNTS else int(found[1]))
    complex_poles, complex_zeros = (
        any(x.imag for x in each) for each in (plant.poles, plant.zeros)
    )
    slowest = max((1 / abs(pole) for pole in plant.poles if pole), default=0)
    growing = [1 / pole.real for pole in plant.poles if pole.real > 0]
    return {
        "is unstable": any(pole.real > 0 or (pole.imag and not pole.real) for pole in plant.poles),
        "has complex poles": complex_poles,
        "has complex zeros": complex_zeros,
        "has complex poles and zeros": complex_poles and complex_zeros,
        "has a zero at s = 0": plant.num[-1] == 0,
        "has no dead time": plant.delay == 0,
        "has too long a dead time for its time constant": plant.delay >= min([slowest, *growing]),
    }[words]


@pytest.mark.parametrize("plant", CASES, ids=str)
def test_each_reason_is_true_of_its_plant(plant):
    for name, row in methods.compare(plant, search=False).items():
        assert not re.search(IN_PYTHON, row.reason), name
        if found := re.fullmatch(r"It cannot be used on this plant, which (.*)\.", row.reason):
            assert is_true(found[1], plant), (name, row.reason)
        elif found := re.fullmatch(
            r"It works on the model (.*), which (.*), and cannot .*", row.reason
        ):
            assert found[1] == brief(row.model)
            assert is_true(found[2], row.model), (name, row.reason)
        elif not row.design:
            of_the_loop = row.cause in (Cause.OUT_OF_REACH, Cause.UNSTABLE_LOOP)
            assert of_the_loop or "too far apart" in row.reason, (name, row.reason)


@pytest.mark.parametrize(
    ("text", "name", "cause", "words"),
    [
        (PLANTS[0], "ART2 PID", Cause.TOO_FEW_POLES, "works on the model .* has only one lag"),
        (PLANTS[0], "higher order", Cause.ZEROS, "this plant, which has one zero"),
        ("exp(-s)", "AMIGO PI", Cause.TOO_FEW_POLES, "this plant, which has no lag"),
        ("exp(-s)/s", "DS-d PI", Cause.INTEGRATORS, "this plant, which has one integrator"),
        ("1/(s+1)", "PD cascade", Cause.NO_DEAD_TIME, "this plant, which has no dead time"),
    ],
)
def test_the_cause_is_the_one_that_stopped_the_method(text, name, cause, words):
    row = methods.compare(text, search=False)[name]
    assert row.cause is cause
    assert re.search(words, row.reason)


@pytest.mark.parametrize("plant", CASES[: len(PLANTS)], ids=str)
@pytest.mark.parametrize("rule", [methods.simc.pi, methods.simc.pid, methods.lambda_gamma.tune])
def test_a_reduction_that_is_advised_can_be_made(rule, plant):
    try:
        assert rule(plant, *[3.0] * (1 + (rule is methods.lambda_gamma.tune))).controller
        return
    except PidlabError as error:
        refusal = error
    assert refusal.about == plant
    assert not re.search(IN_PYTHON, refusal.reason)
    if found := re.search(r"identify\.(\w+)\(plant, order=(\d)", str(refusal)):
        assert len(getattr(identify, found[1])(plant, int(found[2])).poles) <= int(found[2])


def test_causes_survive_a_pickle():
    design = pickle.loads(pickle.dumps(methods.simc.pi("exp(-s)/(5s+1)", tau_c=-0.6)))
    assert not Loop("exp(-s)/(5s+1)", design.controller).is_stable
    assert [note.cause for note in design.notes] == [Cause.UNSTABLE_LOOP]
    with pytest.raises(PidlabError) as raised:
        methods.simc.pi("1/(s+1)")
    copy = pickle.loads(pickle.dumps(raised.value))
    assert (str(copy), copy.reason, copy.cause) == (
        str(raised.value),
        raised.value.reason,
        Cause.NO_DEAD_TIME,
    )
