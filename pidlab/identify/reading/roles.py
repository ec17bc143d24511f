"""Choose the input and the output by the data. Names only break ties."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pidlab.identify.checks.feedback import DISTURBED_LOOP, control_law
from pidlab.identify.reading.columns import Column
from pidlab.identify.reading.evidence import Signal, explained, follows, is_control_law
from pidlab.identify.reading.names import BYSTANDER, INPUT, OUTPUT, SET_POINT, channel, is_named
from pidlab.identify.reading.table import listed
from pidlab.support.errors import PidlabError

_NAME, _TIE = 0.06, 0.2  # what a name is worth, and how near a rival is, on a scale of about 1
_ABRUPT = 0.25
_MOST_INPUTS = 24  # that are tried against every output


class Pair(NamedTuple):
    input: Column | None  # None for a step that no column holds
    output: Column
    share: float  # of the output that the input explains
    merit: float
    sign: float  # of the gain
    is_a_loop: bool = False  # whose set point is in the file


def choose(
    signals: dict[Column, Signal], inputs: Sequence[Column], outputs: Sequence[Column], step: Signal
) -> tuple[Pair, list[str]]:
    """The best pair, and any doubts. `step` stands in for an input that never moves in the rows."""
    moving = [column for column, signal in signals.items() if np.ptp(signal.values)]
    outputs = [column for column in outputs if column in moving or len(outputs) == 1]
    if not outputs:
        raise PidlabError(
            f"No column varies like an output; there are {listed([*signals], 'and')}."
        )
    likeliest = sorted(
        (u for u in inputs if u in moving),
        key=lambda u: -signals[u].abruptness - _leaning(u.name, INPUT, OUTPUT),
    )
    pairs = [x for u in likeliest[:_MOST_INPUTS] for x in _pairs(u, signals[u], outputs, signals)]
    if not (is_given := len(inputs) == 1 and inputs[0] not in outputs):
        pairs = _without_set_points([x for x in pairs if _may_drive(x, signals)], signals)
        inputs = [column for column in inputs if is_named(column.name, INPUT)]
    still = sorted((x for x in inputs if x not in moving), key=lambda x: not signals[x].values[0])
    if not pairs or (still and all(signals[x.input].abruptness < 0.3 for x in pairs if x.input)):
        pairs = _pairs(next(iter(still), None), step, outputs, signals)
    if not pairs:
        raise PidlabError("The input and the output must be two different columns.")
    best = max(pairs, key=lambda pair: pair.merit)
    _check_sign(best, pairs)
    if not is_given and best.input and not best.is_a_loop and not _is_deliberate(best, signals):
        _check_gradual_input(best.input, best.output, {x: signals[x] for x in likeliest})
    return best, _doubts(best, pairs, signals, is_free=len(outputs) > 1 and not is_given)


def _pairs(
    column: Column | None, u: Signal, outputs: Sequence[Column], signals: dict[Column, Signal]
) -> list[Pair]:
    shares, times, signs = explained(u.values, np.array([signals[y].values for y in outputs]))
    name, pairs = column.name if column else "", []
    for y, share, time, sign in zip(outputs, shares.tolist(), times, signs, strict=True):
        # Causes are more abrupt than their effects, and of two effects the nearer is the faster.
        merit = (0.1 + share) * (1 + 0.4 * (u.abruptness - signals[y].abruptness))
        merit -= 0.02 * np.log(max(time, 0.03)) + 0.001 * y.number
        merit += _NAME * (_leaning(name, INPUT, OUTPUT) + _leaning(y.name, OUTPUT, INPUT))
        merit += _NAME * (channel(name) == (channel(y.name) or ""))
        merit -= _NAME / 2 * bool(column and column.is_switch)  # a flag says less than a value
        pairs.append(Pair(column, y, share, merit, sign))
    return [pair for pair in pairs if pair.output is not column]


def _leaning(name: str, towards: frozenset[str], away: frozenset[str]) -> float:
    return (
        is_named(name, towards) - is_named(name, away) - 3 * is_named(name, BYSTANDER | SET_POINT)
    )


def _may_drive(pair: Pair, signals: dict[Column, Signal]) -> bool:
    """Two gradual signals may both be effects of something that was not logged."""
    assert pair.input
    return _is_deliberate(pair, signals) or (signals[pair.input].swings and pair.share > 0.7)


def _is_deliberate(pair: Pair, signals: dict[Column, Signal]) -> bool:
    """Whether its name or its steps show that somebody set the input."""
    assert pair.input
    u = signals[pair.input]
    has_steps = u.abruptness > _ABRUPT and (u.held > 0.5 or pair.share > 0.5)
    has_steps &= u.filled > 0.5  # or it may be a few settings beside the data
    return has_steps or is_named(pair.input.name, INPUT)


def _check_gradual_input(u: Column, y: Column, signals: dict[Column, Signal]) -> None:
    """It may be a second sensor, or the very output that a controller is answering."""
    for other, signal in signals.items():
        is_likely = is_named(other.name, INPUT) or signal.abruptness > _ABRUPT
        if is_likely and other not in (u, y) and not is_named(other.name, SET_POINT | BYSTANDER):
            raise PidlabError(
                f"{y} follows {u} best, but that moves like a second sensor, and {other} like an "
                "input. Name the input and the output."
            )
    rows = np.arange(len(signals[u].values), dtype=np.float64)
    if y in signals and control_law(rows, signals[y].values, signals[u].values).is_plain:
        raise PidlabError(f"{y} only ever follows {u}, {DISTURBED_LOOP} Or else name the input.")


def _without_set_points(pairs: Sequence[Pair], signals: dict[Column, Signal]) -> list[Pair]:
    """A set point explains the output too, but by way of the real input."""
    found, loops = set(), set()
    drivers: dict[Column, list[Pair]] = defaultdict(list)
    for pair in pairs:
        drivers[pair.output].append(pair)
    for column, output, *_ in pairs:
        assert column
        r, y = signals[column], signals[output].values
        if (distance := np.median(np.abs(r.values - y))) > 2 * np.ptp(y):
            continue
        if is_named(column.name, SET_POINT) and distance < np.ptp(y) / 2:
            found.add(column)
        for other in drivers[output] if r.held > 0.8 else []:
            assert other.input
            u = signals[other.input]
            drives = other.share > 0.5 and follows(y, r.values) and not follows(y, u.values)
            if u.held < r.held and (drives or is_control_law(u.values, r.values, y)):
                found.add(column)
                loops.add(other)
    rest = [x for x in pairs if x.input not in found and x.output not in found]
    return [x._replace(merit=x.merit + 0.5, is_a_loop=True) if x in loops else x for x in rest]


def _check_sign(best: Pair, pairs: Sequence[Pair]) -> None:
    """A wrong guess that changes the sign would give an unstable loop, so there is no guess."""
    for other in pairs:
        if other.sign == best.sign or other.share < 0.7 * best.share:
            continue
        role, words = ("input", INPUT) if other.output is best.output else ("output", OUTPUT)
        one, two = getattr(best, role), getattr(other, role)
        is_rival = other.merit > best.merit - (_TIE if role == "input" else _NAME)
        if is_rival and one and two and is_named(two.name, words) >= is_named(one.name, words):
            raise PidlabError(
                f"The {role} may be {one} or {two}, and the sign of the gain depends on which. "
                f"Name the {role}."
            )


def _doubts(
    best: Pair, pairs: Sequence[Pair], signals: dict[Column, Signal], *, is_free: bool
) -> list[str]:
    close = [x for x in pairs if x is not best and x.share > 0.7 * best.share]
    drive = signals[best.input].abruptness if best.input else 1
    rivals: dict[str, list[Column | None]] = {
        "input": [
            x.input for x in close if x.output is best.output and x.merit > best.merit - _TIE
        ],
        "output": [
            x.output
            for x in close
            if x.input is best.input
            and x.merit > best.merit - 1.5 * _TIE
            and (signals[x.output].held < 0.9 or signals[x.output].abruptness < 0.9 * drive)
        ],
    }
    doubts = [
        f"The {role} is a guess: it could also be {listed(found, 'or')}. Name the {role} to "
        "settle it."
        for role, found in rivals.items()
        if found
    ]
    if is_free and best.input and _leaning(best.input.name, INPUT, OUTPUT) < 0:
        doubts.append(
            f"Despite its name, {best.input} was taken as the input, since {best.output} follows "
            "it."
        )
    return doubts
