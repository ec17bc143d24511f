"""The loop as a computer runs it: sampled, with a noisy sensor and a limited actuator."""

import copy
import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from pidlab.core.controller import Controller
from pidlab.core.loop import Loop
from pidlab.core.notation.formatting import latex_number, significant
from pidlab.core.pid import as_rational
from pidlab.core.plant import PlantLike, as_plant
from pidlab.core.sampled.blocks import close_loop
from pidlab.core.sampled.discrete import (
    Discrete,
    SteppedPlant,
    held_controller,
    held_plant,
    in_series,
    stepped_controller,
)
from pidlab.core.sampled.discrete_controller import DiscreteController, as_program
from pidlab.core.sampled.discrete_pid import DiscretePID
from pidlab.core.sampled.noise import Noise
from pidlab.core.sampled.program import Program, checked_limits, has_false_start
from pidlab.core.sampled.shape import tv1
from pidlab.support.arrays import Floats, read_only, real_vector
from pidlab.support.errors import PidlabError, non_negative, positive

_MAX_SAMPLES = 5_000_000
_OVERFLOW = 1e100
Input = ArrayLike | Callable[[Floats], ArrayLike]


@dataclass(frozen=True, eq=False, repr=False)
class SampledResponse:
    """The signals at each sample. Its figures cover the simulated time only.

    Parameters
    ----------
    t, r, y, measured, u : ndarray
        The time, the set point, the true output, the output with its noise, and the controller
        output after its limits.
    """

    t: Floats
    r: Floats
    y: Floats
    measured: Floats
    u: Floats

    @cached_property
    def iae(self) -> float:
        """∫|r − y| dt; inf if the loop has overflowed."""
        area = float(np.trapezoid(np.abs(self.r - self.y), self.t))
        return area if math.isfinite(area) else math.inf

    @cached_property
    def tv1_u(self) -> float:
        """The excessive effort: the movement of u beyond one pulse."""
        return tv1(self.u) if np.isfinite(self.u).all() else math.inf

    @cached_property
    def tv1_y(self) -> float:
        """The wobbling: the movement of y beyond one pulse."""
        return tv1(self.y) if np.isfinite(self.y).all() else math.inf

    def j_u(self, k: float = 1.0) -> float:
        """Return Huba's cost J(u) = IAEᵏ·TV1(u).

        Parameters
        ----------
        k : float
            How much speed counts.
        """
        return self._weighted(k) * self.tv1_u

    def j_y(self, k: float = 1.0) -> float:
        """Return Huba's cost J(y) = IAEᵏ·TV1(y).

        Parameters
        ----------
        k : float
            How much speed counts.
        """
        return self._weighted(k) * self.tv1_y

    def _weighted(self, k: float) -> float:
        with np.errstate(over="ignore"):
            return float(np.float64(self.iae) ** non_negative("k", k))

    def __repr__(self) -> str:
        iae, effort, wobbling = map(significant, (self.iae, self.tv1_u, self.tv1_y))
        return f"<{len(self.t)} samples: IAE {iae}, TV1(u) {effort}, TV1(y) {wobbling}>"

    def _repr_latex_(self) -> str:
        iae, effort, wobbling = map(latex_number, (self.iae, self.tv1_u, self.tv1_y))
        return rf"$\text{{IAE}} = {iae},\quad TV_1(u) = {effort},\quad TV_1(y) = {wobbling}$"


