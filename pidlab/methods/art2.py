"""ART2, analytical robust tuning of controllers with two degrees of freedom.

R. Vilanova, V. M. Alfaro and O. Arrieta, "Analytical Robust Tuning Approach for
Two-Degree-of-Freedom PI/PID Controllers". Equation numbers are the paper's. The knob τc has no
unit: it is the closed-loop time constant divided by the model's largest lag T.
"""

from dataclasses import replace
from functools import partial

import numpy as np

from pidlab.core.plant import Plant, PlantLike
from pidlab.identify.reduction.lags import FIRST_ORDER, SECOND_ORDER, LagModel, lag_model
from pidlab.methods.design import Design
from pidlab.methods.dsd import pi_settings, pid_settings
from pidlab.methods.parts.fragility import tuning_rule
from pidlab.methods.search.target_ms import check_knob_or_ms, checked_ms, fastest, scan
from pidlab.support.causes import Cause
from pidlab.support.errors import PidlabError, positive

__all__ = ["estimate_tau_c", "pi", "pid", "tau_c_range"]

# Table I: τc = k1 + k2·τo reaches each Ms.
_TABLE_MS = (1.2, 1.4, 1.6, 1.8, 2.0)
_TABLE_K1 = (0.4836, 0.4152, 0.3441, 0.3254, 0.3042)
_TABLE_K2 = (1.8982, 0.9198, 0.6659, 0.4853, 0.3822)


@tuning_rule
def pi(
    plant: Plant,
    tau_c: float | None = None,
    *,
    ms: float | None = None,
    true_plant: Plant | None = None,
) -> Design:
    """Tune a PI by (16), (17) and (24), with τo = L/T.

    Kc·Kp = (2τc − τc² + τo)/(τc + τo)², Ti/T = (2τc − τc² + τo)/(1 + τo) and
    β = min(1/|Kc|, τc·T/Ti, 1). The limit 1/|Kc| assumes signals in percent of span.

    Parameters
    ----------
    plant : Plant
        One lag T, with a dead time L.
    tau_c : float, optional
        The closed-loop time constant, as a multiple of T.
    ms : float, optional
        Instead of `tau_c`: take the smallest one in the paper's range whose Ms is at most this.
    true_plant : Plant, optional
        Where `ms` is measured, if `plant` is only a model of it.

    Examples
    --------
    >>> print(pi(Plant.parse("exp(-0.517s)/(1.149s+1)"), tau_c=0.5).controller)
    PI: Kc = 1.33, Ti = 0.9509, beta = 0.6042
    """
    return _design(lag_model(plant, "ART2 PI", [FIRST_ORDER]), tau_c, ms, true_plant)


@tuning_rule
def pid(
    plant: Plant,
    tau_c: float | None = None,
    *,
    ms: float | None = None,
    true_plant: Plant | None = None,
) -> Design:
    """Tune a PID by (39) to (42), with a derivative filter of N = 10.

    The closed loop gets a double time constant τc·T and a third one ten times smaller.

    Parameters
    ----------
    plant : Plant
        Two lags T and a·T, with a dead time L.
    tau_c : float, optional
        The closed-loop time constant, as a multiple of T.
    ms : float, optional
        Instead of `tau_c`: take the smallest one in the paper's range whose Ms is at most this.
    true_plant : Plant, optional
        Where `ms` is measured, if `plant` is only a model of it.
    """
    return _design(lag_model(plant, "ART2 PID", [SECOND_ORDER]), tau_c, ms, true_plant)


def tau_c_range(plant: PlantLike) -> tuple[float, float]:
    """Return the paper's lowest and highest τc: (30) for a PI, (44) and (43) for a PID.

    Parameters
    ----------
    plant : Plant
        One lag for the PI's range, two for the PID's.
    """
    return _range(lag_model(plant, "ART2", [FIRST_ORDER, SECOND_ORDER]))


