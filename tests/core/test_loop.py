import numpy as np
import pytest

from pidlab import PID, Loop, PidlabError, Plant
from tests.references import open_loop, robust_loop


@pytest.mark.parametrize("seed", range(5))
def test_the_gang_of_four_obeys_its_definitions(seed):
    loop, omega = robust_loop(seed), np.geomspace(0.01, 100, 30)
    values = open_loop(loop.plant, loop.controller, omega)
    p = loop.plant.frequency_response(omega)
    gang = loop.gang_of_four(omega)
    assert loop.frequency_response(omega) == pytest.approx(values)
    assert gang.s == pytest.approx(1 / (1 + values))
    assert gang.t == pytest.approx(1 - gang.s)
    assert gang.ps == pytest.approx(p * gang.s)
    assert gang.cs == pytest.approx(gang.t / p)


def test_the_gang_of_four_exists_at_zero_frequency():
    gang = Loop(Plant([2], [1, 1], 1), PID(0.2, 1)).gang_of_four([0])
    assert np.ravel(gang) == pytest.approx([0, 1, 0, 0.5])


def test_wrong_arguments_are_named():
    with pytest.raises(PidlabError, match="Expected a Plant"):
        Loop([1, 1], PID(1))
    with pytest.raises(PidlabError, match="PID or a Controller"):
        Loop(Plant([1], [1, 1]), 2.0)


def test_absurd_scales_are_refused():
    with pytest.raises(PidlabError, match="other units"):
        _ = Loop(Plant([1], [1e40, 1], 1), PID(1)).ms


def test_it_prints_its_parts_and_its_verdict():
    loop = Loop(Plant([1], [1, 1], 1), PID(0.5, 1))
    assert str(loop) == "exp(-s)/(s + 1) under PI: Kc = 0.5, Ti = 1; Ms = 1.59"
    assert loop._repr_latex_().endswith("M_s = 1.59$")