def simulate(
    loop: Loop,
    sample_time: float,
    duration: float,
    *,
    setpoint: Input = 0.0,
    load: Input = 0.0,
    noise: Noise | None = None,
    limits: tuple[float, float] = (-math.inf, math.inf),
) -> SampledResponse:
    """Run a loop from rest, with every input held between samples.

    The plant stays continuous, and its dead time need not be a whole number of samples. The
    controller has no protection against windup.

    Parameters
    ----------
    loop : Loop
        With a proper controller: a derivative needs its filter.
    sample_time, duration : float
        At most five million samples.
    setpoint, load : float, array_like or callable
        A step at t = 0, a value for each sample, or a function of the array of times.
    noise : Noise, optional
        Added to the measurement.
    limits : (float, float)
        The lowest and the highest u, as changes from rest.

    Examples
    --------
    >>> from pidlab import PID, Plant
    >>> loop = Loop(Plant.parse("exp(-s)/s"), PID(kc=0.5, ti=8))
    >>> round(simulate(loop, 0.01, 80, load=1, noise=Noise(0.1)).iae)
    16
    """
    if not isinstance(loop, Loop):
        raise PidlabError(f"Expected a Loop(plant, controller), not {type(loop).__name__}.")
    dt = positive("sample_time", sample_time)
    inputs = _inputs(dt, duration, setpoint, load, noise)
    controller = held_controller(as_rational(loop.controller), dt, duration)
    return _in_blocks(held_plant(loop.plant, dt, duration), controller, inputs, _checked(limits))


def _in_blocks(
    plant: tuple[Discrete, int],
    controller: Discrete,
    inputs: tuple[Floats, Floats, Floats, Floats],
    limits: tuple[float, float],
    origin: float = 0.0,
) -> SampledResponse:
    (system, lag), (t, r, d, error) = plant, inputs
    signals = np.array([d, r - origin, error - origin])
    with np.errstate(over="ignore", invalid="ignore"):
        u, y = close_loop(in_series(system, controller), min(lag, len(t)), signals, limits)
        return SampledResponse(*map(read_only, (t, r, y, y + error, u)))


def _linear_law(
    controller: DiscretePID | DiscreteController, first_error: float
) -> Controller | None:
    """Its transfer function, if that is all that its `step` does between the limits."""
    if isinstance(controller, DiscreteController):
        return controller.controller
    pid = controller.pid
    # `step` gives its first sample no kick, and the transfer function would.
    is_plain = not pid.td or (not pid.derivative_weight * first_error and pid.n < math.inf)
    return as_rational(pid) if controller.rate_limit == math.inf and is_plain else None


def simulate_pid(
    plant: PlantLike,
    controller: DiscretePID | DiscreteController,
    duration: float,
    *,
    setpoint: Input = 0.0,
    load: Input = 0.0,
    noise: Noise | None = None,
    resolution: float = 0.0,
    manual: tuple[float, float] | None = None,
    sensor_fault: tuple[float, float, float] | None = None,
) -> SampledResponse:
    """Run a discrete controller on a plant from rest, as if by its `step` at every sample.

    Parameters
    ----------
    plant : Plant
    controller : DiscretePID or DiscreteController
        A fresh copy is used. Its limits are changes from rest.
    duration : float
    setpoint, load : float, array_like or callable
        A step at t = 0, a value for each sample, or a function of the array of times.
    noise : Noise, optional
        Added to the measurement.
    resolution : float
        The measurement is rounded to multiples of this, after the noise.
    manual : (float, float), optional
        An output that the operator holds from the start, and the time of the switch to automatic.
    sensor_fault : (float, float, float), optional
        A false reading, and the times from which and until which the sensor gives it.
    """
    if not isinstance(controller, Program):
        raise PidlabError(f"Expected a DiscretePID, not {type(controller).__name__}.")
    controller, quantum = copy.copy(controller), non_negative("resolution", resolution)
    controller.reset()
    _checked(controller.limits)
    t, r, d, error = _inputs(controller.sample_time, duration, setpoint, load, noise)
    if manual is not None and len(real_vector("manual", manual)) != 2:
        raise PidlabError("manual must be a pair: the output, and the time of the switch.")
    if sensor_fault is not None and len(real_vector("sensor_fault", sensor_fault)) != 3:
        raise PidlabError("sensor_fault has three numbers: the reading, its start and its end.")
    if manual and isinstance(controller, DiscreteController):
        raise PidlabError("manual needs a DiscretePID.")
    held, switch = manual or (0.0, -math.inf)
    false_reading, since, until = sensor_fault or (0.0, 0.0, 0.0)
    sampling = as_plant(plant), controller.sample_time, duration
    is_plain = not (manual or quantum or sensor_fault or controller.valid)
    if is_plain and (run := _if_linear(controller, held_plant(*sampling), (t, r, d, error))):
        return run

    process, samples = SteppedPlant(*sampling), []
    for time, target, disturbance, off in np.column_stack([t, r, d, error]).tolist():
        if not abs(y := process.y) < _OVERFLOW:
            break
        measured = quantum * round((y + off) / quantum) if quantum else y + off
        if since <= time < until:
            measured = false_reading
        u = controller.step(target, measured, *[held] * (time < switch))
        samples.append((y, measured, u))
        process.step(u + disturbance)
    samples += [(math.nan,) * 3] * (len(t) - len(samples))
    return SampledResponse(*map(read_only, (t, r, *np.array(samples).T)))


