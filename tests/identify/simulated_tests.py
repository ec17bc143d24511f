"""Random step tests on plants that no model matches, with noise, drift and coarse readings."""

import numpy as np

from pidlab import Plant
from pidlab.identify import Record

FAMILIES = ("lags", "lags", "lags", "equal lags", "tail", "inverse", "ramp", "ringing")


def random_plant(rng, family):
    """A plant, and about how long it takes to answer."""
    delay = 10 ** rng.uniform(-1.7, 0.3)
    small = list(10 ** rng.uniform(-1.5, -0.1, rng.integers(0, 4)))
    num, den, lags = [1.0], [1.0], [1.0, *small]
    if family == "equal lags":
        lags = [1.0] * rng.integers(2, 6)
    elif family == "tail":
        slow = rng.uniform(8, 30)
        num, den = [slow * rng.uniform(0.6, 0.9), 1], [slow, 1]
    elif family == "inverse":
        num, lags = [-rng.uniform(0.1, 0.8), 1], [*lags, 0.4]
    elif family == "ramp":
        den, lags, delay = [1.0, 0], small, max(delay, 0.2)
    elif family == "ringing":
        den, lags = [1, 2 * rng.uniform(0.25, 0.8), 1], small
    for lag in lags:
        den = np.convolve(den, [lag, 1])
    gain = rng.choice([-1, 1]) * 10 ** rng.uniform(-1, 1)
    return Plant(gain * np.array(num), den, delay), delay + sum(lags) + 2 * (family == "ringing")


def random_test(seed):
    """The plant's family, the plant, and the record."""
    rng = np.random.default_rng(seed)
    family = FAMILIES[seed % len(FAMILIES)]
    plant, time = random_plant(rng, family)
    rows = int(rng.choice([150, 400, 1000]))
    t = np.linspace(0, time * rng.uniform(4, 14), rows)
    first = int(rows * rng.uniform(0.02, 0.15))
    steps = {first: 1.0} | ({rows // 2: -1.0} if rng.random() < 0.3 else {})
    u, y = np.zeros(rows), np.zeros(rows)
    for row, size in steps.items():
        u[row:] += size
        y[row:] += size * plant.step(t[row:] - t[row]).y
    swing = np.ptp(y)
    drift = np.cumsum(rng.normal(size=rows)) / np.sqrt(rows) * rng.uniform(0, 0.08)
    y += swing * (drift + rng.normal(size=rows) * rng.uniform(0, 0.03))
    if rng.random() < 0.5:
        resolution = swing * rng.uniform(0.01, 0.06)
        y = resolution * np.round(y / resolution + rng.random())
    return family, plant, Record(t, u, y + 20)
