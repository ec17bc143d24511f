"""Choose the weighting, and the simplest shape of model that a record does not contradict."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pidlab.identify.fitting import shapes
from pidlab.identify.fitting.shapes import Model, Shape
from pidlab.identify.fitting.weighted import Estimate, Weighted, without
from pidlab.support.arrays import Floats

_ANY_SHAPE = (shapes.RAMP, shapes.ONE_LAG, shapes.LAGGED_RAMP, shapes.TWO_LAGS)
_PRICE = 10.0  # of one more parameter, in twice the logarithm of the likelihood
_CLEARLY = 0.85  # of the cost
_EXACT = 1e-4  # of the output's spread: no sensor is better, so a closer fit proves nothing


class Choice(NamedTuple):
    problem: Weighted
    best: Estimate  # of a shape that can be reported
    closest: Estimate  # the same, unless ringing or a zero fits clearly better


def choose(jumps: Floats, y: Floats, kind: str | None) -> Choice:
    problem = Weighted(jumps, y, math.inf)
    rough = first_estimate(problem)
    for _ in range(2):
        finer = _fitted(problem, shapes.TWO_LAGS, rough, from_rest=rough.from_rest)
        problem = Weighted(jumps, y, _memory(problem, finer))
        rough = first_estimate(problem, near=rough)
    starts = {True, not _can_tell_its_start(problem, rough.model)}
    found = [
        _fitted(problem, shape, rough, from_rest=from_rest)
        for shape in (*_ANY_SHAPE, *[shapes.DOUBLE_LAG] * (kind == "soptd"))
        for from_rest in sorted(starts)
    ]
    usual = _simplest(found)
    best = _simplest([x for x in found if x.model.shape.kind == kind]) if kind else usual
    others = [
        _fitted(problem, shape, rough, from_rest=usual.from_rest)
        for shape in (shapes.RINGING, shapes.WITH_ZERO)
    ]
    other = _simplest(others)
    closest = other if _is_clearly_better(other, usual) else usual
    return Choice(problem, best, closest if _is_clearly_better(closest, best) else best)


def first_estimate(problem: Weighted, near: Estimate | None = None) -> Estimate:
    """One lag and a dead time."""
    lags = np.geomspace(0.5, 3 * len(problem.t), 9)
    if near:
        lags = near.model.lags[0].real * np.array([0.1, 0.4, 1])
    starts = [np.array([math.log(lag), 0]) for lag in lags]
    found = [problem.survey(shapes.ONE_LAG, starts, from_rest=x) for x in (True, False)]
    return _simplest(found if _can_tell_its_start(problem, found[1].model) else found[:1])


def fitted_curve(problem: Weighted, estimate: Estimate) -> tuple[Floats, float]:
    """The model's output, and its offset, with the free terms fitted without any weighting."""
    model = estimate.model
    forced = model.gain * problem.response(model, problem.jumps)
    motions = [] if estimate.from_rest else model.free_motions(problem.t)
    terms = np.array([np.ones_like(forced), *motions]).T
    sizes = np.linalg.lstsq(terms, problem.y - forced)[0]
    return forced + terms @ sizes, float(sizes[0])


def _fitted(problem: Weighted, shape: Shape, rough: Estimate, *, from_rest: bool) -> Estimate:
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
    shortest = max(1.0, model.delay + min(lag.real for lag in model.lags))

    def cost(memory: float) -> float:
        trial = Weighted(problem.jumps, residual, memory)
        return float((without(trial.free_terms(model, from_rest=True), trial.target) ** 2).sum())

    return float(min([math.inf, *np.geomspace(min(shortest, rows / 4), rows, 8)], key=cost))


def _can_tell_its_start(problem: Weighted, model: Model) -> bool:
    """With one step near the first row, the answer to it looks like a start away from rest."""
    unit = problem.response(model, problem.jumps)
    plain = Weighted(problem.jumps, unit, math.inf)
    still, moving = (without(plain.free_terms(model, from_rest=x), unit) for x in (True, False))
    is_varied = (np.abs(problem.jumps) > 0.2 * np.abs(problem.jumps).max()).sum() > 2
    return bool(is_varied or moving @ moving > 0.03 * still @ still)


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
