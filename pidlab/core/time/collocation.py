"""The linear map that carries a loop across one dead time: the method of steps.

Every signal of the loop is N(s)·ξ for some polynomial N, where

    den(s)·ξ = step − w,    w(t) = [num(s)·ξ](t − delay).

During one dead time w is already known, so ξ follows from an ordinary differential equation,
solved here by Radau collocation on a mesh. The state is ξ with its derivatives, then w at the
nodes of the mesh, then the height of the step.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pidlab.core.polynomials import ZERO, Polynomial, divide
from pidlab.core.state_space import Rates, scaled_dynamics
from pidlab.core.time.piecewise import DIFFERENTIATE, INTEGRATE, NODES, SIZE, TO_COEFFICIENTS, basis
from pidlab.support.arrays import Floats
from pidlab.support.errors import floating_point

_RUNNING_INTEGRAL = basis(NODES, SIZE + 1) @ INTEGRATE @ TO_COEFFICIENTS
_SMALL_MESH = 8  # points; a larger one is not worth its memory
_IDENTITY = np.eye(SIZE)
_DERIVATIVE = basis(NODES) @ DIFFERENTIATE @ TO_COEFFICIENTS


class Stride(NamedTuple):
    """One step through time, in pieces that meet at `mesh`."""

    mesh: Floats
    # The transition matrix less the identity. A stride that is tiny against the slowest lag
    # would lose that lag to rounding if the identity were added.
    change: Floats
    readout: Floats  # [signal, piece, coefficient, state]


class _Dynamics(NamedTuple):
    """All that a stride needs of the denominator and the mesh, and so of no gain."""

    scales: Floats  # of the states
    states: Floats  # [piece, node, state, the piece's first state or its input at a node]
    inputs: Floats  # [piece, 1, the same, the stride's state]
    change: Floats  # the stride's, without the new w


def across_delay(
    num: Polynomial, den: Polynomial, rates: Rates, signals: Sequence[Polynomial], mesh: Floats
) -> Stride:
    """Build the stride over `mesh`, which spans the delay, for the given numerators N."""
    order = len(den) - 1
    find = _remembered if len(mesh) <= _SMALL_MESH else _dynamics
    scales, states, inputs, change = find(den, rates, tuple(mesh.tolist()))
    parts = [divide(each, den) for each in (num, *signals)]
    c = np.array([remainder[::-1] for _, remainder in parts]) * scales
    local = (c @ states).transpose(0, 2, 1, 3)  # [piece, signal, node, first state or input]
    for signal, (quotient, _) in enumerate(parts):
        if quotient == ZERO:
            continue
        direct = quotient[0] * _IDENTITY
        for coefficient in quotient[1:]:  # an ideal derivative, apart from its impulses
            direct = direct @ _DERIVATIVE / np.diff(mesh)[:, None, None] + coefficient * _IDENTITY
        local[:, signal, :, order:] += direct
    values = (local @ inputs).transpose(1, 0, 2, 3)
    change = change.copy()
    change[order:-1] += values[0].reshape(-1, len(change))
    return Stride(mesh, change, TO_COEFFICIENTS @ values[1:])


def _dynamics(den: Polynomial, rates: Rates, mesh: tuple[float, ...]) -> _Dynamics:
    order, h = len(den) - 1, np.subtract(mesh[1:], mesh[:-1])[:, None, None]
    size = order + SIZE * len(h) + 1
    a, b, scales = scaled_dynamics(den, rates, mesh[-1])
    # For each piece: the change of the state at each node, per unit of first state and of input.
    coupling = (_RUNNING_INTEGRAL[:, None, :, None] * a[:, None, :]).reshape(2 * [SIZE * order])
    sources = np.concatenate(
        [NODES[:, None, None] * a, _RUNNING_INTEGRAL[:, None, :] * b[:, None]], axis=2
    ).reshape(SIZE * order, order + SIZE)
    with floating_point():
        growth = np.linalg.solve(np.eye(SIZE * order) - h * coupling, h * sources)
    growth = growth.reshape(len(h), SIZE, order, order + SIZE)

    unit = np.eye(size)
    inputs, change = np.empty((len(h), order + SIZE, size)), -unit
    change[:order] = change[-1] = 0
    for piece, given in enumerate(inputs):
        given[:order] = unit[:order] + change[:order]
        given[order:] = unit[-1] - unit[order + SIZE * piece :][:SIZE]
        change[:order] += growth[piece, -1] @ given
    return _Dynamics(scales, growth + np.eye(order, order + SIZE), inputs[:, None], change)


# While a gain or an integral time is dragged, the denominator stays as it is.
_remembered = lru_cache(maxsize=32)(_dynamics)
