"""Whether every root of the characteristic equation lies left of the imaginary axis."""

import math

from pidlab.core.frequency.open_loop import OpenLoop
from pidlab.core.polynomials import Polynomial, add, roots

# A loop this close to the edge counts as unstable; rounding cannot tell the difference.
_EDGE = 1e-10


def is_stable(open_loop: OpenLoop, num: Polynomial, den: Polynomial) -> bool:
    """Decide for den(s) + num(s)·exp(−delay·s) = 0, in which nothing has been cancelled."""
    characteristic = add(den, num)
    if characteristic[-1] == 0:
        return False
    if not open_loop.delay or not open_loop.gain:
        well_posed = len(characteristic) >= len(den)
        return well_posed and all(r.real < -_EDGE * abs(r) for r in roots(characteristic))
    if abs(open_loop.at_infinity) >= 1 - _EDGE or _hides_undamped_pole(open_loop):
        return False
    encirclements = _clockwise_encirclements(open_loop)
    unstable_poles = sum(pole.real > 0 for pole in open_loop.poles)
    return encirclements is not None and unstable_poles + encirclements == 0


def _hides_undamped_pole(open_loop: OpenLoop) -> bool:
    return any(
        abs(pole - zero) <= _EDGE * abs(pole)
        for pole in open_loop.poles
        if not pole.real
        for zero in open_loop.zeros
    )


def _clockwise_encirclements(open_loop: OpenLoop) -> int | None:
    """Count turns of L round −1, or return None if it passes through it.

    L can go round −1 only while |L| > 1, so the continuous phase at the gain crossovers
    settles the count, however many turns the delay makes in between.
    """
    phases = [open_loop.log(omega).imag for omega in open_loop.crossovers]
    if any(abs(math.remainder(phase + math.pi, math.tau)) < _EDGE for phase in phases):
        return None
    _, values = open_loop.sweep
    if abs(values[-1]) > 1:
        return None
    count = 0
    if len(phases) % 2:  # the first stretch runs through ω = 0, from its own mirror image
        end = phases.pop(0)
        count += _turn(2 * open_loop.start_phase - end) - _turn(end)
    elif open_loop.at_zero < -1:  # the same, in a stretch too short for the sweep to see
        return None
    for start, end in zip(phases[::2], phases[1::2], strict=True):
        count += 2 * (_turn(start) - _turn(end))
    return count


def _turn(phase: float) -> int:
    return math.floor((phase + math.pi) / math.tau)
