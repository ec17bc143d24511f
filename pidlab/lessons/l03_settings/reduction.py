"""A plant against its first-order model."""

from collections.abc import Set

import numpy as np

from pidlab import Loop, PidlabError, Plant
from pidlab.helpers import BY_HAND, Floats, brief, round_up
from pidlab.identify import half_rule, three_point
from pidlab.identify.reduction.lags import FIRST_ORDER, INTEGRATOR, poles_as_lags
from pidlab.identify.reduction.three_point import time_to_reach
from pidlab.kit import (
    Chart,
    Choice,
    GainChart,
    Panel,
    PhaseChart,
    Result,
    Scenario,
    Slider,
    TimeChart,
    frequency,
    numbers,
    styles,
)
from pidlab.lessons.examples import FOUR_LAGS, name_axes
from pidlab.lessons.l03_settings import guides
from pidlab.methods import simc

_RULES = {"half rule": half_rule, "three-point": three_point}


class Reduction(Panel):
    """A one-lag model by rule or by hand, and the SIMC loop on it."""

    example = FOUR_LAGS
    steps = guides.REDUCTION
    extras = ("charts", "tools", "gain", "Kc", "Ti")
    rule = Choice("how the model is found", [*_RULES, BY_HAND])
    lag = Slider("$τ$", "model's lag", log=True)
    delay = Slider("$θ$", "model's dead time", log=True)
    step, output = Chart("Step test", "time t", "output y"), TimeChart(title="Closed loop")
    gain, phase = GainChart("Bode gain", "|P|"), PhaseChart("Bode phase")
    columns = ([step, output], [gain, phase])

    def prepare(self) -> None:
        self.rule.value = "half rule" if self._can_halve() else "three-point"
        first = poles_as_lags(_RULES[self.rule.value](self.plant))
        if first.shape not in (FIRST_ORDER, INTEGRATOR) or not first.delay:
            raise PidlabError("This plant leaves no model with a lag, or a ramp, and a dead time.")
        name_axes(self.plant, self.output)
        self._ramps, self._gain = bool(first.integrators), first.gain
        self.rule.enabled = self.lag.enabled = not self._ramps
        lag, delay = sum(first.lags) or first.delay, first.delay
        self.lag.around(lag, 8)
        self.delay.around(delay, 8)
        model = first.to_plant()
        self._scenario = Scenario.suiting(Loop(model, simc.pi(model).controller))
        end = 4 * delay if self._ramps else 1.3 * self.plant.step().settling_time
        self._step_test = self.plant.step(np.linspace(0, round_up(end), 300))
        self._omega = frequency.band(self.plant, 0.1 / (delay + lag), 12 / delay)

    def follow(self, moved: Set[str]) -> None:
        if moved & {"lag", "delay"}:
            self.rule.value = BY_HAND

    def draw(self) -> Result:
        model, t, omega = self._model(), self._step_test.t, self._omega
        self.delay.value = self.delay.clamped(model.delay)
        if not self._ramps:
            self.lag.value = self.lag.clamped(model.den[0])
        if self.rule.value == "three-point":
            self._mark_three_points()
        self.step.reference(t, self._step_test.y, styles.PLANT, "plant")
        self.step.line(t, model.step(t).y, styles.MODEL, "model")
        self.phase.reach(360)
        self.phase.reference(omega[[0, -1]], -180)
        self.gain.reference(omega, self._gains(self.plant), styles.PLANT, "plant")
        self.gain.line(omega, self._gains(model), styles.MODEL, "model")
        self.phase.reference(omega, self._phases(self.plant), styles.PLANT, "plant")
        self.phase.line(omega, self._phases(model), styles.MODEL, "model")

        design = simc.pi(model)
        loop, expected = Loop(self.plant, design.controller), Loop(model, design.controller)
        run, promise = self._scenario.run(loop), self._scenario.run(expected)
        self.output.show(run, label="plant")
        self.output.compare(promise, label="model")
        settings = numbers.settings(design.controller, td=False)
        found = {
            "plant": settings | {"$M_s$": loop.ms, "load IAE": run.load.iae},
            "model": settings | {"$M_s$": expected.ms, "load IAE": promise.load.iae},
        }
        caption = f"The controller is a SIMC PI, tuned on the model {brief(model)}."
        if not self._can_halve():
            caption += " The half rule cannot reduce this plant."
        return Result(
            loop, found, design=design, caption=caption, rivals={"model": (styles.MODEL, expected)}
        )

    def _model(self) -> Plant:
        if self.rule.value != BY_HAND:
            return _RULES[self.rule.value](self.plant)
        if self._ramps:
            return Plant([self._gain], [1, 0], self.delay.value)
        return Plant([self.plant.gain], [self.lag.value, 1], self.delay.value)

    def _mark_three_points(self) -> None:
        shares = np.array([0.25, 0.5, 0.75])
        times = [self.plant.delay + time_to_reach(self.plant, share) for share in shares]
        self.step.points(times, shares * self.plant.gain, styles.STANDARD)
        words = [f"t{100 * share:g} = {t:.3g}" for share, t in zip(shares, times, strict=True)]
        self.step.labels(times, shares * self.plant.gain, words, offset=(10, 6))

    def _can_halve(self) -> bool:
        return not any(root.imag for root in self.plant.poles + self.plant.zeros)

    def _gains(self, plant: Plant) -> Floats:
        return np.abs(plant.frequency_response(self._omega))

    def _phases(self, plant: Plant) -> Floats:
        return frequency.degrees(self._omega, plant) + (180 if plant.gain < 0 else 0)
