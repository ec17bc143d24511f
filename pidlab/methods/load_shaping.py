"""Shaping the load response: A. Leva and S. Seva, IFAC Conference on PID Control, 2018."""

import math
from typing import Literal, NamedTuple

import numpy as np

from pidlab.core.controller import Controller
from pidlab.core.pid import as_rational, noise_gain
from pidlab.core.plant import Plant, PlantLike, as_plant
from pidlab.core.polynomials import Polynomial, multiply
from pidlab.methods.design import Design, controller_warnings
from pidlab.methods.parts.fragility import tuning_rule
from pidlab.methods.parts.load_classes import plant_class, standard_form
from pidlab.support.errors import PidlabError, number, positive

__all__ = ["Indices", "indices", "plant_class", "tune"]


class Indices(NamedTuple):
    """How a design shapes Q = P/(1 + CP).

    Attributes
    ----------
    peak, estimated_peak : float
        The peak of |Q|, and the paper's estimate of it at ω = 1/τQ.
    c_infinity : float
        The noise gain |C(∞)|.
    """

    peak: float
    estimated_peak: float
    c_infinity: float


@tuning_rule
def tune(
    plant: Plant,
    tau_q: float,
    a1: float | Literal["unit-free"] | None = None,
    *,
    ignore_delay: bool = False,
) -> Design:
    """Put every closed-loop pole at −1/τQ, with C = (b0 + b1·s + b2·s²)/(a1·s + a2·s²).

    The controller is a PID where its standard settings are positive. Where they are not, it is a
    Controller, and a note gives them.

    Parameters
    ----------
    plant : Plant
        A: k/(τs+1). D: two stable poles. C and B: the same, times (1 − Ts). E: k/(s(τs+1)).
    tau_q : float
        The closed loop's time constant: threefold for A and C, fourfold for the others.
    a1 : float or "unit-free", optional
        For A and C only, which leave it free. The paper's 1 is the default, and depends on the
        unit of time. "unit-free" takes τQ²/τ for A, which gives a PI, and τQ for C.
    ignore_delay : bool
        Design for the plant without its dead time, instead of refusing it.
    """
    notes: tuple[str, ...] = ()
    if ignore_delay and plant.delay:
        notes = (f"The design ignores the dead time of {plant.delay:.3g}.",)
        plant = Plant(plant.num, plant.den)
    kind, tau_q = plant_class(plant), positive("tau_q", tau_q)
    knobs = {"tau_q": tau_q}
    if kind in "AC":
        unit_free = tau_q**2 / plant.den[0] if kind == "A" else tau_q
        knobs["a1"] = unit_free if a1 == "unit-free" else number("a1", 1.0 if a1 is None else a1)
    elif a1 not in (None, "unit-free"):
        raise PidlabError(f"a1 is free only for classes A and C; this plant is of class {kind}.")
    rational = place_poles(plant, tau_q, knobs.get("a1"))
    controller, reason = standard_form(rational)
    notes += controller_warnings(rational) + reason
    return Design(f"Load shaping, class {kind}", controller, knobs, notes)


def indices(plant: PlantLike, design: Design) -> Indices:
    """Return the fields peak, estimated_peak and c_infinity of Q = P/(1 + CP).

    Parameters
    ----------
    plant : Plant
        The plant of the design; any dead time is left out.
    design : Design
        From `tune`.
    """
    if "tau_q" not in design.knobs:
        raise PidlabError(f"Expected a design from load_shaping.tune, not {design.method}.")
    plant = as_plant(plant)
    law, tau_q = as_rational(design.controller), design.knobs["tau_q"]
    above = multiply(plant.num, law.den)
    below = np.polyadd(multiply(plant.den, law.den), multiply(plant.num, law.num))

    def size(x: np.ndarray) -> np.ndarray:
        return np.abs(np.polyval(above, 1j * x / tau_q) / np.polyval(below, 1j * x / tau_q))

    # With all poles together, |Q| is too smooth for a peak to hide between these points.
    sizes = size(_AROUND_THE_POLES)
    at_infinity = abs(above[0] / below[0]) if len(above) == len(below) else 0.0
    return Indices(
        float(max(sizes.max(), at_infinity)), float(size(np.ones(1))[0]), noise_gain(law)
    )


_AROUND_THE_POLES = np.geomspace(0.2, 100, 1500)


def place_poles(plant: Plant, tau_q: float, a1: float | None, slow: float = 0.0) -> Controller:
    """Solve dP·(a1·s + a2·s²) + nP·(b0 + b1·s + b2·s²) = (1 + τQ·s)ⁿ in the variable τQ·s.

    One of the n lags is `slow` instead, if that is given.
    """
    order = len(plant.den) + 1

    def column(p: Polynomial, shift: int) -> np.ndarray:
        rising = [value / tau_q**power for power, value in enumerate(reversed(p))]
        return np.pad(rising, (shift, order + 1 - shift - len(p)))

    terms = [(plant.den, 1), (plant.den, 2), (plant.num, 0), (plant.num, 1), (plant.num, 2)]
    matrix = np.column_stack([column(*term) for term in terms])
    target = np.convolve([math.comb(order - 1, k) for k in range(order)], [1, slow / tau_q or 1.0])
    if a1 is not None:
        target, matrix = target - matrix[:, 0] * a1 / tau_q, matrix[:, 1:]
    sizes = np.abs(matrix).max(axis=0)
    solution = [] if a1 is None else [a1 / tau_q]
    solution += list(np.linalg.solve(matrix / sizes, target) / sizes)
    first, second, b0, b1, b2 = (x * tau_q**k for x, (_, k) in zip(solution, terms, strict=True))
    return Controller([b2, b1, b0], [second, first, 0])
