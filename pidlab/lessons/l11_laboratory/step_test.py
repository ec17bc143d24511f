"""The step test on the lesson's heater."""

from dataclasses import replace

import numpy as np

from pidlab.kit import InputStep, Result, Slider, numbers
from pidlab.laboratory.book import FittedTest
from pidlab.laboratory.step_test import StepTestPanel, model_numbers
from pidlab.lessons.l11_laboratory import guides
from pidlab.lessons.l11_laboratory.bench import HeaterPanel
from pidlab.lessons.l11_laboratory.heater import ROOM

STEP_TIME = 30.0
_HIGHEST_GAIN = 0.9  # °C for each percent, to frame the chart without giving the heater away
_AMPLE_STEP, _AMPLE_MINUTES = 30, 12
_LEAST_RISE = 5.0  # °C
_MAY_BE_DRIFT = (
    "The step test's rise may be half drift, which no fit can tell from heating. Trust neither "
    "its model nor its PI: test again with a larger step."
)


def doubts_about(test: FittedTest) -> list[str]:
    return [_MAY_BE_DRIFT] if np.ptp(test.record.y) < _LEAST_RISE else []


class HeaterStepTest(HeaterPanel, StepTestPanel):
    """A step test on the laboratory's heater, and the model that it gives."""

    steps = guides.STEP_TEST

    size = Slider("step", "of power (%)", 2, 50, 3, whole=True)
    minutes = Slider("length", "(minutes)", 2, 25, 4, whole=True)

    def _planned(self) -> tuple[InputStep, float]:
        return InputStep(STEP_TIME, self.size.value), 60 * self.minutes.value

    def _frame_the_test(self, step: InputStep, duration: float) -> None:
        y = self._record.y
        top = max(ROOM + _HIGHEST_GAIN * step.size, y.max(initial=0))
        self.rig.output.frame(y=(y.min(initial=ROOM) - 2, top + 1))
        self.rig.input.frame(y=(-3, 55))

    def draw(self) -> Result:
        result, rig = super().draw(), self.rig
        if test := self._present_fit:
            shown = model_numbers(test, self.book.apparatus)
            if design := test.found.design:
                shown |= numbers.settings(design.controller, td=False)
            result = replace(result, numbers=shown, warnings=doubts_about(test))
        run = rig.loop.signals
        rise = float(np.mean(run.y[-10:]) - np.mean(run.y[:10])) if run.t.size else 0.0
        is_ample = rig.is_over and run.u[-1] >= _AMPLE_STEP and run.t[-1] >= 60 * _AMPLE_MINUTES
        return replace(
            result, quotable={"run": {"rise": f"{rise:.1f}", "is ample": bool(is_ample)}}
        )
