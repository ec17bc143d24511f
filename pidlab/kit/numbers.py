"""The numbers that stand beside the curves, under the same names everywhere."""

import math

from pidlab.core.controller import Controller
from pidlab.core.loop import Loop
from pidlab.core.pid import PID
from pidlab.kit.experiments.scenario import StepRun

__all__ = ["errors", "margins", "settings"]

Numbers = dict[str, float]


def settings(controller: PID | Controller, *, td: bool = True, beta: bool = False) -> Numbers:
    """Kc and Ti of `controller`, with `td` and `beta` as asked; NaN if it is no PID."""
    names = {"$K_c$": "kc", "$T_i$": "ti"}
    if td:
        names["$T_d$"] = "td"
    if beta:
        names["$β$"] = "beta"
    return {symbol: getattr(controller, name, math.nan) for symbol, name in names.items()}


def margins(loop: Loop) -> Numbers:
    """Ms, the gain margin and the phase margin of `loop`."""
    return {
        "$M_s$": loop.ms,
        "gain margin": loop.gain_margin,
        "phase margin (°)": loop.phase_margin,
    }


def errors(run: StepRun) -> Numbers:
    """The IAE of each unit step of `run`."""
    return {"set-point IAE": run.setpoint.iae, "load IAE": run.load.iae}
