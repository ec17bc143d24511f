"""The model that each family of rules is given, when the plant is not already of its shape."""

from functools import lru_cache
from typing import NamedTuple

from pidlab.core.plant import Plant, PlantLike, as_plant, brief
from pidlab.identify.reduction.half_rule import half_rule
from pidlab.identify.reduction.lags import FIRST_ORDER, poles_as_lags
from pidlab.identify.reduction.obstacles import is_unstable, trait, why_it_never_settles
from pidlab.identify.reduction.three_point import three_point
from pidlab.support.causes import Cause
from pidlab.support.errors import PidlabError


class FirstOrder(NamedTuple):
    """k·exp(−θs)/(τs + 1).

    Attributes
    ----------
    gain, lag, delay : float
        k, τ and θ.
    """

    gain: float
    lag: float
    delay: float


def first_order(plant: PlantLike) -> FirstOrder:
    """Return the k, τ and θ that most tuning rules start from. τ and θ are above zero.

    Parameters
    ----------
    plant : Plant
        It is reduced by the half rule, or by the three-point fit if it has complex roots.

    Examples
    --------
    >>> first_order("1/(s+1)^4")
    FirstOrder(gain=1.0, lag=1.5, delay=2.5)
    """
    plant = as_plant(plant)
    if not plant.is_stable:
        raise _unsuited("a plant that settles by itself", why_it_never_settles(plant), plant, plant)
    model = poles_as_lags(simple := reduced(plant, 1))
    if model.shape != FIRST_ORDER:
        raise _unsuited("a lag", Cause.TOO_FEW_POLES, simple, plant)
    if not model.delay:
        raise _unsuited("a dead time", Cause.NO_DEAD_TIME, simple, plant)
    return FirstOrder(model.gain, model.lags[0], model.delay)


@lru_cache(maxsize=64)
def reduced(plant: Plant, order: int) -> Plant:
    """By the half rule if it can, since it errs on the safe side; otherwise from the step."""
    try:
        return half_rule(plant, order)
    except PidlabError:
        if not plant.is_stable:
            raise
        return three_point(plant, order)


@lru_cache(maxsize=64)
def fitted_lags(plant: Plant, order: int) -> Plant:
    """The plant itself if it is this many lags, or else its three-point fit."""
    if not plant.is_stable:
        raise _unsuited("a plant that settles by itself", why_it_never_settles(plant), plant, plant)
    model = plant if _has_only_poles(plant, order) else three_point(plant, order)
    if len(model.poles) < order:
        raise _unsuited(
            "a lag" if order == 1 else "two lags for a PID, or one for a PI",
            Cause.TOO_FEW_POLES,
            model,
            plant,
        )
    return model


def real_poles(plant: Plant) -> Plant:
    """One or two real poles, which may be unstable: the plant itself, or else by the half rule."""
    if _has_only_poles(plant, 1) or _has_only_poles(plant, 2):
        return plant
    if any(pole.imag or pole.real > 0 for pole in plant.poles):
        cause = Cause.UNSTABLE if is_unstable(plant) else Cause.COMPLEX_ROOTS
        wanted = "one or two real poles, or a plant that the half rule can reduce to those"
        raise _unsuited(wanted, cause, plant, plant)
    return half_rule(plant, 2)


def ramp_model(plant: Plant) -> Plant:
    """The start of the step response, as a ramp after a dead time."""
    model = poles_as_lags(simple := half_rule(plant))
    if not model.delay or not sum(model.shape):
        cause = Cause.NO_DEAD_TIME if sum(model.shape) else Cause.TOO_FEW_POLES
        raise _unsuited("a plant that ramps up after a dead time", cause, simple, plant)
    return Plant([model.gain / (model.lags[0] if model.lags else 1)], [1, 0], model.delay)


def without_delay(plant: Plant) -> Plant:
    return Plant(plant.num, plant.den)


def _unsuited(wanted: str, cause: Cause, model: Plant, plant: Plant) -> PidlabError:
    """A reduction may have taken from the `model` what the `plant` has."""
    subject = "this plant" if brief(model) == brief(plant) else f"its model, {brief(model)},"
    words = f"This method needs {wanted}, and {subject} {trait(cause, model)}."
    return PidlabError(words, cause=cause, about=model)


def _has_only_poles(plant: Plant, count: int) -> bool:
    return len(plant.poles) == count and not plant.zeros and not any(p.imag for p in plant.poles)
