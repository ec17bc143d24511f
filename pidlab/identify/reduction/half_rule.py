"""Skogestad's half rule (J. Process Control 13, 2003, section 2)."""

import math
from dataclasses import replace
from functools import partial

from pidlab.core.loop import Loop
from pidlab.core.plant import Plant, PlantLike, as_plant
from pidlab.identify.reduction.lags import LagModel, checked_order, poles_as_lags
from pidlab.identify.reduction.obstacles import is_unstable
from pidlab.support.causes import Cause
from pidlab.support.errors import PidlabError

_CLOSE = 1.6 - 1e-9  # a lead this many times a lag, or less, is close to it
_MS_SLACK = 1.25  # how far the plant's Ms may exceed that of a model that is sound
_LENGTHENING = 1.2


def half_rule(plant: PlantLike, order: int = 1) -> Plant:
    """Reduce a plant with real poles and zeros to one or two lags and a dead time.

    Half of the largest neglected lag joins the smallest lag that is kept. The other half joins
    the dead time, with all smaller lags and every inverse-response time constant. A lead
    (Ts + 1) is first cancelled against a neighbouring lag by Skogestad's rules T1 to T3.

    Those rules depend on the dead time that they help to decide, and can agree with several. The
    shortest is taken at which SIMC's Ms on the plant is within 25 % of that on the model. If none
    is, the dead time is lengthened until it holds.

    Parameters
    ----------
    plant : Plant
        Stable or integrating. An integrator counts as the largest lag.
    order : {1, 2}
        How many lags to keep: 1 for a PI, 2 for a PID.

    Examples
    --------
    >>> print(half_rule(Plant.parse("1/(s+1)^4")))
    exp(-2.5s)/(1.5s + 1)
    """
    plant = as_plant(plant)
    _check(plant, checked_order(order))
    if all(zero.real > 0 for zero in plant.zeros):
        return _reduced(plant, order, plant.delay).to_plant()

    # Every threshold of the rules is a fifth of a lag or a lead, or a lead itself.
    times = [1 / abs(root) for root in plant.poles + plant.zeros if root]
    starts = [0.0, *(time / 5 for time in times), plant.delay + sum(times)]
    consistent = {_fixed_point(plant, order, max(start, plant.delay)) for start in starts}
    models = sorted(consistent, key=lambda model: model.delay)
    for model in models:
        if model.delay and _is_sound(model, plant):
            return model.to_plant()

    model = models[0]
    theta = model.delay  # without any, there is no default SIMC loop to judge by
    while theta and not _is_sound(model, plant):
        theta *= _LENGTHENING
        model = _reduced(plant, order, theta)
        model = replace(model, delay=max(model.delay, theta))
    return model.to_plant()


def _fixed_point(plant: Plant, order: int, theta: float) -> LagModel:
    for _ in range(200):
        model = _reduced(plant, order, theta)
        if math.isclose(theta, model.delay, rel_tol=1e-13):
            break
        theta = model.delay
    return model


def _is_sound(model: LagModel, plant: Plant) -> bool:
    """Whether the controller that the model is meant for does on the plant what it promises."""
    controller = model.tight_controller(2 * model.delay)
    promised = Loop(model.to_plant(), controller).ms
    return Loop(plant, controller).ms <= _MS_SLACK * promised


def _check(plant: Plant, order: int) -> None:
    refusal = partial(PidlabError, about=plant)
    if is_unstable(plant):
        raise refusal(
            "The half rule needs a stable or integrating plant; this one is unstable.",
            cause=Cause.UNSTABLE,
        )
    if any(root.imag for root in plant.poles + plant.zeros):
        raise refusal(
            "The half rule cannot reduce a plant with a complex pair of poles or zeros."
            + " A fit to its step response (three-point) can." * plant.is_stable,
            cause=Cause.COMPLEX_ROOTS,
        )
    if 0 in plant.zeros:
        raise refusal(
            "The half rule needs a plant with a static gain; this one has a zero at 0.",
            cause=Cause.ZERO_AT_ORIGIN,
        )
    if (integrators := plant.poles.count(0)) > order:
        raise refusal(
            f"A model of order {order} cannot hold this plant's {integrators} integrators; "
            "the half rule keeps at most two, for a PID.",
            cause=Cause.INTEGRATORS,
        )


def _reduced(plant: Plant, order: int, theta: float) -> LagModel:
    full = poles_as_lags(plant)
    gain, lags, delay = full.gain, list(full.lags), full.delay
    for lead in (-1 / zero.real for zero in plant.zeros):
        if lead < 0:
            delay -= lead
        elif lags:
            gain *= _cancel(lead, lags, theta)
        else:
            raise PidlabError(
                f"The half rule has no lag to cancel the zero ({lead:.4g}s + 1) against. "
                "Add the plant's fastest lag to its formula.",
                cause=Cause.ZEROS,
                about=plant,
            )
    lags.sort(reverse=True)
    kept, neglected = lags[: order - full.integrators], lags[order - full.integrators :]
    if neglected:
        delay += neglected[0] / 2 + sum(neglected[1:])
        if kept:
            kept[-1] += neglected[0] / 2
    return LagModel(gain, tuple(sorted(kept, reverse=True)), delay, full.integrators)


def _cancel(lead: float, lags: list[float], theta: float) -> float:
    """Take `lead` out against a neighbour in `lags`, and return the factor on the gain."""
    larger = min((lag for lag in lags if lag > lead), default=None)
    smaller = max((lag for lag in lags if lag <= lead), default=None)
    if smaller and (not larger or lead / smaller < min(larger / lead, _CLOSE)):
        lags.remove(smaller)
        return max(1.0, lead / max(smaller, theta))  # T1, T1a and T1b
    assert larger
    lags.remove(larger)
    if lead >= 5 * theta:  # T2
        return lead / larger
    effective = min(larger, 5 * theta)  # T3
    lags.append(effective - lead)
    return effective / larger
