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
from pidlab.methods.parts.fragility import Rule, unjudged
from pidlab.methods.parts.weighted_sensitivity import Problem
from pidlab.methods.search.target_ms import OutOfReachError, Tuner, endless_scan, fastest
from pidlab.support.causes import Cause
from pidlab.support.errors import PidlabError

_SPREADS = (1, 1.5, 2.5, 5, 15, 100)  # of γ/λ
Terms = Literal["PI", "PID", ""]  # "" for a controller of its own kind
Modeller = Callable[[Plant], Plant]
Slow = Callable[[Plant, Design, float], Design]


@dataclass(frozen=True)
class Method:
    """`tune` takes the model, the target Ms and the true plant.

    `slow` takes the model, a design, and a factor by which to make its knob slower.
    """

    family: str
    terms: Terms
    model: Modeller
    tune: Callable[[Plant, float, Plant], Design]
    slow: Slow | None = None
    searches: bool = False  # takes tenths of a second, where the others take milliseconds
    optimum: Callable[..., Design] | None = None  # a search that takes a limit on noise itself
    symbols: tuple[tuple[str, str], ...] = ()  # for those knobs that it writes in its own way

    @property
    def is_a_rule(self) -> bool:
        """With a formula, as the best PI and PID have none."""
        return self.optimum is None

    @property
    def has_knob(self) -> bool:
        return bool(self.slow or self.optimum)

    @property
    def name(self) -> str:
        return f"{self.family} {self.terms}".strip()


def _poles(plant: Plant, order: int) -> Plant:
    """A model for λ-γ, which takes unstable poles too."""
    unstable = any(pole.real > 0 for pole in plant.poles)
    model = Problem(plant if unstable else reduced(plant, order)).plant
    if len(model.poles) != order:
        raise PidlabError(
            f"For this plant λ-γ gives a {'PID' if order == 1 else 'PI'}.",
            cause=Cause.TOO_MANY_POLES if order == 1 else Cause.TOO_FEW_POLES,
            about=model,
        )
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


def _slower_poles(model: Plant, design: Design, factor: float) -> Design:
    lam, gamma = design.knobs["lam"], design.knobs["gamma"]
    return _lambda_gamma(model, factor * lam, max(1.0, gamma / lam))


def _slower(tune: Callable[[Plant, float], Design]) -> Slow:
    """For a method whose first knob is a time, or a ratio of times."""
    return lambda model, design, factor: tune(model, factor * next(iter(design.knobs.values())))


def _targeting(family: str, terms: Terms, model: Modeller, rule: Rule[...]) -> Method:
    return Method(family, terms, model, _own_target(rule), _slower(unjudged(rule)))


def _timed(
    family: str, model: Modeller, symbol: str, tune: Callable[[Plant, float], Design]
) -> Method:
    return Method(family, "", model, by_time(symbol, tune), _slower(tune))


def _fixed(family: str, terms: Terms, rule: Callable[[Plant], Design]) -> Method:
    return Method(family, terms, _ONE, lambda model, *_: rule(model))


def _best(terms: Terms, search: Callable[..., Design]) -> Method:
    return Method(
        "best", terms, _whole, lambda plant, ms, _: search(plant, ms), searches=True, optimum=search
    )


def _whole(plant: Plant) -> Plant:
    return plant


_ONE, _TWO = partial(reduced, order=1), partial(reduced, order=2)
_ALPHA = (("tau_c", "α"),)
_ONE_POLE, _TWO_POLES = partial(_poles, order=1), partial(_poles, order=2)

COURSE_METHODS = (
    _targeting("SIMC", "PI", _ONE, simc.pi),
    _targeting("SIMC", "PID", _TWO, simc.pid),
    _targeting("DS-d", "PI", _ONE, dsd.pi),
    _targeting("DS-d", "PID", _TWO, dsd.pid),
    replace(_targeting("ART2", "PI", partial(fitted_lags, order=1), art2.pi), symbols=_ALPHA),
    replace(_targeting("ART2", "PID", partial(fitted_lags, order=2), art2.pid), symbols=_ALPHA),
    Method("λ-γ regulator", "PI", _ONE_POLE, by_time("λ", _lambda_gamma), _slower_poles),
    Method("λ-γ regulator", "PID", _TWO_POLES, by_time("λ", _lambda_gamma), _slower_poles),
    Method("λ-γ balanced", "PI", _ONE_POLE, _balanced, _slower_poles, searches=True),
    Method("λ-γ balanced", "PID", _TWO_POLES, _balanced, _slower_poles, searches=True),
    _timed("load shaping", _shaping_model, "τQ", _shaped),
    _timed("higher order", _whole, "τc", unjudged(higher_order.direct)),
    _timed("PD cascade", ramp_model, "τc", partial(_cascade, stabiliser="PD")),
    _timed("PDA cascade", ramp_model, "τc", partial(_cascade, stabiliser="PDA")),
    _fixed("AMIGO", "PI", amigo.pi),
    _fixed("AMIGO", "PID", amigo.pid),
    _fixed("Ziegler–Nichols", "PI", ziegler_nichols.pi),
    _fixed("Ziegler–Nichols", "PID", ziegler_nichols.pid),
    _best("PI", optimal.pi),
    _best("PID", optimal.pid),
)
