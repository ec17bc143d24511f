"""The paper's two examples, and who wins them as speed counts for more."""

from collections.abc import Sequence
from dataclasses import replace
from typing import ClassVar

import numpy as np

from pidlab import Plant
from pidlab.helpers import rounded
from pidlab.kit import (
    Chart,
    Contest,
    Entrant,
    Panel,
    Result,
    SampledRun,
    SampledTest,
    Slider,
    Step,
    TimeChart,
    styles,
)
from pidlab.lessons.l07_higher_order import printed
from pidlab.lessons.l07_higher_order.further import guides
from pidlab.lessons.l07_higher_order.study import FAMILIES, CascadeStudy

_COSTS = {"$J$($u$)": styles.EFFORT, "$J$($y$)": replace(styles.PLANT, dash="dashed")}
_WEIGHTS = np.array([0.0, 8.0])


class SpeedWeight(Panel):
    """Example 1: the costs J(u) and J(y) of the cascade and the PI."""

    example = printed.EXAMPLE_1
    steps: ClassVar[Sequence[Step]] = guides.SPEED_WEIGHT
    k = Slider("$w$", "weight on speed", 0, _WEIGHTS[-1], 1)
    noise = Slider("$δ$", "sensor noise, ±")
    output, effort = TimeChart(title="Load response"), TimeChart("u")
    winner = Chart("Who wins", "weight w", "J of cascade ÷ J of PI", log="y")
    columns = (output, effort, winner)
    _names = "Huba's cascade", "Huba's PI"

    def prepare(self) -> None:
        study = self._study = CascadeStudy(self.plant)
        study.suit_noise(self.noise)
        self._test = study.test(0)
        self._cascade = study.as_printed("PDA", printed.EXAMPLE_1_CASCADE)
        self._pi = study.as_printed("PI", printed.EXAMPLE_1_PI)

    def draw(self) -> Result:
        test = replace(self._test, noise=self.noise.value)
        cascade, pi = self._names
        tuners = {cascade: lambda: self._cascade, pi: lambda: self._pi}
        contest = Contest(self.plant, test, tuners, {cascade: FAMILIES["PDA"], pi: FAMILIES["PI"]})
        result = contest.show([self.output, self.effort], _describe)
        found = self._draw_winner(*(entrant.run for entrant in contest.entrants))
        return replace(result, numbers=found, model=self._study.model)

    def _draw_winner(
        self, cascade: SampledRun, pi: SampledRun
    ) -> dict[str, dict[str, float | str]]:
        chart, k = self.winner, self.k.value
        speed = np.divide(cascade.response.iae, pi.response.iae)
        excess = np.divide([cascade.effort, cascade.wobbling], [pi.effort, pi.wobbling])
        chart.frame(y=(1e-3, 1e3))
        chart.reference(_WEIGHTS, 1, styles.STANDARD)
        chart.labels([3.5, 0.2], [300, 0.003], ["the PI wins ↑", "the cascade wins ↓"])
        chart.handle(k, excess[0] * speed**k, self.k)
        winners: dict[str, float | str] = {}
        ties: dict[str, float | str] = {}
        for (name, style), ratio in zip(_COSTS.items(), excess, strict=True):
            chart.reference(_WEIGHTS, ratio * speed**_WEIGHTS, style, name)
            tie = float(-np.log(ratio) / np.log(speed))
            winners[name] = "cascade" if ratio * speed**k < 1 else "PI"
            ties[name] = tie if 0 <= tie < np.inf else np.nan
        return {"winner": winners, "tie at $w$": ties}


def _describe(entrant: Entrant[SampledRun]) -> dict[str, float]:
    run = entrant.run
    figures = {"IAE with noise": run.response.iae, "effort": run.effort, "wobbling": run.wobbling}
    return figures | {"$M_s$": entrant.loop.ms}


class FanTest(SpeedWeight):
    """Example 2, simulated: a heater with limits, whose fan is switched off and on."""

    example = printed.EXAMPLE_2
    steps = guides.FAN
    _names = "heater's cascade", "heater's PI"

    def prepare(self) -> None:
        study = self._study = CascadeStudy(self.plant)
        noise = rounded(3.5 * abs(study.model.gain) * study.theta, 1)
        self.noise.span(0, 4 * noise, noise)
        theta = Plant.parse(printed.EXAMPLE_2).delay
        sample_time, duration = (
            rounded(t * study.theta / theta) for t in (printed.EXAMPLE_2_SAMPLE_TIME, 240)
        )
        self._test = SampledTest(sample_time, duration, 0, load=30, steps=4, rest=70)
        self._cascade = study.as_printed("PDA", printed.EXAMPLE_2_CASCADE, theta)
        self._pi = study.as_printed("PI", printed.EXAMPLE_2_PI, theta)
