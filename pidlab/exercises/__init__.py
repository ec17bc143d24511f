"""Write exercises of your own. `panels.exercise(name)` places one in a notebook."""

from pidlab.core.measures.requirement import Requirement
from pidlab.exercises.calculate import Calculate
from pidlab.exercises.choose import Diagnose, Predict
from pidlab.exercises.code import Code
from pidlab.exercises.dice import Dice
from pidlab.exercises.plots import Plot
from pidlab.exercises.registry import define
from pidlab.exercises.tune import Knob, Tune

__all__ = [
    "Calculate",
    "Code",
    "Diagnose",
    "Dice",
    "Knob",
    "Plot",
    "Predict",
    "Requirement",
    "Tune",
    "define",
]
