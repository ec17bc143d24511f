"""λ-γ tuning from weighted sensitivity.

R. Vilanova, "PID tuning tackling design tradeoffs from an unified perspective", IFAC World
Congress workshop, 2020. λ sets the robustness. γ runs from λ, the best regulator, to the plant's
largest time constant |τ₁|, the best servo.
"""

import math

from pidlab.core.pid import PID, as_rational
from pidlab.core.plant import Plant, PlantLike, as_plant
from pidlab.methods.design import Design
from pidlab.methods.parts.fragility import tuning_rule, unjudged
from pidlab.methods.parts.weighted_sensitivity import Problem
from pidlab.methods.search.equal_ms import INDICES, equal_ms
from pidlab.methods.search.target_ms import checked_ms
from pidlab.support.causes import Cause, Caution
from pidlab.support.errors import PidlabError, positive
from pidlab.support.solver import find_root

__all__ = ["automatic", "balance", "equivalent_regulator", "tune"]


@tuning_rule
def tune(plant: Plant, lam: float, gamma: float, gamma2: float | None = None) -> Design:
    """Tune a PI for one pole, or an ideal PID on the error for two.

    For one lag, with X = τ·(γ + λ + θ) − λγ: Kc = X/(k·(λ + θ)·(γ + θ)) and Ti = X/(τ + θ).

    Parameters
    ----------
    plant : Plant
        One or two real poles, each a lag, an integrator or unstable, with a dead time.
    lam : float
        λ, a closed-loop time constant.
    gamma : float
        γ, to which each of the plant's time constants is moved. For a single integrator, inf
        gives a proportional controller.
    gamma2 : float, optional
        A separate γ for the second pole.

    Examples
    --------
    >>> print(tune(Plant.parse("5exp(-s)/(20s+1)"), lam=1, gamma=20).controller)
    PI: Kc = 2, Ti = 20
    """
    problem = Problem(plant)
    endless = problem.order == 1 and math.isinf(problem.servo_gamma)
    knobs = {"lam": positive("lam", lam), "gamma": positive("gamma", gamma, infinite=endless)}
    if gamma2 is not None:
        if problem.order == 1:
            raise PidlabError("gamma2 belongs to a second pole, and this plant has only one.")
        knobs["gamma2"] = positive("gamma2", gamma2)
    gammas = (knobs["gamma"], knobs.get("gamma2", knobs["gamma"]))[: problem.order]
    controller = problem.controller(knobs["lam"], gammas)

    notes = []
    low, high = min(lam, problem.servo_gamma), problem.servo_gamma
    if not all(low * (1 - 1e-9) <= value <= high * (1 + 1e-9) for value in gammas):
        top = f"to |τ₁| = {high:.3g}" if high < math.inf else "upward"
        notes.append(f"γ is outside the method's range, from λ = {lam:.3g} {top}.")
    if not isinstance(controller, PID):
        words = "A standard PID cannot be set to this: Ti or Td would be negative."
        notes.append(Caution(words, Cause.NO_STANDARD_FORM))
    return Design("λ-γ " + ("PI", "PID")[problem.order - 1], controller, knobs, tuple(notes))


def balance(plant: PlantLike, ms: float = 1.6, index: str = "max") -> Design:
    """Among the designs with this Ms, take the best compromise of servo and regulation.

    Δs and Δr are the set-point and load IAE, each divided by its least value among those designs.

    Parameters
    ----------
    plant : Plant
        As for `tune`, with a dead time above zero.
    ms : float
        The robustness.
    index : {"max", "avg"}
        Minimise the larger of Δs and Δr, or their mean.
    """
    if index not in INDICES:
        raise PidlabError(f"index must be 'max' or 'avg', not {index!r}.")
    plant = as_plant(plant)
    curve = equal_ms(Problem(plant), checked_ms(ms))
    point = curve.balanced(index)
    design = tune(plant, point.lam, point.gamma)
    if curve.first == curve.last:
        return design.noted("At this Ms only one design is left, so there is nothing to balance.")
    return design


def automatic(plant: PlantLike) -> Design:
    """Tune for regulation, λ = γ, by the slides' rules of thumb.

    λ/θ is 2.5 for one stable pole or integrator, 3 for one unstable pole, and 5.2 for a double
    integrator or two poles of which one is unstable. For other pairs it is solved for Ms = 1.6.

    Parameters
    ----------
    plant : Plant
        As for `tune`, with a dead time above zero.
    """
    plant = as_plant(plant)
    problem, theta = Problem(plant), plant.delay
    if not theta:
        raise PidlabError(
            "The rules are multiples of the dead time, and this plant has none.",
            cause=Cause.NO_DEAD_TIME,
            about=plant,
        )
    growth = max(pole.real for pole in plant.poles)
    if growth > 0 or plant.poles.count(0) == 2:
        lam = (3 if problem.order == 1 else 5.2) * theta
        design = tune(plant, lam, lam)
        if growth * theta >= 0.5:
            return design.noted("The rule is meant for θ/|τ| below 0.5; Ms is very large here.")
        return design
    if problem.order == 2:
        curve = equal_ms(problem, 1.6)
        return tune(plant, curve.regulator, curve.first)
    lag = problem.servo_gamma
    if lag >= 2.5 * theta:
        return tune(plant, 2.5 * theta, 2.5 * theta)
    note = "λ = γ = 2.5θ would be slower than the plant, so this is the servo design, γ = τ."
    return tune(plant, max(lag, theta), lag).noted(note)


@tuning_rule
def equivalent_regulator(plant: Plant, lam: float) -> Design:
    """Return the regulator, λ = γ, with the high-frequency gain of the servo design at `lam`.

    Such a pair is equivalent at the extreme frequencies: both start to rise alike, and pass on
    fast noise alike. For a PI it means equal Kc.

    Parameters
    ----------
    plant : Plant
        As for `tune`; if it integrates, with no second pole.
    lam : float
        The servo design's λ.
    """
    slowest = Problem(plant).servo_gamma
    if math.isinf(slowest) and len(plant.poles) == 2:
        raise PidlabError("With an integrator and a second pole, γ has no servo end to match.")

    def gain(lam: float, gamma: float) -> float:
        law = as_rational(unjudged(tune)(plant, lam, gamma).controller)
        return law.num[0] / law.den[0]

    servo = gain(lam, slowest)
    far = min(slowest, 10 * (lam + plant.delay)) if lam < slowest else slowest
    matched = find_root(lambda both: gain(both, both) / servo - 1, lam, far)
    if not math.isclose(gain(matched, matched), servo, rel_tol=1e-6):
        raise PidlabError("No regulator has this servo design's gain. Try a smaller λ.")
    return tune(plant, matched, matched)
