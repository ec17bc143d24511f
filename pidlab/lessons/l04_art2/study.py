"""What the lesson's panels share: ART2 on a plant's model, and the paper's experiment."""

from collections.abc import Callable
from functools import partial

import numpy as np

from pidlab import Design, Loop, PidlabError, Plant
from pidlab.helpers import Floats
from pidlab.identify.reduction.models import fitted_lags
from pidlab.kit import Group, LoadStep, Scenario, Slider, StepRun, TimeChart, styles
from pidlab.lessons.l04_art2 import printed
from pidlab.methods import art2
from pidlab.methods.search.target_ms import ms_of

EXAMPLE = str(printed.PLANT).replace(" ", "")


class Art2Study:
    """A plant is used as it is if it has ART2's shape, and through the three-point fit if not."""

    def __init__(self, plant: Plant, terms: str) -> None:
        self._is_pid = terms == "PID"
        self.model = fitted_lags(plant, 2 if self._is_pid else 1)
        self.tune = partial(art2.pid if self._is_pid else art2.pi, self.model)
        self.low, self.high = art2.tau_c_range(self.model)
        if self.low >= self.high:
            self.tune(ms=2)  # says why

    def suit(self, tau_c: Slider) -> None:
        """A little wider than the paper's range, starting at its tables' first row."""
        start = 1.2 if self._is_pid else 0.5
        tau_c.span(round(self.low / 2.5, 2), round(1.1 * self.high, 1), start)

    def ms_curve(self, knobs: Floats, plant: Plant) -> Floats:
        def ms(tau_c: float) -> float:
            try:
                return ms_of(plant, self.tune(tau_c).controller)
            except PidlabError:
                return np.nan

        return np.array([ms(tau_c) for tau_c in knobs])


def alpha_slider() -> Slider:
    """The paper's τc. In lesson 3 that name is a time, so here the ratio is called α."""
    return Slider("$α$", "relative lag")


class PercentCharts(Group):
    """The paper's two steps, each with its own chart, in percent of the signals' spans."""

    def __init__(self) -> None:
        self.output = TimeChart("y", "Set-point step", unit="%")
        self.effort = TimeChart("u", "Valve", unit="%")
        self.load = TimeChart("y", f"Load of {printed.LOAD_STEP:g} %", unit="change in %")

    def experiments(self, plant: Plant, typical: Callable[[], Design]) -> tuple[Scenario, LoadStep]:
        """Each lasts as long as the typical design needs. This draws the limit on u."""

        def duration() -> float:
            return Scenario.suiting(Loop(plant, typical().controller)).load_time

        def setpoint_step() -> Scenario:
            return Scenario(duration() / 2, 0, printed.SETPOINT_STEP, printed.OPERATING_POINT)

        scenario = self.output.held(setpoint_step)
        self.output.frame(include=[97])
        self.effort.frame(include=[110])
        self.effort.reference(scenario.span, 100, styles.LIMIT, "fully open")
        return scenario, self.load.held(lambda: LoadStep(duration(), printed.LOAD_STEP))


def peak_effort(run: StepRun) -> dict[str, float]:
    return {"peak $u$ (%)": printed.OPERATING_POINT + printed.SETPOINT_STEP * run.setpoint.u_peak}
