"""A discrete controller as Python and as C. Only numbers are written into the code."""

import math
from collections.abc import Callable
from importlib.resources import files
from string import Template

from pidlab.core.sampled.discrete_controller import DiscreteController
from pidlab.core.sampled.discrete_pid import DiscretePID
from pidlab.support.errors import PidlabError

_FLOAT_RANGE = (1e-30, 1e30)
# The update of the integral in automatic mode, in words that Python and C share.
_INTEGRALS = {
    "back-calculation": "growth + TRACKING * (output - wanted)",
    "clamping": "growth * (growth * (wanted - output) <= 0)",
    "none": "growth",
}


def python_source(controller: DiscretePID | DiscreteController) -> str:
    """Return a module with one class, PID or else Controller, that needs no library.

    Parameters
    ----------
    controller : DiscretePID or DiscreteController
        Its settings are written out; its present state is not.
    """

    def literal(value: float) -> str:
        return repr(value) if math.isfinite(value) else f'float("{value}")'

    if isinstance(controller, DiscreteController):
        return _as_matrix("controller.py.txt", controller, literal, "[]")
    return _filled("pid.py.txt", controller, literal)


def c_source(controller: DiscretePID | DiscreteController) -> str:
    """Return a C99 file without allocation. A PID is in single precision, fit for an Arduino.

    Parameters
    ----------
    controller : DiscretePID or DiscreteController
        Its settings are written out; its present state is not.
    """

    def literal(value: float) -> str:
        if math.isinf(value):
            return "-INFINITY" if value < 0 else "INFINITY"
        if isinstance(controller, DiscreteController):
            return repr(value)
        if value and not _FLOAT_RANGE[0] < abs(value) < _FLOAT_RANGE[1]:
            raise PidlabError(f"{value:g} does not fit single precision. Choose other units.")
        return f"{float(f'{value:.9g}')!r}f"

    if isinstance(controller, DiscreteController):
        return _as_matrix("controller.c.txt", controller, literal, "{}")
    return _filled("pid.c.txt", controller, literal)


def _template(name: str) -> Template:
    return Template((files(__package__) / "templates" / name).read_text(encoding="utf-8"))


def _as_matrix(
    template: str, controller: DiscreteController, literal: Callable[[float], str], brackets: str
) -> str:
    rows = (", ".join(map(literal, row)).join(brackets) for row in controller.matrix.tolist())
    return _template(template).substitute(
        settings=str(controller.controller),
        sample_time=literal(controller.sample_time),
        low=literal(controller.limits[0]),
        high=literal(controller.limits[1]),
        order=len(controller.matrix) - 1,
        rows="\n".join(f"    {row}," for row in rows),
    )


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
    return _template(template).substitute(
        {name: literal(value) for name, value in numbers.items()},
        settings=str(pid),
        anti_windup=controller.anti_windup.replace("none", "none, so NO PROTECTION AGAINST WINDUP"),
        automatic=_INTEGRALS[controller.anti_windup],
        manual="growth" if controller.anti_windup == "none" else "output - wanted",
    )
