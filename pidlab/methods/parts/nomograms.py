"""The worst gain margin against r, for any ratio of delay to lag, from the study's table."""

import json
import math
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

import numpy as np

from pidlab.methods.parts.disturbed_tests import NOMINAL_DB
from pidlab.support.errors import PidlabError, positive

# Beyond these the paper does not trust a test at all, and the study has too few of them.
LARGEST_R = {"PI": 0.05, "PID": 0.03}
_LEAST_FACTOR = 1e-3


@cache
def table() -> dict[str, list[list[float]]]:
    """For PI and PID, rows of (delay ÷ lag, b, c). tools/make_nomograms.py writes the file."""
    stored = json.loads((files(__package__) / "nomograms.json").read_text(encoding="utf-8"))
    return {name: stored[name] for name in LARGEST_R}


@dataclass(frozen=True)
class Nomogram:
    """The worst margin lies b·r + c·r² dB below the nominal one."""

    b: float
    c: float
    largest: float
    notes: tuple[str, ...] = ()

    @property
    def r_max(self) -> float:
        """Where the worst margin reaches 0 dB, or `largest` if that comes first."""
        discriminant = self.b**2 + 4 * self.c * NOMINAL_DB
        if discriminant <= 0:
            return self.largest
        return min(2 * NOMINAL_DB / (self.b + math.sqrt(discriminant)), self.largest)

    def gain_factor(self, r: float) -> float:
        # Past r_max the parabola would turn back, so the loss goes on in proportion.
        return max(float(10 ** (-r * (self.b + self.c * min(r, self.r_max)) / 20)), _LEAST_FACTOR)


def nomogram(delay_ratio: float, controller: str) -> Nomogram:
    if controller not in LARGEST_R:
        raise PidlabError(f"controller must be 'PI' or 'PID', not {controller!r}.")
    ratio = positive("delay_ratio", delay_ratio)
    ratios, b, c = np.array(table()[controller]).T
    slope = math.exp(np.interp(math.log(ratio), np.log(ratios), np.log(b)))
    bend = float(np.interp(math.log(ratio), np.log(ratios), c / b**2))
    notes: tuple[str, ...] = ()
    outside = f"Delay ÷ lag = {ratio:.2g} is outside the table, {ratios[0]:g} to {ratios[-1]:g}"
    if ratio < ratios[0]:
        slope *= ratios[0] / ratio
        notes = (f"{outside}; the limit on r was lowered in proportion.",)
    elif ratio > ratios[-1]:
        notes = (f"{outside}; the figures for {ratios[-1]:g} were used, which is cautious.",)
    return Nomogram(float(slope), float(bend * slope**2), LARGEST_R[controller], notes)
