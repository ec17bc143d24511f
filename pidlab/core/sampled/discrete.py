"""Plant and controller as difference equations."""

import math
from collections import deque
from typing import NamedTuple

import numpy as np

from pidlab.core.controller import Controller
from pidlab.core.plant import Plant
from pidlab.core.polynomials import add, scaled
from pidlab.core.state_space import companion
from pidlab.support import numerics
from pidlab.support.arrays import Floats
from pidlab.support.errors import PidlabError

_OVERFLOW = 1e100


class Discrete(NamedTuple):
    """x⁺ = a·x + b·inputs, outputs = c·x + d·inputs."""

    a: Floats
    b: Floats
    c: Floats
    d: Floats

    def in_blocks(self, length: int) -> tuple[Floats, Floats, Floats, Floats]:
        """The same four matrices for `length` samples at once.

        Shapes: a [state, state]; b [input, state, sample]; c [output, sample, state];
        d [output, input, sample, sample].
        """
        powers = np.eye(len(self.a))[None]
        while len(powers) <= length:
            powers = np.concatenate([powers, powers @ (powers[-1] @ self.a)])
        moved = powers[:length] @ self.b
        pulse = np.concatenate(
            [np.zeros((length - 1, *self.d.shape)), [self.d], self.c @ moved[:-1]]
        )
        windows = np.lib.stride_tricks.sliding_window_view(pulse.transpose(1, 2, 0), length, axis=2)
        free = (self.c @ powers[:length]).transpose(1, 0, 2)
        return powers[length], moved[::-1].T.copy(), free, windows[..., ::-1].copy()


def held_plant(plant: Plant, dt: float, span: float) -> tuple[Discrete, int]:
    """The plant from its input of some whole samples ago, and that number of samples.

    The rest of the dead time splits each sample in two, and the earlier input, which is the last
    state, acts in the first part. y is read just before a new input arrives.
    """
    whole = math.floor(plant.delay / dt + 1e-9)
    part = max(0.0, plant.delay - whole * dt)
    a, b, c, direct = companion([plant.num], plant.den, span)
    early, from_earlier = _hold(a, b[:, None], part)
    late, from_later = _hold(a, b[:, None], dt - part)
    transition = np.vstack([np.hstack([late @ early, late @ from_earlier]), np.zeros(len(a) + 1)])
    readout = np.hstack([c, [direct[0]]])
    return Discrete(transition, np.vstack([from_later, [1.0]]), readout, np.zeros((1, 1))), whole


class SteppedPlant:
    """A plant from rest, one sample at a time, for at most the time `span`."""

    def __init__(self, plant: Plant, dt: float, span: float) -> None:
        system, lag = held_plant(plant, dt, span)
        # Each product gives the next state, with y last, from the state and the arriving input.
        advance = np.hstack([system.a, system.b])
        self._advance = np.vstack([advance, system.c @ advance])
        self._state = np.zeros(len(system.a) + 1)
        self._in_transit = deque([0.0] * min(lag, int(span / dt) + 2))
        self.y = 0.0

    def step(self, u: float) -> None:
        """Hold `u` for one sample."""
        self._in_transit.append(u)
        self._state[-1] = self._in_transit.popleft()
        self._state = self._advance @ self._state
        self.y = self._state.item(-1)


def held_controller(law: Controller, dt: float, span: float) -> Discrete:
    """The controller from the set point and the measurement."""
    _check_proper(law)
    a, b, c, direct = companion([law.setpoint_num, law.num], law.den, span)
    signs = np.array([1.0, -1.0])
    # Transposed, one state with two outputs becomes one state with two inputs.
    return Discrete(*_hold(a.T, c.T * signs, dt), b[None], np.array(direct).T * signs)


def stepped_controller(law: Controller, dt: float) -> Discrete:
    """The controller as a program runs it, and as DiscretePID does: the same two inputs.

    The integral grows by the last error, and every other slope is the last change ÷ `dt`.
    """
    nums, den = [law.setpoint_num, scaled(law.num, -1)], law.den
    _check_proper(law)
    gains = []
    if len(den) > 1 and not den[-1] and den[-2]:
        den = den[:-1]
        gains = [num[-1] / den[-1] for num in nums]
        rests = (add(num, scaled(den, -gain)) for num, gain in zip(nums, gains, strict=True))
        nums = [rest[:-1] or (0.0,) for rest in rests]
    a, b, c, direct = companion(nums, den, 1e4 * dt)
    try:
        step = np.asarray(np.linalg.inv(np.eye(len(a)) - dt * a.T), float)
    except np.linalg.LinAlgError:
        raise PidlabError("The controller's unstable pole needs a shorter sample time.") from None
    moved = dt * step @ c.T
    rest = Discrete(step, moved, b[None] @ step, b[None] @ moved + np.array(direct).T)
    if not gains:
        return rest
    return Discrete(
        np.block([[np.ones((1, 1)), np.zeros((1, len(a)))], [np.zeros((len(a), 1)), rest.a]]),
        np.vstack([dt * np.array(gains), rest.b]),
        np.hstack([[[1.0]], rest.c]),
        rest.d,
    )


def _check_proper(law: Controller) -> None:
    if max(len(law.num), len(law.setpoint_num)) > len(law.den):
        raise PidlabError(
            "An ideal derivative cannot be sampled: it needs a filter.",
            in_python="Give one such as n=10.",
        )


def in_series(plant: Discrete, controller: Discrete) -> Discrete:
    """From (plant input, set point, noise) to (u, y), with the loop still open."""
    states = len(plant.a), len(controller.a)
    to_state, to_u = controller.b[:, 1:], controller.d[:, 1:]
    return Discrete(
        np.block([[plant.a, np.zeros(states)], [to_state @ plant.c, controller.a]]),
        np.block([[plant.b, np.zeros((states[0], 2))], [np.zeros((states[1], 1)), controller.b]]),
        np.block([[to_u @ plant.c, controller.c], [plant.c, np.zeros((1, states[1]))]]),
        np.block([[np.zeros((1, 1)), controller.d], [np.zeros((1, 3))]]),
    )


def _hold(a: Floats, b: Floats, time: float) -> tuple[Floats, Floats]:
    order, inputs = b.shape
    size = np.abs(b).max(initial=0) * time or 1.0  # a large gain would cost the exponential digits
    joint = np.zeros((order + inputs, order + inputs))
    joint[:order, :order], joint[:order, order:] = a * time, b * time / size
    with np.errstate(over="ignore", invalid="ignore"):
        result = numerics.expm(joint)
    if not np.abs(result).max() < _OVERFLOW:
        raise PidlabError("An unstable pole overflows within one sample. Shorten the sample time.")
    return result[:order, :order], result[:order, order:] * size
