"""A plant and a controller in feedback."""

import math
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from pidlab.core.controller import Controller
from pidlab.core.frequency import margins, stability
from pidlab.core.frequency.margins import Margin
from pidlab.core.frequency.open_loop import OpenLoop
from pidlab.core.notation.formatting import latex_number, significant
from pidlab.core.pid import PID, as_rational
from pidlab.core.plant import Plant, PlantLike, as_plant
from pidlab.core.polynomials import Polynomial, multiply, scaled
from pidlab.core.time.response import Signal, StepResponse, checked_times
from pidlab.core.time.simulation import MethodOfSteps
from pidlab.support.arrays import Complexes, real_vector
from pidlab.support.errors import PidlabError
from pidlab.support.progress import give_way

_LOAD_U, _LOAD_Y, _SETPOINT_U, _SETPOINT_Y = range(4)


class Sensitivities(NamedTuple):
    """The gang of four: the closed loop's frequency responses.

    Attributes
    ----------
    s, t, ps, cs : ndarray
        S = 1/(1 + CP), T = CP·S, P·S and C·S.
    """

    s: Complexes
    t: Complexes
    ps: Complexes
    cs: Complexes


@dataclass(frozen=True, init=False)
class Loop:
    """y = P·(u + d), u = Cr·r − C·y, analysed with the exact dead time.

    Each figure is computed when first asked for. An unstable loop has Ms = Mt = inf, and its
    margins are NaN.

    Parameters
    ----------
    plant : Plant
    controller : PID or Controller

    Examples
    --------
    >>> loop = Loop(Plant.parse("exp(-s)/(s+1)"), PID(kc=0.5, ti=1))
    >>> round(loop.ms, 2), round(loop.gain_margin, 2), round(loop.setpoint_step().iae, 3)
    (1.59, 3.14, 2.169)
    """

    plant: Plant
    controller: PID | Controller

    def __init__(self, plant: PlantLike, controller: PID | Controller) -> None:
        give_way()  # every long search makes loop after loop
        object.__setattr__(self, "plant", as_plant(plant))
        object.__setattr__(self, "controller", controller)
        if not isinstance(self.controller, PID | Controller):
            raise PidlabError(
                f"Expected a PID or a Controller, not {type(self.controller).__name__}. Pass "
                "design.controller, or make one with PID(kc, ti), Controller(num, den) or "
                "Controller.from_control(system)."
            )
        # A rule has often just judged the very loop that its caller builds next.
        known = vars(_recent_equal(self))
        vars(self).update({name: known[name] for name in _SHARED if name in known})

    @cached_property
    def is_stable(self) -> bool:
        """Whether every signal inside the loop settles, cancelled poles included."""
        return stability.is_stable(self._open, self._num, self._den)

    @property
    def ms(self) -> float:
        """The peak of |S| = 1/|1 + CP|."""
        return self._sensitivity_peak.value

    @cached_property
    def mt(self) -> float:
        """The peak of |T| = |CP/(1 + CP)|."""
        return margins.peak(self._open, complementary=True).value if self.is_stable else math.inf

    @property
    def gain_margin(self) -> float:
        """The factor above 1 by which the gain may rise; inf if there is no limit."""
        return self._gain_margin.value

    @cached_property
    def gain_margin_down(self) -> float:
        """The factor below 1 to which the gain may fall; 0 if there is no limit."""
        return margins.gain_margin(self._open, up=False).value if self.is_stable else math.nan

    @property
    def phase_margin(self) -> float:
        """The smallest phase lag, in degrees, that destabilises; negative for a smaller lead."""
        return self._phase_margin.value

    @property
    def delay_margin(self) -> float:
        """The smallest extra dead time that destabilises."""
        return margins.delay_margin(self._open) if self.is_stable else math.nan

    @property
    def ms_frequency(self) -> float:
        """Where |S| peaks, in radians per unit of time."""
        return self._sensitivity_peak.omega

    @property
    def gain_crossover(self) -> float:
        """The frequency that decides the phase margin; NaN if there is none."""
        return self._phase_margin.omega

    @property
    def phase_crossover(self) -> float:
        """The frequency that decides the gain margin; NaN if there is none."""
        return self._gain_margin.omega

    def frequency_response(self, omega: ArrayLike) -> Complexes:
        """Return the open loop C(jω)·P(jω).

        Parameters
        ----------
        omega : array_like
            Frequencies, in radians per unit of time.
        """
        with np.errstate(divide="ignore", invalid="ignore"):
            return self._open.values(real_vector("omega", omega))

    def gang_of_four(self, omega: ArrayLike) -> Sensitivities:
        """Return S, T, PS and CS, as the fields s, t, ps and cs.

        Parameters
        ----------
        omega : array_like
            Frequencies, in radians per unit of time.
        """
        s = 1j * real_vector("omega", omega)
        plant_num = np.polyval(self.plant.num, s) * np.exp(-self.plant.delay * s)
        plant_den = np.polyval(self.plant.den, s)
        num, den = np.polyval(self._law.num, s), np.polyval(self._law.den, s)
        products = (plant_den * den, plant_num * num, plant_num * den, plant_den * num)
        with np.errstate(divide="ignore", invalid="ignore"):
            return Sensitivities(*(product / (products[0] + products[1]) for product in products))

    def setpoint_step(self, t: ArrayLike | None = None) -> StepResponse:
        """Return the response to a unit step in the set point r.

        Parameters
        ----------
        t : array_like, optional
            Times at which to give y and u, in any order. By default the loop chooses them.
        """
        if self._simulation.has_impulses[_SETPOINT_Y]:
            raise PidlabError(
                "A set-point step would put an impulse into y. Filter the derivative, "
                "or keep it off the set point."
            )
        y = Signal(self._simulation, _SETPOINT_Y, self.plant.delay)
        u = Signal(self._simulation, _SETPOINT_U)
        return StepResponse(y, u, 1.0, lambda: self.is_stable, checked_times(t))

    def load_step(self, t: ArrayLike | None = None) -> StepResponse:
        """Return the response to a unit step in the load d, at the plant input.

        Parameters
        ----------
        t : array_like, optional
            Times at which to give y and u, in any order. By default the loop chooses them.
        """
        y, u = (Signal(self._simulation, index, self.plant.delay) for index in (_LOAD_Y, _LOAD_U))
        return StepResponse(y, u, 0.0, lambda: self.is_stable, checked_times(t))

    @cached_property
    def _law(self) -> Controller:
        return as_rational(self.controller)

    @cached_property
    def _num(self) -> Polynomial:
        return multiply(self.plant.num, self._law.num)

    @cached_property
    def _den(self) -> Polynomial:
        return multiply(self.plant.den, self._law.den)

    @cached_property
    def _open(self) -> OpenLoop:
        plant, law = self.plant, self._law
        return OpenLoop((plant.num, law.num), (plant.den, law.den), plant.delay)

    @cached_property
    def _simulation(self) -> MethodOfSteps:
        plant, law = self.plant, self._law
        signals = {
            _LOAD_U: scaled(self._num, -1),
            _LOAD_Y: multiply(plant.num, law.den),
            _SETPOINT_U: multiply(plant.den, law.setpoint_num),
            _SETPOINT_Y: multiply(plant.num, law.setpoint_num),
        }
        return MethodOfSteps(self._num, [plant.den, law.den], plant.delay, list(signals.values()))

    @cached_property
    def _sensitivity_peak(self) -> Margin:
        return margins.peak(self._open, complementary=False) if self.is_stable else Margin(math.inf)

    @cached_property
    def _gain_margin(self) -> Margin:
        return margins.gain_margin(self._open, up=True) if self.is_stable else Margin(math.nan)

    @cached_property
    def _phase_margin(self) -> Margin:
        return margins.phase_margin(self._open) if self.is_stable else Margin(math.nan)

    def __str__(self) -> str:
        verdict = f"Ms = {significant(self.ms)}" if self.is_stable else "unstable"
        return f"{self.plant} under {self.controller}; {verdict}"

    def _repr_latex_(self) -> str:
        verdict = f"M_s = {latex_number(self.ms)}" if self.is_stable else r"\text{unstable}"
        parts = [part._repr_latex_().strip("$") for part in (self.plant, self.controller)]
        return "$" + r";\quad ".join([*parts, verdict]) + "$"


_SHARED = ("is_stable", "_open", "_sensitivity_peak")


@lru_cache(maxsize=8)
def _recent_equal(loop: Loop) -> Loop:
    return loop
