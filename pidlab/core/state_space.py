"""State-space forms of rational functions."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pidlab.core.polynomials import Polynomial, divide, roots
from pidlab.support.arrays import Floats

Rates = tuple[float, ...]  # the size of each pole, slowest first


class Companion(NamedTuple):
    """x' = a·x + b·input, with output k equal to c[k]·x plus direct[k](s) times the input."""

    a: Floats
    b: Floats
    c: Floats
    direct: list[Polynomial]


def companion(nums: Sequence[Polynomial], den: Polynomial, span: float) -> Companion:
    """Realise each num/den on one state, scaled for steps of about `span`."""
    a, b, scales = scaled_dynamics(den, pole_rates(den), span)
    parts = [divide(num, den) for num in nums]
    c = np.array([remainder[::-1] for _, remainder in parts]) * scales
    return Companion(a, b, c, [quotient for quotient, _ in parts])


def pole_rates(*factors: Polynomial) -> Rates:
    return tuple(sorted(abs(pole) for factor in factors for pole in roots(factor)))


def scaled_dynamics(den: Polynomial, rates: Rates, span: float) -> tuple[Floats, Floats, Floats]:
    """a, b and the scales. State k is the kth derivative of 1/den, divided by its scale."""
    order = len(den) - 1
    a, b, scales = np.zeros((order, order)), np.zeros(order), [1.0]
    for k, own in enumerate(rates[: max(order - 1, 0)]):
        a[k, k + 1] = rate = max(own, 1 / span)
        scales.append(scales[-1] * rate)
    if order:
        b[-1] = gain = 1 / (den[0] * scales[-1])
        a[-1] = [-gain * scale * term for scale, term in zip(scales, den[:0:-1], strict=True)]
    return a, b, np.array(scales[:order])
