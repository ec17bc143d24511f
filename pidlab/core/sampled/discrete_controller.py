"""Any linear controller as it runs in a computer, one sample at a time."""

import math

import numpy as np

from pidlab.core.controller import Controller
from pidlab.core.pid import PID
from pidlab.core.sampled.discrete import stepped_controller
from pidlab.core.sampled.discrete_pid import DiscretePID, checked_limits
from pidlab.support.errors import PidlabError, number, positive


class DiscreteController:
    """What DiscretePID is for a PID, and discretised alike. It has no protection against windup.

    Parameters
    ----------
    controller : Controller
        It must be proper.
    sample_time : float
    limits : (float, float)
        The lowest and the highest output.

    Examples
    --------
    >>> controller = DiscreteController(Controller([20, 2], [10, 0]), sample_time=1)
    >>> [round(controller.step(setpoint=60, measurement=y), 9) for y in (50, 52)]
    [20.0, 18.0]
    """

    def __init__(
        self,
        controller: Controller,
        sample_time: float,
        limits: tuple[float, float] = (-math.inf, math.inf),
    ) -> None:
        if not isinstance(controller, Controller):
            raise PidlabError(f"Expected a Controller, not {type(controller).__name__}.")
        self.controller, self.sample_time = controller, positive("sample_time", sample_time)
        self.limits = checked_limits(limits)
        a, b, c, d = stepped_controller(controller, self.sample_time)
        self.matrix = np.block([[a, b], [c, d]])  # from (state, r, y) to (next state, u)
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
        self._bias = 0.0 if output is None else self.output
        self._state = np.zeros(len(self.matrix) - 1)
        self._origin: float | None = None

    def step(self, setpoint: float, measurement: float) -> float:
        """Return the output to hold for this `setpoint` and `measurement`."""
        r, y = number("setpoint", setpoint), number("measurement", measurement)
        origin = y if self._origin is None else self._origin
        with np.errstate(all="ignore"):
            found = self.matrix @ np.append(self._state, [r - origin, y - origin])
        if not np.isfinite(found).all():
            raise PidlabError("A signal overflows. The controller's state was left as it was.")
        self._state, self._origin = found[:-1], origin
        self.output = min(max(self._bias + found.item(-1), self.limits[0]), self.limits[1])
        return self.output

    def __repr__(self) -> str:
        return f"<discrete {self.controller}, every {self.sample_time:g}>"


Program = DiscretePID | DiscreteController


def as_program(
    controller: PID | Controller,
    sample_time: float,
    limits: tuple[float, float] = (-math.inf, math.inf),
) -> Program:
    """What is exported for this controller, and so what a noisy test must simulate."""
    if isinstance(controller, PID):
        return DiscretePID(controller, sample_time, limits)
    return DiscreteController(controller, sample_time, limits)
