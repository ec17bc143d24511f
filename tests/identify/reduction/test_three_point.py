import pytest

from pidlab import PidlabError, Plant
from pidlab.identify import three_point
from pidlab.identify.reduction.lags import poles_as_lags


def parameters(text, order):
    model = poles_as_lags(three_point(Plant.parse(text), order))
    return model.gain, model.delay, *model.lags


def test_unequal_lags_come_back_within_the_error_of_alfaros_regression():
    found = parameters("exp(-3s)/((10s+1)(3s+1))", 2)
    assert found == pytest.approx((1, 3, 10, 3), rel=0.065)
    # His general variant, by hand from the closed form's times 8.596, 13.218 and 20.378.
    assert found == pytest.approx((1, 3.113, 9.671, 3.185), abs=0.001)


def test_a_rise_that_comes_after_many_swings_is_found():
    assert parameters("(3s^2+1)/((2000s+1)(s^2+0.0005s+1))", 1)[2] == pytest.approx(2000, rel=0.01)


@pytest.mark.parametrize("order", [1, 2])
def test_a_first_order_plant_is_recovered(order):
    assert parameters("-2exp(-3s)/(10s+1)", order) == pytest.approx((-2, 3, 10), rel=1e-3)


def test_a_sharper_rise_than_two_lags_can_give_gets_equal_lags():
    _, _, first, second = parameters("1/(s+1)^10", 2)
    assert first == pytest.approx(second)


def test_a_pure_delay_stays_one():
    assert parameters("3exp(-2s)", 1) == (3, 2)


def test_a_lead_cannot_make_the_delay_negative():
    assert parameters("(5s+1)/((10s+1)(0.1s+1))", 1)[1] == 0


@pytest.mark.parametrize("text", ["1/s", "1/(s-1)", "s/(s+1)"])
def test_it_needs_a_new_level(text):
    with pytest.raises(PidlabError, match="settles at a new level"):
        three_point(Plant.parse(text))
