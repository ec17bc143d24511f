"""A DiscretePID as a Python class and as a C file. Only numbers are written into the code."""

import math
from collections.abc import Callable
from importlib.resources import files
from string import Template

from pidlab.core.sampled.discrete_pid import DiscretePID
from pidlab.support.errors import PidlabError

_FLOAT_RANGE = (1e-30, 1e30)
# The update of the integral in automatic mode, in words that Python and C share.
_INTEGRALS = {
    "back-calculation": "growth + TRACKING * (output - wanted)",
    "clamping": "growth * (growth * (wanted - output) <= 0)",
    "none": "growth",
}


def python_source(controller: DiscretePID) -> str:
    """Return a module with one class, PID, that needs no library.

    Parameters
    ----------
    controller : DiscretePID
        Its settings are written out; its present state is not.
    """
    return _filled(
        "pid.py.txt", controller, lambda x: repr(x) if math.isfinite(x) else f'float("{x}")'
    )


def c_source(controller: DiscretePID) -> str:
    """Return a C99 file in single precision, without allocation, fit for an Arduino sketch.

    Parameters
    ----------
    controller : DiscretePID
        Its settings are written out; its present state is not.
    """

    def literal(value: float) -> str:
        if math.isinf(value):
            return "-INFINITY" if value < 0 else "INFINITY"
        if value and not _FLOAT_RANGE[0] < abs(value) < _FLOAT_RANGE[1]:
            raise PidlabError(f"{value:g} does not fit single precision. Choose other units.")
        return f"{float(f'{value:.9g}')!r}f"

    return _filled("pid.c.txt", controller, literal)


def _filled(template: str, controller: DiscretePID, literal: Callable[[float], str]) -> str:
    if not isinstance(controller, DiscretePID):
        raise PidlabError(
            f"Expected a DiscretePID(pid, sample_time), not {type(controller).__name__}."
        )
    pid, dt = controller.pid, controller.sample_time
    lag = pid.td / pid.n
    numbers = {
        "sample_time": dt,
        "kp": pid.kc,
        "beta": pid.beta,
        "ki": pid.kc * dt / pid.ti,
        "kd": pid.kc * pid.td / (lag + dt),
        "memory": lag / (lag + dt),
        "weight": pid.derivative_weight,
        "tracking": min(1.0, dt / controller.tracking_time),
        "low": controller.limits[0],
        "high": controller.limits[1],
        "reach": controller.rate_limit * dt,
    }
    text = (files(__package__) / "templates" / template).read_text(encoding="utf-8")
    return Template(text).substitute(
        {name: literal(value) for name, value in numbers.items()},
        settings=str(pid),
        anti_windup=controller.anti_windup,
        automatic=_INTEGRALS[controller.anti_windup],
        manual="growth" if controller.anti_windup == "none" else "output - wanted",
    )
