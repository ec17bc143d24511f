"""The student's own record, read by eye and tuned by SIMC."""

from collections.abc import Sequence

import numpy as np

from pidlab import PidlabError
from pidlab.exercises import Calculate
from pidlab.kit import Signals, WorkedExample
from pidlab.lessons.asking import three_point_lines
from pidlab.lessons.l11_laboratory.book import page_book
from pidlab.lessons.l11_laboratory.step_test import STEP_TIME

_LEAST_RISE, _SHORTEST = 5.0, 480.0  # °C and s
_SMOOTHED = 15  # samples


def from_your_record() -> WorkedExample:
    return WorkedExample(
        "Your own record, by eye",
        f"Point at your record in the panel above to read it. The step came at {STEP_TIME:g} s, "
        "so count the times from there. Readings within 10 % will do.",
        _lines,
        "Now press “Fit a model” above. If its model has two lags, your θ also holds the "
        "shorter one, so compare it with their sum. You can try your own PI in the last panel.",
    )


def _lines(found: Sequence[float]) -> list[Calculate]:
    run = Signals.of(page_book().findings.last_step)
    rest = run.y[run.t < STEP_TIME].mean() if run.t.size else 0.0
    if not run.t.size or run.t[-1] < _SHORTEST or run.y[-_SMOOTHED:].mean() - rest < _LEAST_RISE:
        raise PidlabError("First run a large, long step test above. Then press Check.")
    y = np.convolve(run.y - rest, np.ones(_SMOOTHED) / _SMOOTHED, "valid")
    t = run.t[_SMOOTHED // 2 :] - STEP_TIME
    early, late = (float(t[np.argmax(y >= share * y[-1])]) for share in (0.25, 0.75))
    return three_point_lines(
        found,
        float(y[-1] / run.u[-1]),
        early,
        late,
        tolerance=0.1,
        start=(STEP_TIME, float(rest / run.u[-1])),
    )
