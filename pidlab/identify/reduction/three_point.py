"""Alfaro's three-point fit to a step response (Ciencia y Tecnología 24, 2006)."""

import numpy as np

from pidlab.core.plant import Plant, PlantLike, as_plant
from pidlab.identify.reduction.lags import LagModel, checked_order
from pidlab.identify.reduction.obstacles import trait, why_it_never_settles
from pidlab.support.causes import Cause
from pidlab.support.errors import PidlabError
from pidlab.support.solver import find_root

# t50 lies 0.369 of the way from t25 to t75 for one lag, and later for two.
_ONE_LAG = 0.37


def three_point(plant: PlantLike, order: int = 1) -> Plant:
    """Fit lags and a dead time to the times at which a step reaches 25, 50 and 75 %.

    For one lag, T = 0.9102·(t75 − t25) and L = 1.2620·t25 − 0.2620·t75. For two, t50 decides
    their ratio: by Alfaro's simplified variant, or by his general one where that would shorten
    the plant's own dead time. A response with no sign of a second lag gets only one. A negative
    dead time is taken as zero.

    Parameters
    ----------
    plant : Plant
        Stable, with a static gain that is not zero.
    order : {1, 2}
        How many lags to fit: 1 for a PI, 2 for a PID.

    Examples
    --------
    >>> round(three_point(Plant.parse("1/(s+1)^4")).delay, 2)
    1.86
    """
    plant, order = as_plant(plant), checked_order(order)
    if not plant.is_stable or 0 in plant.zeros:
        cause = Cause.ZERO_AT_ORIGIN if plant.is_stable else why_it_never_settles(plant)
        raise PidlabError(
            "The three-point fit needs a step response that settles at a new level, and this "
            f"plant {trait(cause, plant)}." + " Use the half rule." * (cause is Cause.INTEGRATORS),
            cause=cause,
            about=plant,
        )
    t25, t50, t75 = (time_to_reach(plant, share) for share in (0.25, 0.5, 0.75))
    rise = t75 - t25
    if not rise:
        return Plant([plant.gain], [1], plant.delay)
    midpoint = (t50 - t25) / rise
    if order == 1 or midpoint < _ONE_LAG:
        lags, delay = [0.9102 * rise], 1.2620 * t25 - 0.2620 * t75
    elif (delay := 1.5552 * t25 - 0.5552 * t75) >= 0:  # the simplified variant
        double = 0.5776 * rise
        late = min((t50 - delay) / double, 1.7103)
        ratio = max((late - 1.4362) / (1.9844 - late), 0.01)
        lags = [2 * double / (1 + ratio), 2 * double * ratio / (1 + ratio)]
    else:  # the general variant
        late = min(midpoint, 0.4218)
        ratio = (0.9866 * late - 0.3626) / (0.3503 - 0.7036 * late)
        lag = rise / (0.9866 + 0.7036 * ratio)
        lags, delay = [lag, ratio * lag], t75 - (1.3421 + 1.3455 * ratio) * lag
    return LagModel(plant.gain, tuple(lags), max(0.0, plant.delay + delay)).to_plant()


def time_to_reach(plant: Plant, share: float) -> float:
    """When the response first reaches `share` of its final value, after the dead time."""
    rational = Plant(plant.num, plant.den)
    step = rational.step()
    t = np.union1d(step.t, np.linspace(0, step.settling_time, 1001))  # step.t may end in the swings
    reached = int(np.argmax(rational.step(t).y / plant.gain >= share))
    if not reached:
        return 0.0

    def surplus(time: float) -> float:
        return float(rational.step([time]).y[0]) / plant.gain - share

    return find_root(surplus, float(t[reached - 1]), float(t[reached]))
