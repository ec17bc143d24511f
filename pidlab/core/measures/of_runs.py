"""Figures of one sampled run, in which the set point may step at the start, and a load follow.

Each is NaN if the run lacks the step that it is about.
"""

import math
from typing import NamedTuple

import numpy as np

from pidlab.core.sampled.shape import tv1
from pidlab.support.arrays import Floats

_SETTLING_BAND = 0.02


class Changes(NamedTuple):
    """The signals of a run as changes from rest. `y` is the output without its sensor's noise."""

    t: Floats
    r: Floats
    y: Floats
    u: Floats
    load: Floats

    @property
    def error(self) -> Floats:
        return self.r - self.y

    @property
    def before_load(self) -> "Changes | None":
        """The answer to the set point."""
        return self._part(np.cumsum(self.load != 0) == 0) if self.r[0] else None

    @property
    def after_load(self) -> "Changes | None":
        return self._part(np.cumsum(self.load != 0) > 0)

    def _part(self, rows: np.ndarray) -> "Changes | None":
        return Changes(*(signal[rows] for signal in self)) if rows.any() else None


def way_covered(run: Changes) -> float:
    """How far y gets towards its new set point, in percent."""
    return 100 * float((part.y / part.r).max()) if (part := run.before_load) else math.nan


def overshoot(run: Changes) -> float:
    return max(way_covered(run) - 100, 0.0)


def settling_time(run: Changes) -> float:
    """inf if y has not settled when the load comes."""
    if not (part := run.before_load):
        return math.nan
    outside = np.flatnonzero(np.abs(part.error / part.r) > _SETTLING_BAND)
    return float(np.append(part.t, math.inf)[outside.max(initial=-1) + 1])


def setpoint_iae(run: Changes) -> float:
    return _iae(run.before_load)


def load_iae(run: Changes) -> float:
    return _iae(run.after_load)


def peak_error(run: Changes) -> float:
    return float(np.abs(part.error).max()) if (part := run.after_load) else math.nan


def peak_u(run: Changes) -> float:
    return float(np.abs(run.u).max())


def effort(run: Changes) -> float:
    return _excess(part.u) if (part := run.after_load) else math.nan


def wobbling(run: Changes) -> float:
    return _excess(part.y) if (part := run.after_load) else math.nan


def _iae(part: Changes | None) -> float:
    return float(np.trapezoid(np.abs(part.error), part.t)) if part else math.nan


def _excess(signal: Floats) -> float:
    return tv1(signal) if np.isfinite(signal).all() else math.inf
