"""The λ-γ controller: the exact answer to min ‖W·S‖∞ when exp(−θs) is taken as 1 − θs."""

import math
from dataclasses import dataclass

import numpy as np

from pidlab.core.controller import Controller
from pidlab.core.pid import PID
from pidlab.core.plant import Plant
from pidlab.core.polynomials import multiply
from pidlab.identify.reduction.lags import advice_on_reducing, poles_as_lags
from pidlab.identify.reduction.obstacles import trait
from pidlab.support.arrays import Floats
from pidlab.support.causes import Cause
from pidlab.support.errors import PidlabError


@dataclass(frozen=True)
class Problem:
    """A plant k·exp(−θs)/d(s) with one or two real poles, and W = (λs + 1)·Π(γs + 1)/(s·d(s))."""

    plant: Plant

    def __post_init__(self) -> None:
        plant = self.plant
        obstacles = {
            Cause.TOO_FEW_POLES: not plant.poles,
            Cause.ZERO_AT_ORIGIN: 0 in plant.zeros,
            Cause.COMPLEX_ROOTS: any(pole.imag for pole in plant.poles),
            Cause.ZEROS: plant.zeros,
            Cause.TOO_MANY_POLES: len(plant.poles) > 2,
        }
        if cause := next((cause for cause, holds in obstacles.items() if holds), None):
            raise PidlabError(
                "λ-γ tuning takes one or two real poles (lags, integrators or unstable) and a "
                f"dead time, not {plant}, which {trait(cause, plant)}.",
                in_python=advice_on_reducing(plant, cause, 2),
                cause=cause,
                about=plant,
            )
        if any(pole.real * plant.delay >= 1 for pole in plant.poles):
            raise PidlabError(
                "The dead time is as long as the unstable time constant, or longer, "
                "and no λ-γ design can stabilise that.",
                cause=Cause.LONG_DEAD_TIME,
                about=plant,
            )

    @property
    def order(self) -> int:
        return len(self.plant.poles)

    @property
    def servo_gamma(self) -> float:
        """|τ₁|, the largest time constant; inf for an integrator."""
        model = poles_as_lags(self.plant)
        return math.inf if model.integrators else abs(model.lags[0])

    def rho(self, lam: float, gammas: tuple[float, ...]) -> float:
        """W at the zero s = 1/θ, where no controller can move S from 1."""
        theta = self.plant.delay
        at_zero = sum(value * theta**k for k, value in enumerate(self.plant.den))
        return math.prod(x + theta for x in (lam, *gammas)) / at_zero

    def weight(self, lam: float, gammas: tuple[float, ...], omega: Floats) -> Floats:
        """|W|/ρ. Its inverse is the |S| that the design asks for."""
        s = 1j * omega
        above = np.prod([x * s + 1 for x in (lam, *gammas)], axis=0)
        return np.asarray(
            np.abs(above / (s * np.polyval(self.plant.den, s) * self.rho(lam, gammas)))
        )

    def controller(self, lam: float, gammas: tuple[float, ...]) -> PID | Controller:
        """(ζ₂s² + ζ₁s + 1)/(ρks), from (λs + 1)·Π(γs + 1) = ρ·s·d(s) + (1 − θs)·ζ(s)."""
        theta, den = self.plant.delay, self.plant.den
        if math.isinf(gammas[0]):
            return PID(1 / (self.plant.num[0] * (lam + theta)))
        rho, wanted = self.rho(lam, gammas), multiply(*[(x, 1.0) for x in (lam, *gammas)])
        zeta1 = wanted[-2] - rho * den[-1] + theta
        zeta2 = wanted[-3] - rho * den[-2] + theta * zeta1 if self.order == 2 else 0.0
        gain = 1 / (rho * self.plant.num[0])
        if zeta1 <= 0 or zeta2 < 0:
            return Controller([gain * zeta2, gain * zeta1, gain], [1, 0])
        if self.order == 1:
            return PID(gain * zeta1, zeta1)
        return PID(gain * zeta1, zeta1, zeta2 / zeta1, n=math.inf, derivative_weight=1)
