"""Measurement noise."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from pidlab.support.arrays import Floats
from pidlab.support.errors import PidlabError, non_negative


@dataclass(frozen=True)
class Noise:
    """White noise: a new, independent value at every sample.

    Parameters
    ----------
    size : float
        The largest value of uniform noise, or the standard deviation of Gaussian noise.
    kind : {"uniform", "gaussian"}
    seed : int
        The same seed gives the same values.
    """

    size: float
    kind: Literal["uniform", "gaussian"] = "uniform"
    seed: int = 0

    def __post_init__(self) -> None:
        non_negative("The noise's size", self.size)
        if self.kind not in ("uniform", "gaussian"):
            raise PidlabError(f"kind must be 'uniform' or 'gaussian', not {self.kind!r}.")
        if not isinstance(self.seed, int | np.integer) or self.seed < 0:
            raise PidlabError(f"seed must be a whole number, zero or more, not {self.seed!r}.")

    def samples(self, count: int) -> Floats:
        """Return the first values of this noise.

        Parameters
        ----------
        count : int
            How many.
        """
        random = np.random.default_rng(self.seed)
        unit = random.uniform(-1, 1, count) if self.kind == "uniform" else random.normal(size=count)
        return self.size * unit
