"""The closed loop's dominant poles, with the exact dead time, and each one's part of a response."""

import math
from typing import NamedTuple

import numpy as np

from pidlab.core.loop import Loop
from pidlab.core.pid import as_rational
from pidlab.core.polynomials import add, multiply, roots
from pidlab.support.arrays import Complexes, Floats

REACH = 12.0  # a dead time gives endless poles; those with |s|·θ below this are found
_ORDER = 12
_TOGETHER = 0.02  # of their distance from 0
_CIRCLE = np.exp(2j * np.pi * (np.arange(48) + 0.5) / 48)
# exp(−z) is near _FIRST_GUESS(−z)/_FIRST_GUESS(z). That only says where Newton's method starts.
_FIRST_GUESS = np.array(
    [math.comb(_ORDER, k) / math.perm(2 * _ORDER, k) for k in range(_ORDER, -1, -1)]
)


class Pole(NamedTuple):
    """A complex one stands for its mirror image too."""

    place: complex
    multiplicity: int


def closed_loop_poles(loop: Loop) -> list[complex]:
    """The roots of den(s) + num(s)·exp(−θs), the rightmost first. Nothing is cancelled."""
    law, delay = as_rational(loop.controller), loop.plant.delay
    num, den = multiply(loop.plant.num, law.num), multiply(loop.plant.den, law.den)
    found = _with_delay(num, den, delay) if delay and any(num) else roots(add(den, num))
    return sorted(map(complex, found), key=lambda pole: (-pole.real, -pole.imag))


def _with_delay(num: tuple[float, ...], den: tuple[float, ...], delay: float) -> Complexes:
    above, below = (np.array(p) / delay ** np.arange(len(p))[::-1] for p in (num, den))  # in θs
    mirrored = _FIRST_GUESS * (-1.0) ** np.arange(_ORDER, -1, -1)
    z = np.roots(np.polyadd(np.convolve(below, _FIRST_GUESS), np.convolve(above, mirrored)))
    z = z[np.abs(z) < REACH].astype(complex)
    slopes = np.polyder(below), np.polysub(np.polyder(above), above)
    with np.errstate(all="ignore"):
        for _ in range(3):
            value = np.polyval(below, z) + np.polyval(above, z) * np.exp(-z)
            step = value / (np.polyval(slopes[0], z) + np.polyval(slopes[1], z) * np.exp(-z))
            z -= np.where(np.abs(step) < 0.01 * np.abs(z), step, 0)  # at a double pole it is 0/0
    return np.asarray(z / delay)


def gathered(poles: list[complex]) -> list[Pole]:
    """Those on and above the real axis, with any that lie together as one."""
    groups: list[list[complex]] = []
    for pole in poles:
        near = (x for x in groups if abs(np.mean(x) - pole) <= _TOGETHER * abs(pole))
        if (group := next(near, None)) is None:
            groups.append([pole])
        else:
            group.append(pole)
    found = [(complex(np.mean(group)), len(group)) for group in groups]
    return [
        Pole(place if place.imag > 1e-9 * abs(place) else complex(place.real), count)
        for place, count in found
        if place.imag >= -1e-9 * abs(place)
    ]


def part_of_load_step(loop: Loop, pole: Pole, others: list[Pole], t: Floats) -> Floats:
    """What `pole` adds to y after a load of one, from the dead time on.

    It is the integral of Y(s)·exp(st) round the pole, which serves a multiple one as well.
    """
    law, plant, place = as_rational(loop.controller), loop.plant, pole.place
    neighbours = [0j, *(x for each in others for x in (each.place, each.place.conjugate()))]
    gap = min((abs(x - place) for x in neighbours if x != place), default=1.0)
    wide_enough = 1.5 * _TOGETHER * abs(place) if pole.multiplicity > 1 else 0.0
    offsets = min(gap / 2, max(3 / t[-1], wide_enough)) * _CIRCLE
    s = place + offsets
    above, below = np.polyval(plant.num, s), np.polyval(law.den, s)
    around = np.polyval(plant.den, s) * below + above * np.polyval(law.num, s) * np.exp(
        -plant.delay * s
    )
    weights = above * below / (s * around) * offsets / len(s)
    part = (np.exp(np.outer(np.maximum(t - plant.delay, 0), s)) @ weights).real
    return np.where(t >= plant.delay, part * (2 if place.imag else 1), np.nan)
