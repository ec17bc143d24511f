"""What to tell someone who is about to run a controller."""

import math

from pidlab.core.controller import Controller
from pidlab.core.loop import Loop
from pidlab.core.pid import PID
from pidlab.core.plant import Plant

_NOTICEABLE = 1.1


def slow_sampling(plant: Plant, controller: PID | Controller, sample_time: float) -> str:
    """A warning, if this sample time costs noticeable robustness."""
    held = plant * Plant([1], [1], sample_time / 2)  # a held output is on average half a sample old
    ideal, sampled = Loop(plant, controller).ms, Loop(held, controller).ms
    if not sampled > _NOTICEABLE * ideal:
        return ""
    if sampled == math.inf:
        return "So slow a sampling makes the loop unstable."
    return f"So slow a sampling raises Ms from {ideal:.3g} to about {sampled:.2g}."
