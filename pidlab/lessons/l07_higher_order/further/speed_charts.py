"""The speed–effort and speed–wobbling charts of the four families."""

from collections.abc import Set
from dataclasses import replace
from functools import partial

from pidlab import Loop
from pidlab.helpers import rounded
from pidlab.kit import (
    Choice,
    Control,
    Panel,
    Result,
    SampledTest,
    Slider,
    SpeedView,
    Sweep,
    Trial,
    markup,
)
from pidlab.lessons.l07_higher_order import printed
from pidlab.lessons.l07_higher_order.further import guides
from pidlab.lessons.l07_higher_order.study import (
    DURATION,
    FAMILIES,
    KEYS,
    NAMES,
    CascadeStudy,
    TuningSliders,
    family_choice,
)

# The values along each curve, in dead times.
_TAU_C = (0.2, 0.25, 0.32, 0.4, 0.5, 0.65, 0.85, 1.1, 1.5)
_TAU_C_OF_THE_PI = (0.4, 0.5, 0.65, 0.8, 1, 1.25, 1.5)
_TF = (0.01, 0.02, 0.035, 0.06, 0.1, 0.15, 0.22, 0.3, 0.4, 0.5)
_HIGHEST_MS = 4.0


class SpeedCharts(Panel):
    """Every family's tradeoff, with a design to drag."""

    example = printed.EXAMPLE_1
    steps = guides.SPEED_CHARTS
    sweep = Choice("the knob along each curve", ["sweep τc", "sweep Tf"], refits=True)
    family = family_choice()
    tuning = TuningSliders()
    k = Slider("$w$", "weight on speed", 0, 8, 6)
    highest_ms = Slider("$M_s$", "limit for a winner", 1.5, _HIGHEST_MS, _HIGHEST_MS)
    noise, duration = Slider("$δ$", "sensor noise, ±"), Slider("$t_end$", "duration")
    view = SpeedView()
    columns = (view.effort, view.wobbling, [view.u, view.y])

    def prepare(self) -> None:
        study = self._study = CascadeStudy(self.plant)
        self.tuning.suit(study)
        study.suit_noise(self.noise)
        self.duration.span(30 * study.theta, 160 * study.theta, DURATION * study.theta)

    def follow(self, moved: Set[str]) -> None:
        if moved & {"family", "sweep"} and "tau_c" not in moved:
            knobs = self._on_curve(self.family.value, self.tuning.values)
            self.tuning.tau_c.value = self.tuning.tau_c.clamped(knobs["tau_c"])

    def draw(self) -> Result:
        test = replace(self._study.test(self.noise.value), duration=self.duration.value)
        family, knobs = self.family.value, self.tuning.values
        design = self._study.tuned(family, **knobs)
        loop = Loop(self.plant, design.controller)
        present = self._trial(test, family, knobs, remember=True)
        sweep = Sweep(
            families={NAMES[x]: (FAMILIES[x], self._curve(test, x)) for x in FAMILIES},
            choose=self._choose,
            present=present,
            k=self.k.value,
            highest_ms=self.highest_ms.value,
            named=self._papers_designs(test),
        )
        caption = self.view.show(sweep, test.run(loop))
        figures = {"IAE": present.iae, "effort": present.effort, "wobbling": present.wobbling}
        return Result(
            loop,
            {},
            design=design,
            caption=caption,
            model=self._study.model,
            below=markup.table(
                ["", *figures, "$M_s$"],
                [[f"{NAMES[family]}, {present.setting}", *figures.values(), loop.ms]],
            ),
            quotable={"this": figures},
        )

    @property
    def _swept(self) -> str:
        return "tau_c" if self.sweep.value == "sweep τc" else "tf"

    def _on_curve(self, family: str, knobs: dict[str, float]) -> dict[str, float]:
        """Beside the cascades' τc a PI would be unstable, so along Tf it has the paper's own."""
        if family == "PI" and self._swept == "tf":
            least = rounded(self._study.theta + knobs["n"] * knobs["tf"] / 2)
            return knobs | {"tau_c": max(knobs["tau_c"], least)}
        return knobs

    def _trial(
        self, test: SampledTest, family: str, knobs: dict[str, float], *, remember: bool = False
    ) -> Trial:
        design = self._study.tuned(family, **knobs)
        loop = Loop(self.plant, design.controller)
        setting = f"τc = {knobs['tau_c']:.3g}, Tf = {knobs['tf']:.3g}"
        trial = Trial.of(loop, test, NAMES[family], knobs[self._swept], setting, remember=remember)
        return trial._replace(knobs=tuple(knobs.items()))

    def _curve(self, test: SampledTest, family: str) -> list[Trial]:
        swept, others = self._swept, self.tuning.values
        del others[swept]
        shares = _TF if swept == "tf" else _TAU_C_OF_THE_PI if family == "PI" else _TAU_C
        values = (rounded(share * self._study.theta) for share in shares)
        settings = [self._on_curve(family, others | {swept: value}) for value in values]
        key = self.plant, test, family, *others.items()
        trials = self.background.each(key, partial(self._trial, test, family), settings) or []
        return [trial for trial in trials if trial.ms <= _HIGHEST_MS]

    def _papers_designs(self, test: SampledTest) -> dict[str, Trial]:
        def trial(family: str) -> Trial:
            tau_c, tf, n = printed.EXAMPLE_1_PI if family == "PI" else printed.EXAMPLE_1_CASCADE
            tau_c, tf = (rounded(x * self._study.theta) for x in (tau_c, tf))  # as a slider would
            return self._trial(test, family, {"tau_c": tau_c, "tf": tf, "n": n})

        found = self.background.each((self.plant, test, self._swept), trial, ["PI", "PDA"]) or []
        return dict(zip(["Huba's PI", "Huba's cascade"], found, strict=False))

    def _choose(self, trial: Trial, knob: float) -> dict[Control, float | str]:
        knobs = dict(trial.knobs)
        if knob != trial.knob:  # it is being dragged along its curve
            knobs = self._on_curve(KEYS[trial.family], knobs | {self._swept: knob})
        wanted = {getattr(self.tuning, name): value for name, value in knobs.items()}
        return {self.family: KEYS[trial.family], **wanted}
