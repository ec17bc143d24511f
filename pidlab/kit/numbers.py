"""The numbers that stand beside the curves, under the same names everywhere."""

import math

from pidlab.core.controller import Controller
from pidlab.core.loop import Loop
from pidlab.core.measures.table import MEASURES, labelled
from pidlab.core.pid import PID
from pidlab.kit.experiments.scenario import StepRun

__all__ = ["errors", "margins", "settings"]

Numbers = dict[str, float]


def settings(controller: PID | Controller, *, td: bool = True, beta: bool = False) -> Numbers:
    """Kc and Ti of `controller`, with `td` and `beta` as asked; NaN if it is no PID."""
    keys = ["kc", "ti", *["td"] * td, *["beta"] * beta]
    return {MEASURES[key].label: getattr(controller, key, math.nan) for key in keys}


def margins(loop: Loop) -> Numbers:
    """Ms, the gain margin and the phase margin of `loop`."""
    return labelled(loop, "ms", "gain_margin", "phase_margin")


def errors(run: StepRun) -> Numbers:
    """The IAE of each unit step of `run`."""
    found = {"setpoint_iae": run.setpoint.iae, "load_iae": run.load.iae}
    return {MEASURES[key].label: iae for key, iae in found.items()}
