"""What a Padé approximation of the dead time gets wrong."""

import numpy as np

from pidlab import Loop, PidlabError, Plant
from pidlab.kit import (
    Chart,
    Panel,
    PhaseChart,
    PidSliders,
    Result,
    Scenario,
    Slider,
    TimeChart,
    frequency,
    numbers,
    styles,
)
from pidlab.lessons.examples import HEATER
from pidlab.lessons.l02_robustness import guides


class PadeError(Panel):
    """The exact dead time beside its approximation."""

    example = HEATER
    steps = guides.PADE
    order = Slider("$m$", "Padé order", 1, 8, 1, whole=True)
    pid = PidSliders()
    step = Chart("Step test, close up", "time t", "y")
    phase = PhaseChart("Phase of the dead time")
    output = TimeChart()
    columns = ([step, phase], output)

    def prepare(self) -> None:
        if not (delay := self.plant.delay):
            raise PidlabError("This plant has no dead time to approximate. Multiply it by exp(-s).")
        self._start = self.pid.suit(self.plant)
        self._step_test = self.plant.step(np.linspace(0, 2 * delay, 201))
        self._omega = np.geomspace(0.1, 40, 200) / delay

    def draw(self) -> Result:
        order, omega, t = round(self.order.value), self._omega, self._step_test.t
        delay = Plant([1], [1], self.plant.delay)
        exact, rough = (
            Loop(self.plant, self.pid.value),
            Loop(self.plant.pade(order), self.pid.value),
        )
        self.step.reference(t, self._step_test.y, styles.PLANT, "exact")
        self.step.line(t, rough.plant.step(t).y, styles.MODEL, "Padé")
        self.phase.reach(900)
        self.phase.reference(omega, frequency.degrees(omega, delay), styles.PLANT, "exact")
        self.phase.line(omega, frequency.degrees(omega, delay.pade(order)), styles.MODEL, "Padé")
        scenario = self.output.held(lambda: Scenario.suiting(exact, self._start))
        self.output.compare(scenario.run(exact), styles.PLANT, "exact")
        self.output.show(scenario.run(rough), styles.MODEL, "Padé")

        warnings = None
        if exact.is_stable != rough.is_stable:
            claim, truth = ("unstable", "stable") if exact.is_stable else ("stable", "unstable")
            warnings = [f"The approximation calls this loop {claim}. It is {truth}."]
        found = {"Padé": numbers.margins(rough), "exact": numbers.margins(exact)}
        return Result(exact, found, warnings=warnings)
