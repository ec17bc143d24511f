"""Plants seen as a gain, integrators, lags and a dead time."""

from collections.abc import Collection
from dataclasses import dataclass

from pidlab.core.controller import Controller
from pidlab.core.pid import PID
from pidlab.core.plant import Plant, PlantLike, as_plant
from pidlab.core.polynomials import multiply
from pidlab.identify.reduction.obstacles import is_unstable, obstacle, trait
from pidlab.support.causes import Cause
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
    cause = obstacle(plant, shapes)
    orders = [sum(shape) for shape in shapes if shape[0] == plant.poles.count(0)]
    raise PidlabError(
        f"{method} takes {wanted}, not {plant}, which {trait(cause, plant)}.",
        in_python=advice_on_reducing(plant, cause, max(orders, default=0)),
        cause=cause,
        about=plant,
    )


def advice_on_reducing(plant: Plant, cause: Cause, order: int) -> str:
    """To a model of this `order`, if a reduction would remove the `cause`."""
    is_real = not any(root.imag for root in plant.poles + plant.zeros)
    integrators, leads = plant.poles.count(0), sum(zero.real < 0 for zero in plant.zeros)
    suits_half_rule = is_real and integrators <= order and leads <= len(plant.poles) - integrators
    is_reducible = plant.is_stable or (suits_half_rule and not is_unstable(plant))
    if is_reducible and cause in (Cause.COMPLEX_ROOTS, Cause.ZEROS, Cause.TOO_MANY_POLES):
        reduce = "half_rule" if suits_half_rule else "three_point"
        return f"Reduce it first, with pidlab.identify.{reduce}(plant, order={order})."
    return "Choose another method."


def checked_order(order: int) -> int:
    if order not in (1, 2):
        raise PidlabError(f"order must be 1 (for a PI) or 2 (for a PID), not {order!r}.")
    return int(order)
