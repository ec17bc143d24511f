"""The shapes of model that a record is tried against."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pidlab.core.plant import Plant
from pidlab.support.arrays import Floats


class ModelShape(NamedTuple):
    kind: str  # as `fit` names it
    free: int  # how many numbers it has, besides its gain and its dead time
    ramps: bool = False


ONE_LAG, TWO_LAGS, DOUBLE_LAG = (
    ModelShape("foptd", 1),
    ModelShape("two-lag", 2),
    ModelShape("soptd", 1),
)
RAMP, LAGGED_RAMP = ModelShape("integrator", 0, ramps=True), ModelShape("integrator", 1, ramps=True)
# These two are never reported. They keep the tuning safe where no lags will do.
RINGING, WITH_ZERO = ModelShape("ringing", 2), ModelShape("zero", 3)


@dataclass(frozen=True)
class Model:
    """gain·(lead·s + 1)·exp(−delay·s)/Π(lag·s + 1), divided by s if it ramps."""

    shape: ModelShape
    gain: float
    lags: tuple[complex, ...]
    delay: float
    lead: float = 0.0

    @classmethod
    def at(cls, shape: ModelShape, x: Floats) -> "Model":
        """With unit gain. `x` has the logarithms of the lags, and the dead time last."""
        sizes = np.exp(x[: min(shape.free, 2)])
        lags = sorted(sizes.tolist() * (2 if shape == DOUBLE_LAG else 1), reverse=True)
        if shape == RINGING:
            damping = 1 / (1 + sizes[1])
            lag = sizes[0] * complex(damping, np.sqrt(1 - damping**2))
            lags = [lag, lag.conjugate()]
        lead = x[2] * lags[0] if shape == WITH_ZERO else 0.0
        return cls(shape, 1.0, tuple(lags), float(x[-1]), float(lead))

    @property
    def plant(self) -> Plant:
        den = np.array([1.0, 0.0] if self.shape.ramps else [1.0])
        for lag in self.lags:
            den = np.convolve(den, [lag, 1])
        return Plant([self.gain * self.lead, self.gain], den.real, self.delay)

    @property
    def lesser_lags(self) -> float:
        """The sum of the lags behind its main motion, which delay it as a dead time would."""
        return sum(map(abs, self.lags if self.shape.ramps else self.lags[1:]))

    def unit_step(self, since: Floats) -> Floats:
        """The response for a gain of 1, at these times after the dead time."""
        t = since.clip(0)
        if self.shape.ramps:
            return np.asarray(t + sum(lag.real * np.expm1(-t / lag.real) for lag in self.lags))
        if len(self.lags) == 1:
            return np.asarray(-np.expm1(-t / self.lags[0].real))
        one, two = self._distinct_lags()
        pending = (one - self.lead) * np.exp(-t / one) - (two - self.lead) * np.exp(-t / two)
        return np.asarray(1 - (pending / (one - two)).real)

    def free_motions(self, t: Floats) -> list[Floats]:
        """How it can move with no input, if it did not start at rest."""
        modes = [np.exp(-t / lag) for lag in self._distinct_lags()]
        if self.shape == RINGING:
            return [modes[0].real, modes[0].imag]
        return [*modes, *[t / t[-1]] * self.shape.ramps]

    def _distinct_lags(self) -> tuple[complex, ...]:
        """Partial fractions need two lags to be a little apart."""
        if len(self.lags) == 2 and abs(self.lags[0] / self.lags[1] - 1) < 1e-3:
            return self.lags[0] * 1.0005, self.lags[0] * 0.9995
        return self.lags
