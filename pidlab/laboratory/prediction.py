"""What a model says that a closed loop will do, and why the process did otherwise."""

import math
from dataclasses import replace
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from pidlab import Noise, Plant
from pidlab.helpers import rounded
from pidlab.kit import Chart, Orders, Signals, Style, run_through, styles
from pidlab.rig.apparatus import Apparatus
from pidlab.rig.live import without_noise

_LIMITED = Style("green", "dash_dotted", 2.5)
_VISIBLE = 0.014  # of the job's reach: a difference between two curves
_LAST = 60  # seconds, to average the noise out of a final value


class Prediction(NamedTuple):
    apparatus: Apparatus
    main: Signals
    limited: Signals  # with the input's limits, which the `main` one may ignore
    noisy: Signals | None = None  # with the sensor's noise on its input, and none on its y

    @property
    def hits_limit(self) -> bool:
        return bool(np.abs(self.main.y - self.limited.y).max() > _VISIBLE * self.apparatus.reach)

    def show(self, output: Chart, input: Chart, *, is_over: bool = False) -> None:
        """Once the run `is_over`, the noise in its input must not be covered, if that is judged."""
        runs = [(self.main, styles.MODEL, "predicted")]
        if self.hits_limit:
            runs.append((self.limited, _LIMITED, "with limits"))
        for run, style, label in runs:
            output.reference(run.t, run.y, style, label)
            if not (is_over and self.noisy):
                input.reference(run.t, run.u, style, label)
        low, high = self.apparatus.limits
        if (peak := self.main.u.max()) > high + (margin := 0.05 * (high - low)):
            words = [f"↑ the prediction asks for {self.apparatus.input.amount(rounded(peak))}"]
            input.labels(0.15 * self.main.t[-1], high - margin, words, styles.MODEL)

    def gaps(self, run: Signals) -> list[float]:
        """The root mean square of the run's distance from each of the two."""
        errors = (run.y - np.interp(run.t, x.t, x.y) for x in (self.main, self.limited))
        return [math.sqrt(np.mean(error**2)) for error in errors]

    def explain(self, run: Signals) -> list[str]:
        input, output = self.apparatus.input, self.apparatus.output
        main, limited = (output.amount(rounded(gap, 2)) for gap in self.gaps(run))
        found = [f"The run is typically {main} from its prediction."]
        if self.hits_limit:
            stuck = np.diff(run.t)[np.isin(run.u[:-1], self.apparatus.limits)].sum()
            found.append(
                f"The {input.name} was at a limit for {stuck:.0f} s; allow for that, and the gap "
                f"is {limited}."
            )
        if run.t[-1] >= (end := self.limited.t[-1]) > 5 * _LAST:
            needed, expected = (
                input.amount(rounded(x.u[x.t > end - _LAST].mean(), 2)) for x in (run, self.limited)
            )
            found.append(
                f"In the last minute the {input.name} averages {needed}; the model expects "
                f"{expected}."
            )
        return found


@lru_cache(maxsize=4)
def predict(
    apparatus: Apparatus,
    model: Plant,
    orders: Orders,
    *,
    is_linear: bool,
    noise: Noise | None = None,
) -> Prediction:
    """From rest. If it `is_linear`, the main prediction knows no limits.

    Only with the `noise` can it predict what that causes.
    """
    process, load = apparatus.simulating(model), apparatus.job.load
    main = limited = run_through(process, orders, load)
    if is_linear:
        main = run_through(replace(process, limits=(-1e6, 1e6)), orders, load)
    if not noise or not any(demand.measure.needs_noise for demand in apparatus.job.demands):
        return Prediction(apparatus, main, limited)
    process = replace(process, noise=noise)
    noisy = without_noise(run_through(process, orders, load), process)
    return Prediction(apparatus, main, limited, noisy)
