"""Real polynomials in s, as tuples of coefficients with the highest power first."""

import math
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pidlab.core.real_roots import real_roots
from pidlab.support.arrays import Complexes, real_vector
from pidlab.support.errors import PidlabError, floating_point

Polynomial = tuple[float, ...]
ZERO: Polynomial = (0.0,)
ONE: Polynomial = (1.0,)
_HIGHEST_ORDER = 200


def trimmed(coefficients: Iterable[float]) -> Polynomial:
    """Drop leading zeros."""
    values = [float(value) + 0.0 for value in coefficients]
    while values and not values[0]:
        del values[0]
    return tuple(values) or ZERO


def polynomial(name: str, coefficients: ArrayLike) -> Polynomial:
    """Check a caller's coefficients."""
    if isinstance(coefficients, tuple) and coefficients:  # our own, spared the slower check
        own: tuple[Any, ...] = coefficients
        if all(type(value) is float and math.isfinite(value) for value in own):
            return trimmed(own)
    return trimmed(real_vector(name, coefficients))


def scaled(p: Polynomial, factor: float) -> Polynomial:
    return trimmed([factor * value for value in p])


def add(p: Polynomial, q: Polynomial) -> Polynomial:
    """Add, taking a coefficient that cancels to rounding error as zero."""
    pairs = zip_longest(reversed(p), reversed(q), fillvalue=0.0)
    return trimmed([0.0 if abs(a + b) < 1e-14 * abs(a) else a + b for a, b in pairs][::-1])


def multiply(*factors: Polynomial) -> Polynomial:
    product: Sequence[float] = factors[0] if factors else ONE
    for factor in factors[1:]:
        terms = [0.0] * (len(product) + len(factor) - 1)
        for i, a in enumerate(product):
            for j, b in enumerate(factor):
                terms[i + j] += a * b
        product = terms
    return trimmed(product)


def divide(p: Polynomial, q: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Return the quotient, and the remainder padded to one term fewer than `q`."""
    if len(p) < len(q):
        return ZERO, (0.0,) * (len(q) - 1 - len(p)) + p
    rest, quotient = list(p), []
    while len(rest) >= len(q):
        quotient.append(rest[0] / q[0])
        rest = [a - quotient[-1] * b for a, b in zip_longest(rest, q, fillvalue=0.0)][1:]
    return trimmed(quotient), tuple(rest)


def lowest_term(p: Polynomial) -> float:
    """The nonzero coefficient of the lowest power."""
    return next((value for value in reversed(p) if value), 0.0)


@lru_cache(maxsize=1024)
def roots(p: Polynomial) -> tuple[complex, ...]:
    """The roots, slowest first, with a multiple root repeated exactly.

    An eigenvalue solver scatters the roots of (s + 1)⁴ over a small circle, which would
    make four equal lags look like an oscillation.
    """
    if len(p) > _HIGHEST_ORDER + 1:
        raise PidlabError(f"Order {len(p) - 1} is too high: the limit is {_HIGHEST_ORDER}.")
    without_origin = trimmed(reversed(p))[::-1]
    found = [0j] * (len(p) - len(without_origin))
    for root in _nonzero_roots(without_origin):
        noise = 1e-12 * abs(root)
        real = root.real if abs(root.real) > noise else 0.0
        found.append(complex(real, root.imag if abs(root.imag) > noise else 0.0))
    return tuple(sorted(found, key=lambda root: (abs(root), root.imag)))


def _nonzero_roots(p: Polynomial) -> list[complex]:
    if len(p) <= 2:
        return [complex(-p[1] / p[0])] if len(p) == 2 else []
    if len(p) == 3:
        return _quadratic_roots(p[1] / p[0], p[2] / p[0])
    with floating_point(), np.errstate(all="ignore"):
        scattered = _eigenvalue_roots(p)
        found = _many_roots(p, scattered)
        if any(root.imag for root in found) and (real := real_roots(p, scattered)):
            return [complex(root) for root in real]
        return found


def _many_roots(p: Polynomial, scattered: Complexes) -> list[complex]:
    distances = np.abs(scattered[:, None] - scattered) / np.abs(scattered)
    crowd = int((distances < min(0.9, 10 * 1e-14 ** (1 / len(scattered)))).sum(axis=0).max())
    for multiplicity in range(crowd, 1, -1):
        root = _multiple_root(p, multiplicity)
        if root is not None:
            repeated = [root, root.conjugate()] if root.imag else [root]
            repeated *= multiplicity
            return repeated + _nonzero_roots(_deflated(p, repeated))
    return list(scattered)


def _quadratic_roots(b: float, c: float) -> list[complex]:
    discriminant = b * b - 4 * c
    if abs(discriminant) < 1e-14 * b * b:
        return [complex(-b / 2)] * 2
    if discriminant < 0:
        return [complex(-b / 2, sign * math.sqrt(-discriminant) / 2) for sign in (-1, 1)]
    larger = -(b + math.copysign(math.sqrt(discriminant), b)) / 2
    return [complex(larger), complex(c / larger)]


def _eigenvalue_roots(p: Polynomial) -> Complexes:
    found = np.array(sorted(np.roots(p), key=abs), dtype=complex)
    sizes = np.abs(found)
    # The solver is accurate for the largest roots only: divide them out and solve again.
    trusted = int(np.searchsorted(sizes, 1e-3 * sizes[-1]))
    if not p[-1] or not trusted:
        return found
    split = trusted + int(np.argmin(sizes[trusted - 1 : -1] / sizes[trusted:]))
    rest = _deflated(p, list(found[split:][::-1]))
    return np.concatenate([_eigenvalue_roots(rest), found[split:]])


def _multiple_root(p: Polynomial, multiplicity: int) -> complex | None:
    """Find a simple root of the last derivative at which all the earlier ones vanish too."""
    derivatives = [np.array(p)]
    for _ in range(multiplicity):
        derivatives.append(np.polyder(derivatives[-1]))
    *earlier, last, slope = derivatives
    with np.errstate(all="ignore"):
        candidates = _eigenvalue_roots(tuple(last))
        candidates -= np.polyval(last, candidates) / np.polyval(slope, candidates)
        misfit = np.max(
            [abs(np.polyval(d, candidates)) / np.polyval(abs(d), abs(candidates)) for d in earlier],
            axis=0,
        )
    misfit[np.isnan(misfit) | ((candidates.imag != 0) & (2 * multiplicity >= len(p)))] = np.inf
    return complex(candidates[misfit.argmin()]) if misfit.min() < 2e-15 else None


def _deflated(p: Polynomial, known: list[complex]) -> Polynomial:
    """Divide out known roots, from both ends, since each direction is stable only halfway."""
    rest = [complex(value) for value in p]
    for root in known:
        forward, backward = [rest[0]], [-rest[-1] / root]
        for high, low in zip(rest[1:-1], rest[-2:0:-1], strict=True):
            forward.append(high + root * forward[-1])
            backward.append((backward[-1] - low) / root)
        split = max(range(len(rest)), key=lambda i: abs(rest[i]) / np.abs(root) ** i)
        rest = forward[:split] + backward[::-1][split:]
    return tuple(value.real for value in rest)
