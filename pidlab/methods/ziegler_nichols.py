"""The step-response rule of J. G. Ziegler and N. B. Nichols, Trans. ASME 64 (1942) 759–768."""

from pidlab.core.pid import PID
from pidlab.core.plant import Plant
from pidlab.methods.design import Design
from pidlab.methods.parts.fragility import tuning_rule
from pidlab.methods.parts.reaction_curve import reaction_curve

__all__ = ["pi", "pid"]


@tuning_rule
def pi(plant: Plant) -> Design:
    """Tune a PI: Kc = 0.9T/(kL), Ti = 3.33L.

    Parameters
    ----------
    plant : Plant
        One lag T, or an integrator, with a dead time L.
    """
    delay, _, intercept = reaction_curve(plant, "Ziegler–Nichols PI")
    return Design("Ziegler–Nichols PI", PID(0.9 / intercept, 3.33 * delay))


@tuning_rule
def pid(plant: Plant) -> Design:
    """Tune a PID: Kc = 1.2T/(kL), Ti = 2L, Td = L/2.

    Parameters
    ----------
    plant : Plant
        One lag T, or an integrator, with a dead time L.
    """
    delay, _, intercept = reaction_curve(plant, "Ziegler–Nichols PID")
    return Design("Ziegler–Nichols PID", PID(1.2 / intercept, 2 * delay, delay / 2))