class _NoiseAfterRest(Noise):
    """The first reading is a controller's zero, so noise in that would be a second load."""

    def samples(self, count: int) -> Floats:
        return np.append(0.0, super().samples(count)[1:])


def noisy_load_test(
    loop: Loop,
    sample_time: float,
    duration: float,
    noise: float,
    load: Input = 1.0,
    limits: tuple[float, float] = (-math.inf, math.inf),
) -> SampledResponse:
    """The test behind effort and wobbling, run by the controller that is exported."""
    program = as_program(loop.controller, sample_time, limits)
    return simulate_pid(loop.plant, program, duration, load=load, noise=_NoiseAfterRest(noise))


def _if_linear(
    controller: DiscretePID | DiscreteController,
    plant: tuple[Discrete, int],
    inputs: tuple[Floats, Floats, Floats, Floats],
) -> SampledResponse | None:
    """The whole run at once, unless something happens that only the controller's `step` knows."""
    origin = inputs[-1][0]
    if not (law := _linear_law(controller, inputs[1][0] - origin)):
        return None
    stepped = stepped_controller(law, controller.sample_time)
    if isinstance(controller, DiscreteController):
        run = _in_blocks(plant, stepped, inputs, controller.limits, origin)
    else:  # at a limit, a PID tends its integral
        run = _in_blocks(plant, stepped, inputs, (-math.inf, math.inf), origin)
        low, high = controller.limits
        if not ((np.abs(run.y) < _OVERFLOW).all() and low <= run.u.min() and run.u.max() <= high):
            return None
    return None if has_false_start(run.r, run.measured) else run


def _inputs(
    dt: float, duration: float, setpoint: Input, load: Input, noise: Noise | None
) -> tuple[Floats, Floats, Floats, Floats]:
    """The times, the set point, the load and the noise."""
    if noise is not None and not isinstance(noise, Noise):
        raise PidlabError(f"noise must be a Noise, such as Noise(0.1), not {noise!r}.")
    steps = positive("duration", duration) / dt + 1e-9
    if not 1 <= steps < _MAX_SAMPLES + 1:
        raise PidlabError(
            f"That is {steps:.3g} samples; the duration must hold from 1 to {_MAX_SAMPLES:,}."
        )
    t = dt * np.arange(int(steps) + 1, dtype=np.float64)
    error = noise.samples(len(t)) if noise else np.zeros(len(t))
    return t, _values("setpoint", setpoint, t), _values("load", load, t), error


def _values(name: str, given: Input, t: Floats) -> Floats:
    values = real_vector(name, given(t) if callable(given) else given)
    if len(values) not in (1, len(t)):
        raise PidlabError(
            f"{name} has {len(values)} values; give one, or one for each of the {len(t)} samples."
        )
    return np.broadcast_to(values, t.shape).copy()


def _checked(limits: tuple[float, float]) -> tuple[float, float]:
    low, high = checked_limits(limits)
    if not low <= 0 <= high:
        raise PidlabError(
            f"The limits {low:g} to {high:g} must include 0, because u is a change from rest."
        )
    return low, high
