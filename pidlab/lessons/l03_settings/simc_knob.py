"""SIMC's one knob, and the tradeoff that it moves along."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial

import numpy as np

from pidlab import Design, Loop, PidlabError
from pidlab.helpers import Floats, rounded
from pidlab.identify import half_rule
from pidlab.identify.reduction.lags import poles_as_lags
from pidlab.kit import (
    Chart,
    Choice,
    Control,
    Panel,
    Result,
    Scenario,
    Slider,
    TimeChart,
    numbers,
    styles,
)
from pidlab.lessons.examples import TWO_LAGS, name_axes
from pidlab.lessons.l03_settings import guides
from pidlab.methods import simc


class SimcKnob(Panel):
    """SIMC on the half rule's model, run on the plant."""

    example = TWO_LAGS
    steps = guides.SIMC
    extras = ("charts", "tools", "effort", "set-point IAE")
    terms = Choice("the controller", ["PI", "PID"], reshapes=True)
    tau_c = Slider("$τ_c$", "closed-loop lag", log=True)
    output, effort = TimeChart("y"), TimeChart("u")
    tradeoff = Chart("Tradeoff", "Ms (less robust →)", "IAE of a unit load")
    columns = ([output, effort], tradeoff)

    def prepare(self) -> None:
        self._model = half_rule(self.plant, 2 if self.terms.value == "PID" else 1)
        name_axes(self.plant, self.output, self.effort)
        usual = self._model.delay or min(poles_as_lags(self._model).lags, default=1.0) / 2
        self.tau_c.span(rounded(usual / 20, 2), rounded(8 * usual, 2), usual)
        self._knobs = np.geomspace(self.tau_c.low, self.tau_c.high, 30)
        self._ms, self._iae = self._bargains(self._tuned)
        self._with_a_pi = None
        if self.terms.value == "PID":
            with suppress(PidlabError):
                self._with_a_pi = self._bargains(partial(simc.pi, half_rule(self.plant)))
        if np.isnan(self._iae).all():
            raise PidlabError(f"SIMC on the model {self._model} gives this plant no robust loop.")

    def draw(self) -> Result:
        design = self._tuned(self.tau_c.value)
        loop = Loop(self.plant, design.controller)
        run = self.output.held(lambda: Scenario.suiting(loop)).run(loop)
        self.output.show(run)
        self.effort.show(run)
        self.effort.frame(include=[1.6 * run.setpoint.u_peak])
        top = 1.05 * min(np.nanmax(self._iae), 12 * np.nanmedian(self._iae))
        self.tradeoff.frame((1, 3), (0, top))
        if self._with_a_pi:
            self.tradeoff.reference(*self._with_a_pi, styles.BEFORE, "with a PI")
        self.tradeoff.line(self._ms, self._iae, styles.of_method("SIMC"), "every $τ_c$")
        self.tradeoff.handle(loop.ms, run.load.iae, self._dragged)
        found = numbers.settings(design.controller) | {"$M_s$": loop.ms} | numbers.errors(run)
        return Result(loop, found, design=design, model=self._model)

    def _bargains(self, tune: Callable[[float], Design]) -> tuple[Floats, Floats]:
        loops = [Loop(self.plant, tune(tau_c).controller) for tau_c in self._knobs]
        iaes = [loop.load_step().iae if loop.ms < 5 else np.nan for loop in loops]
        return np.array([loop.ms for loop in loops]), np.array(iaes)

    def _tuned(self, tau_c: float) -> Design:
        return (simc.pid if self.terms.value == "PID" else simc.pi)(self._model, tau_c)

    def _dragged(self, ms: float, iae: float) -> dict[Control, float]:
        return {self.tau_c: self.tradeoff.nearest(self._knobs, self._ms, self._iae, to=(ms, iae))}
