"""The speed–effort and speed–wobbling charts of the four families."""

from itertools import product

from pidlab import Loop
from pidlab.kit import Choice, Panel, Result, Slider, SpeedChart, Style, Trial
from pidlab.lessons.l07_higher_order import guides, printed
from pidlab.lessons.l07_higher_order.study import FAMILIES, Study, TuningSliders
from pidlab.support.rounding import rounded

# The knob that each choice sweeps, and its values in dead times. Every second gets a badge.
_SWEEPS = {
    "sweep τc": ("tau_c", (0.2, 0.25, 0.32, 0.4, 0.5, 0.6, 0.8, 1, 1.2, 1.5)),
    "sweep Tf": ("tf", (0.015, 0.02, 0.03, 0.05, 0.07, 0.1, 0.14, 0.2, 0.27, 0.35, 0.45, 0.6)),
}
_HIGHEST_MS = 4.0


class SpeedCharts(Panel):
    """Every family's tradeoff, as points to click."""

    example = printed.EXAMPLE_1
    steps = guides.SPEED_CHARTS
    sweep = Choice("the knob along each curve", list(_SWEEPS), refits=True)
    family = Choice("the controller", list(FAMILIES), "PDA")
    tuning = TuningSliders()
    noise = Slider("$δ$", "sensor noise, ±")
    effort, wobbling = SpeedChart("effort"), SpeedChart("wobbling")

    def prepare(self) -> None:
        self._study = Study(self.plant)
        self.tuning.suit(self._study)
        self._study.suit_noise(self.noise)

    def draw(self) -> Result:
        study, plant, test = self._study, self.plant, self._study.test(self.noise.value)
        swept, shares = _SWEEPS[self.sweep.value]
        others = self.tuning.values
        value = others.pop(swept)

        def trial(choice: tuple[str, float]) -> Trial:
            family, knob = choice
            loop = Loop(plant, study.tuned(family, **others, **{swept: knob}).controller)
            run = test.run(loop, remember=False)
            return Trial(knob, run.response.iae, run.effort, run.wobbling, loop.ms)

        values = [rounded(share * study.theta) for share in shares]
        choices = list(product(FAMILIES, values))
        trials = self.background.each((plant, test, *others.items()), trial, choices) or []
        families: dict[str, tuple[Style, list[Trial]]] = {}
        for (family, knob), found in zip(choices, trials, strict=False):
            if found.ms <= _HIGHEST_MS:
                _, curve = families.setdefault(family, (FAMILIES[family], []))
                curve.append(found._replace(marked=knob in values[1::2]))
        present, slider = trial((self.family.value, value)), getattr(self.tuning, swept)
        for chart in (self.effort, self.wobbling):
            chart.show(families, [present], lambda name, x: {self.family: name, slider: x})

        design = study.tuned(self.family.value, **self.tuning.values)
        measured = {
            "IAE": present.iae,
            "effort, $TV_1$($u$)": present.effort,
            "wobbling, $TV_1$($y$)": present.wobbling,
            "$M_s$": present.ms,
        }
        caption = f"{test.caption} The discs give Ms; click one."
        loop = Loop(plant, design.controller)
        return Result(loop, measured, design=design, caption=caption, model=study.model)
