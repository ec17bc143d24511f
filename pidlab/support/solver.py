"""Searches along one dimension. Importing SciPy's would add up to a second to every page load."""

import math
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from pidlab.support.arrays import Floats

Points = TypeVar("Points", float, Floats)
_GOLDEN = (math.sqrt(5) - 1) / 2


def find_root(
    function: Callable[[float], float], low: float, high: float, tolerance: float = 1e-14
) -> float:
    """Find where `function` changes sign between `low` and `high`, by the Anderson–Björck method.

    The search ends when the value is within `tolerance` of zero or the bracket is spent.
    If rounding has left both ends with one sign, the end nearer to zero is the answer.
    """
    a, b, at_a, at_b = low, high, function(low), function(high)
    if (at_a > 0) == (at_b > 0) or not at_a:
        return a if abs(at_a) < abs(at_b) else b
    for _ in range(200):
        if abs(at_b) <= tolerance or abs(b - a) <= 1e-15 * abs(b):
            break
        x = b - at_b * (b - a) / (at_b - at_a)
        if math.isnan(x) or not min(a, b) < x < max(a, b):
            x = (a + b) / 2
        at_x = function(x)
        if (at_x > 0) != (at_b > 0):
            a, at_a = b, at_b
        else:
            shrink = 1 - at_x / at_b
            at_a *= shrink if shrink > 0.05 else 0.5
        b, at_b = x, at_x
    return b


def find_minimum(
    function: Callable[[float], float], low: float, high: float, steps: int = 20
) -> float:
    """Find the lowest point between `low` and `high`, by golden sections. It may lie at a cliff."""
    left, right = high - _GOLDEN * (high - low), low + _GOLDEN * (high - low)
    at_left, at_right = function(left), function(right)
    for _ in range(steps):
        if at_left <= at_right:
            high, right, at_right = right, left, at_left
            left = high - _GOLDEN * (high - low)
            at_left = function(left)
        else:
            low, left, at_left = left, right, at_right
            right = low + _GOLDEN * (high - low)
            at_right = function(right)
    return left if at_left <= at_right else right


def find_edge(
    holds: Callable[[Points], Any], inside: Points, outside: Points, steps: int
) -> Points:
    """Find the last point on the way from `inside` to `outside` that `holds`, by bisection.

    Given arrays, it makes all their searches at once.
    """
    for _ in range(steps):
        middle = (inside + outside) / 2
        held = holds(middle)
        inside, outside = np.where(held, (middle, outside), (inside, middle))
    return inside
