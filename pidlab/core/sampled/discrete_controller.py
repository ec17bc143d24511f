"""Any linear controller as it runs in a computer, one sample at a time."""

import numpy as np

from pidlab.core.controller import Controller
from pidlab.core.pid import PID
from pidlab.core.sampled.discrete import stepped_controller
from pidlab.core.sampled.discrete_pid import DiscretePID
from pidlab.core.sampled.program import FAIL_AFTER, UNLIMITED, Program, Start
from pidlab.support.errors import PidlabError


class DiscreteController(Program):
    """What DiscretePID is for a PID, and discretised alike. It has no protection against windup.

    Parameters
    ----------
    controller : Controller
        It must be proper.
    sample_time : float
    limits : (float, float)
        The lowest and the highest output.
    valid, fail_output, fail_after
        As for DiscretePID. After a failure it starts again as it did at first.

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
        limits: tuple[float, float] = UNLIMITED,
        *,
        valid: tuple[float, float] | None = None,
        fail_output: float | None = None,
        fail_after: int = FAIL_AFTER,
    ) -> None:
        if not isinstance(controller, Controller):
            raise PidlabError(f"Expected a Controller, not {type(controller).__name__}.")
        super().__init__(sample_time, limits, valid, fail_output, fail_after)
        self.controller = controller
        a, b, c, d = stepped_controller(controller, self.sample_time)
        self.matrix = np.block([[a, b], [c, d]])  # from (state, r, y) to (next state, u)
        self.reset()

    def step(self, setpoint: float, measurement: float | None) -> float:
        """Return the output to hold for this `setpoint` and `measurement`."""
        if not self._is_good(setpoint, measurement, is_needed=True):
            if self.has_failed and self.fail_output is not None:
                self._start, self.output = Start(), self.fail_output
            return self.output
        assert measurement is not None
        start = self._start.after(setpoint, measurement)
        if start.readings == 1:
            self._origin, self._state = measurement, np.zeros(len(self.matrix) - 1)
        signals = [setpoint - self._origin, measurement - self._origin]
        with np.errstate(all="ignore"):
            found = self.matrix @ np.append(self._state, signals)
        if not np.isfinite(found).all():
            raise PidlabError("A signal overflows. The controller's state was left as it was.")
        self._state, self._start = found[:-1], start
        self.output = self._limited(self._bias + found.item(-1))
        return self.output

    def __repr__(self) -> str:
        return f"<discrete {self.controller}, every {self.sample_time:g}>"


def as_program(
    controller: PID | Controller,
    sample_time: float,
    limits: tuple[float, float] = UNLIMITED,
    valid: tuple[float, float] | None = None,
    fail_output: float | None = None,
) -> DiscretePID | DiscreteController:
    """What is exported for this controller, and so what a noisy test must simulate."""
    if isinstance(controller, PID):
        return DiscretePID(controller, sample_time, limits, valid=valid, fail_output=fail_output)
    return DiscreteController(controller, sample_time, limits, valid=valid, fail_output=fail_output)
