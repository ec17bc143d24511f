import pickle

import pytest

from pidlab import Loop, PidlabError, Plant
from pidlab.methods import amigo, art2, dsd, simc, ziegler_nichols

MODEL = Plant([1], [2, 1], 1)


def test_a_design_is_a_value_that_prints_well():
    design = art2.pi(MODEL, 0.3)
    with pytest.raises(TypeError):
        design.knobs["tau_c"] = 1
    assert {pickle.loads(pickle.dumps(design))} == {design}
    assert str(design).splitlines()[::2] == [
        "ART2 PI, tau_c = 0.3",
        "The relative lag α = 0.3 is outside the paper's range, 0.5 to 1.65.",
    ]
    assert r"\mathtt{tau\_c} = 0.3" in design._repr_latex_()


@pytest.mark.parametrize(
    "tune", [amigo.pid, ziegler_nichols.pi, simc.pi, lambda plant: art2.pi(plant, ms=1.6)]
)
def test_sign_and_time_unit_do_not_change_a_design(tune):
    other = Plant([-1], [120, 1], 60)
    loops = [Loop(plant, tune(plant).controller) for plant in (MODEL, other)]
    assert loops[1].ms == pytest.approx(loops[0].ms)
    assert loops[1].setpoint_step().iae == pytest.approx(60 * loops[0].setpoint_step().iae)


@pytest.mark.parametrize(
    ("tune", "text", "reason"),
    [
        (simc.pi, "1/(s+1)^4", r"takes k·exp.*half_rule\(plant, order=1\)"),
        (simc.pid, "1/(s^2+s+1)", r"three_point\(plant, order=2\)"),
        (amigo.pi, "exp(-s)/(s-1)", "unstable"),
        (art2.pi, "exp(-s)/s", "has one integrator"),
        (art2.pid, "exp(-s)/(s+1)", "has only one lag"),
        (art2.pi, "exp(-s)/(s+1)", "Give tau_c"),
        (dsd.pi, "exp(-s)/(s+1)", "Give tau_c"),
        (simc.pi, "1/(s+1)", "infinite gain"),
        (ziegler_nichols.pi, "1/(s+1)", "divides by the dead time"),
        (lambda plant: art2.pi(plant, 3), "exp(-s)/(s+1)", "change sign"),
        (lambda plant: art2.pid(plant, ms=1.6), "exp(-9s)/(s+1)^2", "range for α is empty"),
        (lambda plant: simc.pi(plant, -1), "exp(-s)/(s+1)", "above zero"),
    ],
)
def test_a_refusal_names_the_cure(tune, text, reason):
    with pytest.raises(PidlabError, match=reason):
        tune(Plant.parse(text))
