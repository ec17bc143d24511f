"""Load shaping against Horn's design, at the same speed."""

from pidlab import Loop, PidlabError
from pidlab.kit import Contest, Entrant, GainChart, LoadRun, LoadStep, Panel, Result, TimeChart
from pidlab.lessons.l06_load_shaping import guides
from pidlab.lessons.l06_load_shaping.printed import B1
from pidlab.lessons.l06_load_shaping.study import EXAMPLES, LOOKS, ShapingStudy, tau_q_slider
from pidlab.methods import horn, load_shaping

_HORN = "Horn (rebuilt)"


class ShapingAgainstHorn(Panel):
    """The paper's second test, with Horn's λ equal to τQ."""

    example, examples = B1, EXAMPLES
    steps = guides.AGAINST_HORN
    tau_q = tau_q_slider()
    output = TimeChart(title="Load response")
    q, effort = GainChart("Load to output", "|Q|"), TimeChart("u")
    columns = (output, [q, effort])

    def prepare(self) -> None:
        if self.plant.delay:
            raise PidlabError("Neither design allows for dead time. Leave it out here.")
        self._study = ShapingStudy(self.plant, self.tau_q)

    def draw(self) -> Result:
        design = load_shaping.tune(self.plant, self.tau_q.value)
        shaped = Loop(self.plant, design.controller)
        step = self.output.held(lambda: LoadStep(2 * LoadStep.suiting(shaped).duration))
        tuners = {
            "load shaping": lambda: design,
            _HORN: lambda: horn.tune(self.plant, self.tau_q.value),
        }
        contest = Contest(self.plant, step, tuners, LOOKS | {_HORN: LOOKS["Horn"]})
        for each in contest.entrants:
            self.q.line(self._study.omega, self._study.q(each.loop), each.style, name=each.name)
        return contest.show([self.output, self.effort], _describe)


def _describe(entrant: Entrant[LoadRun]) -> dict[str, float]:
    load = entrant.run.load
    return {
        "largest error": abs(load.y_peak),
        "ISE": load.ise,
        "settling time": load.settling_time,
        "$M_s$": entrant.loop.ms,
    }
