"""The direct design, which cancels every lag, against the half rule."""

from pidlab import Loop
from pidlab.helpers import noise_gain, rounded
from pidlab.identify import half_rule
from pidlab.identify.reduction.lags import poles_as_lags
from pidlab.kit import Contest, Entrant, LoadRun, LoadStep, Panel, Result, Slider, TimeChart, styles
from pidlab.lessons.examples import FOUR_LAGS
from pidlab.lessons.l07_higher_order.further import guides
from pidlab.methods import higher_order, simc

_SIMC = "half rule and SIMC PID"
_LOOKS = {"higher order": styles.LEADER, _SIMC: styles.of_method("SIMC")}


class MultipleLag(Panel):
    """All the lags cancelled, beside a SIMC PID."""

    example = FOUR_LAGS
    steps = guides.MULTIPLE_LAG
    tau_c = Slider("$τ_c$", "closed-loop lag", log=True)
    output, effort = TimeChart("y"), TimeChart("u")

    def prepare(self) -> None:
        higher_order.direct(self.plant, 1)  # refuses any other shape
        model = poles_as_lags(self.plant)
        self.tau_c.around(rounded(max(model.lags[-1] / 2, model.delay / len(model.lags)), 2), 5)

    def draw(self) -> Result:
        design = higher_order.direct(self.plant, self.tau_c.value)
        step = self.output.held(
            lambda: LoadStep(2 * LoadStep.suiting(Loop(self.plant, design.controller)).duration)
        )
        tuners = {"higher order": lambda: design, _SIMC: lambda: simc.pid(half_rule(self.plant, 2))}
        return Contest(self.plant, step, tuners, _LOOKS).show([self.output, self.effort], _describe)


def _describe(entrant: Entrant[LoadRun]) -> dict[str, float]:
    found = {"$M_s$": entrant.loop.ms, "noise gain": noise_gain(entrant.loop.controller)}
    return found | {"load IAE": entrant.run.load.iae}
