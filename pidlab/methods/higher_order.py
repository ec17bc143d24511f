"""Higher-order PID: M. Huba, "Model-based higher-order PID control design", IFAC 2020.

Each design takes a binomial filter Qn = 1/(tf·s + 1)ⁿ, and allows for it by the modified half
rule: half of n·tf joins the dead time, and half the last lag, if the plant has one.
"""

import math
from typing import NamedTuple

from pidlab.core.controller import Controller
from pidlab.core.pid import as_rational
from pidlab.core.plant import Plant
from pidlab.core.polynomials import Polynomial, add, multiply, scaled
from pidlab.identify.reduction.lags import (
    FIRST_ORDER,
    INTEGRATOR,
    LagModel,
    lag_model,
    poles_as_lags,
)
from pidlab.identify.reduction.obstacles import obstacle, trait
from pidlab.methods import simc
from pidlab.methods.design import Design, controller_warnings
from pidlab.methods.parts.fragility import tuning_rule, unjudged
from pidlab.support.causes import Cause
from pidlab.support.errors import PidlabError, non_negative, positive

__all__ = ["cascade", "direct", "filtered_pi"]

_MAX_FILTER_ORDER = 8
_E = math.e
# Ks·(KD2/Td, KD1, KP·Td), which put a pole of the largest possible multiplicity at −1/To.
STABILISERS = {
    "P": (1 / _E,),
    "PD": (1 / _E**2, 4 / _E**2),
    "PDA": (1 / (2 * _E**3), 5 / _E**3, 27 / (2 * _E**3)),
}


class InnerLoop(NamedTuple):
    """The stabiliser Rs, the filter's denominator, and the model of the loop that they close."""

    gains: Polynomial
    filter: Polynomial
    model: LagModel


@tuning_rule
def cascade(
    plant: Plant, tau_c: float, tf: float = 0.0, n: int = 3, stabiliser: str = "PDA"
) -> Design:
    """Stabilise an integrator, and put a SIMC controller R round that loop.

    The law is u = Rs·Qn·(R·(r − y) − y). The inner loop is taken as exp(−Td·s)/(To·s + 1)ᵐ, so
    R = (To·s + 1)ᵐ/((tau_c·s + 1)ᵐ − 1 + Td·s).

    Parameters
    ----------
    plant : Plant
        An integrator with a dead time.
    tau_c : float
        The closed loop's m-fold time constant.
    tf, n : float, int
        The filter's time constant and order. Rs·Qn must be proper.
    stabiliser : {"P", "PD", "PDA"}
        Rs, for m = 2, 3 or 4.
    """
    inner = inner_loop(plant, tf, n, stabiliser)
    above, below = _outer(inner.model, tau_c)
    controller = Controller(
        multiply(inner.gains, add(above, below)),
        multiply(inner.filter, below),
        multiply(inner.gains, above),
    )
    return _design(f"{stabiliser} cascade", controller, tau_c, tf, n)


@tuning_rule
def direct(plant: Plant, tau_c: float, tf: float = 0.0, n: int = 3) -> Design:
    """Cancel all m lags of a stable plant: C = Qn·Π(τs + 1)/(k·((tau_c·s + 1)ᵐ − 1 + Td·s)).

    Parameters
    ----------
    plant : Plant
        Any number of lags, with or without a dead time. The paper's are equal.
    tau_c : float
        The closed loop's m-fold time constant.
    tf, n : float, int
        The filter's time constant and order. The controller is proper without one.
    """
    poles = plant.poles
    if plant.zeros or not poles or any(pole.imag or pole.real >= 0 for pole in poles):
        cause = obstacle(plant, [(0, len(poles) or 1)])
        raise PidlabError(
            f"The direct design takes k·exp(−θs)/(τs+1)ᵐ, or unequal lags, not {plant}, which "
            f"{trait(cause, plant)}.",
            in_python="For an integrator, use the cascade; for zeros, reduce it by the half rule.",
            cause=cause,
            about=plant,
        )
    lag_filter, model = _filtered(poles_as_lags(plant), tf, n)
    above, below = _outer(model, tau_c)
    return _design(
        "Higher-order SIMC", Controller(above, multiply(lag_filter, below)), tau_c, tf, n
    )


@tuning_rule
def filtered_pi(plant: Plant, tau_c: float | None = None, tf: float = 0.0, n: int = 3) -> Design:
    """Tune a SIMC PI that acts through the filter.

    Parameters
    ----------
    plant : Plant
        One lag, or an integrator, with a dead time.
    tau_c : float, optional
        The closed-loop time constant; by default the dead time with the filter's share.
    tf, n : float, int
        The filter's time constant and order.
    """
    model = lag_model(plant, "The filtered PI", (FIRST_ORDER, INTEGRATOR))
    lag_filter, model = _filtered(model, tf, n)
    design = unjudged(simc.pi)(model.to_plant(), tau_c)
    law = as_rational(design.controller)
    controller = Controller(law.num, multiply(law.den, lag_filter))
    return _design("Filtered SIMC PI", controller, design.knobs["tau_c"], tf, n)


def inner_loop(plant: Plant, tf: float, n: int, stabiliser: str) -> InnerLoop:
    if stabiliser not in STABILISERS:
        raise PidlabError(f"stabiliser must be 'P', 'PD' or 'PDA', not {stabiliser!r}.")
    lag_filter, model = _filtered(lag_model(plant, "The cascade", [INTEGRATOR]), tf, n)
    terms, delay = STABILISERS[stabiliser], model.delay
    if len(lag_filter) < len(terms):
        raise PidlabError(
            f"A {stabiliser} stabiliser needs a filter, with a time constant above zero "
            f"and an order of at least {len(terms) - 1}."
        )
    if not delay:
        raise PidlabError(
            "Without dead time or filter the stabiliser's gain is infinite.",
            in_python="Give tf.",
            cause=Cause.NO_DEAD_TIME,
            about=plant,
        )
    gains = tuple(x * delay ** (len(terms) - 2 - i) / model.gain for i, x in enumerate(terms))
    lags = (delay / len(terms),) * (len(terms) + 1)
    return InnerLoop(gains, lag_filter, LagModel(1.0, lags, delay))


def _filtered(model: LagModel, tf: float, n: int) -> tuple[Polynomial, LagModel]:
    tf = non_negative("tf", tf)
    if n not in range(_MAX_FILTER_ORDER + 1):
        raise PidlabError(f"n must be a whole number from 0 to {_MAX_FILTER_ORDER}, not {n!r}.")
    half = n * tf / 2
    lags = (*model.lags[:-1], model.lags[-1] + half) if model.lags else ()
    modified = LagModel(model.gain, lags, model.delay + half, model.integrators)
    return multiply(*[(tf, 1.0)] * int(n)), modified


def _outer(model: LagModel, tau_c: float) -> tuple[Polynomial, Polynomial]:
    wanted = multiply(*[(positive("tau_c", tau_c), 1.0)] * len(model.lags))
    above = multiply(*[(lag, 1.0) for lag in model.lags])
    return above, scaled(add(wanted, (model.delay, -1.0)), model.gain)


def _design(name: str, controller: Controller, tau_c: float, tf: float, n: int) -> Design:
    return Design(
        name, controller, {"tau_c": tau_c, "tf": tf, "n": n}, controller_warnings(controller)
    )
