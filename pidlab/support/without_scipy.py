"""What `numerics` takes from SciPy, in NumPy alone. It suits problems with a few unknowns."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from pidlab.support.arrays import Floats
from pidlab.support.progress import give_way

_Box = tuple[Floats, Floats]
_Function = Callable[[Floats], Floats]


def expm(matrix: Floats) -> Floats:
    """Taylor's series for a small share of the matrix, and then squaring.

    The identity is added last, or it would swallow the digits of a slow mode beside a fast one.
    """
    if not np.isfinite(size := np.abs(matrix).sum(axis=1).max(initial=0)):
        return np.full_like(matrix, np.nan)
    halvings = max(0, math.frexp(size)[1] + 1)
    excess = term = small = np.ldexp(matrix, -halvings)
    for power in range(2, 17):
        term = term @ small / power
        excess = excess + term
    for _ in range(halvings):
        excess = 2 * excess + excess @ excess
    return np.eye(len(matrix)) + excess


def running_mean(x: Floats, reach: int) -> Floats:
    sums = np.cumsum(np.pad(x - x[0], (reach + 1, reach), mode="edge"))
    return np.asarray(x[0] + (sums[2 * reach + 1 :] - sums[: len(x)]) / (2 * reach + 1))


def running_median(x: Floats, reach: int) -> Floats:
    windows = sliding_window_view(np.pad(x, reach, mode="reflect"), 2 * reach + 1)
    pieces = np.array_split(windows, windows.size // 1_000_000 + 1)  # each is copied
    return np.concatenate([np.partition(piece, reach)[:, reach] for piece in pieces])


def least_squares(
    residuals: _Function, x: Floats, box: _Box, scale: Floats | None, tolerance: float, steps: int
) -> tuple[float, Floats]:
    """Gauss–Newton steps inside a radius of trust, which grows while they keep their promise."""
    now, radius, slopes, sizes = residuals(x), 0.0, None, np.zeros(len(x))
    for _ in range(steps):
        if slopes is None:
            slopes = _slopes(residuals, x, now, 1.5e-8 * np.maximum(1, np.abs(x)), box)
            sizes = np.maximum(sizes, np.linalg.norm(slopes, axis=0))
        units = 1 / np.where(sizes > 0, sizes, 1) if scale is None else scale
        radius = radius or float(np.linalg.norm(x / units)) or 1.0
        room = ((end - x) / units for end in box)
        step = units * _step_within(slopes * units, now, radius, *room)
        tried, length = residuals(x + step), float(np.linalg.norm(step / units))
        gained, promised = (now @ now - each @ each for each in (tried, now + slopes @ step))
        kept = gained / promised if promised > 0 and np.isfinite(gained) else -1.0
        radius = length / 4 if kept < 0.25 else max(radius, 2 * length) if kept > 0.75 else radius
        is_done = kept > 0.25 and gained < tolerance * (now @ now)
        if gained > 0:
            x, now, slopes = x + step, tried, None
        if is_done or np.linalg.norm(step) <= 1e-8 * (1e-8 + np.linalg.norm(x)):
            break
    return float(now @ now / 2), x


def _step_within(slopes: Floats, now: Floats, radius: float, down: Floats, up: Floats) -> Floats:
    """An unknown that would pass a bound stops just short, and the others make up for it.

    On the bound itself, a lag that is next to nothing would have no slope to return by.
    """
    step, is_free = np.zeros(len(up)), np.ones(len(up), bool)
    while is_free.any():
        wanted = _trusted_step(slopes * is_free, now + slopes @ step, radius) * is_free
        if not (is_beyond := (wanted < down) | (wanted > up)).any():
            return np.asarray(step + wanted)
        ends = np.where(wanted < 0, down, up)
        first = np.where(is_beyond, ends / np.where(is_beyond, wanted, 1), np.inf).argmin()
        step[first], is_free[first] = 0.95 * ends[first], False
    return step


def _trusted_step(slopes: Floats, residuals: Floats, radius: float) -> Floats:
    """Levenberg and Marquardt's, with the least damping that keeps it within the radius."""
    left, sizes, right = np.linalg.svd(slopes, full_matrices=False)
    dampings = (sizes[0] ** 2 or 1.0) * np.geomspace(1e-22, 1e12, 400)[:, None]
    steps = -(left.T @ residuals) * sizes / (sizes**2 + dampings)
    too_long = np.count_nonzero(np.linalg.norm(steps, axis=1) > radius)
    return np.asarray(steps[min(too_long, len(steps) - 1)] @ right)


def _slopes(function: _Function, x: Floats, value: Floats, nudges: Floats, box: _Box) -> Floats:
    """A column for each unknown, by differences that stay in the box."""
    give_way()
    nudges = np.where(x + nudges > box[1], -nudges, nudges)
    return np.column_stack([function(x + nudge) - value for nudge in np.diag(nudges)]) / nudges


