import re

import numpy as np
import pytest

from pidlab import Loop, PidlabError, Plant
from pidlab.lessons.l04_art2.printed import FIRST_ORDER_MODEL, PLANT, SECOND_ORDER_MODEL
from pidlab.methods import art2, compare, dsd, simc
from pidlab.methods.search.catalogue import COURSE_METHODS
from pidlab.methods.search.comparison import tuned

TUNERS = [(m.pi, FIRST_ORDER_MODEL) for m in (art2, dsd, simc)]
TUNERS += [(m.pid, SECOND_ORDER_MODEL) for m in (art2, dsd, simc)]


@pytest.mark.parametrize("true_plant", [None, PLANT])
@pytest.mark.parametrize("ms", [1.25, 1.475, 1.7])
@pytest.mark.parametrize(("tune", "model"), TUNERS)
def test_the_target_is_met_by_the_fastest_design(tune, model, ms, true_plant):
    design = tune(model, ms=ms, true_plant=true_plant)
    plant, tau_c = true_plant or model, design.knobs["tau_c"]
    assert ms - 1e-5 < Loop(plant, design.controller).ms <= ms
    assert Loop(plant, tune(model, tau_c - 0.01).controller).ms > ms
    assert tune(model, **design.knobs) == design


def test_a_loose_target_gives_the_fastest_design_in_range_and_says_so():
    design = art2.pi(FIRST_ORDER_MODEL, ms=2.5)
    assert design.knobs == {"tau_c": 0.5}
    assert "already has Ms = 1.89" in design.notes[0]


def test_a_target_met_only_in_the_dip_is_found_and_one_below_it_is_refused():
    model = Plant([1], [1, 1], 2)
    least = min(Loop(model, art2.pi(model, x).controller).ms for x in np.linspace(1, 2.1, 300))
    assert Loop(model, art2.pi(model, ms=least + 1e-5).controller).ms <= least + 1e-5
    with pytest.raises(PidlabError, match=f"the least Ms is {np.ceil(1000 * least) / 1000:g}"):
        art2.pi(model, ms=least - 1e-3)


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        ({"ms": 1}, "greater than 1"),
        ({"ms": 1.6, "tau_c": 1}, "not both"),
        ({"tau_c": 1, "true_plant": PLANT}, "give ms as well"),
        ({"ms": 1.6, "true_plant": [1, 0]}, "Expected a Plant"),
        ({"ms": 1.6, "true_plant": Plant([-1], [1, 1])}, "none is stable"),
    ],
)
@pytest.mark.parametrize("tune", [art2.pi, dsd.pi, simc.pi])
def test_bad_requests(tune, arguments, reason):
    with pytest.raises(PidlabError, match=reason):
        tune(FIRST_ORDER_MODEL, **arguments)


def stated_least(reason):
    return float(re.search(r"no safer than Ms = (\S+) here", reason)[1])


@pytest.mark.parametrize(
    ("text", "name"),
    [
        *(
            ("exp(-0.2s)/((s-1)(0.5s+1))", name)
            for name in ("λ-γ regulator PID", "λ-γ balanced PID", "best PI", "best PID")
        ),
        *(("exp(-0.4s)/(s-1)", name) for name in ("λ-γ balanced PI", "best PI", "best PID")),
        ("exp(-s)/(s(5s-1))", "λ-γ balanced PID"),
        ("exp(-s)/s^2", "SIMC PID"),
        ("exp(-3s)/(s+1)", "ART2 PI"),
        ("exp(-s)/((3s+1)(2s+1))", "DS-d PID"),
        ("exp(-s)/s", "PDA cascade"),
    ],
)
def test_the_stated_least_can_be_had_and_nothing_lower(text, name):
    plant, method = Plant.parse(text), next(x for x in COURSE_METHODS if x.name == name)
    least = stated_least(tuned(method, plant, 1.01).reason)
    assert stated_least(tuned(method, plant, 0.997 * least).reason) == least
    assert tuned(method, plant, least).loop.ms <= least


def test_a_knob_is_not_bounded_by_a_short_dead_time():
    row = compare(Plant.parse("exp(-0.1s)/((30s+1)(20s+1))"), search=False)["λ-γ regulator PI"]
    assert row.design.knobs["lam"] <= 17.3
    assert row.loop.ms == pytest.approx(1.6, rel=1e-4)
    assert (
        Loop(Plant([1], [1, 1], 1), simc.pi(Plant([1], [1, 1], 1), ms=1.001).controller).ms < 1.001
    )
