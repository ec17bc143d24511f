"""The linear map that carries a loop across one dead time: the method of steps.

Every signal of the loop is N(s)·ξ for some polynomial N, where

    den(s)·ξ = step − w,    w(t) = [num(s)·ξ](t − delay).

During one dead time w is already known, so ξ follows from an ordinary differential equation,
solved here by Radau collocation on a mesh. The state is ξ with its derivatives, then w at the
nodes of the mesh, then the height of the step.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from pidlab.core.polynomials import ZERO, Polynomial
from pidlab.core.state_space import companion
from pidlab.core.time.piecewise import DIFFERENTIATE, INTEGRATE, NODES, SIZE, TO_COEFFICIENTS, basis
from pidlab.support.arrays import Floats
from pidlab.support.errors import floating_point

_RUNNING_INTEGRAL = basis(NODES, SIZE + 1) @ INTEGRATE @ TO_COEFFICIENTS
_IDENTITY = np.eye(SIZE)
_DERIVATIVE = basis(NODES) @ DIFFERENTIATE @ TO_COEFFICIENTS


@dataclass(frozen=True, eq=False)
class Stride:
    """One step through time, in pieces that meet at `mesh`."""

    mesh: Floats
    # The transition matrix less the identity. A stride that is tiny against the slowest lag
    # would lose that lag to rounding if the identity were added.
    change: Floats
    readout: Floats  # [signal, piece, coefficient, state]


def across_delay(
    num: Polynomial, den: Polynomial, signals: Sequence[Polynomial], mesh: Floats
) -> Stride:
    """Build the stride over `mesh`, which spans the delay, for the given numerators N."""
    order, widths = len(den) - 1, mesh[1:] - mesh[:-1]
    size = order + SIZE * len(widths) + 1
    a, b, c, quotients = companion([num, *signals], den, mesh[-1])

    # For each piece: the change of the state at each node, per unit of initial state and of input.
    coupling = (_RUNNING_INTEGRAL[:, None, :, None] * a[:, None, :]).reshape(2 * [SIZE * order])
    sources = np.concatenate(
        [NODES[:, None, None] * a, _RUNNING_INTEGRAL[:, None, :] * b[:, None]], axis=2
    ).reshape(SIZE * order, order + SIZE)
    h = widths[:, None, None]
    with floating_point():
        growth = np.linalg.solve(np.eye(SIZE * order) - h * coupling, h * sources)
    growth = growth.reshape(len(widths), SIZE, order, order + SIZE)

    local = (c @ growth).transpose(0, 2, 1, 3)  # [piece, signal, node, initial state or input]
    local[..., :order] += c[:, None, :]
    for signal, quotient in enumerate(quotients):
        if quotient == ZERO:
            continue
        direct = quotient[0] * _IDENTITY
        for coefficient in quotient[1:]:  # an ideal derivative, apart from its impulses
            direct = direct @ _DERIVATIVE / h + coefficient * _IDENTITY
        local[:, signal, :, order:] += direct

    moved, start = np.zeros((order, size)), np.eye(order, size)
    values = np.empty((len(quotients), len(widths), SIZE, size))
    for piece in range(len(widths)):
        inputs = np.concatenate([start + moved, -np.eye(SIZE, size, order + SIZE * piece)])
        inputs[order:, -1] = 1
        values[:, piece] = local[piece] @ inputs
        moved += growth[piece, -1] @ inputs
    history = values[0].reshape(-1, size) - np.eye(size - order - 1, size, order)
    change = np.concatenate([moved, history, np.zeros((1, size))])
    return Stride(mesh, change, TO_COEFFICIENTS @ values[1:])
