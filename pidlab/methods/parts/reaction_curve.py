"""The two numbers that the classic step-response rules work from."""

import math
from typing import NamedTuple

from pidlab.core.plant import Plant
from pidlab.identify.reduction.lags import FIRST_ORDER, INTEGRATOR, lag_model
from pidlab.support.causes import Cause
from pidlab.support.errors import PidlabError


class ReactionCurve(NamedTuple):
    """A first-order model in terms that stay finite for an integrator."""

    delay: float  # L
    ratio: float  # L/T; 0 for an integrator
    intercept: float  # k·L/T, the rise of the steepest tangent in one dead time


def reaction_curve(plant: Plant, method: str) -> ReactionCurve:
    model = lag_model(plant, method, (FIRST_ORDER, INTEGRATOR))
    if not model.delay:
        raise PidlabError(
            f"{method} divides by the dead time, and this model has none.",
            in_python="Add one, or use SIMC with a tau_c of your choice.",
            cause=Cause.NO_DEAD_TIME,
            about=plant,
        )
    lag = model.lags[0] if model.lags else math.inf
    slope = model.gain / lag if model.lags else model.gain
    return ReactionCurve(model.delay, model.delay / lag, slope * model.delay)
