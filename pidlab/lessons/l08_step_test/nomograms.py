"""The nomograms, with the paper's printed points."""

from typing import Any

import numpy as np

from pidlab import Design, Loop
from pidlab.identify.reduction.lags import LagModel
from pidlab.kit import Chart, Choice, Panel, Result, Slider, styles
from pidlab.lessons.l08_step_test import guides, printed
from pidlab.lessons.l08_step_test.study import NomogramChart, studied_model
from pidlab.methods import detuning
from pidlab.methods.parts.disturbed_tests import ORDERS
from pidlab.methods.parts.nomograms import LARGEST_R, nomogram

_RATIOS = np.geomspace(0.02, 1, 80)


class Nomograms(Panel):
    """κ and r_max for a fitted model, which is the plant."""

    example = f"{printed.EXAMPLE_GAIN}exp(-{printed.EXAMPLE_DELAY}s)/({printed.EXAMPLE_LAG:g}s+1)"
    steps = guides.NOMOGRAMS
    extras = ("tools", "terms", "Ti", "the paper's values")
    terms = Choice("the controller", list(ORDERS))
    r = Slider("$r$", "relative error", 0, LARGEST_R["PI"], printed.EXAMPLE_R)
    delay_ratio = Slider("$θ$/$τ$", "dead time ÷ lag", log=True)
    factors = NomogramChart()
    limits = Chart("Which tests pass", "θ/τ", "relative error r", log="x")

    def prepare(self) -> None:
        self._model = studied_model(self.plant)
        self.delay_ratio.span(_RATIOS[0], _RATIOS[-1], self._model.delay / self._model.lags[0])

    def draw(self) -> Result:
        terms, r, ratio = self.terms.value, self.r.value, self.delay_ratio.value
        curve = nomogram(ratio, terms)
        factor = curve.gain_factor(r)
        self.factors.frame((0, 0.054), (0, 1.02))
        self.factors.show(ratio, terms, others=(0.02, 0.1, 0.18, 0.32, 0.56, 1))
        self.factors.reference([0, r, r], [factor, factor, 0], styles.SETPOINT)
        self.factors.handle(r, factor, self.r, "")
        self.limits.frame(y=(0, 0.054))
        outline = [0, *(detuning.r_max(each, terms) for each in _RATIOS), 0]
        self.limits.line(
            [_RATIOS[0], *_RATIOS, _RATIOS[-1]], outline, styles.ALLOWED, "$r$ < $r_max$"
        )
        self.limits.handle(ratio, r, (self.delay_ratio, self.r))
        self._mark_printed(terms)

        gain, lags = self._model.gain, self._model.lags * ORDERS[terms]
        plant = LagModel(gain, lags, ratio * lags[0]).to_plant()
        bold, pid = (detuning.simc_settings(gain / each, lags, plant.delay) for each in (1, factor))
        settings = {"$κ$": factor, "detuned $K_c$": pid.kc, "$T_i$": pid.ti}
        if pid.td:
            settings["$T_d$"] = pid.td
        warnings = []
        if r >= curve.r_max:
            settings = dict.fromkeys(settings, np.nan)
            warnings = ["Rejected: r is above its limit. Repeat the test with a larger step."]
        return Result(
            Loop(plant, pid),
            {"$r_max$": curve.r_max, "SIMC's $K_c$": bold.kc} | settings,
            design=Design(f"Detuned SIMC {terms}", pid, {"gain_factor": factor}),
            caption="Accepted.",
            warnings=warnings,
        )

    def _mark_printed(self, terms: str) -> None:
        places: dict[Chart, Any] = {
            self.factors: np.transpose([x[2:] for x in printed.GAIN_FACTORS if x[0] == terms])
        }
        if terms == "PI":
            places[self.limits] = printed.EXAMPLE_DELAY / printed.EXAMPLE_LAG, printed.EXAMPLE_R_MAX
        for chart, (x, y) in places.items():
            chart.points(x, y, styles.SENSITIVITY, "the paper's values", marker="diamond", size=70)
