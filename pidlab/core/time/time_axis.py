"""The times at which a response is shown when nobody has chosen them."""

import math
from collections.abc import Sequence

import numpy as np

from pidlab.core.time.piecewise import NODES, Piecewise
from pidlab.support.arrays import Floats
from pidlab.support.rounding import round_up

_STEPS = 1000
_MOST_STEPS = 200_000
_MOST_TURNS = 60  # two to a swing
_POINTS_PER_TURN = 10
_VISIBLE = 0.02  # of the signal's range so far


def turning_times(signal: Piecewise, end: float) -> Floats:
    t = signal.times(NODES).ravel()
    t = t[t <= end]
    values = signal(t)
    turns = np.flatnonzero(np.diff(np.diff(values) > 0)) + 1
    extent = np.maximum.accumulate(values) - np.minimum.accumulate(values)
    travel = np.abs(np.diff(values[turns], prepend=values[:1]))
    return np.asarray(t[turns[travel > _VISIBLE * extent[turns]]])


def time_axis(horizon: float, turns: Sequence[Floats]) -> Floats:
    """Even steps from 0 to about `horizon`, but for no more swings than can be told apart.

    `turns` has the turning times of each signal. Fast swings before a slow tail take more steps.
    """
    busiest = max(turns, key=len)[: _MOST_TURNS + 1]
    end = round_up(busiest[-1] if len(busiest) > _MOST_TURNS else horizon)
    steps = _STEPS
    if len(busiest) > 2:
        gap = max(np.median(np.diff(busiest)), _POINTS_PER_TURN * end / _MOST_STEPS)
        steps *= math.ceil(_POINTS_PER_TURN * end / gap / _STEPS)
    return np.linspace(0, end, steps + 1)
