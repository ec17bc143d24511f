"""A PID controller as it runs in a computer, one sample at a time."""

import math
from typing import Literal

from pidlab.core.pid import PID
from pidlab.core.sampled.program import FAIL_AFTER, UNLIMITED, Program, Start
from pidlab.support.errors import PidlabError, positive

AntiWindup = Literal["back-calculation", "clamping", "none"]


class DiscretePID(Program):
    """Call `step` once every sample time. Unlike a PID, this has a state that changes.

    The weight β acts on the set point's distance from the first measurement, so the zero of the
    sensor's scale does not matter. If the first readings prove false, it starts again.

    Parameters
    ----------
    pid : PID
        The settings, in the same unit of time as `sample_time`.
    sample_time : float
    limits : (float, float)
        The lowest and the highest output.
    rate_limit : float
        The fastest change of the output, per unit of time.
    anti_windup : {"back-calculation", "clamping", "none"}
        With "none", the integral is not told what the actuator does, even in manual.
    tracking_time : float, optional
        How fast back-calculation unwinds the integral. By default Ti, or √(Ti·Td) for a PID.
    valid : (float, float), optional
        The lowest and the highest reading that a working sensor gives. Any other is a bad one,
        as are NaN and None, and the output is held over it.
    fail_output : float, optional
        Where the output goes after `fail_after` bad readings in a row, until good ones return.
    fail_after : int

    Examples
    --------
    >>> controller = DiscretePID(PID(kc=2, ti=10), sample_time=1, limits=(0, 100))
    >>> [controller.step(setpoint=60, measurement=y) for y in (50, 52)]
    [20.0, 18.0]
    """

    def __init__(
        self,
        pid: PID,
        sample_time: float,
        limits: tuple[float, float] = UNLIMITED,
        *,
        rate_limit: float = math.inf,
        anti_windup: AntiWindup = "back-calculation",
        tracking_time: float | None = None,
        valid: tuple[float, float] | None = None,
        fail_output: float | None = None,
        fail_after: int = FAIL_AFTER,
    ) -> None:
        if anti_windup not in ("back-calculation", "clamping", "none"):
            raise PidlabError(
                f"anti_windup is 'back-calculation', 'clamping' or 'none', not {anti_windup!r}."
            )
        self._pid, self.anti_windup = _checked_pid(pid), anti_windup
        super().__init__(sample_time, limits, valid, fail_output, fail_after)
        self.rate_limit = positive("rate_limit", rate_limit, infinite=True)
        self.tracking_time = tracking_time
        self.reset()

    @property
    def pid(self) -> PID:
        """The settings. Assign others at any time, and the output has no bump."""
        return self._pid

    @pid.setter
    def pid(self, pid: PID) -> None:
        old, self._pid = self._pid, _checked_pid(pid)
        before = self._proportional(old) + self.derivative
        self.derivative *= pid.kc * pid.td / (old.kc * old.td) if self.derivative else 0.0
        if self._start.readings:
            self.integral += before - self._proportional(pid) - self.derivative

    @property
    def tracking_time(self) -> float:
        """As given; or else the default for the present settings."""
        pid = self._pid
        return self.given_tracking_time or (math.sqrt(pid.ti * pid.td) if pid.td else pid.ti)

    @tracking_time.setter
    def tracking_time(self, time: float | None) -> None:
        given = None if time is None else positive("tracking_time", time, infinite=True)
        self.given_tracking_time = given

    def reset(self, output: float | None = None) -> None:
        """Forget the past.

        Parameters
        ----------
        output : float, optional
            Where the actuator stands. With no error, the controller then starts by holding it.
        """
        super().reset(output)
        self.integral, self.derivative = self._bias, 0.0
        self._r = self._y = 0.0  # the last good signals, counted from the origin
        self._takes_over = False  # from an operator, so a start must have no bump
        self._has_moved = False

    def step(
        self, setpoint: float, measurement: float | None, manual: float | None = None
    ) -> float:
        """Return the output to hold until the next sample.

        Parameters
        ----------
        setpoint, measurement : float
        manual : float, optional
            The operator's own output, which needs no sensor. Give it while in manual, and the
            switch back has no bump.
        """
        if manual is not None:
            manual = _checked_manual(manual)
        if not self._is_good(setpoint, measurement, is_needed=manual is None):
            return self._without_sensor(manual)
        assert measurement is not None
        start = self._start.after(setpoint, measurement)
        if start.readings == 1:
            self._begin(setpoint, measurement)
        pid, dt = self._pid, self.sample_time
        r, y = setpoint - self._origin, measurement - self._origin

        weight, lag = pid.derivative_weight, pid.td / pid.n
        change = (weight * r - y) - (weight * self._r - self._y)
        derivative = (lag * self.derivative + pid.kc * pid.td * change) / (lag + dt)
        wanted = pid.kc * (pid.beta * r - y) + self.integral + derivative
        if not math.isfinite(wanted):
            raise PidlabError("A signal overflows. The controller's state was left as it was.")
        output = self._move(wanted, manual)

        growth = pid.kc * dt / pid.ti * (r - y)
        if self.anti_windup == "none":
            self.integral += growth
        elif manual is not None:
            self.integral += output - wanted
        elif self.anti_windup == "back-calculation":
            self.integral += growth + min(1.0, dt / self.tracking_time) * (output - wanted)
        elif growth * (wanted - output) <= 0:  # clamping: never push further into a limit
            self.integral += growth
        self.derivative, self._start, self._r, self._y = derivative, start, r, y
        return output

    def _begin(self, setpoint: float, measurement: float) -> None:
        self._origin, self._r, self._y = measurement, setpoint - measurement, 0.0
        self.derivative = 0.0
        if self._has_moved:  # until then the integral is as `reset`, or the caller, has set it
            self.integral = self._bias - self._takes_over * self._proportional(self._pid)

    def _without_sensor(self, manual: float | None) -> float:
        if manual is not None:
            self._start = Start()
            return self._move(manual, manual)
        if self.has_failed and self.fail_output is not None:
            self._start, self._takes_over = Start(), False
            return self._move(self.fail_output, None)
        return self.output

    def _move(self, wanted: float, manual: float | None) -> float:
        """Set the output, and keep track of the level from which a new start would go on."""
        reach = self.rate_limit * self.sample_time
        output = wanted if manual is None else manual
        output = self._limited(min(max(output, self.output - reach), self.output + reach))
        # The plant has felt the output through a lag of about Ti.
        share = min(1.0, self.sample_time / self._pid.ti) if manual is None else 1.0
        self._bias += share * (output - self._bias)
        self._takes_over |= manual is not None
        self.output, self._has_moved = output, True
        return output

    def _proportional(self, pid: PID) -> float:
        return pid.kc * (pid.beta * self._r - self._y)

    def __repr__(self) -> str:
        return f"<discrete {self.pid}, every {self.sample_time:g}>"


def _checked_pid(pid: PID) -> PID:
    if not isinstance(pid, PID):
        raise PidlabError(f"Expected a PID, not {type(pid).__name__}; only that has these terms.")
    return pid


def _checked_manual(manual: float) -> float:
    try:
        if math.isfinite(manual):
            return manual + 0.0
    except TypeError:
        raise PidlabError(f"manual is a number, not {manual!r}.") from None
    raise PidlabError("manual is inf or NaN. The controller's state was left as it was.")
