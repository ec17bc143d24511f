"""DS-d, direct synthesis for disturbance rejection.

D. Chen and D. E. Seborg, Ind. Eng. Chem. Res. 41 (2002) 4807–4822.
"""

import math
from collections.abc import Callable

from pidlab.core.pid import PID
from pidlab.core.plant import Plant
from pidlab.identify.reduction.lags import FIRST_ORDER, SECOND_ORDER, LagModel, lag_model
from pidlab.methods.design import Design
from pidlab.methods.parts.fragility import tuning_rule
from pidlab.methods.search.target_ms import check_knob_or_ms, endless_scan, fastest
from pidlab.support.errors import PidlabError, positive

__all__ = ["pi", "pid"]


@tuning_rule
def pi(
    plant: Plant,
    tau_c: float | None = None,
    *,
    ms: float | None = None,
    true_plant: Plant | None = None,
) -> Design:
    """Tune a PI for a load response with a double time constant τc.

    With X = τ·(2τc + θ) − τc², Kc = X/(k·(τc + θ)²) and Ti = X/(τ + θ).

    Parameters
    ----------
    plant : Plant
        One lag τ, with a dead time θ.
    tau_c : float, optional
        The closed-loop time constant, in units of time.
    ms : float, optional
        Instead of `tau_c`: take the smallest one whose Ms is at most this.
    true_plant : Plant, optional
        Where `ms` is measured, if `plant` is only a model of it.
    """
    model = lag_model(plant, "DS-d PI", [FIRST_ORDER])
    return _design("DS-d PI", pi_settings, model, tau_c, ms, true_plant)


@tuning_rule
def pid(
    plant: Plant,
    tau_c: float | None = None,
    *,
    ms: float | None = None,
    true_plant: Plant | None = None,
) -> Design:
    """Tune a PID for a load response with a triple time constant τc.

    Parameters
    ----------
    plant : Plant
        Two lags, with a dead time.
    tau_c : float, optional
        The closed-loop time constant, in units of time.
    ms : float, optional
        Instead of `tau_c`: take the smallest one whose Ms is at most this.
    true_plant : Plant, optional
        Where `ms` is measured, if `plant` is only a model of it.
    """
    model = lag_model(plant, "DS-d PID", [SECOND_ORDER])
    return _design("DS-d PID", lambda m, tc: pid_settings(m, tc, tc), model, tau_c, ms, true_plant)


def _design(
    name: str,
    settings: Callable[[LagModel, float], PID],
    model: LagModel,
    tau_c: float | None,
    ms: float | None,
    true_plant: Plant | None,
) -> Design:
    def tune(knob: float) -> Design:
        return Design(name, settings(model, knob), {"tau_c": knob})

    check_knob_or_ms("tau_c", tau_c, ms, true_plant)
    if ms is not None:
        lag, theta = model.lags[0], model.delay
        plant, slowest = true_plant or model.to_plant(), lag + math.sqrt(lag * (lag + theta))
        knobs = endless_scan(min(theta or lag / 10, lag) / 10, slowest, plant)
        return fastest(tune, knobs, plant, ms, "τc")
    if tau_c is None:
        raise PidlabError(
            f"{name} has no default for τc.", in_python="Give tau_c, or a target such as ms=1.6."
        )
    return tune(positive("tau_c", tau_c))


def pi_settings(model: LagModel, tc: float) -> PID:
    """Place a double pole at −1/tc, with exp(−θs) taken as 1 − θs."""
    (lag,), theta = model.lags, model.delay
    x = lag * (2 * tc + theta) - tc**2
    if x <= 0:
        raise _too_slow("Kc and Ti")
    return PID(x / (model.gain * (tc + theta) ** 2), x / (lag + theta))


def pid_settings(model: LagModel, tc: float, third: float) -> PID:
    """Place a double pole at −1/tc and one at −1/third, with exp(−θs) taken as 1 − θs."""
    (lag1, lag2), theta = model.lags, model.delay
    c1, c2, c3 = 2 * tc + third, tc * (tc + 2 * third), tc**2 * third
    product, total = lag1 * lag2, lag1 + lag2
    x = (total * theta + product) * (c1 + theta) - c3 - c2 * theta
    derivative = product * (c2 + theta * (c1 + theta)) - (total + theta) * c3
    if x <= 0 or derivative < 0:
        raise _too_slow("Kc and Ti" if x <= 0 else "Td")
    kc = x / (model.gain * (tc + theta) ** 2 * (third + theta))
    return PID(kc, x / ((lag1 + theta) * (lag2 + theta)), derivative / x)


def _too_slow(settings: str) -> PidlabError:
    return PidlabError(f"τc is so slow for this model that {settings} would change sign. Lower it.")
