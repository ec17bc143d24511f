"""What the lesson's speed charts share: families as dots, and the chosen design beside them."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import ClassVar

from pidlab import Design, Loop, PidlabError, Plant
from pidlab.kit import Chart, Control, Panel, Result, Slider, SpeedChart, Trial, styles
from pidlab.lessons.l07_higher_order import designs, printed
from pidlab.lessons.l07_higher_order.designs import TARGETS, OutOfReach, Tested
from pidlab.lessons.l07_higher_order.study import FAMILIES, KEYS, MARKERS, NAMES, family_choice

OPEN_AT_REST = 2.0  # turns of the tank's valve
_FILTER_DIVISIONS = 6
_PALE = 0.3
_THIN_EFFORT = replace(styles.EFFORT, width=1.5)


def filter_slider() -> Slider:
    return Slider("$T_f$", "filter lag", log=True, divisions=_FILTER_DIVISIONS)


class DesignChart(Panel):
    """Each family is drawn with the usual filter, at every target Ms that it can reach."""

    example = printed.EXAMPLE_1
    extras: ClassVar[Sequence[str]] = ("plant", "charts", "tools")
    family = family_choice("PI")
    ms = Slider("$M_s$", "target", TARGETS[-1], TARGETS[0], TARGETS[0], divisions=len(TARGETS) - 1)
    chart = SpeedChart("effort")
    beside = Chart("Its valve", "time", "valve")

    def prepare(self) -> None:
        self._study = study = designs.study_of(self.plant)
        self._is_tank = self.plant == Plant.parse(self.example)
        if slider := self._filter:
            slider.span(study.tf / 2, 4 * study.tf, study.tf)
        self._leave_a_family_with_no_design()
        self.beside.x.label = f"time{self._unit('s')}"
        self.beside.y.label = f"valve's opening{self._unit('turns')}"
        self.chart.name_axes(f"the valve{self._unit('turns')}", "cm·s" * self._is_tank)

    def _leave_a_family_with_no_design(self) -> None:
        for family in (self.family.value, *NAMES):
            if isinstance(designs.tuned(self.plant, family, TARGETS[0], self._study.tf), Design):
                self.family.value = family
                return

    def _unit(self, unit: str) -> str:
        return f" ({unit})" if self._is_tank else ""

    @property
    def _filter(self) -> Slider | None:
        return getattr(self, "tf", None)

    @property
    def _tf(self) -> float:
        return self._filter.value if self._filter else self._study.tf

    @property
    def _noise(self) -> float:
        return self._study.noise

    def _outcomes(
        self, settings: Sequence[tuple[str, float, float]]
    ) -> list[Tested | OutOfReach] | None:
        """For each family, Ms and filter; or None while they are on their way."""
        plant, noise = self.plant, self._noise
        return self.background.each(
            (plant, noise, *settings), lambda each: designs.tested(plant, *each, noise), settings
        )

    def _families(self) -> dict[str, list[Tested | OutOfReach]]:
        settings = [(family, ms, self._study.tf) for family in NAMES for ms in TARGETS]
        found, count = self._outcomes(settings) or [], len(TARGETS)
        return {family: found[i * count : (i + 1) * count] for i, family in enumerate(NAMES)}

    def _with_each_filter(self, families: Sequence[str], ms: float) -> list[Trial]:
        assert self._filter
        lags = [self._filter.at_share(i / _FILTER_DIVISIONS) for i in range(_FILTER_DIVISIONS + 1)]
        return designs.placed(self._outcomes([(x, ms, tf) for x in families for tf in lags]) or [])

    def _present(self) -> tuple[Tested, str]:
        """At the target, or else at the family's last dot, with a sentence that says so."""
        family, tf, remark = self.family.value, self._tf, ""
        for ms in (self.ms.value, *(x for x in reversed(TARGETS) if x > self.ms.value)):
            found = designs.tested(self.plant, family, ms, tf, self._noise)
            if isinstance(found, Tested):
                return found, remark and f"{remark} Its design for {ms:g} is shown."
            if found.least_ms == math.inf:
                break
            remark = f"The {NAMES[family]} can go no lower than Ms = {found.least_ms:.3g}."
        raise PidlabError(remark or f"No {NAMES[family]} makes this plant stable.")

    def _show_families(
        self, chart: SpeedChart, families: Mapping[str, list[Trial]], bold: Sequence[str] = ()
    ) -> None:
        for family, trials in families.items():
            style = FAMILIES[family]
            chart.family(
                trials, replace(style, opacity=1 if family in bold else _PALE), MARKERS[family]
            )
            if trials:  # the name stands by its slowest design, where there is room
                chart.labels(*chart.places(trials[-1:]), [NAMES[family]], style, offset=(11, -7))

    def _show_bold(self, chart: SpeedChart, trial: Trial, *, is_chosen: bool = True) -> None:
        if trial.is_measured:
            family, outline = KEYS[trial.family], styles.STANDARD if is_chosen else None
            place = chart.places([trial])
            chart.points(
                *place, FAMILIES[family], marker=MARKERS[family], size=170, outline=outline
            )

    def _name_its_filter(self, trial: Trial) -> None:
        """Off its family's curve, a dot could be taken for a neighbour's."""
        if self._tf != self._study.tf and trial.is_measured:
            words = [f"{trial.family}, Tf = {self._tf:g}"]
            style = FAMILIES[KEYS[trial.family]]
            offset = (8, -17) if self._tf > self._study.tf else (-70, 22)  # clear of the curves
            self.chart.labels(*self.chart.places([trial]), words, style, offset=offset)

    def _choose(self, trial: Trial) -> dict[Control, float | str]:
        wanted: dict[Control, float | str] = {self.family: KEYS[trial.family], self.ms: trial.knob}
        return wanted | ({self._filter: dict(trial.knobs)["tf"]} if self._filter else {})

    def _show_valve(self, present: Tested) -> None:
        (t, u), chart = present.valve, self.beside
        chart.title = f"Valve of this {present.trial.family}"
        chart.frame(y=(0.2, 2.3))
        chart.line(t, OPEN_AT_REST + u, _THIN_EFFORT, name="valve")

    def _result(self, present: Tested, remark: str, caption: str = "") -> Result:
        trial = present.trial
        if not trial.is_measured:
            remark += " Not drawn: this design is too slow to settle within the test."
        return Result(
            Loop(self.plant, present.design.controller),
            {"load IAE": trial.iae, "effort": trial.effort, "$M_s$": trial.ms},
            design=present.design,
            caption=caption or f"{self._study.test(self._noise).caption} Click a dot to choose it.",
            warnings=[remark.strip()] if remark else [],
            model=self._study.model,
        )
