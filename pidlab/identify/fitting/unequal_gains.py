"""Steps that clearly differ in their gain: up and down, at high and low inputs, or one by one."""

import itertools
import math
from collections.abc import Iterator

import numpy as np

from pidlab.identify.fitting.shapes import ONE_LAG, Model
from pidlab.identify.fitting.weighted import Estimate, Weighted, without
from pidlab.support.arrays import Floats

_CLEARLY = 0.75  # of the cost
_FAR_APART = 0.55  # a ratio of gains at which less will do, if chance cannot explain it
_PRICE = 15  # of each further gain, in twice the logarithm of the likelihood
_MOST_STEPS = 8  # that get a gain each


def as_felt(problem: Weighted, estimate: Estimate) -> tuple[float, Floats]:
    """The weakest gain over the strongest, and the input with its weaker steps shrunk to match."""
    jumps, fitted = problem.jumps, estimate.model
    # Very unequal gains bend the fitted model out of shape, so plain lags are tried as well.
    times = np.geomspace(1, len(jumps) / 3, 8)
    lags = [Model(ONE_LAG, 1, (lag,), delay) for lag in times for delay in (0, *times[:6])]
    least, found = estimate.cost, (1.0, jumps)
    for parts, model in itertools.product(_partitions(jumps), [fitted, *lags]):
        terms = problem.free_terms(model, from_rest=estimate.from_rest)
        units = without(terms, problem.filtered(problem.response(model, parts)))
        y = without(terms, problem.target)
        gains = np.linalg.lstsq(units.T, y)[0]
        shares, cost = gains / max(gains, key=abs), float(((y - gains @ units) ** 2).sum())
        cost *= math.exp(_PRICE * (len(parts) - 1) / len(jumps))
        if cost < least and (cost < _CLEARLY * estimate.cost or 0 < shares.min() < _FAR_APART):
            least, found = cost, (float(shares.min()), shares @ parts)
    return found


def _partitions(jumps: Floats) -> Iterator[Floats]:
    """Ways to deal the jumps out into parts, a row for each."""
    level, sizeable = np.append(0, np.cumsum(jumps)), 0.2 * np.abs(jumps).max()
    ways = [np.array([jumps.clip(0), jumps.clip(None, 0)])]
    # One step may be spread over two rows. One at the very end has had no time to show its gain.
    steps = np.flatnonzero(np.abs(jumps[: -len(jumps) // 20]) > sizeable)
    steps = steps[np.diff(steps, prepend=-3) > 2]
    if 2 <= len(steps) <= _MOST_STEPS:
        owners = (steps[1:] - 1).searchsorted(np.arange(len(jumps)), side="right")
        ways.append(jumps * (owners == np.arange(len(steps))[:, None]))
    if len(np.unique(level[2:][jumps[1:] == 0].round(9))) > 2:
        for bands in (2, 4) if len(steps) > _MOST_STEPS else (2,):
            edges = itertools.pairwise(np.linspace(level.min(), level.max(), bands + 1))
            ways.append(np.array([np.diff(level.clip(low, high)) for low, high in edges]))
    return (parts for parts in ways if np.abs(parts).max(axis=1).min() > sizeable)
