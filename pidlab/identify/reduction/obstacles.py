"""What it is about a plant that stops a method, and that in words."""

from collections.abc import Collection

from pidlab.core.plant import Plant
from pidlab.support.causes import Cause

_COUNTS = ("no", "one", "two", "three", "four")


def obstacle(plant: Plant, shapes: Collection[tuple[int, int]]) -> Cause:
    """Why `plant` is none of these `shapes`, each so many integrators and real lags."""
    integrators = plant.poles.count(0)
    orders = [sum(shape) for shape in shapes if shape[0] == integrators]
    if is_unstable(plant):
        return Cause.UNSTABLE
    if not orders:
        return Cause.INTEGRATORS
    if 0 in plant.zeros:
        return Cause.ZERO_AT_ORIGIN
    if len(plant.poles) < min(orders):
        return Cause.TOO_FEW_POLES
    if any(root.imag for root in plant.poles + plant.zeros):
        return Cause.COMPLEX_ROOTS
    return Cause.ZEROS if plant.zeros else Cause.TOO_MANY_POLES


def is_unstable(plant: Plant) -> bool:
    """An integrator does not count."""
    return any(pole and pole.real >= 0 for pole in plant.poles)


def why_it_never_settles(plant: Plant) -> Cause:
    return Cause.UNSTABLE if is_unstable(plant) else Cause.INTEGRATORS


def trait(cause: Cause | None, plant: Plant) -> str:
    """The words after "this plant", such as "is unstable"; "" if the cause is no plant's."""
    integrators, poles = plant.poles.count(0), len(plant.poles)
    lags = _counted(poles - integrators, "lag")
    kinds = {"poles": plant.poles, "zeros": plant.zeros}
    complex_kinds = [name for name, roots in kinds.items() if any(root.imag for root in roots)]
    traits: dict[Cause | None, str] = {
        Cause.UNSTABLE: "is unstable",
        Cause.INTEGRATORS: f"has {_counted(integrators, 'integrator')}",
        Cause.COMPLEX_ROOTS: f"has complex {' and '.join(complex_kinds)}",
        Cause.ZEROS: f"has {_counted(len(plant.zeros), 'zero')}",
        Cause.ZERO_AT_ORIGIN: "has a zero at s = 0",
        Cause.TOO_FEW_POLES: f"has {'only ' * (poles > integrators)}{lags}",
        Cause.TOO_MANY_POLES: f"has {_counted(poles, 'pole')}",
        Cause.DEAD_TIME: "has a dead time",
        Cause.NO_DEAD_TIME: "has no dead time",
        Cause.LONG_DEAD_TIME: "has too long a dead time for its time constant",
    }
    return traits.get(cause, "")


def _counted(count: int, thing: str) -> str:
    return f"{_COUNTS[count] if count < len(_COUNTS) else count} {thing}{'s' * (count > 1)}"
