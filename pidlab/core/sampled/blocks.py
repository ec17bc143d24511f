"""Close a linear sampled loop many samples at a time, with limits on its controller's output."""

import math

import numpy as np

from pidlab.core.sampled.discrete import Discrete
from pidlab.support.arrays import Floats

_BLOCK = 64
_MOST_AT_ONCE = 16  # blocks


def close_loop(
    system: Discrete, lag: int, inputs: Floats, limits: tuple[float, float]
) -> tuple[Floats, Floats]:
    """Feed u back `lag` samples later, a block of samples at a time. Return u and y."""
    count, size = inputs.shape[1], _BLOCK
    at_once = min(max(lag // size, 1), _MOST_AT_ONCE)  # blocks whose plant input is known ahead
    blocks = at_once * -(-count // (size * at_once))
    a, b, c, d = system.in_blocks(size)
    padded = np.pad(inputs, ((0, 0), (0, blocks * size - count)))
    arriving = np.concatenate([np.zeros(lag), padded[0]])  # the load now, and u as it is found
    outer = padded[1:].reshape(2, blocks, size)
    # One row for each block: its u, then its last state, from the set point and the noise.
    rows = outer[0] @ np.vstack([d[0, 1], b[1]]).T + outer[1] @ np.vstack([d[0, 2], b[2]]).T
    from_input, from_state = np.vstack([d[0, 0], b[0]]), np.vstack([c[0], a])
    carry = _carrying(a, at_once)
    # A short delay lets u reach itself within a block.
    echo = np.zeros(from_input.shape)
    echo[:, : max(size - lag, 0)] = from_input[:, lag:]
    closed = _echoes(echo[:size]) if lag < size else None
    limited = math.isfinite(limits[0]) or math.isfinite(limits[1])

    states = np.zeros((blocks + 1, len(a)))  # at the start of each block
    for first in range(0, blocks, at_once):
        last = first + at_once
        now, starts = rows[first:last], states[first:last]
        now += arriving[first * size : last * size].reshape(-1, size).dot(from_input.T)
        if at_once > 1:
            starts[1:] = now[:-1, size:]
            starts[:] = carry.dot(starts.ravel()).reshape(starts.shape)
        now += starts.dot(from_state.T)
        u = now[:, :size]
        if closed is not None:
            found = _within_block(u[0], echo[:size], closed, lag, limits)
            now += echo @ found
            u[0] = found
        elif limited:
            u.clip(*limits, out=u)
        arriving[first * size + lag : last * size + lag] += u.ravel()
        states[last] = now[-1, size:]
    y = arriving[: blocks * size].reshape(blocks, size) @ d[1, 0].T + states[:-1] @ c[1].T
    return rows[:, :size].ravel()[:count], y.ravel()[:count]


def _carrying(a: Floats, count: int) -> Floats:
    """From a state, and what each later step adds to it, to `count` states in a row."""
    order = len(a)
    carry = np.eye(count * order)
    for start in range(order, count * order, order):
        carry[start : start + order, :start] = a @ carry[start - order : start, :start]
    return carry


def _echoes(echo: Floats) -> Floats:
    """1 + echo + echo² + ..., which ends because each echo comes later than the last."""
    total = np.eye(len(echo))
    for _ in range((len(echo) - 1).bit_length()):
        total, echo = total + echo @ total, echo @ echo
    return total


def _within_block(
    free: Floats, echo: Floats, closed: Floats, lag: int, limits: tuple[float, float]
) -> Floats:
    """Solve u = clip(free + echo·u), in which each sample depends on earlier ones only."""
    u = closed @ free
    if not (limits[0] <= u.min() and u.max() <= limits[1]):
        u = np.zeros(len(free))
        for start in range(0, len(free), lag + 1):
            now = slice(start, start + lag + 1)
            u[now] = (free[now] + echo[now] @ u).clip(*limits)
    return u
