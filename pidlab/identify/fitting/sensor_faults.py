"""Find bad readings, and a sensor at the end of its range."""

import numpy as np

from pidlab.support import numerics
from pidlab.support.arrays import Floats

LONGEST_BURST = 30  # rows


def outliers(y: Floats, residual: Floats, swing: float) -> list[int]:
    """Rows that stand far from both the model and their neighbours, alone or in a burst."""
    size = np.minimum(_prominence(y, 3), _prominence(residual, 3))
    noise = max(1.5 * float(np.median(np.abs(np.diff(residual)))), float(np.percentile(size, 90)))
    # A coarse sensor flickers by one step of its scale, however large that is.
    levels = np.diff(np.unique(y))
    flicker = 1.5 * float(levels.min()) * (len(levels) > 2)
    limit = max(6 * noise, 0.12 * swing, flicker)
    bad = size > limit
    reach = min(LONGEST_BURST, len(y) // 6)
    far = np.minimum(_prominence(y, reach), _prominence(residual, reach)) > limit
    # An overshoot stands out too, but it does not begin and end with a jump.
    jumps = np.minimum(np.abs(np.diff(y)), np.abs(np.diff(residual)))
    abrupt = np.concatenate([[True], jumps > limit, [True]])
    for start, stop in np.flatnonzero(np.diff(far, prepend=False, append=False)).reshape(-1, 2):
        bad[start:stop] |= abrupt[start] and abrupt[stop]
    return list(np.flatnonzero(bad).tolist())


def first_clipped(y: Floats, residual: Floats) -> int | None:
    """The row at which y runs into its extreme without slowing down, if it then stays there."""
    moved = y - np.median(y[:5])
    share = moved / moved[np.abs(moved).argmax()]
    at_80, at_90, at_limit = (int(np.argmax(share >= part)) for part in (0.8, 0.9, 1))
    # A coarse sensor also ends on one reading, and so does a model that fits a corner exactly.
    fine = np.diff(np.unique(share)).min(initial=1) < 0.02
    misfit = residual.std() > 0.003 * np.abs(moved).max()
    # A lag takes over three times as long for its last tenth as for the tenth before.
    corner = at_limit - at_80 >= 4 and at_limit - at_90 < 2.2 * (at_90 - at_80)
    stays = (share == 1).sum() >= max(10, at_limit - at_80)
    return at_limit if fine and misfit and corner and stays else None


def _prominence(x: Floats, reach: int) -> Floats:
    return np.asarray(np.abs(x - numerics.running_median(x, reach)))
