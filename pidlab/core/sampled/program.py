"""What every sampled controller does about its limits and its sensor.

`export/templates/sensor.*` has the same rules for the exported code.
"""

import math
from collections.abc import Iterable
from typing import NamedTuple

from pidlab.support.errors import PidlabError, number, positive

UNLIMITED = -math.inf, math.inf
FAIL_AFTER = 3  # bad readings in a row
WATCHED = 32  # readings, from a start
LEAP = 10  # times the changes that follow it
_LARGEST = 1e200  # any more could overflow


class Start(NamedTuple):
    """The first readings, among which a sensor that is still waking may give false ones.

    They count as false if they end in a leap or two, and calm readings then outnumber them.
    """

    readings: int = 0
    last: float = 0.0
    leap: float = 0.0  # the largest change so far
    leaps: int = 0  # changes of about that size
    calm: int = 0  # changes since the last of those

    def after(self, setpoint: float, reading: float) -> "Start":
        """With one more reading. If that leaves `readings` at 1, the controller starts there."""
        if self.readings >= WATCHED:
            return self
        if not self.readings:
            return Start(1, reading)
        change = abs(reading - self.last)
        if LEAP * change > self.leap:
            leaps = 1 if change > LEAP * self.leap else self.leaps + 1
            return Start(self.readings + 1, reading, max(self.leap, change), leaps)
        calm = self.calm + 1
        matters = LEAP * self.leap > abs(setpoint - reading)
        if matters and 0 < self.leaps <= 2 and 2 * calm > self.readings:
            return Start(1, reading)
        return Start(self.readings + 1, reading, self.leap, self.leaps, calm)


def has_false_start(setpoints: Iterable[float], readings: Iterable[float]) -> bool:
    start = Start()
    for count, setpoint, reading in zip(range(WATCHED), setpoints, readings, strict=False):
        if (start := start.after(setpoint, reading)).readings == 1 and count:
            return True
    return False


class Program:
    """A controller that is called once every sample time."""

    def __init__(
        self,
        sample_time: float,
        limits: tuple[float, float],
        valid: tuple[float, float] | None,
        fail_output: float | None,
        fail_after: int,
    ) -> None:
        self.sample_time = positive("sample_time", sample_time)
        self.limits = checked_limits(limits)
        self.valid = None if valid is None else _checked_range("valid", "valid reading", valid)
        self.fail_output = None if fail_output is None else number("fail_output", fail_output)
        if self.fail_output is not None and self._limited(self.fail_output) != self.fail_output:
            raise PidlabError(
                f"The output for a failed sensor, {self.fail_output:g}, must be within the limits, "
                f"{self.limits[0]:g} to {self.limits[1]:g}."
            )
        if positive("fail_after", fail_after) % 1 or fail_after > 10**9:
            raise PidlabError(f"fail_after counts bad readings, so it cannot be {fail_after:g}.")
        self.fail_after = int(fail_after)

    def reset(self, output: float | None = None) -> None:
        """Forget the past.

        Parameters
        ----------
        output : float, optional
            Where the actuator stands. With no error, the controller then starts by holding it.
        """
        self.output = self._limited(0.0 if output is None else number("output", output))
        self._bias = 0.0 if output is None else self.output  # what it starts from
        self._start, self._origin, self._bad_readings = Start(), 0.0, 0

    @property
    def has_failed(self) -> bool:
        """Whether the last `fail_after` readings, or more, were all bad."""
        return self._bad_readings >= self.fail_after

    def _is_good(self, setpoint: float, measurement: float | None, *, is_needed: bool) -> bool:
        """Count a bad reading. One that is needed, with no plan for that case, is refused."""
        low, high = self.valid or UNLIMITED
        try:
            reading = math.nan if measurement is None else measurement
            is_good = abs(setpoint - reading) < _LARGEST and low <= reading <= high
        except TypeError:
            raise PidlabError("The set point and the measurement are numbers.") from None
        if not is_good and is_needed and self.valid is None and self.fail_output is None:
            raise PidlabError("A signal is inf or NaN. The controller's state was left as it was.")
        self._bad_readings = 0 if is_good else self._bad_readings + 1
        return is_good

    def _limited(self, output: float) -> float:
        return min(max(output, self.limits[0]), self.limits[1])


def checked_limits(limits: tuple[float, float]) -> tuple[float, float]:
    return _checked_range("limits", "output", limits)


def _checked_range(name: str, what: str, ends: tuple[float, float]) -> tuple[float, float]:
    if not isinstance(ends, tuple | list) or len(ends) != 2:
        raise PidlabError(f"{name} must be a pair (lowest, highest), not {ends!r}.")
    low, high = (number("A limit", end, infinite=True) for end in ends)
    if low >= high:
        raise PidlabError(f"The lowest {what}, {low:g}, must be below the highest, {high:g}.")
    return low, high
