"""Guess which column is the time, which the input and which the output."""

import re
from collections.abc import Sequence

import numpy as np

from pidlab.identify.reading.columns import Column
from pidlab.identify.reading.names import name_words
from pidlab.support.arrays import Floats


def _words(text: str) -> frozenset[str]:
    return frozenset(text.split())


_TIME = _words(
    "time timestamp datetime date elapsed epoch unix zeit tiempo temps tempo tijd tid czas cas "
    "время sec secs second seconds millis micros ms minutes hours"
)
_INDEX = _words("index idx unnamed no nr n row sample samples id count counter scan record rn")
_INPUT = _words(
    "u input in mv op co cv control controller heater heat heating power pwm duty valve q drive "
    "command cmd actuator throttle step stellgroße stellgrosse eingang entrada entree voltaje vin"
)
_OUTPUT = _words(
    "y output out pv temp temperature temperatur temperatura speed velocity velocidad rpm level "
    "pressure flow position angle measured measurement response istwert ausgang salida sortie vout "
    "regelgroße regelgrosse"
)
_BYSTANDER = _words(
    "sp set setpoint ref reference target sollwert ambient amb outside room err error humidity "
    "dt fps"
)
# A controller's “output” is the plant's input, and German texts call that input y.
_EITHER_END = _words("output out y")


def is_index(column: Column) -> bool:
    values = column.values[np.isfinite(column.values)]
    if column.kind != "number" or not (np.abs(np.diff(values)) == 1).all():
        return False
    return set(name_words(column.name)) <= _INDEX


def time_column(columns: Sequence[Column], has_header: bool) -> Column | None:
    """A column that keeps moving one way: by preference one that is named so, then a stamp."""

    def merit(column: Column) -> float:
        words = name_words(column.name)
        named = bool(_TIME.intersection(words[:2])) or (
            words[:1] == ["t"] and not re.search(r"\d|°", column.name)
        )
        if column.kind != "number":
            return 3 + named / 2
        steps = np.diff(column.values[np.isfinite(column.values)])
        if len(steps) < 2 or not steps.any():
            return 0
        moving = steps[steps != 0]
        one_way = max((moving > 0).mean(), (moving < 0).mean())
        if named and not _OUTPUT.intersection(words) and not _INPUT.intersection(words) - {"in"}:
            return (
                4 * (one_way > 0.8)
                if len(moving) > 3 and (words[0] != "t" or _is_steady(moving))
                else 0
            )
        if one_way < 0.95 or len(moving) < 0.9 * len(steps) or not _is_steady(moving):
            return 0
        if is_index(column):
            return 0 if has_header else 1
        return 0 if (_INPUT | _OUTPUT).intersection(words) else 2

    best = max(columns, key=merit)
    return best if merit(best) else None


def _is_steady(steps: Floats) -> bool:
    """Time keeps its pace, unevenly perhaps, where a response slows down."""
    paces = [np.median(np.abs(part)) for part in np.array_split(steps, min(3, len(steps)))]
    return bool(max(paces) < 2.5 * min(paces))


def is_named_as_output(column: Column) -> bool:
    words = set(name_words(column.name))
    return bool(_OUTPUT & words) and not _INPUT & words


def input_merit(column: Column) -> float:
    """Above 1 for a plausible input."""
    words = set(name_words(column.name))
    measured = bool((_OUTPUT - _EITHER_END) & words)
    named = bool(_INPUT & words) and not measured
    if _BYSTANDER & words:
        return 0
    values = column.values[np.isfinite(column.values)]
    if not named and values.size < len(column.values) / 2:  # settings beside the data
        return 0
    if not values.size or not np.ptp(values):
        return (1.2 + 0.1 * bool(values.any())) * named
    steppiness = _steppiness(values)
    # A flag that is switched with the input says less than the input's own value.
    merit = 2 * named + steppiness - 0.25 * column.is_switch
    if named:
        return merit
    if measured:
        return merit - 1.5
    if "y" in words:
        return merit - (0.7 if steppiness == 2 else 1.5)
    return merit + 0.5 * (steppiness == 2 and bool(_EITHER_END & words))


def output_merit(column: Column) -> float:
    """Above 0 for a plausible output."""
    values = column.values[np.isfinite(column.values)]
    if column.is_switch or values.size < max(3, len(column.values) / 20) or not np.ptp(values):
        return 0
    words = set(name_words(column.name))
    if _steppiness(values) == 2 and input_merit(column) > 3:
        return 0
    named = bool(_OUTPUT & words or re.fullmatch(r"T\d*", column.name) or "°" in column.name)
    misnamed = 0.5 * bool(_INPUT & words) + 3 * bool(_BYSTANDER & words)
    only_noise = bool(np.diff(values).var() > 1.6 * values.var())  # 2 for white noise
    return 6 + named - misnamed - _steppiness(values) - 0.9 * only_noise


def _steppiness(values: Floats) -> float:
    """2 for a few sharp steps, 1.5 for a sharp step under noise, and 0 for a gradual signal."""
    jumps = np.abs(np.diff(values)) / np.ptp(values)
    if jumps.max() > 0.15 and np.count_nonzero(jumps) <= max(3, len(values) / 10):
        return 2 if len(np.unique(values)) < 6 or np.median(jumps[jumps > 0]) > 0.15 else 1.2
    level = (values - values.min()) / np.ptp(values)
    return 1.5 * bool(jumps.max() > 0.6 and ((level > 0.2) & (level < 0.8)).mean() < 0.01)
