"""How much of a signal's movement is excessive (M. Huba, IFAC World Congress 2020)."""

import numpy as np
from numpy.typing import ArrayLike

from pidlab.support.arrays import Floats, real_vector


def tv0(signal: ArrayLike) -> float:
    """Return the movement beyond one monotonic change: Σ|Δx| − |x_end − x_0|.

    Parameters
    ----------
    signal : array_like
        Samples in order of time.

    Examples
    --------
    >>> tv0([0, 3, 2])
    2.0
    """
    x = real_vector("signal", signal)
    return _beyond(x, abs(x[-1] - x[0]))


def tv1(signal: ArrayLike) -> float:
    """Return the movement beyond one pulse, out and back: Σ|Δx| − |2·x_peak − x_end − x_0|.

    Parameters
    ----------
    signal : array_like
        Samples in order of time.

    Examples
    --------
    >>> tv1([0, 3, 1, 2])
    2.0
    """
    x = real_vector("signal", signal)
    return _beyond(x, abs(2 * x[_peak(x)] - x[-1] - x[0]))


def one_pulse(x: Floats) -> Floats:
    """What is left of `x` if it may only move towards its peak, and then towards its end."""
    peak = _peak(x)
    sign = 1 if 2 * x[peak] >= x[0] + x[-1] else -1
    out = np.maximum.accumulate(sign * x[:peak])
    back = np.maximum(np.minimum.accumulate(sign * x[peak:]), sign * x[-1])
    return np.asarray(sign * np.concatenate([out, back]))


def _peak(x: Floats) -> int:
    middle = (x[0] + x[-1]) / 2
    return max(int(x.argmax()), int(x.argmin()), key=lambda i: abs(x[i] - middle))


def _beyond(x: Floats, useful: float) -> float:
    excess = float(np.abs(np.diff(x)).sum() - useful)
    rounding = max(1e-13, 1e-16 * len(x)) * useful
    return excess if excess > rounding else 0.0
