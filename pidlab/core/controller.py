"""A general rational controller with two degrees of freedom."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

from numpy.typing import ArrayLike

from pidlab.core import interop
from pidlab.core.notation.formatting import transfer_function
from pidlab.core.polynomials import ZERO, Polynomial, polynomial
from pidlab.support.errors import PidlabError

if TYPE_CHECKING:
    from control import LTI, TransferFunction


@dataclass(frozen=True, init=False)
class Controller:
    """u = (setpoint_num(s)·r − num(s)·y)/den(s).

    Parameters
    ----------
    num, den : array_like
        The feedback part C = num/den, highest power first. It may be improper or unstable.
    setpoint_num : array_like, optional
        The numerator for the set point. By default it is `num`, so that u = C·(r − y).

    Examples
    --------
    >>> print(Controller([4, 2], [1, 0]))
    C(s) = 2 (2s + 1)/s
    """

    num: Polynomial
    den: Polynomial
    setpoint_num: Polynomial

    def __init__(
        self, num: ArrayLike, den: ArrayLike, setpoint_num: ArrayLike | None = None
    ) -> None:
        given = {
            "num": num,
            "den": den,
            "setpoint_num": num if setpoint_num is None else setpoint_num,
        }
        for name, values in given.items():
            object.__setattr__(self, name, polynomial(name, values))
        if self.den == ZERO:
            raise PidlabError(
                "The controller's denominator is zero; give it a nonzero coefficient."
            )

    @classmethod
    def from_control(cls, system: "LTI") -> "Controller":
        """Take a controller that acts on the error r − y from python-control.

        Parameters
        ----------
        system : control.TransferFunction or control.StateSpace
            Continuous, with one input and one output.
        """
        return cls(*interop.from_control(system))

    def to_control(self) -> "TransferFunction":
        """Return the feedback part C as a python-control transfer function."""
        return interop.to_control(self.num, self.den)

    def _formulas(self, latex: bool) -> list[str]:
        parts = {"C": self.num}
        if self.setpoint_num != self.num:
            parts["C_r" if latex else "Cr"] = self.setpoint_num
        return [
            f"{name}(s) = {transfer_function(num, self.den, latex=latex)}"
            for name, num in parts.items()
        ]

    def __str__(self) -> str:
        return ", ".join(self._formulas(latex=False))

    def _repr_latex_(self) -> str:
        return r"$\displaystyle " + r",\quad ".join(self._formulas(latex=True)) + "$"
