"""Round numbers for axes, horizons and sliders."""

import math
from collections.abc import Sequence

_STEPS = (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10)


def round_up(value: float, steps: Sequence[float] = _STEPS) -> float:
    """The next of `steps`, times a power of ten, at or above a positive `value`."""
    decade = 10.0 ** math.floor(math.log10(value))
    return rounded(next(step * decade for step in steps if step * decade >= value * (1 - 1e-9)))


def rounded(value: float, digits: int = 3) -> float:
    """`value` to so many significant `digits`."""
    return float(f"{value:.{digits}g}")
