"""The course's methods as rows: which model each needs, and which knob sets its robustness."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Literal

from pidlab.core.controller import Controller
from pidlab.core.pid import PID
from pidlab.core.plant import Plant, time_scales
from pidlab.core.polynomials import multiply, roots
from pidlab.identify.reduction.models import fitted_lags, ramp_model, reduced, without_delay
from pidlab.methods import (
    amigo,
    art2,
    dsd,
    higher_order,
    lambda_gamma,
    load_shaping,
    optimal,
    simc,
    ziegler_nichols,
)
from pidlab.methods.design import Design
from pidlab.methods.parts.fragility import unjudged
from pidlab.methods.parts.weighted_sensitivity import Problem
from pidlab.methods.search.target_ms import OutOfReachError, Tuner, endless_scan, fastest
from pidlab.support.errors import PidlabError

_SPREADS = (1, 1.5, 2.5, 5, 15, 100)  # of γ/λ


@dataclass(frozen=True)
class Method:
    """`tune` takes the model, the target Ms and the true plant."""

    family: str
    terms: Literal["PI", "PID", ""]  # "" for a controller of its own kind
    model: Callable[[Plant], Plant]
    tune: Callable[[Plant, float, Plant], Design]
    has_knob: bool = True
    searches: bool = False  # takes tenths of a second, where the others take milliseconds

    @property
    def name(self) -> str:
        return f"{self.family} {self.terms}".strip()


def _poles(plant: Plant, order: int) -> Plant:
    """A model for λ-γ, which takes unstable poles too."""
    unstable = any(pole.real > 0 for pole in plant.poles)
    model = Problem(plant if unstable else reduced(plant, order)).plant
    if len(model.poles) != order:
        raise PidlabError(f"For this plant λ-γ gives a {'PID' if order == 1 else 'PI'}.")
    return model


def _shaping_model(plant: Plant) -> Plant:
    try:
        load_shaping.plant_class(without_delay(plant))
    except PidlabError:
        plant = reduced(plant, 2)
    return without_delay(plant)


def _own_target(tune: Callable[..., Design]) -> Callable[[Plant, float, Plant], Design]:
    return lambda model, ms, plant: tune(model, ms=ms, true_plant=plant)


def by_time(
    symbol: str, tune: Callable[[Plant, float], Design]
) -> Callable[[Plant, float, Plant], Design]:
    """For a knob that is a closed-loop time constant: try them all, from the fastest."""

    @lru_cache(maxsize=8)
    def tuner(model: Plant) -> Tuner:
        tune(model, 1.0)  # a model of the wrong shape is refused here, in its method's words
        return lru_cache(maxsize=512)(partial(tune, model))

    def solve(model: Plant, ms: float, plant: Plant) -> Design:
        limit = plant.delay or min(time_scales(plant))
        knobs = endless_scan(limit / 20, 100 * limit, plant)
        return fastest(tuner(model), knobs, plant, ms, symbol)

    return solve


def _filtered(design: Design) -> Design:
    """An ideal derivative cannot be built; give it the filter that the other PIDs have."""
    law = design.controller
    if isinstance(law, PID):
        law = replace(law, n=10, derivative_weight=0) if law.td else law
        return replace(design, controller=law)
    if len(law.num) <= len(law.den):
        return design
    lag = 0.1 / max(abs(zero) for zero in roots(law.num))
    filtered = Controller(law.num, multiply(law.den, (lag, 1.0)), law.setpoint_num)
    return replace(design, controller=filtered)


def _lambda_gamma(model: Plant, lam: float, spread: float = 1.0) -> Design:
    gamma = min(spread * lam, Problem(model).servo_gamma)
    return _filtered(unjudged(lambda_gamma.tune)(model, lam, gamma))


def _balanced(model: Plant, ms: float, plant: Plant) -> Design:
    """With the balanced γ/λ of the model, or else with the smallest that reaches the target."""

    def tuned(spread: float) -> Design:
        return by_time("λ", partial(_lambda_gamma, spread=spread))(model, ms, plant)

    refusals = []
    for spread in _SPREADS:
        try:
            reachable = tuned(spread)
        except OutOfReachError as refusal:
            refusals.append(refusal)
            continue
        with suppress(OutOfReachError):
            knobs = lambda_gamma.balance(model, ms).knobs
            return tuned(max(1.0, knobs["gamma"] / knobs["lam"]))
        return reachable.noted("The balanced γ/λ cannot reach this Ms, so another was taken.")
    raise min(refusals, key=lambda refusal: refusal.least)


def _shaped(model: Plant, tau_q: float) -> Design:
    return unjudged(load_shaping.tune)(model, tau_q, "unit-free")


def _cascade(model: Plant, tau_c: float, stabiliser: str) -> Design:
    return unjudged(higher_order.cascade)(model, tau_c, model.delay / 10, 3, stabiliser)


def _rule(tune: Callable[[Plant], Design]) -> Callable[[Plant, float, Plant], Design]:
    return lambda model, *_: tune(model)


def _whole(plant: Plant) -> Plant:
    return plant


_ONE, _TWO = partial(reduced, order=1), partial(reduced, order=2)
_ONE_POLE, _TWO_POLES = partial(_poles, order=1), partial(_poles, order=2)

COURSE_METHODS = (
    Method("SIMC", "PI", _ONE, _own_target(simc.pi)),
    Method("SIMC", "PID", _TWO, _own_target(simc.pid)),
    Method("DS-d", "PI", _ONE, _own_target(dsd.pi)),
    Method("DS-d", "PID", _TWO, _own_target(dsd.pid)),
    Method("ART2", "PI", partial(fitted_lags, order=1), _own_target(art2.pi)),
    Method("ART2", "PID", partial(fitted_lags, order=2), _own_target(art2.pid)),
    Method("λ-γ regulator", "PI", _ONE_POLE, by_time("λ", _lambda_gamma)),
    Method("λ-γ regulator", "PID", _TWO_POLES, by_time("λ", _lambda_gamma)),
    Method("λ-γ balanced", "PI", _ONE_POLE, _balanced, searches=True),
    Method("λ-γ balanced", "PID", _TWO_POLES, _balanced, searches=True),
    Method("load shaping", "", _shaping_model, by_time("τQ", _shaped)),
    Method("higher order", "", _whole, by_time("τc", unjudged(higher_order.direct))),
    Method("PD cascade", "", ramp_model, by_time("τc", partial(_cascade, stabiliser="PD"))),
    Method("PDA cascade", "", ramp_model, by_time("τc", partial(_cascade, stabiliser="PDA"))),
    Method("AMIGO", "PI", _ONE, _rule(amigo.pi), has_knob=False),
    Method("AMIGO", "PID", _ONE, _rule(amigo.pid), has_knob=False),
    Method("Ziegler–Nichols", "PI", _ONE, _rule(ziegler_nichols.pi), has_knob=False),
    Method("Ziegler–Nichols", "PID", _ONE, _rule(ziegler_nichols.pid), has_knob=False),
    Method("best", "PI", _whole, lambda plant, ms, _: optimal.pi(plant, ms), searches=True),
    Method("best", "PID", _whole, lambda plant, ms, _: optimal.pid(plant, ms), searches=True),
)
