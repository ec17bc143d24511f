"""A run is a dot, and a family of designs is a curve."""

import math

from pidlab.kit import Result
from pidlab.lessons.l07_higher_order import designs, guides
from pidlab.lessons.l07_higher_order.design_chart import DesignChart
from pidlab.lessons.l07_higher_order.study import FAMILIES, NAMES


class FamilyCurves(DesignChart):
    """The speed–effort chart, built up from one dot."""

    steps = guides.FAMILY_CURVES

    def draw(self) -> Result:
        chart, chosen, outcomes = self.chart, self.family.value, self._families()
        (present, remark), families = self._present(), {}
        every = {family: designs.placed(found) for family, found in outcomes.items()}
        chart.frame_for([trial for trials in every.values() for trial in trials])
        self._show_valve(present)
        if not self.shows("dots"):
            return self._result(present, remark, self._study.test(self._noise).caption)
        for family, trials in every.items():
            if self.shows(f"{NAMES[family]}'s curve"):
                families[family] = trials
            elif family == chosen:  # as far as the slider has traced it
                families[family] = [trial for trial in trials if trial.knob >= self.ms.value]
        self._show_families(chart, families, bold=[chosen])
        if families[chosen] and (least := designs.least_ms(outcomes[chosen])) < math.inf:
            end, words = chart.places(every[chosen][-1:]), [f"none below Ms {least:.3g}"]
            chart.labels(*end, words, FAMILIES[chosen], offset=(11, -24))
        if present.trial.is_measured and any(families.values()):
            self._show_bold(chart, present.trial)
            words = [f"Ms {present.trial.knob:g}"]
            chart.labels(*chart.places([present.trial]), words, offset=(13, 10))
        chart.offer([trial for trials in families.values() for trial in trials], self._choose)
        return self._result(present, remark)
