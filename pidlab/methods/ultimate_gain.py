"""Rules that need no model: only the gain Ku at which P control swings, and the period Tu.

J. G. Ziegler and N. B. Nichols, Trans. ASME 64 (1942) 759–768. B. D. Tyreus and W. L. Luyben,
Ind. Eng. Chem. Res. 31 (1992) 2625–2628, for the PI; W. L. Luyben, ibid. 35 (1996) 3480–3483, for
the PID.
"""

from pidlab.core.pid import PID
from pidlab.methods.design import Design
from pidlab.support.errors import PidlabError, number, positive

__all__ = ["tyreus_luyben_pi", "tyreus_luyben_pid", "ziegler_nichols_pi", "ziegler_nichols_pid"]


def ziegler_nichols_pi(ku: float, tu: float) -> Design:
    """Tune a PI from `ku` and `tu`: Kc = 0.45Ku, Ti = Tu/1.2."""
    return _design("Ziegler–Nichols PI", ku, tu, (0.45, 1 / 1.2, 0))


def ziegler_nichols_pid(ku: float, tu: float) -> Design:
    """Tune a PID from `ku` and `tu`: Kc = 0.6Ku, Ti = Tu/2, Td = Tu/8."""
    return _design("Ziegler–Nichols PID", ku, tu, (0.6, 1 / 2, 1 / 8))


def tyreus_luyben_pi(ku: float, tu: float) -> Design:
    """Tune a PI from `ku` and `tu`: Kc = Ku/3.2, Ti = 2.2Tu."""
    return _design("Tyreus–Luyben PI", ku, tu, (1 / 3.2, 2.2, 0))


def tyreus_luyben_pid(ku: float, tu: float) -> Design:
    """Tune a PID from `ku` and `tu`: Kc = Ku/2.2, Ti = 2.2Tu, Td = Tu/6.3."""
    return _design("Tyreus–Luyben PID", ku, tu, (1 / 2.2, 2.2, 1 / 6.3))


def _design(method: str, ku: float, tu: float, factors: tuple[float, float, float]) -> Design:
    """Ku is negative for a plant whose output falls as its input rises."""
    ku, tu, (kc, ti, td) = number("ku", ku), positive("tu", tu), factors
    if not ku:
        raise PidlabError("ku, the gain at which P control swings, cannot be zero.")
    return Design(method, PID(kc * ku, ti * tu, td * tu), {"ku": ku, "tu": tu})
