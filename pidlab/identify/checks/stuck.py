"""A sensor that stops dead: it has failed, or is at the end of its range."""

import numpy as np

from pidlab.identify.fitting import sensor_faults
from pidlab.identify.fitting.held_input import HeldInput
from pidlab.identify.fitting.least_squares import solve
from pidlab.identify.record import Record

_SHORTEST = 12  # equal readings
_LOOK_BACK = 5  # rows


def dead_stretches(record: Record) -> list[tuple[int, int]]:
    """The first row of each, and the row after its last."""
    y = record.y
    changes = np.abs(np.diff(y))
    edges = np.concatenate([[0], np.flatnonzero(changes) + 1, [len(y)]])
    long = np.flatnonzero(np.diff(edges) >= max(_SHORTEST, len(y) / 100))
    runs = [(int(edges[i]), int(edges[i + 1])) for i in long if edges[i] > 2 * _LOOK_BACK]
    if not runs:
        return []
    resolution = float(np.diff(np.unique(y)).min())

    def is_sudden(start: int, stop: int) -> bool:
        """A settling output comes to rest by ever smaller changes, and a noisy one never does."""
        earlier, last = changes[start - 2 * _LOOK_BACK : start].reshape(2, -1).mean(axis=1)
        is_back_at_rest = y[start] == y[0] == y[1] and record.u[stop - 1] == record.input_before
        is_back_at_rest &= np.ptp(record.u[start : stop - 1]) == 0  # as a motor that has stopped
        return bool(last > max(1.5 * resolution, earlier / 6) and not is_back_at_rest)

    sudden = [run for run in runs if is_sudden(*run)]
    if not sudden and sensor_faults.first_clipped(y, y) is None:
        return []
    residual = y - solve(record, HeldInput(record), "two-lag").fitted
    if residual.std() < max(0.003 * np.ptp(y[: runs[0][0]]), 0.6 * resolution):
        return []  # the plant itself stops so
    clipped = sensor_faults.first_clipped(y, residual)
    return [run for run in runs if run in sudden or (clipped and y[run[0]] == y[clipped])]
