import pytest

from pidlab import PID, PidlabError, identify, methods, panels
from pidlab.kit import styles
from pidlab.methods import registry
from tests.kit.driving import comparison, drawn

PLANT = "2exp(-3s)/(10s+1)"


@pytest.fixture(autouse=True)
def no_rule_outlives_its_test(monkeypatch):
    monkeypatch.setattr(registry, "_OWN", {})


def imc(plant, tau_c):
    k, tau, theta = identify.first_order(plant)
    return PID(tau / (k * (tau_c + theta)), tau)


@pytest.mark.parametrize("knob", ["time", (0.1, 50)])
def test_a_rule_with_a_knob_is_turned_to_the_target(knob):
    methods.register("Mine PI", imc, knob=knob)
    rows = methods.compare(PLANT, 1.5)
    assert rows["Mine PI"].loop.ms == pytest.approx(1.5, rel=1e-3)
    assert rows["Mine PI"].design.controller.kc == pytest.approx(
        rows["SIMC PI"].design.controller.kc, rel=1e-3
    )


def test_it_is_a_ticked_row_of_the_workbench_in_a_style_of_its_own():
    methods.register("<b>Mine", lambda plant: imc(plant, 3))
    bench = panels.Workbench(PLANT)
    assert comparison(bench)["<b>Mine"][0] == "0.833"
    assert "<b>Mine" in drawn(bench.columns[0])
    assert styles.of_method("<b>Mine") not in map(
        styles.of_method, set(comparison(bench)) - {"<b>Mine"}
    )


@pytest.mark.parametrize(
    ("rule", "reason"), [(lambda _: 1 / 0, "ZeroDivisionError"), (lambda _: 3, "must return a PID")]
)
def test_a_faulty_rule_spoils_only_its_own_row(rule, reason):
    methods.register("Mine", rule)
    rows = methods.compare(PLANT)
    assert reason in rows["Mine"].reason
    assert rows["SIMC PI"].design


@pytest.mark.parametrize("name", ["SIMC PI", "by hand", "a, b", "", 3])
def test_a_name_that_cannot_be_a_row_is_refused(name):
    with pytest.raises(PidlabError, match="name"):
        methods.register(name, imc)
