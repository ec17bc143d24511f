"""Advice on the next test that an actuator can follow."""

import re

import numpy as np

from pidlab.identify.record import Record

_FULL_SCALES = (1, 100, 255)  # a fraction, a percentage, and a byte of PWM


def how_to_repeat(record: Record, factor: float) -> str:
    """A step `factor` times as large would do, if the input has room for it."""
    levels = np.append(record.u, record.input_before)
    top = float(np.abs(levels).max())
    if re.search("%|percent", record.columns.get("input", "")):
        limit = 100.0
    else:
        limit = next((scale for scale in _FULL_SCALES if top <= scale), 2 * top)
    larger = f"a step about {factor:g} times as large"
    if limit >= factor * float(np.ptp(levels)):
        return f"Repeat the test with {larger}, if the plant allows it, or at a quieter time."
    quieter = "Repeat the test at a quieter time, or step up and down several times."
    return f"{quieter} If the input can go past 1, take {larger}." if limit == 1 else quieter
