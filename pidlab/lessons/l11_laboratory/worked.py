"""The student's own record, read by eye and tuned by SIMC."""

from collections.abc import Sequence

import numpy as np

from pidlab import PidlabError
from pidlab.core.notation.formatting import significant as n
from pidlab.exercises import Calculate
from pidlab.kit import WorkedExample
from pidlab.lessons.asking import three_point_lines
from pidlab.lessons.l11_laboratory.book import page_book
from pidlab.lessons.l11_laboratory.step_test import STEP_TIME
from pidlab.rig.live import Signals

_LEAST_RISE, _SHORTEST = 5.0, 480.0  # °C and s
_SMOOTHED = 15  # samples


def from_your_record() -> WorkedExample:
    return WorkedExample(
        "Your own record, by eye",
        f"Point at your record in the panel above to read it. The step came at {STEP_TIME:g} s, "
        "so count the times from there. Readings within a tenth will do.",
        _lines,
        "Now press “Fit a model” above, and see how near the computer comes to you.",
    )


def _lines(found: Sequence[float]) -> list[Calculate]:
    run = Signals.of(page_book().findings.last_step)
    rest = run.y[run.t < STEP_TIME].mean() if run.t.size else 0.0
    if not run.t.size or run.t[-1] < _SHORTEST or run.y[-_SMOOTHED:].mean() - rest < _LEAST_RISE:
        raise PidlabError("First run a large, long step test above. Then press Check.")
    y = np.convolve(run.y - rest, np.ones(_SMOOTHED) / _SMOOTHED, "valid")
    t = run.t[_SMOOTHED // 2 :] - STEP_TIME
    early, late = (float(t[np.argmax(y >= share * y[-1])]) for share in (0.25, 0.75))
    lines = three_point_lines(found, float(y[-1] / run.u[-1]), early, late, tolerance=0.1)
    known = [*found, *(line.value for line in lines[len(found) :])]
    gain, lag, delay = known[0], known[3], known[4]
    if len(found) > 4 and delay <= 0:
        raise PidlabError("Your two times give no dead time. Start again, and read them closely.")
    gain_setting, reset = lag / (2 * gain * delay) if delay else 0.0, min(lag, 8 * delay)
    return [
        *lines,
        Calculate(
            text="Now SIMC, with $τ_c$ = $θ$. What is $K_c$ = $τ$/($k$($τ_c$ + $θ$))?",
            value=gain_setting,
            slips={"The bracket holds the dead time twice.": 2 * gain_setting},
            solution=f"$K_c$ = {n(lag)}/({n(gain)} × 2 × {n(delay)}) =",
        ),
        Calculate(
            text="And $T_i$, the smaller of $τ$ and 4($τ_c$ + $θ$)?",
            value=reset,
            slips={"That is the larger of the two.": max(lag, 8 * delay)},
            solution=f"$T_i$ is the smaller of {n(lag)} and {n(8 * delay)}:",
        ),
    ]
