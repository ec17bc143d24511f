import math

import pytest

from pidlab import Loop, PidlabError, methods
from pidlab.methods import optimal

THREE_LAGS = "1/(s+1)^3"


def iae(design):
    return Loop(THREE_LAGS, design.controller).load_step().iae


def test_the_best_pid_with_an_ideal_derivative_and_with_the_usual_filter():
    ideal = optimal.pid(THREE_LAGS, 1.4, n=math.inf)
    pid = ideal.controller
    assert (pid.kc, pid.ti, pid.td, iae(ideal)) == pytest.approx(
        (3.84, 1.137, 1.116, 0.521), rel=2e-3
    )
    assert iae(optimal.pid(THREE_LAGS, 1.4)) == pytest.approx(0.871, rel=1e-3)


@pytest.mark.parametrize("n", [1, 3, 10, 40])
def test_under_a_limit_on_noise_no_fixed_filter_does_better(n):
    fixed = optimal.pid(THREE_LAGS, 1.4, n=n)
    limit = fixed.controller.kc * (1 + n)
    free = optimal.pid(THREE_LAGS, 1.4, noise_gain=limit)
    assert free.controller.kc * (1 + free.controller.n) <= limit
    assert Loop(THREE_LAGS, free.controller).ms <= 1.4
    assert iae(free) <= 1.001 * iae(fixed)


@pytest.mark.parametrize("options", [{"n": 0}, {"noise_gain": -1}, {"n": 5, "noise_gain": 9}])
def test_bad_limits(options):
    with pytest.raises(PidlabError):
        optimal.pid(THREE_LAGS, **options)


@pytest.mark.parametrize(("plant", "limit"), [("1/(s+1)^8", 20), ("exp(-2s)/((10s+1)(2s+1))", 8)])
def test_every_row_keeps_the_limit(plant, limit):
    rows = methods.compare(plant, 1.6, noise_gain=limit)
    designs = {name: row for name, row in rows.items() if row.design}
    assert {"higher order", "SIMC PID", "PDA cascade", "best PID"} <= designs.keys()
    for name, row in designs.items():
        assert row.figures["noise_gain"] <= row.figures["noise_peak"] <= limit
        assert row.loop.ms <= 1.602 or name.startswith(("AMIGO", "Ziegler"))
    assert rows["higher order"].figures["noise_gain"] == pytest.approx(limit, rel=1e-3)


def test_without_a_limit_an_absurd_noise_gain_is_flagged():
    row = methods.compare("1/(s+1)^8", search=False)["higher order"]
    assert "noise gain" in " ".join(row.design.notes)
