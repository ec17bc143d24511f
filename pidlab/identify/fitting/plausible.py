"""The range of models that a record allows."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from pidlab.identify.fitting.choice import choose, first_estimate, fitted_curve
from pidlab.identify.fitting.even_rows import MOST_ROWS, EvenRows
from pidlab.identify.fitting.shapes import Model
from pidlab.identify.fitting.unequal_gains import as_felt
from pidlab.identify.fitting.weighted import Estimate, Weighted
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
    least_delay: float  # that could have gone unseen in the noise
    hidden_delay: float  # that could have gone unseen in a gap; or else 0
    evidence: float  # that the output answers the input: twice the log of a ratio of likelihoods
    gain_ratio: float  # of the weaker steps to the stronger, if they clearly differ; or else 1
    other_shape: Model | None  # one that fits clearly better than the best model


def plausible(record: Record, kind: str | None, *, has_exact_input: bool = True) -> Plausible:
    """Only an exact input can show that steps differ in their gain."""
    rows = EvenRows.of(record)
    plain = Weighted(rows.jumps, rows.y, math.inf, rows.is_seen)
    rough = first_estimate(plain)
    if len(record.t) > 2 * MOST_ROWS and rough.model.lags[0].real + rough.model.delay < _FEW_ROWS:
        step = rows.t[np.abs(rows.jumps).argmax()]
        closer = record.crop(step - 30 * rows.dt, step + 120 * rows.dt)
        return plausible(closer, kind, has_exact_input=has_exact_input)
    rows = rows.mended(fitted_curve(plain, rough)[0])
    middle, spread = float(rows.y.mean()), float(rows.y.std()) or 1.0
    y = (rows.y - middle) / spread
    problem, best, closest, from_rest = choose(rows.jumps, y, rows.is_seen, kind)
    ratio, felt = as_felt(problem, closest) if has_exact_input else (1.0, rows.jumps)
    if -0.2 < ratio < 1:
        problem, best, closest, from_rest = choose(felt, y, rows.is_seen, kind)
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
        hidden_delay=rows.dt * _hidden_delay(rows, closest.model),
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


def _unseen_delay(problem: Weighted, estimate: Estimate) -> float:
    """In rows: one, or as long as the answer to a step takes to stand out from the misfit."""
    model, level = estimate.model, np.cumsum(problem.jumps)
    misfit = np.convolve(estimate.residual, np.ones(9) / 9, "same").std()
    answer = np.abs(model.gain * np.ptp(np.append(level, 0)) * model.unit_step(problem.t))
    return max(1.0, float(np.argmax(answer > misfit)) - 1 - model.lesser_lags)


def _hidden_delay(rows: EvenRows, model: Model) -> float:
    """In rows: if every answer to a step begins in a gap, it may have begun at that gap's end."""
    steps = np.flatnonzero(np.abs(rows.jumps) >= 0.3 * np.abs(rows.jumps).max())
    seen, last = np.flatnonzero(rows.is_seen), len(rows.t) - 1
    onsets = np.minimum(steps + math.ceil(model.delay + model.lesser_lags / 2) + 1, last)
    if rows.is_seen[onsets].any():
        return 0.0
    return float((seen[seen.searchsorted(onsets)] - steps).min())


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
