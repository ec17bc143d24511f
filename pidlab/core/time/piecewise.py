"""A signal stored as one polynomial for each stretch of time."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.polynomial import chebyshev, legendre

from pidlab.support.arrays import Floats

SIZE = 16  # coefficients in a piece


def basis(fractions: Floats, size: int = SIZE) -> Floats:
    """The Chebyshev polynomials on [0, 1], one row for each fraction of a piece."""
    return np.asarray(chebyshev.chebvander(2 * fractions - 1, size - 1))


# The Radau points include a piece's end, which is what lets collocation damp stiff modes.
NODES: Floats = np.sort(legendre.legroots([0] * (SIZE - 1) + [-1, 1]).real + 1).astype(float) / 2
NODES[-1] = 1.0
TO_COEFFICIENTS = np.asarray(np.linalg.inv(basis(NODES)), dtype=np.float64)
DIFFERENTIATE = np.vstack([chebyshev.chebder(np.eye(SIZE), scl=2), np.zeros(SIZE)])
INTEGRATE = chebyshev.chebint(np.eye(SIZE), lbnd=-1, scl=0.5)
WEIGHTS: Floats = INTEGRATE.sum(axis=0) @ TO_COEFFICIENTS
# Powers of x are quicker to evaluate, and with decaying coefficients they lose no accuracy.
_TO_POWERS = np.array(
    [np.pad(chebyshev.cheb2poly([0] * k + [1]), (0, SIZE - 1 - k)) for k in range(SIZE)]
).T
_AT_NODES = basis(NODES).T


@dataclass(frozen=True, eq=False)
class Piecewise:
    """Piece i runs from edges[i] to edges[i + 1]. At a jump, the later value holds."""

    edges: Floats
    coefficients: Floats  # one row of Chebyshev coefficients for each piece

    @cached_property
    def widths(self) -> Floats:
        return self.edges[1:] - self.edges[:-1]

    def __call__(self, t: Floats) -> Floats:
        # The nudge puts a time that is a rounded multiple of the delay after its jump.
        piece = self.edges[1:-1].searchsorted(t * (1 + 1e-14), side="right")
        x = (t - self.edges.take(piece)) * (2 / self.widths).take(piece) - 1
        x = np.minimum(np.maximum(x, -1), 1)
        powers = (_TO_POWERS @ self.coefficients.T).take(piece, axis=1)
        result: Floats = powers[-1]
        for coefficient in powers[-2::-1]:
            result *= x
            result += coefficient
        return result

    def derivative(self) -> "Piecewise":
        return Piecewise(self.edges, self.coefficients @ DIFFERENTIATE.T / self.widths[:, None])

    def integral(self, t: Floats) -> Floats:
        """The integral from the first edge to each of the times `t`."""
        coefficients = self.coefficients @ INTEGRATE.T * self.widths[:, None]
        coefficients[1:, 0] += np.cumsum(coefficients.sum(axis=1))[:-1]
        # The one extra coefficient is smaller than the error of the others.
        return Piecewise(self.edges, coefficients[:, :SIZE])(t)

    def times(self, fractions: Floats) -> Floats:
        """The times at the given fractions of every piece."""
        return self.edges[:-1, None] + self.widths[:, None] * fractions

    @cached_property
    def squares(self) -> Floats:
        """The shares of ∫signal² that belong to each node of each piece."""
        return np.asarray((self.coefficients @ _AT_NODES) ** 2 * WEIGHTS * self.widths[:, None])

    def window(self, t: Floats, quarter: int) -> Floats:
        """A smooth bump over one quarter (0 to 3) of the signal's duration."""
        x = np.clip(4 * t / self.edges[-1] - quarter, 0, 1)
        return np.asarray((4 * x * (1 - x)) ** 4)

    def decay_rate(self, quarter: int = 3) -> float:
        """σ of the envelope exp(−σt), judged from one quarter and the quarter before it."""
        t = self.times(NODES)
        before, after = (np.vdot(self.window(t, q), self.squares) for q in (quarter - 1, quarter))
        with np.errstate(divide="ignore", invalid="ignore"):
            return float(2 * np.log(before / after) / self.edges[-1])
