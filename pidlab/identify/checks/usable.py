"""The part of a record that settings may rest on, or the reason why there is none."""

from typing import NamedTuple

import numpy as np

from pidlab.core.notation.formatting import significant
from pidlab.identify.checks import switching
from pidlab.identify.checks.feedback import DISTURBED_LOOP, is_only_feedback
from pidlab.identify.checks.stuck import dead_stretches
from pidlab.identify.record import FEWEST_ROWS, Record


class Usable(NamedTuple):
    record: Record  # the one given, unless `warning` says otherwise
    warning: str = ""
    refusal: str = ""
    cycle: float = 0.0  # of an input that switches, over which the record was averaged


def usable(record: Record) -> Usable:
    found = _while_the_sensor_lives(record)
    if found.refusal:
        return found
    record = found.record
    if is_only_feedback(record):
        return found._replace(refusal=f"The input only ever follows the output, {DISTURBED_LOOP}")
    if not (modulation := switching.modulation(record)):
        return found
    if modulation.is_too_fast:
        return found._replace(
            refusal="The input switches on and off too fast for this log, which cannot show for "
            "how long it is on. Log the duty cycle that drives it, and take that as the input."
        )
    cycle = modulation.cycle
    means = switching.averaged(switching.averaged(record, cycle), cycle)  # once leaves a ripple
    warning = f"The input switches on and off, so means over {significant(cycle)} s were fitted."
    return Usable(means, f"{found.warning} {warning}".strip(), "", cycle)


def _while_the_sensor_lives(record: Record) -> Usable:
    if not (dead := dead_stretches(record)):
        return Usable(record)
    t, row = record.t, dead[0][0]
    fault = (
        f"The output stops dead at {record.y[row]:.6g} from {t[row]:.6g} s, as if the sensor had "
        "failed or were at its limit."
    )
    # Only the part with the first step is sure to start at rest.
    step = int(np.argmax(record.u != record.input_before))
    start = max((stop for _, stop in dead if stop < step), default=0)
    stop = min((first for first, stop in dead if stop >= step), default=len(t))
    if stop - step < 2 * FEWEST_ROWS or not np.ptp(record.y[start:stop]):
        return Usable(record, refusal=f"{fault} Check the sensor and its range, and test again.")
    warning = f"{fault} Only the rows from {t[start]:.6g} to {t[stop - 1]:.6g} s were used."
    return Usable(record.crop(t[start], t[stop - 1]), warning)
