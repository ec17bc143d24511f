"""ART2, DS-d and SIMC, all tuned to one Ms on the true plant."""

from dataclasses import replace
from functools import partial

from pidlab import PID, Design
from pidlab.kit import Choice, Contest, Entrant, Panel, Result, Slider, StepRun, numbers
from pidlab.lessons.l04_art2 import guides
from pidlab.lessons.l04_art2.study import EXAMPLE, Art2Study, PercentCharts, peak_effort
from pidlab.methods import art2, dsd, simc
from pidlab.methods.search.target_ms import ms_of

_METHODS = {"ART2": art2, "DS-d": dsd, "SIMC": simc}


class EqualRobustness(Panel):
    """Three methods at equal Ms, against the output limit."""

    example = EXAMPLE
    steps = guides.CONTEST
    extras = ("charts", "tools", "terms", "Kc", "Ti", "Td", "β", "Ms", "set-point IAE")
    terms = Choice("the controller", ["PI", "PID"], "PID", reshapes=True)
    ms = Slider("$M_s$", "target, on the plant", 1.2, 2, 2)
    rival_beta = Slider("$β$", "for DS-d and SIMC", 0, 1, 1)
    time = PercentCharts()
    columns = (time.output, time.effort, time.load)

    def prepare(self) -> None:
        self._study = Art2Study(self.plant, self.terms.value)

    def draw(self) -> Result:
        study = self._study
        scenario, step = self.time.experiments(
            self.plant, lambda: study.tune((study.low + study.high) / 2.5)
        )
        tuners = {name: partial(self._tuned, name) for name in _METHODS}
        contest = Contest(self.plant, scenario, tuners)
        result = contest.show([self.time.output, self.time.effort], _describe, self.shows)
        for entrant in contest.entrants:
            self.time.load.show(step.run(entrant.loop), entrant.style, name=entrant.name)
        beyond = [entrant.name for entrant in contest.entrants if entrant.run.u.max() > 100]
        caption = (
            f"Asking for more than a real valve can give: {', '.join(beyond)}." if beyond else ""
        )
        return replace(result, caption=caption, model=study.model)

    def _tuned(self, name: str) -> Design:
        tune = getattr(_METHODS[name], self.terms.value.lower())
        design: Design = tune(self._study.model, ms=self.ms.value, true_plant=self.plant)
        if name == "ART2" or not isinstance(design.controller, PID):
            return design
        return replace(design, controller=replace(design.controller, beta=self.rival_beta.value))


def _describe(entrant: Entrant[StepRun]) -> dict[str, float]:
    loop, run = entrant.loop, entrant.run
    found = numbers.settings(loop.controller, beta=True)
    return (
        found
        | {"$M_s$": ms_of(loop.plant, loop.controller)}
        | peak_effort(run)
        | numbers.errors(run)
    )
