"""What the lesson's panels share: the plants, and a plant's class and time scale."""

import numpy as np

from pidlab import Loop, Plant
from pidlab.helpers import Floats, rounded
from pidlab.identify.reduction.models import without_delay
from pidlab.kit import Slider, styles
from pidlab.lessons.l06_load_shaping.printed import B1, B2, INFERRED_HEATER
from pidlab.methods import load_shaping

CLASS_D = "1/((s+1)(0.5s+1))"
PLATE = "1/((10s+1)(2s+1))"
FAR_APART = "1/((20s+1)(s+1))"
EXAMPLES = {
    "A: one lag": "1/(s+1)",
    "A: the heater": INFERRED_HEATER,
    "B1: deep inverse response": B1,
    "B2: mild inverse response": B2,
    "C: one lag, inverse response": "(1-0.5s)/(s+1)",
    "D: two lags": CLASS_D,
    "D: one lag far slower": FAR_APART,
    "E: integrator and lag": "1/(s(s+1))",
}
LOOKS = {"load shaping": styles.LEADER, "Horn": styles.SECOND_RIVAL}


def tau_q_slider() -> Slider:
    return Slider("$τ_Q$", "closed-loop lag", log=True)


class ShapingStudy:
    """It suits `tau_q` to the plant. `omega` are the frequencies at which Q is worth seeing."""

    def __init__(self, plant: Plant, tau_q: Slider) -> None:
        self.model = model = without_delay(plant)
        self.plant_class = load_shaping.plant_class(model)
        self.lag = lag = 1 / abs(next(pole for pole in model.poles if pole))
        # An inverse response cannot be hurried; without one, the method is meant to be fast.
        if model.zeros:
            start = rounded(max(0.5 / abs(model.zeros[0]), lag / 2), 1)
        else:
            start = rounded(min(lag / 7, 0.4 / abs(model.poles[-1])), 1)
        if self.plant_class == "A":  # with the paper's a1 = 1, a faster design is far from robust
            start = max(start, rounded(min(lag**0.5 / 2, lag), 1))
        tau_q.span(rounded(min(lag / 30, start / 4), 1), rounded(max(6 * lag, 3 * start), 1), start)
        self.omega = np.geomspace(0.03 / lag, 30 / tau_q.default, 300)

    def q(self, loop: Loop) -> Floats:
        return np.abs(loop.gang_of_four(self.omega).ps)
