"""The lesson's process and its job. Each student's heater has numbers like a measured TCLab's."""

import math
from dataclasses import replace
from functools import lru_cache

import numpy as np

from pidlab import Noise, Plant
from pidlab.core.measures.of_runs import Changes
from pidlab.exercises import Dice
from pidlab.exercises.registry import identity
from pidlab.helpers import Measure
from pidlab.kit import Kick, Simulation
from pidlab.rig.apparatus import Apparatus, Demand, Job, Quantity, Zone

ROOM, SETPOINT = 21.0, 35.0  # °C
_DURATION, _DRAUGHT_AT = 800.0, 500.0
_MOST_OVER, _MOST_DIP, _MOST_SHAKE = 1.5, 2.5, 8


# A real heater has only its readings, so these are to one decimal.
def _highest(run: Changes) -> float:
    return ROOM + float(run.y.max())


def _over(run: Changes) -> float:
    return round(float((-run.error).max(initial=0)), 1)


def _dip(run: Changes) -> float:
    return round(float(part.error.max(initial=0)), 1) if (part := run.after_load) else math.nan


def _shake(run: Changes) -> float:
    """The power's mean step between samples."""
    return round(float(np.abs(np.diff(run.u)).mean()), 1)


def _iae(run: Changes) -> float:
    return float(np.trapezoid(np.abs(run.error), run.t))


_DEMANDS = (
    Demand(
        Measure("highest", of_run=_highest, sign="°C", is_floor=True),
        SETPOINT,
        "✗ It reached only {found} °C, and not {limit}: try a shorter Ti, or more Kc.",
        is_listed=False,
    ),
    Demand(
        Measure("over", of_run=_over, sign="°C"),
        _MOST_OVER,
        "✗ It overshot by {found} °C, and {limit} is allowed: "
        "try a longer Ti, or a little more Td.",
    ),
    Demand(
        Measure("dip", of_run=_dip, sign="°C"),
        _MOST_DIP,
        "✗ It dipped by {found} °C, and {limit} is allowed: try more Kc.",
    ),
    Demand(
        Measure("shake", of_run=_shake, sign="%", needs_noise=True),
        _MOST_SHAKE,
        "✗ The power shook by {found} %, and {limit} is allowed: try less Td or Kc.",
    ),
    Demand(Measure("IAE", of_run=_iae, sign="°C·s")),
)
_CEILING, _FLOOR = SETPOINT + _MOST_OVER, SETPOINT - _MOST_DIP
APPARATUS = Apparatus(
    "heater",
    Quantity("power", "%"),
    Quantity("temperature", "°C"),
    limits=(0, 100),
    rest=(0, ROOM),
    sample_time=1.0,
    reach=SETPOINT - ROOM,
    job=Job(
        f"The job: reach {SETPOINT:g} °C, never pass {_CEILING:g}, stay above {_FLOOR:g} in a "
        f"draught, and let the power shake by {_MOST_SHAKE} % a second at most.",
        SETPOINT,
        _DURATION,
        Kick("Draught", -15, _DURATION - _DRAUGHT_AT),
        _DRAUGHT_AT,
        _DEMANDS,
        (Zone(0, _DURATION, _CEILING, True), Zone(_DRAUGHT_AT, _DURATION, _FLOOR, False)),
    ),
)


@lru_cache(maxsize=8)  # every move of a slider asks for it
def hidden_heater(student: str, test: str) -> Simulation:
    """The same heater for every `test`, each of which has its own noise and its own room."""
    dice = Dice(f"heater\n{identity(student)}")
    gain = dice.pick(*range(62, 86)) / 100
    lags = Plant([gain], [dice.pick(*range(130, 200)), 1], dice.pick(*range(5, 11)))
    plant = lags * Plant([1], [dice.pick(*range(14, 28)), 1])
    heater = replace(APPARATUS.simulating(plant), resolution=0.32, droop=0.15)
    dice = Dice(f"{test}\n{identity(student)}")
    drift = dice.pick(-0.9, -0.6, 0.6, 0.9), dice.pick(*range(1500, 2600))
    return replace(heater, noise=Noise(0.12, "gaussian", dice.pick(*range(2**16))), drift=drift)
