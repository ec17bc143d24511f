"""Choose the weighting, and the simplest shape of model that a record does not contradict."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from pidlab.identify.fitting import shapes
from pidlab.identify.fitting.doubts import clear_drift
from pidlab.identify.fitting.shapes import ModelShape
from pidlab.identify.fitting.weighted import Estimate, Weighted
from pidlab.support.arrays import Floats

_ANY_SHAPE = (shapes.RAMP, shapes.ONE_LAG, shapes.LAGGED_RAMP, shapes.TWO_LAGS)
_PRICE = 10.0  # of one more parameter, in twice the logarithm of the likelihood
_CLEARLY = 0.85  # of the cost
_EXACT = 1e-4  # of the output's spread: no sensor is better, so a closer fit proves nothing


class ChosenFits(NamedTuple):
    problem: Weighted
    best: Estimate  # of a shape that can be reported
    closest: Estimate  # the same, unless ringing or a zero fits clearly better
    from_rest: Estimate  # the best that takes the plant to have been at rest


def choose(jumps: Floats, y: Floats, is_seen: NDArray[np.bool_], kind: str | None) -> ChosenFits:
    problem = Weighted(jumps, y, math.inf, is_seen)
    rough = first_estimate(problem)
    for _ in range(2):
        finer = _fitted(problem, shapes.TWO_LAGS, rough, from_rest=rough.from_rest)
        problem = problem.with_memory(_memory(problem, finer))
        rough = first_estimate(problem, near=rough)
    starts = [True, False] if _may_start_moving(problem) else [True]
    found = [
        _fitted(problem, shape, rough, from_rest=from_rest)
        for shape in (*_ANY_SHAPE, *[shapes.DOUBLE_LAG] * (kind == "soptd"))
        for from_rest in starts
    ]
    found = [estimate for estimate in found if _is_credible(problem, estimate)]
    usual = _simplest(found)
    best = _simplest([x for x in found if x.model.shape.kind == kind]) if kind else usual
    others = [
        _fitted(problem, shape, rough, from_rest=usual.from_rest)
        for shape in (shapes.RINGING, shapes.WITH_ZERO)
    ]
    other = _simplest([usual, *(x for x in others if _is_credible(problem, x))])
    closest = other if _is_clearly_better(other, usual) else usual
    closest = closest if _is_clearly_better(closest, best) else best
    return ChosenFits(problem, best, closest, _simplest([x for x in found if x.from_rest]))


def first_estimate(problem: Weighted, near: Estimate | None = None) -> Estimate:
    """One lag and a dead time."""
    lags = np.geomspace(0.5, 3 * len(problem.t), 9)
    if near:
        lags = near.model.lags[0].real * np.array([0.1, 0.4, 1])
    starts = [np.array([math.log(lag), 0]) for lag in lags]
    found = [problem.survey(shapes.ONE_LAG, starts, from_rest=True)]
    if _may_start_moving(problem):
        found.append(problem.survey(shapes.ONE_LAG, starts, from_rest=False))
    return _simplest([estimate for estimate in found if _is_credible(problem, estimate)])


def fitted_curve(problem: Weighted, estimate: Estimate) -> tuple[Floats, float]:
    """The model's output, and its offset, with the free terms fitted without any weighting."""
    model = estimate.model
    forced = model.gain * problem.response(model, problem.jumps)
    motions = [] if estimate.from_rest else model.free_motions(problem.t)
    terms = problem.bridged(np.array([np.ones_like(forced), *motions])).T
    sizes = np.linalg.lstsq(terms, problem.y - forced)[0]
    return forced + terms @ sizes, float(sizes[0])


def _fitted(problem: Weighted, shape: ModelShape, rough: Estimate, *, from_rest: bool) -> Estimate:
    lag, delay = rough.x[0], rough.x[-1]
    small = math.log(max(delay / 2, 0.5))
    starts = {
        shapes.RAMP: [[0.0]],
        shapes.ONE_LAG: [[lag, 0]],
        shapes.DOUBLE_LAG: [[lag - 0.6, 0]],
        shapes.LAGGED_RAMP: [[small, 0], [small + 1.5, 0]],
        shapes.TWO_LAGS: [[lag, small, 0], [lag - 0.3, lag - 1, 0]],
        shapes.RINGING: [[lag + x, y, 0] for x in (-0.5, 0.3, 1) for y in (0, 1.8)],
        shapes.WITH_ZERO: [[lag + 2.5, lag, 0.8, 0], [lag, small, -0.3, 0], [lag + 1, lag, 2, 0]],
    }[shape]
    return problem.survey(shape, [np.array(x) for x in starts], from_rest=from_rest)


def _memory(problem: Weighted, estimate: Estimate) -> float:
    """The filter that leaves the least residual, but keeps the frequencies that limit the gain."""
    model, rows = estimate.model, len(problem.t)
    residual = problem.y - fitted_curve(problem, estimate)[0]
    shortest = max(2.0, model.delay + min(model.lags[1].real, model.lags[0].real / 10))
    memories = [math.inf, *np.geomspace(min(shortest, rows / 4), rows, 8)]
    return float(min(memories, key=lambda memory: problem.cost_of(residual, memory)))


def _may_start_moving(problem: Weighted) -> bool:
    """A free start can mimic nearly any answer to one step, so the record must call for it."""
    level, rows = np.abs(np.cumsum(problem.jumps)), len(problem.t)
    first = int(np.argmax(level > 0.1 * level.max()))
    drift = clear_drift(problem.t[: first + 1], problem.y[: first + 1])
    moves = np.abs(problem.jumps).sum() / np.abs(problem.jumps).max()
    is_drifting = drift * rows > 0.15 * np.ptp(problem.y) * first
    thirds = [part.mean() for part in np.array_split(problem.y[: max(first, 3)], 3)]
    may_swing = first < rows / 10 or np.ptp(thirds) > 0.15 * np.ptp(problem.y)
    return bool(is_drifting or (may_swing and moves > 1.8))


def _is_credible(problem: Weighted, estimate: Estimate) -> bool:
    """With a free start, a model as slow as the record is long would fit any smooth curve."""
    model = estimate.model
    return estimate.from_rest or model.delay + model.lesser_lags < len(problem.t) / 4


def _simplest(estimates: Sequence[Estimate]) -> Estimate:
    def score(estimate: Estimate) -> float:
        model = estimate.model
        numbers = model.shape.free + (not estimate.from_rest) * (model.shape.free + 1)
        # Over many rows any misfit is significant, and the rows are not independent.
        return min(len(estimate.residual), 400) * math.log(_cost(estimate)) + _PRICE * numbers

    return min(estimates, key=score)


def _is_clearly_better(estimate: Estimate, other: Estimate) -> bool:
    return _cost(estimate) < _CLEARLY * _cost(other) and _simplest([other, estimate]) is estimate


def _cost(estimate: Estimate) -> float:
    return estimate.cost / len(estimate.residual) + _EXACT**2
