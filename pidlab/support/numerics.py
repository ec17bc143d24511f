"""The few things that we ask of SciPy. A browser has no SciPy, and gets `without_scipy`.

Each is imported on use, because SciPy adds a second to a page's loading.
"""

import math
from collections.abc import Callable, Sequence
from functools import cache

import numpy as np

from pidlab.support import without_scipy
from pidlab.support.arrays import Floats

Box = tuple[Floats, Floats]  # the lowest and the highest value of each unknown


@cache
def has_scipy() -> bool:
    try:
        import scipy  # noqa: F401
    except ImportError:
        return False
    return True


def expm(matrix: Floats) -> Floats:
    if not has_scipy():
        return without_scipy.expm(matrix)
    from scipy.linalg import expm

    return np.asarray(expm(matrix))


def running_mean(x: Floats, reach: int) -> Floats:
    """Over `reach` values on each side. The first and the last value go on for ever."""
    if not has_scipy():
        return without_scipy.running_mean(x, reach)
    from scipy.ndimage import uniform_filter1d

    return np.asarray(uniform_filter1d(x, 2 * reach + 1, mode="nearest"))


def running_median(x: Floats, reach: int) -> Floats:
    """Over `reach` values on each side. The ends are mirrored."""
    if not has_scipy():
        return without_scipy.running_median(x, reach)
    from scipy.ndimage import median_filter

    return np.asarray(median_filter(x, size=2 * reach + 1, mode="mirror"))


def least_squares(
    residuals: Callable[[Floats], Floats],
    start: Floats,
    box: Box,
    *,
    scale: Floats | None,
    tolerance: float,
    steps: int,
) -> tuple[float, Floats]:
    """Half the least sum of squares, and where it is.

    `scale` is a natural size for each unknown; without it, the slopes decide. The search ends when
    a step gains less than the share `tolerance`.
    """
    if not has_scipy():
        return without_scipy.least_squares(residuals, start, box, scale, tolerance, steps)
    from scipy.optimize import least_squares

    # With a given scale, a small slope is no sign that the search is done.
    scaling = {"x_scale": "jac"} if scale is None else {"x_scale": scale, "gtol": None}
    found = least_squares(residuals, start, bounds=box, ftol=tolerance, max_nfev=steps, **scaling)
    return float(found.cost), found.x


def constrained_minimum(
    cost: Callable[[Floats], float],
    room: Callable[[Floats], Floats],
    start: Floats,
    box: Box,
    watch: Callable[[Floats], None] | None = None,
) -> Floats:
    """Where `cost` is least while no entry of `room` is negative. `watch` sees each step."""
    steps, tolerance, nudge = 25, 1e-6, 1e-5
    if not has_scipy():
        limits = steps, tolerance, nudge
        return without_scipy.constrained_minimum(cost, room, start, box, watch, *limits)
    from scipy.optimize import minimize

    found = minimize(
        cost,
        start,
        method="SLSQP",
        bounds=list(zip(*box, strict=True)),
        constraints={"type": "ineq", "fun": room},
        options={"maxiter": steps, "ftol": tolerance, "eps": nudge},
        callback=watch,
    )
    return np.asarray(found.x)


def simplex_minimum(
    cost: Callable[[Floats], float], simplex: Floats, box: Sequence[float], size: float, tries: int
) -> Floats:
    """Nelder and Mead's search, until the simplex has this `size`. `box` holds for each unknown."""
    if not has_scipy():
        return without_scipy.simplex_minimum(cost, simplex, box, size, tries)
    from scipy.optimize import minimize

    options = {"initial_simplex": simplex, "xatol": size, "fatol": math.inf, "maxfev": tries}
    bounds = [box] * simplex.shape[1]
    return np.asarray(
        minimize(cost, simplex[0], method="Nelder-Mead", bounds=bounds, options=options).x
    )
