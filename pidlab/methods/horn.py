"""The IMC design of Horn et al. (Ind. Eng. Chem. Res. 35, 1996), rebuilt from its principle.

The closed loop is T = P₊·(βs + 1)/(λs + 1)ᵐ⁺¹. P₊ is the all-pass factor of a zero in the right
half-plane, and m the plant's relative degree, at least 1.
"""

import numpy as np

from pidlab.core.controller import Controller
from pidlab.core.plant import Plant
from pidlab.core.polynomials import Polynomial, add, divide, multiply, scaled
from pidlab.methods.design import Design, controller_warnings
from pidlab.methods.parts.fragility import tuning_rule
from pidlab.methods.parts.load_classes import plant_class, standard_form
from pidlab.support.causes import Cause
from pidlab.support.errors import PidlabError, positive

__all__ = ["tune"]


@tuning_rule
def tune(plant: Plant, lam: float) -> Design:
    """Choose β so that 1 − T vanishes at the slowest pole, which then leaves the load response.

    Parameters
    ----------
    plant : Plant
        Of a class that `load_shaping` takes, with real poles.
    lam : float
        λ, the closed-loop time constant.
    """
    inverse, lags = _target(plant, lam, extra=1)
    if any(pole.imag for pole in plant.poles):
        raise PidlabError(
            "Horn's design needs real poles, and this plant oscillates.",
            cause=Cause.COMPLEX_ROOTS,
            about=plant,
        )
    pole = plant.poles[0].real
    if pole:
        beta = float(np.polyval(lags, pole) / np.polyval(inverse, pole) - 1) / pole
    else:
        beta = lags[-2]
    remainder = add(lags, scaled(multiply(inverse, (beta, 1.0)), -1))
    # Both have the slow pole as a root; the integrator's own root is kept out of the division.
    den = (*divide(remainder[:-1], (1.0, -pole))[0], 0.0)
    num = multiply((beta / plant.gain, 1 / plant.gain), divide(plant.den, (1.0, -pole))[0])
    controller = Controller(num, den)
    return Design(
        "Horn (rebuilt)",
        standard_form(controller)[0],
        {"lam": lam},
        controller_warnings(controller),
    )


def cancelling(plant: Plant, lam: float) -> Design:
    """Plain IMC, T = P₊/(λs + 1)ᵐ, which cancels every pole."""
    inverse, lags = _target(plant, lam, extra=0)
    num, den = scaled(plant.den, 1 / plant.gain), add(lags, scaled(inverse, -1))
    if not num[-1]:
        num, den = num[:-1], den[:-1]
    return Design("IMC", Controller(num, den), {"lam": lam})


def _target(plant: Plant, lam: float, extra: int) -> tuple[Polynomial, Polynomial]:
    """The numerator and denominator of P₊/(λs + 1)^(m + extra)."""
    plant_class(plant)
    inverse = scaled(plant.num, 1 / plant.num[-1])
    mirrored = tuple(map(abs, inverse))
    order = max(1, len(plant.den) - len(plant.num)) + extra
    return inverse, multiply(mirrored, *[(positive("lam", lam), 1.0)] * order)
