"""AMIGO: T. Hägglund and K. J. Åström, Asian J. Control 4 (2002); J. Process Control 14 (2004)."""

from pidlab.core.pid import PID
from pidlab.core.plant import Plant
from pidlab.methods.design import Design
from pidlab.methods.parts.fragility import tuning_rule
from pidlab.methods.parts.reaction_curve import reaction_curve

__all__ = ["pi", "pid"]


@tuning_rule
def pi(plant: Plant) -> Design:
    """Tune a PI for an Ms near 1.4.

    Kc = 0.15/k + (0.35 − LT/(L + T)²)·T/(kL) and Ti = 0.35L + 13LT²/(T² + 12LT + 7L²).

    Parameters
    ----------
    plant : Plant
        One lag T, or an integrator, with a dead time L.
    """
    delay, x, intercept = reaction_curve(plant, "AMIGO PI")
    kc = (0.15 * x + 0.35 - x / (1 + x) ** 2) / intercept
    return Design("AMIGO PI", PID(kc, delay * (0.35 + 13 / (1 + 12 * x + 7 * x**2))))


@tuning_rule
def pid(plant: Plant) -> Design:
    """Tune a PID for an Ms near 1.4.

    Kc = (0.2 + 0.45T/L)/k, Ti = L·(0.4L + 0.8T)/(L + 0.1T) and Td = 0.5LT/(0.3L + T).

    Parameters
    ----------
    plant : Plant
        One lag T, or an integrator, with a dead time L.
    """
    delay, x, intercept = reaction_curve(plant, "AMIGO PID")
    ti, td = delay * (0.4 * x + 0.8) / (x + 0.1), 0.5 * delay / (0.3 * x + 1)
    return Design("AMIGO PID", PID((0.2 * x + 0.45) / intercept, ti, td))
