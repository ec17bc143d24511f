"""What the panels on real controllers share: one tuning, run sample by sample."""

from collections.abc import Mapping
from dataclasses import replace

import numpy as np

from pidlab import Design, Loop, Plant, SampledResponse
from pidlab.helpers import Floats, round_up, rounded, starting_pid
from pidlab.kit import Result, Run, Scenario, styles

SAMPLES = 400
LOOKS = {"none": styles.SECOND_RIVAL, "clamping": styles.RIVAL, "back-calculation": styles.LEADER}


class BriskPiStudy:
    """A PI whose integral is brisk enough for its troubles to show.

    A run lasts so many `settlings` of the `ideal` loop.
    """

    def __init__(self, plant: Plant, settlings: float) -> None:
        start = starting_pid(plant)
        brisk = replace(start, ti=rounded(0.8 * start.ti, 2))
        self.pid = brisk if Loop(plant, brisk).ms < 2 else start
        self.ideal, self.design = Loop(plant, self.pid), Design("starting point", self.pid)
        self.duration = round_up(settlings * Scenario.suiting(self.ideal).load_time)
        self.dt = self.duration / SAMPLES

    def from_rest(
        self, t: Floats, y: Floats, u: Floats, event: str = "The set point steps by 1"
    ) -> Run:
        """The signals, with the rest that came before them."""
        span = -0.03 * self.duration, self.duration
        t, y, u, r = (np.append([0.0, 0.0], x) for x in (t, y, u, np.ones(len(t))))
        t[0] = span[0]
        return Run(t, y, u, r=r, span=span, caption=f"Simulated. {event}.")

    def result(self, found: Mapping[str, Mapping[str, float]], *runs: SampledResponse) -> Result:
        return Result(
            self.ideal, found, design=self.design, caption=f"{self.pid}.", warnings=runaway(*runs)
        )


def overshoot(run: SampledResponse) -> float:
    return round(100 * max(float(run.y.max()) - 1, 0.0), 1)


def runaway(*runs: SampledResponse) -> list[str] | None:
    """Limits and sampling can upset a loop that is stable on paper."""
    lost = not all((np.abs(run.y) < 20).all() for run in runs)
    return ["As it really runs, this loop is unstable: y runs away."] if lost else None
