"""How far a stable loop is from instability: its margins, and the peaks of S and T."""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from pidlab.core.frequency.open_loop import OpenLoop
from pidlab.support.arrays import Complexes, Floats
from pidlab.support.solver import find_root

_ONE_TURN = np.linspace(0, 1.1 * math.tau, 24)[1:]
_ZOOM = np.linspace(0, 1, 65)


class Margin(NamedTuple):
    """A measure of robustness, and the frequency at which it is decided."""

    value: float
    omega: float = math.nan


def phase_margin(loop: OpenLoop) -> Margin:
    """The smallest turn, in degrees, that takes L to −1; negative if it is a phase lead."""
    margins = [
        Margin(math.degrees(math.remainder(loop.log(omega).imag + math.pi, math.tau)), omega)
        for omega in loop.crossovers
    ]
    return min(margins, key=lambda margin: abs(margin.value), default=Margin(math.inf))


def delay_margin(loop: OpenLoop) -> float:
    if abs(loop.at_infinity) >= 1:
        return 0.0
    return min(
        ((loop.log(omega).imag + math.pi) % math.tau / omega for omega in loop.crossovers),
        default=math.inf,
    )


def gain_margin(loop: OpenLoop, *, up: bool) -> Margin:
    """The nearest factor on the gain, above or below 1, that takes L through −1."""
    if not loop.gain:
        return Margin(math.inf if up else 0.0)
    direction = 1 if up else -1
    omega = np.union1d(loop.sweep[0], loop.crossovers)
    with np.errstate(divide="ignore"):
        headroom = -direction * np.log(np.abs(loop.values(omega)))
    turns = np.floor((loop.phases(omega) + math.pi) / math.tau)
    cells = np.flatnonzero((turns[1:] != turns[:-1]) & (headroom[1:] + headroom[:-1] > 0))
    least = np.minimum(headroom[cells], headroom[cells + 1])

    ends = ((loop.at_zero, 0.0), (loop.at_infinity, math.inf))
    found = [Margin(-direction * math.log(-value), at) for value, at in ends if value < 0]
    best = min((margin for margin in found if margin.value > 0), default=Margin(math.inf))
    for bound, cell in sorted(zip(least.tolist(), cells.tolist(), strict=True)):
        if bound >= best.value - 1e-12:
            break
        # |L| is monotonic in a cell, so of all its crossings only the outer two can matter.
        lower, upper = sorted(turns[cell : cell + 2].tolist())
        for turn in {lower + 1, upper}:
            at = _reach_phase(loop, turn * math.tau - math.pi, omega[cell], omega[cell + 1])
            best = min(best, Margin(-direction * loop.log(at).real, at))
    # Passing an undamped root is no crossing, though moving it off the axis makes it look so.
    undamped = [root for root in loop.poles + loop.zeros if root.imag and not root.real]
    if any(math.isclose(best.omega, root.imag, rel_tol=1e-9) for root in undamped):
        best = Margin(math.inf)
    return Margin(math.exp(direction * best.value), best.omega)


def _reach_phase(loop: OpenLoop, phase: float, low: float, high: float) -> float:
    return find_root(lambda omega: loop.log(omega).imag - phase, float(low), float(high))


def peak(loop: OpenLoop, *, complementary: bool) -> Margin:
    """The largest |S| = 1/|1 + L|, or the largest |T| = 1/|1 + 1/L|."""
    if not loop.gain:
        return Margin(0.0 if complementary else 1.0)

    def oriented(values: Complexes) -> Complexes:
        return 1 / values if complementary else values

    def distance(omega: Floats) -> Floats:
        return np.abs(1 + oriented(loop.values(omega)))

    omega, values = loop.sweep
    with np.errstate(all="ignore"):
        at_ends = np.abs(1 + oriented(np.array([loop.at_zero, loop.at_infinity])))
        values = oriented(values)
        distances = np.abs(1 + values)
        best = distances.argmin()
        found = [(at_ends[0], 0.0), (at_ends[1], math.inf), (distances[best], omega[best])]

        # No phase can bring a cell nearer to −1 than its gain allows.
        gap = np.abs(values) - 1
        size = np.abs(gap)
        reach = np.minimum(size[1:], size[:-1]) * (gap[1:] * gap[:-1] > 0)
        open_cells = reach < min(found)[0] * (1 - 1e-10)
        fine = omega
        if (extra := _turns_of_delay(loop, omega, open_cells)).size:
            fine = np.union1d(omega, extra)
            distances = distance(fine)
        inner = distances[1:-1]
        (dips,) = np.nonzero((inner < distances[:-2]) & (inner <= distances[2:]))
        cell = omega[1:-1].searchsorted(fine[dips + 1])
        dips = dips[open_cells[cell] | open_cells[np.minimum(cell + 1, len(open_cells) - 1)]]
        if dips.size:
            found.append(_deepest(distance, fine[dips], fine[dips + 2]))
    least, where = min(found)
    return Margin(float(1 / least), float(where))


def _deepest(
    distance: Callable[[Floats], Floats], low: Floats, high: Floats
) -> tuple[float, float]:
    """Zoom in on a minimum in each bracket, all at once, until a parabola can finish the job."""
    rows = np.arange(len(low))
    for _ in range(12):
        grid = low[:, None] + (high - low)[:, None] * _ZOOM
        squares = distance(grid) ** 2
        best = squares[:, 1:-1].argmin(axis=1) + 1
        before, at, after = squares[rows, best - 1], squares[rows, best], squares[rows, best + 1]
        bend = before + after - 2 * at
        low, high = grid[rows, best - 1], grid[rows, best + 1]
        if (bend < 2e-4 * at).all():
            break
    shift = np.where(bend > 0, (before - after) / (2 * bend), 0).clip(-1, 1)
    least = at - (before - after) * shift / 4
    row = least.argmin()
    return math.sqrt(least[row]), grid[row, best[row]] + shift[row] * (high[row] - low[row]) / 2


def _turns_of_delay(loop: OpenLoop, omega: Floats, open_cells: np.ndarray) -> Floats:
    """Trace the first and last turn in each cell that the delay turns too far to judge."""
    coarse = open_cells & ((omega[1:] - omega[:-1]) * loop.delay > _ONE_TURN[0])
    if not coarse.any():
        return np.empty(0)
    low, high = omega[:-1][coarse, None], omega[1:][coarse, None]
    steps = _ONE_TURN / loop.delay
    inside = steps < 0.499 * (high - low)
    return np.concatenate([(low + steps)[inside], (high - steps)[inside], (low + high)[:, 0] / 2])
