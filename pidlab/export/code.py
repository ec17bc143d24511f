"""A discrete controller as Python and as C. No text of the user's is written into the code."""

import math
from collections.abc import Callable
from importlib.resources import files
from string import Template
from typing import NamedTuple

from pidlab.core.sampled.discrete_controller import DiscreteController
from pidlab.core.sampled.discrete_pid import DiscretePID
from pidlab.core.sampled.program import LEAP, UNLIMITED, WATCHED, Program
from pidlab.identify.reading.times.units import UNITS
from pidlab.support.errors import PidlabError

SIGNATURE = "Written by pidlab."
_FLOAT_RANGE = (1e-30, 1e30)
_UNIT_NAMES = {"ns": "nanoseconds", "us": "microseconds", "ms": "milliseconds", "s": "seconds"}
_UNIT_NAMES |= {"min": "minutes", "h": "hours", "d": "days"}
# The update of the integral in automatic mode, in words that Python and C share.
_INTEGRALS = {
    "back-calculation": "growth + {tracking} * (output - wanted)",
    "clamping": "growth * (growth * (wanted - output) <= 0)",
    "none": "growth",
}


class _Language(NamedTuple):
    suffix: str
    literal: Callable[[float], str]
    real: str
    largest: float  # of an error; any more could overflow
    nothing: str
    brackets: str
    tracking: str


def _in_python(value: float) -> str:
    return repr(value) if math.isfinite(value) else f'float("{value}")'


def _as_double(value: float) -> str:
    return repr(value) if math.isfinite(value) else "-INFINITY" if value < 0 else "INFINITY"


def _as_float(value: float) -> str:
    if math.isinf(value):
        return _as_double(value)
    if value and not _FLOAT_RANGE[0] < abs(value) < _FLOAT_RANGE[1]:
        raise PidlabError(f"{value:g} does not fit single precision. Choose other units.")
    return f"{float(f'{value:.9g}')!r}f"


_PYTHON = _Language("py", _in_python, "", 1e200, "None", "[]", "self.tracking")
_C_FLOAT = _Language("c", _as_float, "float", 1e20, "NAN", "{}", "pid->tracking")
_C_DOUBLE = _C_FLOAT._replace(literal=_as_double, real="double", largest=1e200)


def python_source(
    controller: DiscretePID | DiscreteController, time_unit: str | None = None
) -> str:
    """Return a module with a class, PID or else Controller, that needs no library.

    Parameters
    ----------
    controller : DiscretePID or DiscreteController
        Its settings are written out; its present state is not.
    time_unit : {"ns", "us", "ms", "s", "min", "h", "d"}, optional
        That of the settings and the sample time. Without it, the file says that it assumes seconds.
    """
    return _source(controller, time_unit, _PYTHON)


def c_source(controller: DiscretePID | DiscreteController, time_unit: str | None = None) -> str:
    """Return a C99 file without allocation. A PID is in single precision, fit for an Arduino.

    Parameters
    ----------
    controller : DiscretePID or DiscreteController
        Its settings are written out; its present state is not.
    time_unit : {"ns", "us", "ms", "s", "min", "h", "d"}, optional
        That of the settings and the sample time. Without it, the file says that it assumes seconds.
    """
    is_pid = isinstance(controller, DiscretePID)
    return _source(controller, time_unit, _C_FLOAT if is_pid else _C_DOUBLE)


def _source(controller: Program, time_unit: str | None, language: _Language) -> str:
    if isinstance(controller, DiscretePID):
        template, fields = "pid", _pid_fields(controller, language)
    elif isinstance(controller, DiscreteController):
        template, fields = "controller", _matrix_fields(controller, language)
    else:
        raise PidlabError(
            f"Expected a DiscretePID(pid, sample_time), not {type(controller).__name__}."
        )
    fields |= _sensor_fields(controller, language) | _time_fields(controller, time_unit, language)
    fields["sensor"] = _template("sensor", language).substitute(fields)
    return _template(template, language).substitute(fields)


def _template(name: str, language: _Language) -> Template:
    path = files(__package__) / "templates" / f"{name}.{language.suffix}.txt"
    return Template(path.read_text(encoding="utf-8"))


def _pid_fields(controller: DiscretePID, language: _Language) -> dict[str, object]:
    pid, scheme = controller.pid, controller.anti_windup
    numbers = {
        "kc": pid.kc,
        "ti": pid.ti,
        "td": pid.td,
        "n": pid.n,
        "beta": pid.beta,
        "weight": pid.derivative_weight,
        "tracking_time": controller.given_tracking_time or 0.0,
        "reach": controller.rate_limit * controller.sample_time,
    }
    return {name: language.literal(value) for name, value in numbers.items()} | {
        "settings": pid,
        "anti_windup": scheme.replace("none", "none, so NO PROTECTION AGAINST WINDUP"),
        "automatic": _INTEGRALS[scheme].format(tracking=language.tracking),
        "manual": "growth" if scheme == "none" else "output - wanted",
    }


def _matrix_fields(controller: DiscreteController, language: _Language) -> dict[str, object]:
    rows = (", ".join(map(language.literal, row)) for row in controller.matrix.tolist())
    return {
        "settings": controller.controller,
        "order": len(controller.matrix) - 1,
        "rows": "\n".join(f"    {row.join(language.brackets)}," for row in rows),
    }


def _sensor_fields(controller: Program, language: _Language) -> dict[str, object]:
    (low, high), fail_output = controller.valid or UNLIMITED, controller.fail_output
    bad = f"outside {low:g} to {high:g}" if controller.valid else "that are not numbers"
    if fail_output is None:
        note = f"It holds its output on readings {bad}, so A DEAD SENSOR CAN LEAVE IT FULLY ON."
    else:
        note = f"After {controller.fail_after} readings in a row {bad}, the output goes to "
        note += f"{fail_output:g} until good ones return."
    numbers = {
        "low": controller.limits[0],
        "high": controller.limits[1],
        "lowest_reading": low,
        "highest_reading": high,
        "largest": language.largest,
    }
    return {name: language.literal(value) for name, value in numbers.items()} | {
        "fail_output": language.nothing if fail_output is None else language.literal(fail_output),
        "fail_after": controller.fail_after,
        "sensor_note": note,
        "real": language.real,
        "watched": WATCHED,
        "leap": LEAP,
    }


def _time_fields(controller: Program, unit: str | None, language: _Language) -> dict[str, object]:
    if unit is not None and unit not in UNITS:
        raise PidlabError(f"The time unit must be one of {', '.join(UNITS)}, not {unit!r}.")
    name, seconds = _UNIT_NAMES[unit or "s"], controller.sample_time * UNITS[unit or "s"]
    note = f"All times are in {name}." if unit else "All times are ASSUMED to be in seconds."
    is_slow = seconds > 10  # an Arduino's microseconds overflow within the hour
    return {
        "unit": name,
        "time_note": f"{note} It takes a sample every {seconds:g} s.",
        "sample_time": language.literal(controller.sample_time),
        "sample_seconds": language.literal(seconds),
        "clock": "millis" if is_slow else "micros",
        "ticks": "1e3f" if is_slow else "1e6f",
    }
