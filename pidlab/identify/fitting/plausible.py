"""The range of models that a record allows."""

import itertools
import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pidlab.identify.fitting.choice import choose, first_estimate, fitted_curve
from pidlab.identify.fitting.even_rows import MOST_ROWS, EvenRows
from pidlab.identify.fitting.shapes import ONE_LAG, Model
from pidlab.identify.fitting.weighted import Estimate, Weighted, without
from pidlab.identify.record import Record
from pidlab.support.arrays import Floats

_REFITS = 12
_WIDER = 1.3  # times the residual, since a dozen refits see little of the tails
_FEW_ROWS = 4  # in a response, below which a long record is looked at more closely


@dataclass(frozen=True, eq=False)
class Plausible:
    """In the record's units. The best model comes first."""

    models: tuple[Model, ...]
    offset: float
    rows: EvenRows
    curves: Floats  # each model's output, at the times of `rows`
    least_delay: float  # that could have gone unseen
    evidence: float  # that the output answers the input: twice the log of a ratio of likelihoods
    gain_ratio: float  # of the weaker steps to the stronger, if they clearly differ; or else 1
    other_shape: Model | None  # one that fits clearly better than the best model


def plausible(record: Record, kind: str | None) -> Plausible:
    rows = EvenRows.of(record)
    plain = Weighted(rows.jumps, rows.y, math.inf)
    rough = first_estimate(plain)
    if len(record.t) > 2 * MOST_ROWS and rough.model.lags[0].real + rough.model.delay < _FEW_ROWS:
        step = rows.t[np.abs(rows.jumps).argmax()]
        return plausible(record.crop(step - 30 * rows.dt, step + 120 * rows.dt), kind)
    rows = rows.mended(fitted_curve(plain, rough)[0])
    middle, spread = float(rows.y.mean()), float(rows.y.std()) or 1.0
    y = (rows.y - middle) / spread
    problem, best, closest, from_rest = choose(rows.jumps, y, kind)
    ratio, felt = _as_felt(problem, closest)
    if -0.2 < ratio < 1:
        problem, best, closest, from_rest = choose(felt, y, kind)
    estimates = [best, *[closest] * (closest is not best), *_refits(problem, closest)]
    is_rival = from_rest.cost < min(
        0.15 * float(problem.target @ problem.target), 100 * closest.cost
    )
    if is_rival and from_rest.model.gain * closest.model.gain < 0:
        estimates.append(from_rest)  # even the sign depends on how the plant is thought to start
    return Plausible(
        models=tuple(_in_units(x.model, rows.dt, spread) for x in estimates),
        offset=middle + spread * fitted_curve(problem, best)[1],
        rows=rows,
        curves=np.array([middle + spread * fitted_curve(problem, x)[0] for x in estimates]),
        least_delay=rows.dt * _unseen_delay(problem, closest),
        evidence=_evidence(problem, closest),
        gain_ratio=ratio,
        other_shape=None if closest is best else closest.model,
    )


def _refits(problem: Weighted, estimate: Estimate) -> Iterator[Estimate]:
    """Fit again under other disturbances with the residual's spectrum, in opposite pairs."""
    rng, spectrum = np.random.default_rng(0), np.fft.rfft(estimate.residual)
    fitted = problem.target - estimate.residual
    for _ in range(_REFITS // 2):
        turned = spectrum * np.exp(2j * np.pi * rng.random(len(spectrum)))
        noise = _WIDER * np.fft.irfft(turned, len(fitted))
        for target in (fitted + noise, fitted - noise):
            shape, from_rest = estimate.model.shape, estimate.from_rest
            yield problem.descend(shape, estimate.x, from_rest=from_rest, target=target)


def _as_felt(problem: Weighted, estimate: Estimate) -> tuple[float, Floats]:
    """Steps up and down, or at high and low inputs, may clearly differ in their gain.

    Return the weaker gain over the stronger, and the input with the weaker steps shrunk by that.
    """
    jumps = problem.jumps
    level = np.cumsum(jumps)
    half = (max(level.max(), 0) + min(level.min(), 0)) / 2
    splits = [jumps.clip(0)]
    if len(np.unique(level[1:][jumps[1:] == 0].round(9))) > 2:
        splits.append(np.diff(np.maximum(np.append(0, level), half)))
    sizeable = 0.2 * np.abs(jumps).max()
    splits = [x for x in splits if min(np.abs(x).max(), np.abs(jumps - x).max()) > sizeable]
    # Very unequal gains bend the fitted model out of shape, so plain lags are tried as well.
    times = np.geomspace(1, len(jumps) / 3, 8)
    lags = [Model(ONE_LAG, 1, (lag,), delay) for lag in times for delay in (0, *times[:6])]
    least, found = 0.7 * estimate.cost, (1.0, jumps)
    for part, model in itertools.product(splits, [estimate.model, *lags]):
        terms = problem.free_terms(model, from_rest=estimate.from_rest)
        units = np.array([problem.response(model, x) for x in (part, jumps - part)])
        units, y = without(terms, problem.filtered(units)), without(terms, problem.target)
        gains = np.linalg.lstsq(units.T, y)[0]
        if (cost := float(((y - gains @ units) ** 2).sum())) < least:
            shares = gains / max(gains, key=abs)
            least, found = cost, (float(shares.min()), shares @ [part, jumps - part])
    return found


def _unseen_delay(problem: Weighted, estimate: Estimate) -> float:
    """In rows: one, or as long as the answer to a step takes to stand out from the misfit."""
    model, level = estimate.model, np.cumsum(problem.jumps)
    misfit = np.convolve(estimate.residual, np.ones(9) / 9, "same").std()
    answer = np.abs(model.gain * np.ptp(np.append(level, 0)) * model.unit_step(problem.t))
    return max(1.0, float(np.argmax(answer > misfit)) - 1 - model.lesser_lags)


def _evidence(problem: Weighted, estimate: Estimate) -> float:
    """Against an output that only wanders, with noise on top."""
    rows = len(problem.t)
    residual = problem.y - fitted_curve(problem, estimate)[0]

    def least_cost(signal: Floats) -> float:
        memories = np.geomspace(0.3, 10 * rows, 12)
        return min(problem.cost_of(signal, memory) for memory in memories) + 1e-300

    return rows * math.log(least_cost(problem.y) / least_cost(residual))


def _in_units(model: Model, dt: float, spread: float) -> Model:
    gain = model.gain * spread / (dt if model.shape.ramps else 1)
    lags = tuple(lag * dt for lag in model.lags)
    return Model(model.shape, gain, lags, model.delay * dt, model.lead * dt)
