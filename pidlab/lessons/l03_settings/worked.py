"""The lesson's example for the student to work."""

import numpy as np

from pidlab import Plant
from pidlab.exercises import Plot
from pidlab.identify.reduction.three_point import time_to_reach
from pidlab.kit import WorkedExample
from pidlab.lessons.asking import three_point_lines

_PLANT = Plant.parse("4exp(-2s)/((12s+1)(5s+1)(2s+1))")


def from_a_record() -> WorkedExample:
    early, late = (_PLANT.delay + time_to_reach(_PLANT, share) for share in (0.25, 0.75))
    t = np.linspace(0, 80, 400)
    return WorkedExample(
        "From a step test to a PI",
        "The input of this plant stepped by 1 at $t$ = 0. Point at the curve to read it.",
        lambda found: three_point_lines(found, _PLANT.gain, early, late, tolerance=0.04),
        "That is the whole way from a step test to a controller.",
        Plot("Step test", t, {"y": _PLANT.step(t).y}),
    )
