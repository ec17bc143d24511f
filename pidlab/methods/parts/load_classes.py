"""The five plant classes of Horn et al., and the standard form of a second-order controller."""

from pidlab.core.controller import Controller
from pidlab.core.pid import PID
from pidlab.core.plant import PlantLike, as_plant
from pidlab.identify.reduction.lags import advice_on_reducing
from pidlab.identify.reduction.obstacles import obstacle, trait
from pidlab.support.causes import Cause, Caution
from pidlab.support.errors import PidlabError

# (integrators, stable poles, inverse-response zeros)
_CLASSES = {(0, 1, 0): "A", (0, 2, 1): "B", (0, 1, 1): "C", (0, 2, 0): "D", (1, 1, 0): "E"}


def plant_class(plant: PlantLike) -> str:
    """Return the plant's class, "A" to "E".

    Parameters
    ----------
    plant : Plant
        Without dead time.
    """
    plant = as_plant(plant)
    if plant.delay:
        raise PidlabError(
            "This method places every closed-loop pole, and a dead time has infinitely many.",
            in_python="To see what the dead time does, design without it (ignore_delay=True).",
            cause=Cause.DEAD_TIME,
            about=plant,
        )
    stable = sum(pole.real < 0 for pole in plant.poles)
    shape = (plant.poles.count(0), stable, len(plant.zeros))
    ordinary = sum(shape[:2]) == len(plant.poles) and all(zero.real > 0 for zero in plant.zeros)
    if not ordinary or shape not in _CLASSES:
        cause = obstacle(plant, [shape[:2] for shape in _CLASSES])
        raise PidlabError(
            "This method takes one or two stable poles, with or without one inverse-response zero "
            f"(1 − Ts), or an integrator with one lag; not {plant}, which {trait(cause, plant)}.",
            in_python=advice_on_reducing(plant, cause, 2),
            cause=cause,
            about=plant,
        )
    return _CLASSES[shape]


def standard_form(controller: Controller) -> tuple[PID | Controller, tuple[str, ...]]:
    """(b0 + b1·s + b2·s²)/(a1·s + a2·s²) as a PID, or unchanged with the reason why not."""
    if len(controller.num) > 3 or len(controller.den) > 3:
        return controller, _not_standard("The controller is of a higher order than a PID.")
    b2, b1, b0 = (0.0, 0.0, *controller.num)[-3:]
    a2, a1, _ = (0.0, *controller.den)[-3:]
    z = a1 * b1 - a2 * b0
    if abs(z) <= 1e-10 * abs(a2 * b0) or not a1:
        return controller, _not_standard(
            "There are no standard settings: the gain would be 0 or infinite."
        )
    w = a1**2 * b2 - a2 * z
    kc, ti = z / a1**2, z / (a1 * b0)
    if abs(w) <= 1e-9 * abs(a2 * z) and ti > 0:
        return PID(kc, ti), ()
    settings = {"Ti": ti, "Td": w / (a1 * z), "N": w / (a2 * z) if a2 else float("inf")}
    if negative := [f"{name} = {value:.3g}" for name, value in settings.items() if value < 0]:
        return controller, _not_standard(
            f"A standard PID cannot be set to this: it needs {', '.join(negative)}."
        )
    return PID(kc, ti, settings["Td"], settings["N"], derivative_weight=1), ()


def _not_standard(words: str) -> tuple[str, ...]:
    return (Caution(words, Cause.NO_STANDARD_FORM),)
