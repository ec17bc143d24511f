"""SIMC: S. Skogestad, J. Process Control 13 (2003) 291–309."""

from functools import partial

from pidlab.core.plant import Plant
from pidlab.identify.reduction import lags
from pidlab.identify.reduction.lags import LagModel, lag_model
from pidlab.methods.design import Design
from pidlab.methods.parts.fragility import tuning_rule
from pidlab.methods.search.target_ms import check_knob_or_ms, endless_scan, fastest
from pidlab.support.causes import Cause
from pidlab.support.errors import PidlabError, number

__all__ = ["pi", "pid"]

_PI_SHAPES = (lags.FIRST_ORDER, lags.INTEGRATOR, lags.PURE_DELAY)
_PID_SHAPES = (lags.SECOND_ORDER, lags.INTEGRATOR_WITH_LAG, lags.DOUBLE_INTEGRATOR, *_PI_SHAPES)


@tuning_rule
def pi(
    plant: Plant,
    tau_c: float | None = None,
    *,
    ms: float | None = None,
    true_plant: Plant | None = None,
) -> Design:
    """Tune a PI: Kc = τ/(k·(τc + θ)), Ti = min(τ, 4·(τc + θ)).

    Parameters
    ----------
    plant : Plant
        One lag, an integrator, or neither, with a dead time θ.
    tau_c : float, optional
        The closed-loop time constant, in units of time; θ by default.
    ms : float, optional
        Instead of `tau_c`: take the smallest one whose Ms is at most this.
    true_plant : Plant, optional
        Where `ms` is measured, if `plant` is only a model of it.
    """
    return _design("PI", lag_model(plant, "SIMC PI", _PI_SHAPES), tau_c, ms, true_plant)


@tuning_rule
def pid(
    plant: Plant,
    tau_c: float | None = None,
    *,
    ms: float | None = None,
    true_plant: Plant | None = None,
) -> Design:
    """Tune a PID: the PI's settings and Td = τ₂ in series form, returned in standard form.

    Parameters
    ----------
    plant : Plant
        At most two lags or integrators, with a dead time θ.
    tau_c : float, optional
        The closed-loop time constant, in units of time; θ by default.
    ms : float, optional
        Instead of `tau_c`: take the smallest one whose Ms is at most this.
    true_plant : Plant, optional
        Where `ms` is measured, if `plant` is only a model of it.
    """
    return _design("PID", lag_model(plant, "SIMC PID", _PID_SHAPES), tau_c, ms, true_plant)


def _design(
    terms: str, model: LagModel, tau_c: float | None, ms: float | None, true_plant: Plant | None
) -> Design:
    check_knob_or_ms("tau_c", tau_c, ms, true_plant)
    tune = partial(_tuned, terms, model)
    if ms is not None:
        theta = model.delay
        scale = theta or min(model.lags, default=1.0)
        plant = true_plant or model.to_plant()
        totals = endless_scan(theta / 2 or scale / 100, 300 * scale, plant)
        return fastest(tune, [total - theta for total in totals], plant, ms, "τc")
    if tau_c is None and not model.delay:
        raise PidlabError(
            "Without dead time, SIMC's default τc = θ means an infinite gain.",
            in_python="Give tau_c, the closed-loop time constant that you want.",
            cause=Cause.NO_DEAD_TIME,
            about=model.to_plant(),
        )
    return tune(model.delay if tau_c is None else number("tau_c", tau_c))


def _tuned(terms: str, model: LagModel, tau_c: float) -> Design:
    total = tau_c + model.delay
    if total <= 0:
        raise PidlabError(f"τc + θ must be above zero; raise τc above {0 - model.delay:g}.")
    notes = []
    if model.shape == lags.PURE_DELAY:
        notes.append("A pure dead time gets integral action alone.")
    if terms == "PID" and sum(model.shape) == 1:
        notes.append("The model has no second lag for the derivative to cancel, so Td = 0.")
    return Design(f"SIMC {terms}", model.tight_controller(total), {"tau_c": tau_c}, tuple(notes))
