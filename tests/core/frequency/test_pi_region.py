import math

import numpy as np
import pytest
from matplotlib.path import Path

from pidlab import Controller, Loop, Plant
from pidlab.core.frequency.pi_region import PiRegion


def test_the_region_of_a_triple_lag_is_rouths():
    kp, ki = PiRegion(Plant.parse("1/(s+1)^3"), 0.5, 0.2).outline()
    assert (kp.min(), kp.max()) == pytest.approx((-1, 8), abs=1e-3)
    top = ki > 0
    assert ki[top] == pytest.approx((8 - kp[top]) * (1 + kp[top]) / 9, abs=1e-4)


@pytest.mark.parametrize("ms", [math.inf, 2])
@pytest.mark.parametrize(
    ("text", "gains"),
    [
        ("2exp(-3s)/(10s+1)", (0.8, 0.08)),
        ("-exp(-s)/s", (-0.5, -0.06)),
        ("exp(-0.1s)/(s-1)", (4, 4)),
        ("exp(-s)", (0.2, 0.4)),
    ],
)
def test_random_gains_are_inside_exactly_when_they_qualify(text, gains, ms):
    plant = Plant.parse(text)
    edge = np.column_stack(PiRegion(plant, *gains).outline(ms))
    points = np.random.default_rng(0).uniform(1.3 * edge.min(0), 1.3 * edge.max(0), (150, 2))
    qualifies = [Loop(plant, Controller(point, [1, 0])).ms < ms for point in points]
    assert list(Path(edge).contains_points(points)) == qualifies
    assert sum(qualifies) > 20
