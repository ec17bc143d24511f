"""Every figure that tables, exercises and assignments share, each written once.

Stored workbenches and lecturers' files refer to the keys, so never rename one. Names may change.
"""

import math
from collections.abc import Callable
from typing import Any, Literal, NamedTuple

from pidlab.core.loop import Loop
from pidlab.core.measures import of_runs
from pidlab.core.measures.noise_peak import noise_peak
from pidlab.core.measures.of_runs import Changes
from pidlab.core.measures.requirement import Floor, Requirement
from pidlab.core.pid import noise_gain
from pidlab.support.rounding import rounded


class Units(NamedTuple):
    """Of the output, the input and the time. "" where none is given."""

    y: str = ""
    u: str = ""
    t: str = ""


class Powers(NamedTuple):
    """Of the output, the input and the time, in a figure's unit."""

    y: int = 0
    u: int = 0
    t: int = 0


def _lacking(_: Any) -> float:
    return math.nan


class Measure(NamedTuple):
    """A figure by which a loop is judged. For one of your own, give the first two.

    Parameters
    ----------
    name : str
    of : callable
        Finds it, for a Loop with steps of one, or for whatever an exercise builds.
    of_run, sign, powers, step, is_floor, needs_noise, meaning
        For assignments. They are not public.
    """

    name: str
    of: Callable[[Any], float] = _lacking
    of_run: Callable[[Changes], float] | None = None
    sign: str = ""  # a unit that does not depend on the plant's
    powers: Powers = Powers()
    step: Literal["", "set point", "load"] = ""  # that `of` takes
    is_floor: bool = False  # whether more is better
    needs_noise: bool = False  # so that only a run has it, and no Loop
    meaning: str = ""  # for a student who is to keep a limit on it

    @property
    def label(self) -> str:
        """Its name, with % or ° if it has that."""
        return self.label_in(Units())

    def label_in(self, units: Units) -> str:
        """Its name, with its unit in these `units`."""
        unit = self.unit_in(units)
        return f"{self.name} ({unit})" if unit else self.name

    def unit_in(self, units: Units) -> str:
        """Such as cm·s; or "", if one that it needs is missing from `units`."""
        parts = [(unit, power) for unit, power in zip(units, self.powers, strict=True) if power]
        if not parts or not all(unit for unit, _ in parts):
            return self.sign
        above = "·".join(unit for unit, power in parts if power > 0)
        return " per ".join([above, *(unit for unit, power in parts if power < 0)])

    def at_most(self, limit: float) -> Requirement:
        """A requirement with this upper `limit`."""
        return Requirement(self.label, self.of, limit)

    def near(self, example: Any, slack: float) -> Requirement:
        """A limit of `slack` times what `example` achieves."""
        return self.at_most(rounded(slack * self.of(example)))

    def limited(self, limit: float, of: Callable[[Any], float], units: Units) -> Requirement:
        """A `limit` in `units`, from the side on which the figure gets worse. `of` finds it."""
        return (Floor.of if self.is_floor else Requirement)(self.label_in(units), of, limit)


def _setting(name: str) -> Callable[[Loop], float]:
    """NaN for a controller that is no PID."""
    return lambda loop: getattr(loop.controller, name, math.nan)


_GAIN, _TIME, _AREA = Powers(y=-1, u=1), Powers(t=1), Powers(y=1, t=1)
_OUTPUT, _INPUT = Powers(y=1), Powers(u=1)

MEASURES = {
    "kc": Measure("$K_c$", _setting("kc"), powers=_GAIN),
    "ti": Measure("$T_i$", _setting("ti"), powers=_TIME),
    "td": Measure("$T_d$", _setting("td"), powers=_TIME),
    "beta": Measure("$β$", _setting("beta")),
    "ms": Measure("$M_s$", lambda loop: loop.ms, meaning="the peak of the sensitivity"),
    "gain_margin": Measure(
        "gain margin",
        lambda loop: loop.gain_margin,
        is_floor=True,
        meaning="the factor by which the gain may grow before the loop is unstable",
    ),
    "phase_margin": Measure(
        "phase margin",
        lambda loop: loop.phase_margin,
        sign="°",
        is_floor=True,
        meaning="how much more phase lag the loop can bear",
    ),
    "noise_gain": Measure(
        "noise gain",
        lambda loop: noise_gain(loop.controller),
        powers=_GAIN,
        meaning="the controller's gain for fast noise",
    ),
    "noise_peak": Measure("noise peak", noise_peak, powers=_GAIN),
    "overshoot": Measure(
        "overshoot",
        lambda loop: round(loop.setpoint_step().overshoot, 3),
        of_runs.overshoot,
        sign="%",
        meaning="how far the output passes the new set point, as a share of the step",
        step="set point",
    ),
    "settling_time": Measure(
        "settling time",
        lambda loop: loop.setpoint_step().settling_time,
        of_runs.settling_time,
        powers=_TIME,
        meaning="from when on the error stays within 2 % of the set point's step",
        step="set point",
    ),
    "setpoint_iae": Measure(
        "set-point IAE",
        lambda loop: loop.setpoint_step().iae,
        of_runs.setpoint_iae,
        meaning="the area of the error that the new set point causes",
        powers=_AREA,
        step="set point",
    ),
    "peak_u": Measure(
        "peak of $u$",
        lambda loop: abs(loop.setpoint_step().u_peak),
        of_runs.peak_u,
        meaning="the furthest that the controller moves the input from its rest",
        powers=_INPUT,
        step="set point",
    ),
    "load_iae": Measure(
        "load IAE",
        lambda loop: loop.load_step().iae,
        of_runs.load_iae,
        meaning="the area of the error after the load",
        powers=_AREA,
        step="load",
    ),
    "peak_error": Measure(
        "largest error",
        lambda loop: abs(loop.load_step().y_peak),
        of_runs.peak_error,
        meaning="the furthest that the output is from the set point after the load",
        powers=_OUTPUT,
        step="load",
    ),
    "tv": Measure("load TV", lambda loop: loop.load_step().tv, powers=_INPUT, step="load"),
    "effort": Measure(
        "effort",
        of_run=of_runs.effort,
        needs_noise=True,
        meaning="every rise and fall of the input after the load, added up, less what the load "
        "itself calls for. Most of it is the sensor's noise, passed on by $K_c$ and $T_d$",
        powers=_INPUT,
        step="load",
    ),
    "wobbling": Measure(
        "wobbling",
        of_run=of_runs.wobbling,
        needs_noise=True,
        meaning="every rise and fall of the output after the load, added up, less one dip "
        "and its return",
        powers=_OUTPUT,
        step="load",
    ),
}


def labelled(loop: Loop, *keys: str) -> dict[str, float]:
    """The figures of `loop` with these `keys` in MEASURES, under their labels."""
    return {MEASURES[key].label: MEASURES[key].of(loop) for key in keys}
