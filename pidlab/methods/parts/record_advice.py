"""What a recommendation says: why there are no settings, or how sure they are."""

import math
from collections.abc import Iterator

import numpy as np

from pidlab.core.notation.formatting import significant
from pidlab.identify.checks import gaps
from pidlab.identify.fitting import shapes
from pidlab.identify.fitting.plausible import Plausible
from pidlab.identify.record import Record
from pidlab.methods.parts.next_test import how_to_repeat, steps_to_add

_LEAST_EVIDENCE = 20
_POOR_FIT = 0.5
_SHAPES = {"foptd": "one lag", "two-lag": "two lags", "integrator": "an integrator"}


def refusal(record: Record, found: Plausible) -> str:
    if found.gain_ratio < -0.2:
        return (
            "The plant is plainly not linear: some steps move the output one way, and some the "
            "other. Crop the record to the range in which the loop is to work."
        )
    signs = {np.sign(model.gain) for model in found.models}
    if found.evidence < _LEAST_EVIDENCE or len(signs) > 1:
        return (
            "The record says too little: the output might move like this with no input at all. "
            f"Check the columns. {how_to_repeat(record, 3)}"
        )
    return ""


def advice(record: Record, found: Plausible, slower: float, *, is_in_doubt: bool) -> str:
    """`slower` is the gain for the likeliest model alone, over that for all."""
    more = steps_to_add(record)
    if help_most := _what_would_help(record, found, slower):
        return f"{help_most} {more}".strip()
    if is_in_doubt:
        return f"The plausible models agree, but heed the warnings. {more}".strip()
    return f"The plausible models agree. {more}" if more else "The record pins the model down well."


def _what_would_help(record: Record, found: Plausible, slower: float) -> str:
    best, dt = found.models[0], found.rows.dt
    if found.hidden_delay or gaps.hides_a_step(record):
        return (
            "A gap in the record hides a step or the start of its answer, so the longest dead "
            "time that is possible was used. A record without that gap would help most."
        )
    price = (
        f"To be safe on every plausible model, Kc is {100 * (1 - 1 / slower):.0f} % lower "
        "than the likeliest one would allow."
    )
    if best.delay < found.least_delay > dt:
        price, slower = "The dead time is lost in the noise, so a cautious one was used.", math.inf
    held = found.rows.t[-1] - found.rows.t[np.flatnonzero(found.rows.jumps)[0]]
    if best.delay < dt == found.least_delay and len(best.lags) + best.shape.ramps < 2:
        if dt > 1.2 * record.sample_time:
            return "So long a record is thinned, which limits the gain. Crop it to the test."
        sample_time = significant(record.sample_time)
        return f"The gain is limited by the sample time, {sample_time} s. Sample faster."
    if _explained(found) < _POOR_FIT:
        return f"Something besides the input moves the output. {how_to_repeat(record, 3)}"
    if found.gain_ratio < 0.75:
        return "A crop to the range in which the loop is to work would help most."
    if best.shape.ramps:
        return "The output never levels off here. If in truth it does, record for longer."
    is_short = held < best.delay + 2 * best.lags[0].real
    if slower < 1.15 and not is_short:
        return ""
    if found.other_shape and (words := _SHAPES.get(found.other_shape.shape.kind)):
        return f"{price} Another shape would help most: try {words}."
    if found.other_shape and found.other_shape.shape == shapes.RINGING:
        return f"{price} The plant is more than lags, so a better test would not change that."
    if is_short:
        return f"{price} A longer record would help most: this one ends before the output settles."
    return f"{price} {how_to_repeat(record, 2)}"


def doubts(found: Plausible, *, has_settings: bool) -> Iterator[str]:
    if (share := _explained(found)) < _POOR_FIT:  # too poor to tell anything about the plant
        yield f"The model explains only {100 * max(share, 0):.0f} % of the output's movement."
        return
    allowed = " The settings allow for {}." * has_settings
    if -0.2 <= found.gain_ratio < 0.75:
        yield (
            f"The plant is not quite linear: some steps get {100 * max(found.gain_ratio, 0):.0f} % "
            f"of the answer that others get.{allowed.format('the stronger answer')}"
        )
    if found.other_shape and found.other_shape.shape == shapes.RINGING:
        yield f"The plant overshoots or rings, which lags cannot do.{allowed.format('it')}"
    misfit = np.ptp(found.curves[1] - found.curves[0]) / np.ptp(found.rows.y)
    if found.other_shape and found.other_shape.shape == shapes.WITH_ZERO and misfit > 0.08:
        yield f"A tail, a bump or a drift bends the response.{allowed.format('it')}"


def _explained(found: Plausible) -> float:
    """The share of the output's variance, by the best of the models."""
    return float(1 - np.var(found.rows.y - found.curves, axis=1).min() / np.var(found.rows.y))
