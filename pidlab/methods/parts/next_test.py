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


def steps_to_add(record: Record) -> str:
    """Some faults only scale the answer to a step, so steps of one size cannot show them."""
    levels = np.append(record.input_before, record.u)
    # In eighths of its range, so that neither noise nor a ramp's many rows count as steps.
    coarse = np.rint(8 * (levels - levels[0]) / np.ptp(levels))
    turns = np.diff(coarse)[np.diff(coarse) != 0]
    if len(set(np.sign(turns))) < 2:
        return (
            "Steps in one direction cannot show backlash, a valve that stops short, or a load that "
            "came with them. To be sure, step back and forth, by different amounts."
        )
    if len(np.unique(coarse)) < 3:
        return (
            "Steps of one size cannot show backlash, or a valve that stops short. To be sure, "
            "step back and forth by another amount too."
        )
    return ""
