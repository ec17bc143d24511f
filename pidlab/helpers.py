"""Small helpers for writing panels and exercises. It imports no widget, so it is quick to load."""

from pidlab.core.measures.table import MEASURES, Measure, labelled
from pidlab.core.notation.formatting import significant
from pidlab.core.pid import noise_gain
from pidlab.core.plant import brief
from pidlab.exercises.plots import responses
from pidlab.exercises.tune import pid_knobs
from pidlab.methods.design import BY_HAND
from pidlab.methods.search.starting_point import starting_pid
from pidlab.support.arrays import Floats
from pidlab.support.rounding import round_up, rounded

__all__ = [
    "BY_HAND",
    "MEASURES",
    "Floats",
    "Measure",
    "brief",
    "labelled",
    "noise_gain",
    "pid_knobs",
    "responses",
    "round_up",
    "rounded",
    "significant",
    "starting_pid",
]
