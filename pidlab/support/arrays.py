"""Array types, and the conversion of a caller's values into one."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pidlab.support.errors import PidlabError

Floats = NDArray[np.float64]
Complexes = NDArray[np.complex128]


def real_vector(name: str, values: ArrayLike, *, copy: bool = True) -> Floats:
    """Return `values` as a one-dimensional array of finite floats."""
    try:
        array = np.array(values, copy=None, ndmin=1)
    except ValueError:
        array = np.empty(0)
    if array.dtype.kind not in "iuf" or array.ndim != 1 or not array.size:
        raise PidlabError(f"{name} must be a flat list of one or more real numbers.")
    if not np.isfinite(array).all():
        raise PidlabError(f"{name} must hold finite numbers only, without inf or NaN.")
    return array.astype(float, copy=copy)


def read_only(array: Floats) -> Floats:
    """Lock `array`, so that a result cannot be changed by accident."""
    array.flags.writeable = False
    return array


def is_locked(values: object) -> bool:
    """Whether `values` is an array that cannot change, so that it needs no copy."""
    if not isinstance(values, np.ndarray) or values.flags.writeable:
        return False
    return values.base is None or is_locked(values.base)
