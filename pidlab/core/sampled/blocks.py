"""Close a linear sampled loop many samples at a time, with limits on its controller's output."""

import math

import numpy as np

from pidlab.core.sampled.discrete import Discrete
from pidlab.support.arrays import Floats

_BLOCK = 64


def close_loop(
    system: Discrete, lag: int, inputs: Floats, limits: tuple[float, float]
) -> tuple[Floats, Floats]:
    """Feed u back `lag` samples later, a block of samples at a time. Return u and y."""
    count, size = inputs.shape[1], _BLOCK
    blocks = -(-count // size)
    a, b, c, d = system.in_blocks(size)
    padded = np.pad(inputs, ((0, 0), (0, blocks * size - count)))
    arriving = np.concatenate([np.zeros(lag), padded[0]])  # the load now, and u as it is found
    outer = padded[1:].reshape(2, blocks, size)
    # One row for each block: its u, then its last state, from the set point and the noise.
    rows = outer[0] @ np.vstack([d[0, 1], b[1]]).T + outer[1] @ np.vstack([d[0, 2], b[2]]).T
    step = np.block([[d[0, 0], c[0]], [b[0], a]])
    # A short delay lets u reach itself within a block.
    echo = np.zeros((len(step), size))
    echo[:, : max(size - lag, 0)] = step[:, lag:size]
    closed = _echoes(echo[:size]) if lag < size else None
    limited = math.isfinite(limits[0]) or math.isfinite(limits[1])

    known = np.zeros((blocks + 1, len(step)))  # each block's plant input, then its first state
    for block in range(blocks):
        start, row = block * size, rows[block]
        known[block, :size] = arriving[start : start + size]
        row += step @ known[block]
        if closed is not None:
            u = _within_block(row[:size], echo[:size], closed, lag, limits)
            row += echo @ u
            row[:size] = u
        elif limited:
            row[:size].clip(*limits, out=row[:size])
        arriving[start + lag : start + lag + size] += row[:size]
        known[block + 1, size:] = row[size:]
    y = arriving[: blocks * size].reshape(blocks, size) @ d[1, 0].T + known[:-1, size:] @ c[1].T
    return rows[:, :size].ravel()[:count], y.ravel()[:count]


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
