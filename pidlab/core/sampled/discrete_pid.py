"""A PID controller as it runs in a computer, one sample at a time."""

import math
from typing import Literal

from pidlab.core.pid import PID
from pidlab.support.errors import PidlabError, number, positive

AntiWindup = Literal["back-calculation", "clamping", "none"]


class DiscretePID:
    """Call `step` once every sample time. Unlike a PID, this has a state that changes.

    The weight β acts on the set point's distance from the first measurement, so the zero of the
    sensor's scale does not matter.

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
        limits: tuple[float, float] = (-math.inf, math.inf),
        *,
        rate_limit: float = math.inf,
        anti_windup: AntiWindup = "back-calculation",
        tracking_time: float | None = None,
    ) -> None:
        if not isinstance(pid, PID):
            raise PidlabError(
                f"Expected a PID, not {type(pid).__name__}; only that has these terms."
            )
        if anti_windup not in ("back-calculation", "clamping", "none"):
            raise PidlabError(
                f"anti_windup is 'back-calculation', 'clamping' or 'none', not {anti_windup!r}."
            )
        self.pid, self.anti_windup = pid, anti_windup
        self.sample_time = positive("sample_time", sample_time)
        self.limits = checked_limits(limits)
        self.rate_limit = positive("rate_limit", rate_limit, infinite=True)
        if tracking_time is None:
            tracking_time = math.sqrt(pid.ti * pid.td) if pid.td else pid.ti
        self.tracking_time = positive("tracking_time", tracking_time, infinite=True)
        self.reset()

    def reset(self, output: float | None = None) -> None:
        """Forget the past.

        Parameters
        ----------
        output : float, optional
            Where the actuator stands. With no error, the controller then starts by holding it.
        """
        start = 0.0 if output is None else number("output", output)
        self.output = min(max(start, self.limits[0]), self.limits[1])
        self.integral = 0.0 if output is None else self.output
        self.derivative = 0.0
        self._origin: float | None = None
        self._last = 0.0

    def step(self, setpoint: float, measurement: float, manual: float | None = None) -> float:
        """Return the output to hold until the next sample.

        Parameters
        ----------
        setpoint, measurement : float
        manual : float, optional
            The operator's own output. Give it while in manual, and the switch back has no bump.
        """
        pid, dt = self.pid, self.sample_time
        origin = measurement if self._origin is None else self._origin
        try:
            r, y = setpoint - origin, measurement - origin
            manual = None if manual is None else manual + 0.0
        except TypeError:
            raise PidlabError("The set point, the measurement and manual are numbers.") from None

        watched = pid.derivative_weight * r - y
        change = 0.0 if self._origin is None else watched - self._last
        lag = pid.td / pid.n
        derivative = (lag * self.derivative + pid.kc * pid.td * change) / (lag + dt)
        wanted = pid.kc * (pid.beta * r - y) + self.integral + derivative

        output = wanted if manual is None else manual
        reach = self.rate_limit * dt
        output = min(max(output, self.output - reach), self.output + reach)
        output = min(max(output, self.limits[0]), self.limits[1])

        growth = pid.kc * dt / pid.ti * (r - y)
        integral = self.integral
        if self.anti_windup == "none":
            integral += growth
        elif manual is not None:
            integral += output - wanted
        elif self.anti_windup == "back-calculation":
            integral += growth + min(1.0, dt / self.tracking_time) * (output - wanted)
        elif growth * (wanted - output) <= 0:  # clamping: never push further into a limit
            integral += growth

        if not math.isfinite(wanted + integral + (manual or 0.0)):
            raise PidlabError("A signal is inf or NaN. The controller's state was left as it was.")
        self.integral, self.derivative, self.output = integral, derivative, output
        self._origin, self._last = origin, watched
        return output

    def __repr__(self) -> str:
        return f"<discrete {self.pid}, every {self.sample_time:g}>"


def checked_limits(limits: tuple[float, float]) -> tuple[float, float]:
    if not isinstance(limits, tuple | list) or len(limits) != 2:
        raise PidlabError(f"limits must be a pair (lowest, highest), not {limits!r}.")
    low, high = (number("A limit", limit, infinite=True) for limit in limits)
    if low >= high:
        raise PidlabError(f"The lowest output, {low:g}, must be below the highest, {high:g}.")
    return low, high
