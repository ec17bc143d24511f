"""The paper's Figures 2 and 3: ART2's PI for every ratio of dead time to lag."""

from functools import cache

import numpy as np

from pidlab import Loop, Plant
from pidlab.helpers import Floats
from pidlab.identify.reduction.lags import poles_as_lags
from pidlab.identify.reduction.models import fitted_lags
from pidlab.kit import Chart, Panel, Result, Slider, joined, styles
from pidlab.lessons.asking import settings
from pidlab.lessons.l04_art2 import guides
from pidlab.lessons.l04_art2.study import alpha_slider
from pidlab.methods import art2

_RATIOS = (0.1, 0.25, 0.5, 1, 2)
_BEYOND = (
    "Your plant's τo is {:.3g}, which these charts do not reach. They show the slider's τo instead."
)
_ALPHAS = np.linspace(0.3, 1.9, 17)


class Art2Families(Panel):
    """The PI's settings and its Ms against α, with one curve for each τo."""

    example = "exp(-0.5s)/(s+1)"
    steps = guides.FAMILIES
    delay_ratio = Slider("$τ_o$", "dead time ÷ lag", log=True)
    tau_c = alpha_slider()
    gain, integral = Chart("Gain", "α", "k·Kc"), Chart("Integral time", "α", "Ti ÷ τ")
    robustness = Chart("Robustness", "α", "Ms")

    def prepare(self) -> None:
        self._model = poles_as_lags(fitted_lags(self.plant, 1))
        ratio = self._model.delay / self._model.lags[0]
        self.delay_ratio.span(min(ratio or _RATIOS[0], _RATIOS[0]), _RATIOS[-1], ratio)
        self._beyond = [] if 0 < ratio <= _RATIOS[-1] else [_BEYOND.format(ratio)]
        self.tau_c.span(_ALPHAS[0], _ALPHAS[-1], 0.7)

    def draw(self) -> Result:
        ratio, alpha, lag = self.delay_ratio.value, self.tau_c.value, self._model.lags[0]
        family = self.background.each("family", _curves, _RATIOS) or []
        present, charts = _measured(ratio, alpha), (self.gain, self.integral, self.robustness)
        for row, (chart, span) in enumerate(zip(charts, ((0, 4), (0, 1.1), (1, 3.5)), strict=True)):
            chart.frame((0.15, 2), span)
            if family:
                x, y = joined([(_ALPHAS, curves[row]) for curves in family])
                chart.reference(x, y, styles.GUIDE, "$τ_o$")
                at = (2, 0, 5)[row]  # where the curves are far apart
                heights = [curves[row][at] for curves in family]
                chart.labels(
                    [_ALPHAS[at]] * len(family), heights, [f"{x:g}" for x in _RATIOS], centred=True
                )
            chart.handle(alpha, present[row], self.tau_c, "")
        plant = Plant([self._model.gain], [lag, 1], ratio * lag)
        design = art2.pi(plant, alpha)
        found = dict(zip(("$k$·$K_c$", "$T_i$ ÷ $τ$", "$M_s$"), present, strict=True))
        return Result(
            Loop(plant, design.controller),
            found,
            design=design,
            caption="Each grey curve is for one τo.",
            warnings=self._beyond or None,
            model=self._model.to_plant(),
        )


def _measured(ratio: float, alpha: float) -> tuple[float, float, float]:
    plant = Plant([1], [1, 1], ratio)
    pid = settings(art2.pi(plant, alpha))
    return pid.kc, pid.ti, Loop(plant, pid).ms


@cache
def _curves(ratio: float) -> Floats:
    return np.transpose([_measured(ratio, alpha) for alpha in _ALPHAS.tolist()])