def constrained_minimum(
    cost: Callable[[Floats], float],
    room: _Function,
    x: Floats,
    box: _Box,
    watch: Callable[[Floats], None] | None,
    steps: int,
    tolerance: float,
    nudge: float,
) -> Floats:
    """Sequential quadratic programming, with Powell's damped BFGS update and an exact penalty."""

    def both(x: Floats) -> Floats:
        return np.append(cost(x), room(x))

    def merit(values: Floats) -> float:
        return float(values[0] - penalties @ np.minimum(values[1:], 0))

    x = np.clip(x, *box)
    now, curvature, nudges = both(x), np.eye(len(x)), np.full(len(x), nudge)
    slopes, penalties = _slopes(both, x, now, nudges, box), np.zeros(len(now) - 1)
    for _ in range(steps):
        if not (found := _quadratic_step(curvature, slopes, now[1:], (box[0] - x, box[1] - x))):
            break
        step, prices = found
        penalties = np.maximum(prices, (penalties + prices) / 2)
        promised = merit(now + slopes @ step) - merit(now)
        if abs(promised) < tolerance and now[1:].min() > -tolerance:
            break
        for _ in range(10):
            tried = both(x + step)
            if (change := merit(tried) - merit(now)) <= 0.1 * promised:
                break
            shrink = np.clip(np.nan_to_num(promised / (2 * (promised - change))), 0.1, 0.5)
            step, promised = shrink * step, shrink * promised
        else:
            break
        x, now, before = x + step, tried, slopes
        if watch:
            watch(x)
        slopes = _slopes(both, x, now, nudges, box)
        curvature = _updated(curvature, step, np.append(1, -prices) @ (slopes - before))
    return x


def _updated(curvature: Floats, step: Floats, turn: Floats) -> Floats:
    """With what a `step` has shown by the `turn` of the slope. It stays positive definite."""
    expected = curvature @ step
    bend, seen = step @ expected, step @ turn
    if not (bend > 0 and np.isfinite(seen)):
        return curvature
    if seen < 0.2 * bend:
        turn = expected + 0.8 * bend / (bend - seen) * (turn - expected)
    return np.asarray(
        curvature + np.outer(turn, turn) / (step @ turn) - np.outer(expected, expected) / bend
    )


def _quadratic_step(
    curvature: Floats, slopes: Floats, room: Floats, box: _Box
) -> tuple[Floats, Floats] | None:
    """The best step by the local model, and the price of each limit.

    A change of variables makes it the shortest vector within linear limits, which Lawson and Hanson
    solve by non-negative least squares. Limits that contradict each other are eased.
    """
    if not (np.isfinite(slopes).all() and np.isfinite(room).all()):
        return None
    sizes, axes = np.linalg.eigh(curvature)
    root = axes / np.sqrt(np.maximum(sizes, 1e-10 * sizes[-1]))  # of the inverse
    free, eye = -root @ root.T @ slopes[0], np.eye(len(root))
    normals = np.vstack([slopes[1:], eye, -eye])
    for mended in (1, 0.5, 0.1, 0):
        least = np.concatenate([-np.maximum(room, mended * room), box[0], -box[1]])
        system = np.column_stack([normals @ root, least - normals @ free]).T
        weights = _nonnegative_least_squares(system, np.eye(len(system))[-1])
        if (slack := 1 - system[-1] @ weights) > 1e-12:
            prices = weights / slack
            return np.clip(free + root @ (system[:-1] @ prices), *box), prices[: len(room)]
    return None


def _nonnegative_least_squares(matrix: Floats, target: Floats) -> Floats:
    x = np.zeros(matrix.shape[1])
    for _ in range(20 * len(matrix)):
        gains = np.where(x > 0, 0, matrix.T @ (target - matrix @ x))
        if gains.max() < 1e-13:
            break
        used = np.append(np.flatnonzero(x), gains.argmax())
        while (best := np.linalg.lstsq(matrix[:, used], target)[0]).min(initial=1) <= 0:
            shares = np.where(best <= 0, x[used] / np.maximum(x[used] - best, 1e-300), np.inf)
            x[used] += shares.min() * (best - x[used])
            x[used[shares.argmin()]] = 0
            used = used[x[used] > 0]
        x[:] = 0
        x[used] = best
    return x


def simplex_minimum(
    cost: Callable[[Floats], float], simplex: Floats, box: Sequence[float], size: float, tries: int
) -> Floats:
    def corner(x: Floats) -> tuple[float, Floats]:
        nonlocal tries
        tries, x = tries - 1, np.clip(x, box[0], box[1])
        return cost(x), x

    corners = [corner(x) for x in simplex]
    while True:
        corners.sort(key=lambda each: each[0])
        costs, points = [each[0] for each in corners], np.array([each[1] for each in corners])
        if tries <= 0 or np.abs(points[1:] - points[0]).max() <= size:
            return np.asarray(points[0])
        centre = points[:-1].mean(axis=0)
        away = centre - points[-1]
        new = corner(centre + away)
        if new[0] < costs[0]:
            new = min(new, corner(centre + 2 * away), key=lambda each: each[0])
        elif new[0] >= costs[-2]:
            is_outside = new[0] < costs[-1]
            mirrored, new = new[0], corner(centre + (0.5 if is_outside else -0.5) * away)
            if not (new[0] <= mirrored if is_outside else new[0] < costs[-1]):
                corners[1:] = [corner((points[0] + x) / 2) for x in points[1:]]
                continue
        corners[-1] = new
