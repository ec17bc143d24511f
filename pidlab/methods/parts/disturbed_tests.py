"""The Monte Carlo study of Bożek and Trybus: many disturbed step tests, fitted all at once.

Everything is normalised: the plant is exp(−delay·s)/(s + 1)^order, and the step has size 1.
"""

import math
from typing import NamedTuple

import numpy as np

from pidlab.identify.fitting.fit import HORIZONS
from pidlab.support.arrays import Floats
from pidlab.support.solver import find_edge

ORDERS = {"PI": 1, "PID": 2}
NOMINAL_DB = 20 * math.log10(math.pi)
_SAMPLE = 0.05
_NOISE_SAMPLES = 2  # the white noise takes a new value every 0.1 lags
_ITERATIONS = 14
_BINS = 10


class Tests(NamedTuple):
    """One entry for each test: its estimates, its r, and the gain margin that it leads to."""

    gain: Floats
    lag: Floats
    delay: Floats
    r: Floats
    margin_db: Floats


def times(order: int) -> Floats:
    return np.linspace(0, HORIZONS[order], round(HORIZONS[order] / _SAMPLE) + 1)


def usual_noise(delay: float, order: int) -> float:
    """The σ at which r spreads over the range that the nomogram needs."""
    return (1.15, 0.75)[order - 1] * min(1.0, float((delay / (0.3 * order)) ** 0.87))


def unit_response(t: Floats, order: int) -> Floats:
    x = t.clip(0)
    return np.asarray(1 - np.exp(-x) * (1 + x * (order - 1)))


def responses(
    delay: float,
    order: int,
    sigma: float,
    count: int,
    random: np.random.Generator,
    slowness: float = 10,
) -> Floats:
    """Consecutive tests, each as the change in y since its step.

    The load is white noise of deviation `sigma`, through a lag `slowness` times the plant's.
    """
    t = times(order)
    memory = round(8 * slowness / _SAMPLE)
    length = memory + count * len(t)
    white = np.repeat(random.normal(0, sigma, -(-length // _NOISE_SAMPLES)), _NOISE_SAMPLES)[
        :length
    ]
    size = 1 << (length + memory).bit_length()
    age = _SAMPLE * np.arange(memory, dtype=np.float64)
    spectrum = np.fft.rfft(white, size)
    for step_response in (unit_response(age / slowness, 1), unit_response(age, order)):
        spectrum *= np.fft.rfft(np.diff(step_response), size)
    drift = np.fft.irfft(spectrum, size)[memory:length].reshape(count, len(t))
    return np.asarray(unit_response(t - delay, order) + drift - drift[:, :1])


def evaluate(y: Floats, delay: float, order: int) -> Tests:
    """Fit every row by Levenberg–Marquardt, starting from the truth, and tune SIMC on the fit."""
    t = times(order)
    best = np.tile([1.0, 1.0, delay], (len(y), 1))
    damping = np.full(len(y), 1e-3)

    def residual(p: Floats) -> Floats:
        return np.asarray(y - p[:, :1] * unit_response((t - p[:, 2:]) / p[:, 1:2], order))

    error = residual(best)
    for _ in range(_ITERATIONS):
        gain, lag = best[:, :1], best[:, 1:2]
        x = ((t - best[:, 2:]) / lag).clip(0)
        slope = gain / lag * np.exp(-x) * (x if order == 2 else x > 0)
        jacobian = np.stack([(y - error) / gain, -slope * x, -slope], axis=1)
        normal = jacobian @ jacobian.transpose(0, 2, 1)
        normal += np.eye(3) * (damping[:, None, None] * normal + 1e-12)
        step = np.linalg.solve(normal, jacobian @ error[..., None])[..., 0]
        trial = np.maximum(best + step, [0.01, 0.01, delay / 50])
        trial_error = residual(trial)
        better = (trial_error**2).sum(axis=1) < (error**2).sum(axis=1)
        best[better], error[better] = trial[better], trial_error[better]
        damping *= np.where(better, 0.2, 10)
    r = np.trapezoid(np.abs(error), axis=1) / np.trapezoid(np.abs(y), axis=1)
    gain, lag, fitted_delay = best.T
    return Tests(gain, lag, fitted_delay, r, _margin_db(gain, lag, fitted_delay, delay, order))


def run(
    delay: float,
    order: int,
    count: int,
    seed: int | list[int],
    sigma: float | None = None,
    slowness: float = 10,
) -> Tests:
    # A slower filter lets less through, so its noise is made stronger, for the same spread of r.
    sigma = sigma or usual_noise(delay, order) * (slowness + 1) / 11
    y = responses(delay, order, sigma, count, np.random.default_rng(seed), slowness)
    return joined([evaluate(part, delay, order) for part in np.array_split(y, -(-count // 250))])


def joined(parts: list[Tests]) -> Tests:
    return Tests(*(np.concatenate(values) for values in zip(*parts, strict=True)))


def worst_case(tests: Tests) -> tuple[Floats, Floats]:
    """In bins of equally many tests: the mean r, and the mean margin less three deviations."""
    bins = np.array_split(np.argsort(tests.r), _BINS)
    margins = [tests.margin_db[rows] for rows in bins]
    lowest = [margin.mean() - 3 * margin.std() for margin in margins]
    return np.array([tests.r[rows].mean() for rows in bins]), np.array(lowest)


def parabola(tests: Tests) -> tuple[float, float]:
    """b and c in the worst margin, NOMINAL_DB − b·r − c·r². A perfect test loses nothing."""
    r, lowest = worst_case(tests)
    (b, c), *_ = np.linalg.lstsq(np.column_stack([r, r**2]), NOMINAL_DB - lowest)
    return float(b), float(c)


def _margin_db(gain: Floats, lag: Floats, fitted_delay: Floats, delay: float, order: int) -> Floats:
    """Of L = ((lag·s + 1)/(s + 1))^order · exp(−delay·s)/(2·gain·fitted_delay·s)."""

    def short_of_half_a_turn(omega: Floats) -> object:
        return math.pi / 2 + order * (np.arctan(lag * omega) - np.arctan(omega)) > delay * omega

    highest = np.full_like(lag, (1 + order) * math.pi / 2 / delay)
    omega = find_edge(short_of_half_a_turn, np.zeros_like(lag), highest, 45)
    mismatch = (np.hypot(1, omega) / np.hypot(1, lag * omega)) ** order
    return np.asarray(20 * np.log10(2 * gain * fitted_delay * omega * mismatch))
