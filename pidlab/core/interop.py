"""To and from python-control, which is imported only on use because it loads slowly."""

import sys
from typing import TYPE_CHECKING

import numpy as np

from pidlab.core.polynomials import Polynomial, trimmed
from pidlab.support.errors import PidlabError

if TYPE_CHECKING:
    from control import LTI, TransferFunction


def is_system(thing: object) -> bool:
    """Whether it comes from python-control, which must then have been imported already."""
    return isinstance(thing, getattr(sys.modules.get("control"), "LTI", ()))


def from_control(system: "LTI") -> tuple[Polynomial, Polynomial]:
    """The numerator and denominator of a continuous system with one input and one output."""
    import control

    if not isinstance(system, control.TransferFunction | control.StateSpace):
        raise PidlabError(
            "Expected a python-control TransferFunction or StateSpace, "
            f"not {type(system).__name__}."
        )
    if not system.issiso():
        raise PidlabError("The system must have one input and one output; pick one, as sys[0, 0].")
    if not system.isctime():
        raise PidlabError("The system is sampled; give its continuous-time model instead.")
    converted = control.tf(system)
    num, den = trimmed(converted.num[0][0]), trimmed(converted.den[0][0])
    if isinstance(system, control.StateSpace):
        # The conversion leaves rounding error in leading terms, which would be far-off zeros.
        num = num[-(len(den) - _relative_degree(system)) :]
    return num, den


def to_control(num: Polynomial, den: Polynomial) -> "TransferFunction":
    import control

    return control.tf(list(num), list(den))


def _relative_degree(system: "LTI") -> int:
    if system.D.item():
        return 0
    row, bound = system.C, np.abs(system.C)
    for degree in range(1, system.nstates):
        if abs((row @ system.B).item()) > 1e-12 * (bound @ np.abs(system.B)).item():
            return degree
        row, bound = row @ system.A, bound @ np.abs(system.A)
    return int(system.nstates)
