"""The PID controller, and the forms in which its settings are written."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from pidlab.core.controller import Controller
from pidlab.core.notation.formatting import latex_number
from pidlab.core.polynomials import Polynomial
from pidlab.support.errors import PidlabError, non_negative, number, positive


class ParallelForm(NamedTuple):
    """kp + ki/s + kd·s/(tf·s + 1)."""

    kp: float
    ki: float
    kd: float
    tf: float


class SeriesForm(NamedTuple):
    """kc·(1 + 1/(ti·s))·(1 + td·s)."""

    kc: float
    ti: float
    td: float


@dataclass(frozen=True)
class PID:
    """u = Kc·[(β·r − y) + (r − y)/(Ti·s) + Td·s/(1 + Td·s/N)·(c·r − y)], the standard form.

    Parameters
    ----------
    kc : float
        The gain; negative for a plant whose gain is negative.
    ti : float
        The integral time; inf for no integral action.
    td : float
        The derivative time; 0 for no derivative action.
    n : float
        The derivative filter has the time constant td/n; inf for an ideal derivative.
    beta : float
        The share of the set point that the proportional term sees.
    derivative_weight : float
        c, the share of the set point that the derivative term sees.

    Examples
    --------
    >>> PID(kc=2, ti=4, td=1).to_series()
    SeriesForm(kc=1.0, ti=2.0, td=2.0)
    """

    kc: float
    ti: float = math.inf
    td: float = 0.0
    n: float = 10.0
    beta: float = 1.0
    derivative_weight: float = 0.0

    def __post_init__(self) -> None:
        checked = {
            "kc": number("kc", self.kc),
            "ti": positive("ti (inf for no integral action)", self.ti, infinite=True),
            "td": non_negative("td", self.td),
            "n": positive("n (inf for no derivative filter)", self.n, infinite=True),
            "beta": number("beta", self.beta),
            "derivative_weight": number("derivative_weight", self.derivative_weight),
        }
        for name, value in checked.items():
            object.__setattr__(self, name, value)

    @classmethod
    def from_parallel(
        cls, kp: float, ki: float = 0.0, kd: float = 0.0, tf: float | None = None
    ) -> "PID":
        """Convert from kp + ki/s + kd·s/(tf·s + 1).

        Parameters
        ----------
        kp, ki, kd : float
            The three gains, of one sign; `kp` is not zero.
        tf : float, optional
            The filter's time constant; 0 for none. By default a tenth of the derivative time.
        """
        kp, ki, kd = number("kp", kp), number("ki", ki), number("kd", kd)
        if not kp or ki / kp < 0 or kd / kp < 0:
            raise PidlabError(
                "The standard form needs a nonzero kp, with ki and kd of the same sign. "
                "For other gains use Controller([kd, kp, ki], [1, 0])."
            )
        ti, td = kp / ki if ki else math.inf, kd / kp
        if tf is None or not kd:
            return cls(kp, ti, td)
        return cls(kp, ti, td, td / tf if non_negative("tf", tf) else math.inf)

    def to_parallel(self) -> ParallelForm:
        """Return the gains kp, ki, kd and the filter's time constant tf."""
        return ParallelForm(self.kc, self.kc / self.ti, self.kc * self.td, self.td / self.n)

    @classmethod
    def from_series(
        cls, kc: float, ti: float = math.inf, td: float = 0.0, n: float = 10.0
    ) -> "PID":
        """Convert from kc·(1 + 1/(ti·s))·(1 + td·s).

        Parameters
        ----------
        kc, ti, td : float
            The series (interacting) settings.
        n : float
            The filter of the result. The two forms are equal without their filters.
        """
        given = cls(kc, ti, td)
        interaction = 1 + given.td / given.ti
        return cls(given.kc * interaction, given.ti * interaction, given.td / interaction, n)

    def to_series(self) -> SeriesForm:
        """Return the series settings, with ti ≥ td. They exist only if Ti ≥ 4·Td."""
        discriminant = 1 - 4 * self.td / self.ti
        if discriminant < -1e-12:
            raise PidlabError(
                f"There is no series form, because Ti = {self.ti:.4g} is less than "
                f"4·Td = {4 * self.td:.4g}. Use the standard or the parallel form."
            )
        share = (1 + math.sqrt(max(discriminant, 0))) / 2
        return SeriesForm(self.kc * share, self.ti * share, self.td / share)

    @classmethod
    def from_proportional_band(
        cls, band: float, ti: float = math.inf, td: float = 0.0, n: float = 10.0
    ) -> "PID":
        """Convert from a proportional band, with signals in percent of span.

        Parameters
        ----------
        band : float
            100/Kc, in percent; negative for a negative gain.
        ti, td, n : float
            As in the standard form.
        """
        if not number("band", band):
            raise PidlabError("A proportional band of zero is an infinite gain; give a wider one.")
        return cls(100 / band, ti, td, n)

    @property
    def proportional_band(self) -> float:
        """100/Kc, in percent, for signals in percent of span."""
        return 100 / self.kc if self.kc else math.inf

    def to_controller(self) -> Controller:
        """Return the same control law as a ratio of polynomials."""
        kp, ki, kd, tf = self.to_parallel()
        tf = tf if kd else 0.0
        terms = 3 if ki else 2  # all over s·(Tf·s + 1), whose s cancels without an integral

        def numerator(proportional: float, derivative: float) -> Polynomial:
            return (proportional * tf + derivative, proportional + ki * tf, ki)[:terms]

        setpoint_num = numerator(self.beta * kp, self.derivative_weight * kd)
        return Controller(numerator(kp, kd), (tf, 1.0, 0.0)[:terms], setpoint_num)

    def _settings(self) -> list[tuple[str, str, float]]:
        settings = [
            (True, "Kc", "K_c", self.kc),
            (self.ti < math.inf, "Ti", "T_i", self.ti),
            (self.td > 0, "Td", "T_d", self.td),
            (self.td > 0, "N", "N", self.n),
            (self.beta != 1, "beta", r"\beta", self.beta),
            (self.derivative_weight != 0, "c", "c", self.derivative_weight),
        ]
        return [(text, latex, value) for matters, text, latex, value in settings if matters]

    def _kind(self) -> str:
        integral = "I" if self.ti < math.inf else ""
        return f"P{integral}D" if self.td else f"P{integral}"

    def __str__(self) -> str:
        settings = ", ".join(f"{name} = {value:.4g}" for name, _, value in self._settings())
        return f"{self._kind()}: {settings}"

    def _repr_latex_(self) -> str:
        settings = [f"{name} = {latex_number(value)}" for _, name, value in self._settings()]
        return rf"$\text{{{self._kind()}:}}\ " + r",\ ".join(settings) + "$"


def as_rational(controller: PID | Controller) -> Controller:
    return controller.to_controller() if isinstance(controller, PID) else controller


def noise_gain(controller: PID | Controller) -> float:
    """|C(∞)| of `controller`: how strongly the fastest noise reaches u."""
    law = as_rational(controller)
    if len(law.num) != len(law.den):
        return math.inf if len(law.num) > len(law.den) else 0.0
    return abs(law.num[0] / law.den[0])