def estimate_tau_c(plant: PlantLike, ms: float) -> float:
    """Return the paper's regression for the τc that gives `ms`. It can miss by far.

    For a PI this interpolates Table I, because (29) has a pole at Ms = 1.475. For a PID it
    is (45).

    Parameters
    ----------
    plant : Plant
        One lag for the PI's estimate, two for the PID's.
    ms : float
        The target, from 1.2 to 2.
    """
    model = lag_model(plant, "ART2", [FIRST_ORDER, SECOND_ORDER])
    if not _TABLE_MS[0] - 1e-9 <= checked_ms(ms) <= _TABLE_MS[-1] + 1e-9:
        raise PidlabError(f"The paper's estimate covers Ms from 1.2 to 2, not {ms:g}.")
    tau_o, a = _ratios(model)
    if model.shape == FIRST_ORDER:
        return float(
            np.interp(ms, _TABLE_MS, _TABLE_K1) + np.interp(ms, _TABLE_MS, _TABLE_K2) * tau_o
        )
    k11 = 2.442 - 2.219 * ms + 0.515 * ms**2
    k12 = 10.518 - 8.990 * ms + 2.203 * ms**2
    return float(k11 + k12 * a ** (0.949 - 0.197 * ms))


def _ratios(model: LagModel) -> tuple[float, float]:
    """τo = L/T and a, the second lag over the first."""
    return model.delay / model.lags[0], sum(model.lags[1:]) / model.lags[0]


def _range(model: LagModel) -> tuple[float, float]:
    tau_o, a = _ratios(model)
    if model.shape == FIRST_ORDER:
        return 0.5, 1.5 + 0.3 * tau_o
    return 0.065 * (2 - a + 10 * tau_o * (1 + a)), 1.25 + 2.25 * a


def _design(
    model: LagModel, tau_c: float | None, ms: float | None, true_plant: Plant | None
) -> Design:
    check_knob_or_ms("tau_c", tau_c, ms, true_plant)
    if ms is None:
        if tau_c is None:
            raise PidlabError(
                "ART2 has no default for its knob.",
                in_python="Give tau_c, or a target such as ms=1.6.",
            )
        return _tuned(model, positive("tau_c", tau_c))
    low, high = _range(model)
    if low >= high:
        raise PidlabError(
            f"With θ/τ = {_ratios(model)[0]:.3g} the paper's range for α is empty: it covers "
            "θ/τ up to 1 for a PID.",
            in_python="Give tau_c yourself, or choose another method.",
            cause=Cause.LONG_DEAD_TIME,
            about=model.to_plant(),
        )
    knob = f"α from {low:.3g} to {high:.3g}"
    return fastest(
        partial(_tuned, model), scan(low, high), true_plant or model.to_plant(), ms, knob
    )


def _tuned(model: LagModel, tau_c: float) -> Design:
    tc = tau_c * model.lags[0]
    if model.shape == FIRST_ORDER:
        name, feedback = "ART2 PI", pi_settings(model, tc)
    else:
        name, feedback = "ART2 PID", pid_settings(model, tc, third=tc / 10)
    beta = min(1 / abs(feedback.kc), tc / feedback.ti, 1.0)
    return Design(name, replace(feedback, beta=beta), {"tau_c": tau_c}, _notes(model, tau_c))


def _notes(model: LagModel, tau_c: float) -> tuple[str, ...]:
    tau_o, a = _ratios(model)
    limits = [("The relative lag α", tau_c, *_range(model))]
    if model.shape == FIRST_ORDER:
        limits.append(("θ/τ", tau_o, 0, 2))
    else:
        limits += [("θ/τ", tau_o, 0.1, 1), ("The lag ratio a", a, 0.15, 1)]
    return tuple(
        f"{name} = {value:.3g} is outside the paper's range, {low:.3g} to {high:.3g}."
        for name, value, low, high in limits
        if not low - 1e-9 <= value <= high + 1e-9
    )
