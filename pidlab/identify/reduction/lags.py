"""Plants seen as a gain, integrators, lags and a dead time."""

from collections.abc import Collection
from dataclasses import dataclass

from pidlab.core.controller import Controller
from pidlab.core.pid import PID
from pidlab.core.plant import Plant, PlantLike, as_plant
from pidlab.core.polynomials import multiply
from pidlab.support.errors import PidlabError

Shape = tuple[int, int]  # how many integrators, and how many lags

PURE_DELAY: Shape = (0, 0)
FIRST_ORDER: Shape = (0, 1)
SECOND_ORDER: Shape = (0, 2)
INTEGRATOR: Shape = (1, 0)
INTEGRATOR_WITH_LAG: Shape = (1, 1)
DOUBLE_INTEGRATOR: Shape = (2, 0)

_WRITTEN = {
    PURE_DELAY: "k·exp(−θs)",
    FIRST_ORDER: "k·exp(−θs)/(τs+1)",
    SECOND_ORDER: "k·exp(−θs)/((τ₁s+1)(τ₂s+1))",
    INTEGRATOR: "k·exp(−θs)/s",
    INTEGRATOR_WITH_LAG: "k·exp(−θs)/(s(τs+1))",
    DOUBLE_INTEGRATOR: "k·exp(−θs)/s²",
}


@dataclass(frozen=True)
class LagModel:
    """gain·exp(−delay·s)/(sⁱ·Π(lag·s + 1)), with the largest lag first."""

    gain: float
    lags: tuple[float, ...]
    delay: float
    integrators: int = 0

    @property
    def shape(self) -> Shape:
        return self.integrators, len(self.lags)

    def to_plant(self) -> Plant:
        factors = [(1.0, 0.0)] * self.integrators + [(lag, 1.0) for lag in self.lags]
        return Plant([self.gain], multiply(*factors), self.delay)

    def tight_controller(self, total: float) -> PID | Controller:
        """SIMC's settings for τc + θ = `total`. They are here because the half rule needs them."""
        ki = 1 / (self.gain * total)
        if self.shape == PURE_DELAY:
            return Controller([ki], [1, 0])
        if self.shape == DOUBLE_INTEGRATOR:
            return PID.from_series(ki / (4 * total), 4 * total, 4 * total)
        if self.integrators:
            return PID.from_series(ki, 4 * total, sum(self.lags))
        lag, *second = self.lags
        return PID.from_series(ki * lag, min(lag, 4 * total), sum(second))


def poles_as_lags(plant: Plant) -> LagModel:
    """The plant without its zeros. Its poles must be real; an unstable one is a negative lag."""
    lags = tuple(-1 / pole.real for pole in plant.poles if pole)
    return LagModel(plant.gain, lags, plant.delay, len(plant.poles) - len(lags))


def lag_model(plant: PlantLike, method: str, shapes: Collection[Shape]) -> LagModel:
    """Read `plant` as one of the `shapes` that `method` takes, or say how to get one."""
    plant = as_plant(plant)
    if not plant.zeros and all(not pole.imag and pole.real <= 0 for pole in plant.poles):
        model = poles_as_lags(plant)
        if model.shape in shapes:
            return model
    wanted = " or ".join(_WRITTEN[shape] for shape in shapes)
    raise PidlabError(f"{method} takes {wanted}, not {plant}. {_advice(plant, shapes)}")


def _advice(plant: Plant, shapes: Collection[Shape]) -> str:
    integrators = plant.poles.count(0)
    orders = [sum(shape) for shape in shapes if shape[0] == integrators]
    if any(pole and pole.real >= 0 for pole in plant.poles):
        return "No such model describes an unstable plant; choose another method."
    if not orders:
        return "No such model describes this integrating plant; choose another method."
    if len(plant.poles) < min(orders):
        return "It has too few lags; choose another method, or PI instead of PID."
    oscillates = any(root.imag for root in plant.poles + plant.zeros)
    reduce = "three_point" if oscillates else "half_rule"
    return f"Reduce it first, with pidlab.identify.{reduce}(plant, order={max(orders)})."


def checked_order(order: int) -> int:
    if order not in (1, 2):
        raise PidlabError(f"order must be 1 (for a PI) or 2 (for a PID), not {order!r}.")
    return int(order)
