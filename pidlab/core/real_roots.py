"""The roots of a polynomial that is, to within rounding, a product of real factors.

Several repeated lags close together defeat an eigenvalue solver, which returns complex pairs.
"""

from collections.abc import Iterator

import numpy as np

from pidlab.support.arrays import Complexes, Floats

_EXACT, _CLOSE = 1e-13, 1e-8  # of each coefficient


def real_roots(p: tuple[float, ...], scattered: Complexes) -> list[float] | None:
    """Given the solver's roots, none of them zero. None unless real ones give `p` back."""
    # Only a pair whose real part is nearly a root as well can be the work of rounding.
    parts = scattered.real
    if (np.abs(np.polyval(p, parts)) > 1e-9 * np.polyval(np.abs(p), np.abs(parts))).any():
        return None
    monic, best, least = np.array(p) / p[0], None, _CLOSE
    for guess in _gathered(scattered):
        found = _polished(monic, guess)
        if (misfit := np.abs(_misfit(monic, found)).max()) < least:
            best, least = found.tolist(), misfit
        if least < _EXACT:
            break
    return best


def _gathered(scattered: Complexes) -> Iterator[Floats]:
    """The roots, gathered at one real value, then at two, and so on.

    Scattering leaves their moments right. The values and counts that match those moments are the
    nodes and weights of Gauss's quadrature, which Lanczos's recurrence gives (Golub and Welsch).
    """
    size, count = np.abs(scattered).min(), len(scattered)
    x = np.arcsinh(scattered / size)  # so that small roots count as much as large ones
    last, now = np.zeros(count), np.ones(count, complex)
    diagonal, beside = [], [0.0]
    for _ in range(count):
        diagonal.append(np.mean(x * now**2).real)
        nodes, vectors = np.linalg.eigh(np.diag(diagonal) + np.diag(beside[1:], -1))
        counts = np.diff(np.rint(count * np.cumsum(vectors[0] ** 2)), prepend=0).astype(int)
        yield np.repeat(size * np.sinh(nodes), counts)
        following = (x - diagonal[-1]) * now - beside[-1] * last
        if not (square := np.mean(following**2).real) > 0:
            return
        beside.append(np.sqrt(square))
        last, now = now, following / beside[-1]


def _polished(monic: Floats, roots: Floats) -> Floats:
    """Gauss–Newton on the coefficients. Roots that are equal stay equal, which keeps it stable."""
    values, counts = np.unique(roots, return_counts=True)
    best = roots = np.repeat(values, counts)
    first = np.cumsum(counts) - counts
    misfit = _misfit(monic, roots)
    least = np.abs(misfit).max()
    for _ in range(20):
        slopes = np.array([np.poly(np.delete(roots, i)) for i in first]).reshape(len(first), -1)
        scaled = (slopes * (counts * values)[:, None] / _sizes(roots)).T
        if not np.isfinite(scaled).all():
            break
        change = np.linalg.lstsq(scaled, misfit, rcond=1e-12)[0]
        values = values * (1 + change)
        roots = np.repeat(values, counts)
        if (worst := np.abs(misfit := _misfit(monic, roots)).max()) < least:
            best, least = roots, worst
        if np.abs(change).max() < 1e-3 * least:  # what is left of the misfit will stay
            break
    return best


def _misfit(monic: Floats, roots: Floats) -> Floats:
    return np.asarray((np.poly(roots) - monic)[1:] / _sizes(roots))


def _sizes(roots: Floats) -> Floats:
    return np.asarray(np.poly(-np.abs(roots))[1:])
