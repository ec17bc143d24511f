"""What a model says that a closed loop will do, and why the heater did otherwise."""

import math
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pidlab import Plant
from pidlab.kit import Chart, Orders, Simulation, Style, styles
from pidlab.lessons.l11_laboratory.bench import DRAUGHT
from pidlab.lessons.l11_laboratory.findings import FittedTest
from pidlab.lessons.l11_laboratory.heater import ROOM
from pidlab.rig.live import Signals, run_through

OVERSHOOT, DIP, SHAKE = "over (°C)", "dip (°C)", "shake (%)"
_LIMITED = Style("green", "dash_dotted", 2.5)
_LAST = 60  # samples of a second, to average the noise out of a final value


class Prediction(NamedTuple):
    linear: Signals
    limited: Signals  # with the power between 0 and 100 %

    @property
    def hits_limit(self) -> bool:
        return bool(np.abs(self.linear.y - self.limited.y).max() > 0.2)

    @property
    def figures(self) -> dict[str, float | str]:
        return figures(self.linear) | {SHAKE: "–"}  # it comes from noise, which no model has

    def show(self, output: Chart, power: Chart) -> None:
        runs = [(self.linear, styles.MODEL, "predicted")]
        if self.hits_limit:
            runs.append((self.limited, _LIMITED, "with limits"))
        for run, style, label in runs:
            output.reference(run.t, run.y, style, label)
            power.reference(run.t, run.u, style, label)
        if (peak := self.linear.u.max()) > 105:
            words = [f"↑ the prediction asks for {peak:.0f} %"]
            power.labels(0.15 * self.linear.t[-1], 95, words, styles.MODEL)

    def gaps(self, run: Signals) -> list[float]:
        """The root mean square of the run's distance from each of the two."""
        return [math.sqrt(np.mean((run.y - np.interp(run.t, x.t, x.y)) ** 2)) for x in self]

    def explain(self, run: Signals) -> list[str]:
        linear, limited = self.gaps(run)
        found = [f"The run is typically {linear:.2f} °C from its prediction."]
        if self.hits_limit:
            stuck = np.diff(run.t)[np.isin(run.u[:-1], (0, 100))].sum()
            found.append(
                f"The power was at a limit for {stuck:.0f} s; allow for that, and the gap is "
                f"{limited:.2f} °C."
            )
        if run.t[-1] >= self.limited.t[-1]:
            needed, expected = (x.u[-_LAST:].mean() for x in (run, self.limited))
            found.append(
                f"In the last minute the power averages {needed:.0f} %; the model expects "
                f"{expected:.0f} %."
            )
        return found


def figures(run: Signals) -> dict[str, float | str]:
    """The dip is that after any draught. The shake is the power's mean step between samples."""
    error, after = run.y - run.r, np.cumsum(run.load != 0) > 0
    return {
        OVERSHOOT: f"{error.max(initial=0):.1f}",
        DIP: f"{(-error[after]).max(initial=0):.1f}" if after.any() else "–",
        SHAKE: f"{np.abs(np.diff(run.u)).mean():.1f}",
        "IAE (°C·s)": f"{run.iae:.0f}",
    }


def predicted(
    test: FittedTest | None, orders: Orders, run: Signals, port: str
) -> Prediction | None:
    """A real heater, which has a `port`, starts from whatever temperature it has."""
    if not test or not test.found.design or not orders.driver:
        return None
    start = float(np.mean(run.y[:3])) if port and run.t.size else ROOM
    return predict(test.found.plants[0], start, orders)


@lru_cache(maxsize=4)
def predict(model: Plant, start: float, orders: Orders) -> Prediction:
    """From rest at the temperature `start`."""
    linear, limited = (
        run_through(Simulation(model, 1.0, limits, rest=(0, start)), orders, DRAUGHT)
        for limits in ((-1e6, 1e6), (0, 100))
    )
    return Prediction(linear, limited)
