"""Four rules on one plant."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from pidlab import Design, Loop, PidlabError, Plant
from pidlab.helpers import round_up
from pidlab.identify import half_rule
from pidlab.kit import (
    Choice,
    Contest,
    Entrant,
    Panel,
    Result,
    Scenario,
    Slider,
    StepRun,
    TimeChart,
    numbers,
)
from pidlab.lessons.examples import TWO_LAGS, name_axes
from pidlab.lessons.l03_settings import guides
from pidlab.methods import amigo, dsd, simc, ziegler_nichols


class ClassicRules(Panel):
    """SIMC, DS-d, AMIGO and Ziegler–Nichols."""

    example = TWO_LAGS
    steps = guides.CLASSIC_RULES
    extras = ("charts", "tools", "terms", "delay", "effort", "Td", "set-point IAE")
    terms = Choice("the controller", ["PI", "PID"])
    delay = Slider("$θ_P$", "plant's dead time")
    tau_c_ratio = Slider("$τ_c$/$θ$", "for SIMC and DS-d", 0.3, 4, 1, log=True)
    output, effort = TimeChart("y"), TimeChart("u")

    def prepare(self) -> None:
        model = half_rule(self.plant)
        if not model.delay:
            raise PidlabError("These rules all work from a dead time, and this plant has none.")
        amigo.pi(model)  # refuses a model without a lag
        name_axes(self.plant, self.output, self.effort)
        self.delay.span(0, round_up(10 * model.delay), self.plant.delay)

    def draw(self) -> Result:
        plant, terms = (
            Plant(self.plant.num, self.plant.den, self.delay.value),
            self.terms.value.lower(),
        )
        simple = half_rule(plant)
        model = half_rule(plant, 2) if terms == "pid" else simple

        def with_knob(rule: Callable[[Plant, float], Design]) -> Design:
            if not model.delay:
                raise PidlabError("Its τc is a multiple of the dead time, and this model has none.")
            return rule(model, self.tau_c_ratio.value * model.delay)

        tuners = {
            "SIMC": partial(with_knob, getattr(simc, terms)),
            "DS-d": partial(with_knob, getattr(dsd, terms)),
            "AMIGO": partial(getattr(amigo, terms), simple),
            "Ziegler–Nichols": partial(getattr(ziegler_nichols, terms), simple),
        }
        scenario = self.output.held(
            lambda: Scenario.suiting(Loop(simple, amigo.pi(simple).controller))
        )
        result = Contest(plant, scenario, tuners).show(
            [self.output, self.effort], _describe, self.shows
        )
        return replace(result, model=model)


def _describe(entrant: Entrant[StepRun]) -> dict[str, float]:
    loop = entrant.loop
    return numbers.settings(loop.controller) | {"$M_s$": loop.ms} | numbers.errors(entrant.run)
