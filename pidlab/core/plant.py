"""The process to be controlled: a proper rational function with dead time."""

import math
from dataclasses import dataclass
from numbers import Real
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from pidlab.core import interop
from pidlab.core.notation.formatting import transfer_function
from pidlab.core.notation.parsing import parse
from pidlab.core.polynomials import (
    ZERO,
    Polynomial,
    lowest_term,
    multiply,
    polynomial,
    roots,
    trimmed,
)
from pidlab.core.time.response import Signal, StepResponse, checked_times
from pidlab.core.time.simulation import MethodOfSteps
from pidlab.support.arrays import Complexes, real_vector
from pidlab.support.errors import PidlabError, non_negative, number

if TYPE_CHECKING:
    from control import LTI, TransferFunction

_MAX_PADE_ORDER = 20
PlantLike: TypeAlias = "Plant | str | LTI"


@dataclass(frozen=True, init=False)
class Plant:
    """P(s) = num(s)/den(s) · exp(−delay·s).

    Common factors are kept, because a cancelled unstable pole is still unstable. Plants multiply,
    with each other and with numbers.

    Parameters
    ----------
    num, den : array_like
        Coefficients, highest power first. Both are rescaled so that the lowest term of `den`
        has size 1.
    delay : float
        The dead time, in the time unit of the coefficients.

    Examples
    --------
    >>> print(Plant([2], [10, 1], delay=3))
    2 exp(-3s)/(10s + 1)
    """

    num: Polynomial
    den: Polynomial
    delay: float

    __array_ufunc__ = None  # so that NumPy's numbers leave a product to `__rmul__`

    def __init__(self, num: ArrayLike, den: ArrayLike, delay: float = 0.0) -> None:
        top, bottom = polynomial("num", num), polynomial("den", den)
        if bottom == ZERO:
            raise PidlabError("The denominator is zero; give it a nonzero coefficient.")
        if top == ZERO:
            raise PidlabError("The plant is zero, so no input can move it; give it a gain.")
        if len(top) > len(bottom):
            raise PidlabError(
                f"The plant is improper: its numerator has order {len(top) - 1} and its "
                f"denominator only {len(bottom) - 1}. Add a lag, such as 1/(0.1s+1)."
            )
        scale = math.copysign(lowest_term(bottom), bottom[0])
        object.__setattr__(self, "num", trimmed(value / scale for value in top))
        object.__setattr__(self, "den", trimmed(value / scale for value in bottom))
        object.__setattr__(self, "delay", non_negative("delay", delay))

    @classmethod
    def parse(cls, text: str) -> "Plant":
        """Read a plant as people type it. The text is never evaluated.

        Parameters
        ----------
        text : str
            Such as ``2e^(-3s)/(10s+1)``, ``[2]/[10, 1]``, ``tf(2, [10 1], 'InputDelay', 3)`` or
            LaTeX: at most 500 characters, order 20 and 20 nested brackets.

        Raises
        ------
        PidlabError
            For a mistake or an ambiguous form such as ``1/2s``, with its place pointed at.
        """
        return cls(*parse(text))

    @classmethod
    def from_control(cls, system: "LTI", delay: float = 0.0) -> "Plant":
        """Take a plant from python-control.

        Parameters
        ----------
        system : control.TransferFunction or control.StateSpace
            Continuous, with one input and one output.
        delay : float
            The dead time, which python-control cannot hold.
        """
        return cls(*interop.from_control(system), delay)

    def to_control(self, pade: int | None = None) -> "TransferFunction":
        """Return a python-control transfer function.

        Parameters
        ----------
        pade : int, optional
            The order of the Padé approximation to the dead time; 0 drops it. Required if there
            is a dead time, so that none is approximated by accident.
        """
        if pade is None and self.delay:
            raise PidlabError(
                "python-control has no dead time. Choose an approximation, as to_control(pade=5)."
            )
        rational = self.pade(0 if pade is None else pade)
        return interop.to_control(rational.num, rational.den)

    def pade(self, order: int) -> "Plant":
        """Return this plant with a Padé approximation in place of its dead time.

        Parameters
        ----------
        order : int
            From 0, which drops the dead time, to 20.
        """
        if not isinstance(order, int | np.integer) or not 0 <= order <= _MAX_PADE_ORDER:
            raise PidlabError(
                f"The Padé order must be a whole number from 0 to {_MAX_PADE_ORDER}, not {order!r}."
            )
        powers = range(order, -1, -1)
        lag = tuple(math.comb(order, k) / math.perm(2 * order, k) * self.delay**k for k in powers)
        lead = tuple((-1) ** k * value for k, value in zip(powers, lag, strict=True))
        return Plant(multiply(self.num, lead), multiply(self.den, lag))

    @property
    def poles(self) -> tuple[complex, ...]:
        """The roots of the denominator, slowest first."""
        return roots(self.den)

    @property
    def zeros(self) -> tuple[complex, ...]:
        """The roots of the numerator, slowest first."""
        return roots(self.num)

    @property
    def gain(self) -> float:
        """k in k·Π(Ts + 1)/(sᵐ·Π(τs + 1)): the static gain, or an integrator's slope."""
        return lowest_term(self.num) / lowest_term(self.den)

    @property
    def is_stable(self) -> bool:
        """Whether the plant settles by itself, with every pole left of the imaginary axis."""
        return all(pole.real < 0 for pole in self.poles)

    def frequency_response(self, omega: ArrayLike) -> Complexes:
        """Return P(jω).

        Parameters
        ----------
        omega : array_like
            Frequencies, in radians per unit of time.
        """
        s = 1j * real_vector("omega", omega)
        with np.errstate(divide="ignore", invalid="ignore"):
            rational = np.polyval(self.num, s) / np.polyval(self.den, s)
            return np.asarray(rational * np.exp(-self.delay * s))

    def step(self, t: ArrayLike | None = None) -> StepResponse:
        """Return the response to a unit step in u, without feedback.

        Parameters
        ----------
        t : array_like, optional
            Times at which to give y. By default they show it settle or diverge.
        """
        simulation = MethodOfSteps(ZERO, [self.den], self.delay, [self.num, self.den])
        y, u = Signal(simulation, 0, self.delay), Signal(simulation, 1)
        return StepResponse(y, u, 0.0, lambda: self.is_stable, checked_times(t))

    def __mul__(self, other: "PlantLike | float") -> "Plant":
        if isinstance(other, Real):
            other = Plant([number("A plant's factor", other)], [1])
        elif not isinstance(other, Plant | str) and not interop.is_system(other):
            return NotImplemented
        other = as_plant(other)
        return Plant(
            multiply(self.num, other.num), multiply(self.den, other.den), self.delay + other.delay
        )

    __rmul__ = __mul__

    def __str__(self) -> str:
        return transfer_function(self.num, self.den, self.delay)

    def _repr_latex_(self) -> str:
        formula = transfer_function(self.num, self.den, self.delay, latex=True)
        return rf"$\displaystyle P(s) = {formula}$"


def as_plant(plant: PlantLike) -> Plant:
    """A Plant from itself, its text or a python-control system."""
    if isinstance(plant, Plant):
        return plant
    if isinstance(plant, str):
        return Plant.parse(plant)
    if interop.is_system(plant):
        return Plant.from_control(plant)
    raise PidlabError(
        f"Expected a Plant, not {type(plant).__name__}. Its text, such as '1/(s+1)', "
        "or a python-control system will do too."
    )


def brief(plant: PlantLike) -> str:
    """The `plant` as text, to three digits, for a sentence."""
    plant = as_plant(plant)
    return transfer_function(plant.num, plant.den, plant.delay, digits=3)


def time_scales(plant: Plant) -> list[float]:
    """The time constants of its poles and zeros, and its dead time; 1 if it has none."""
    times = [1 / abs(root) for root in plant.poles + plant.zeros if root]
    return [time for time in (*times, plant.delay) if time] or [1.0]
