"""Choose the input and the output by the data. Names only break ties."""

from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from pidlab.identify.checks.feedback import DISTURBED_LOOP, control_law
from pidlab.identify.reading.columns import Column
from pidlab.identify.reading.evidence import ColumnTraits, explained, follows, is_control_law
from pidlab.identify.reading.names import BYSTANDER, INPUT, OUTPUT, SET_POINT, channel, is_named
from pidlab.identify.reading.table import listed
from pidlab.support.errors import PidlabError

# A pair's merit is about 1 if its input explains all of its output. The weights below are not
# derived. They rank the kinds of evidence: the data first, then the names, then the order.
_LEAST_MERIT = 0.1  # so that abruptness still counts where nothing is explained
_ABRUPTNESS = 0.4  # causes are more abrupt than their effects
_NAME = 0.06  # enough to break a tie, and too little to overrule the data
_SPEED, _FASTEST = 0.02, 0.03  # of two effects the nearer is the faster, down to this share of time
_POSITION = 0.001  # if all else is equal, the column further left
_IN_A_LOOP = 0.5  # for the input that a set point is seen to drive, which settles the matter
_TIE = 0.2  # a rival this near is named as a doubt
_BYSTANDERS = 3  # a name such as "ambient" or "set point" outweighs any other word in it

# Shares of an output that an input explains
_MOSTLY, _CLEARLY = 0.5, 0.7
_COMPARABLE = 0.7  # of the best pair's share, for a rival

# Shares of the rows that repeat the one before
_HELD, _HELD_LIKE_A_SET_POINT, _HELD_LIKE_A_SWITCH = 0.5, 0.8, 0.9
_FILLED = 0.5  # of the rows; a column with fewer may be a few settings beside the data
_ABRUPT, _GRADUAL = 0.25, 0.3  # clean steps have an abruptness of 1, and noisy ones of 0.5
_MOST_INPUTS = 24  # that are tried against every output, since each takes a fit


class Pair(NamedTuple):
    input: Column | None  # None for a step that no column holds
    output: Column
    share: float  # of the output that the input explains
    merit: float
    sign: float  # of the gain
    is_a_loop: bool = False  # whose set point is in the file


def choose(
    signals: dict[Column, ColumnTraits],
    inputs: Sequence[Column],
    outputs: Sequence[Column],
    step: ColumnTraits,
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
    if not pairs or (
        still and all(signals[x.input].abruptness < _GRADUAL for x in pairs if x.input)
    ):
        pairs = _pairs(next(iter(still), None), step, outputs, signals)
    if not pairs:
        raise PidlabError("The input and the output must be two different columns.")
    best = max(pairs, key=lambda pair: pair.merit)
    _check_sign(best, pairs)
    if not is_given and best.input and not best.is_a_loop and not _is_deliberate(best, signals):
        _check_gradual_input(best.input, best.output, {x: signals[x] for x in likeliest})
    return best, _doubts(best, pairs, signals, is_free=len(outputs) > 1 and not is_given)


def _pairs(
    column: Column | None,
    u: ColumnTraits,
    outputs: Sequence[Column],
    signals: dict[Column, ColumnTraits],
) -> list[Pair]:
    shares, times, signs = explained(u.values, np.array([signals[y].values for y in outputs]))
    name, pairs = column.name if column else "", []
    for y, share, time, sign in zip(outputs, shares.tolist(), times, signs, strict=True):
        merit = (_LEAST_MERIT + share) * (1 + _ABRUPTNESS * (u.abruptness - signals[y].abruptness))
        merit -= _SPEED * np.log(max(time, _FASTEST)) + _POSITION * y.number
        merit += _NAME * (_leaning(name, INPUT, OUTPUT) + _leaning(y.name, OUTPUT, INPUT))
        merit += _NAME * (channel(name) == (channel(y.name) or ""))
        merit -= _NAME / 2 * bool(column and column.is_switch)  # a flag says less than a value
        pairs.append(Pair(column, y, share, merit, sign))
    return [pair for pair in pairs if pair.output is not column]


def _leaning(name: str, towards: frozenset[str], away: frozenset[str]) -> float:
    return (
        is_named(name, towards)
        - is_named(name, away)
        - _BYSTANDERS * is_named(name, BYSTANDER | SET_POINT)
    )


def _may_drive(pair: Pair, signals: dict[Column, ColumnTraits]) -> bool:
    """Two gradual signals may both be effects of something that was not logged."""
    assert pair.input
    return _is_deliberate(pair, signals) or (signals[pair.input].swings and pair.share > _CLEARLY)


def _is_deliberate(pair: Pair, signals: dict[Column, ColumnTraits]) -> bool:
    """Whether its name or its steps show that somebody set the input."""
    assert pair.input
    u = signals[pair.input]
    has_steps = u.abruptness > _ABRUPT and (u.held > _HELD or pair.share > _MOSTLY)
    has_steps &= u.filled > _FILLED
    return has_steps or is_named(pair.input.name, INPUT)


def _check_gradual_input(u: Column, y: Column, signals: dict[Column, ColumnTraits]) -> None:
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


def _without_set_points(pairs: Sequence[Pair], signals: dict[Column, ColumnTraits]) -> list[Pair]:
    """A set point explains the output too, but by way of the real input."""
    found, loops = set(), set()
    drivers: dict[Column, list[Pair]] = defaultdict(list)
    for pair in pairs:
        drivers[pair.output].append(pair)
    for column, output, *_ in pairs:
        assert column
        r, y = signals[column], signals[output].values
        if (distance := np.median(np.abs(r.values - y))) > 2 * np.ptp(y):  # in other units
            continue
        if is_named(column.name, SET_POINT) and distance < np.ptp(y) / 2:
            found.add(column)
        for other in drivers[output] if r.held > _HELD_LIKE_A_SET_POINT else []:
            assert other.input
            u = signals[other.input]
            drives = other.share > _MOSTLY and follows(y, r.values) and not follows(y, u.values)
            if u.held < r.held and (drives or is_control_law(u.values, r.values, y)):
                found.add(column)
                loops.add(other)
    rest = [x for x in pairs if x.input not in found and x.output not in found]
    return [
        x._replace(merit=x.merit + _IN_A_LOOP, is_a_loop=True) if x in loops else x for x in rest
    ]


def _check_sign(best: Pair, pairs: Sequence[Pair]) -> None:
    """A wrong guess that changes the sign would give an unstable loop, so there is no guess."""
    for other in pairs:
        if other.sign == best.sign or other.share < _COMPARABLE * best.share:
            continue
        role, words = ("input", INPUT) if other.output is best.output else ("output", OUTPUT)
        one, two = getattr(best, role), getattr(other, role)
        is_rival = other.merit > best.merit - (_TIE if role == "input" else _NAME)
        if is_rival and one and two and is_named(two.name, words) >= is_named(one.name, words):
            raise PidlabError(
                f"The {role} may be {one} or {two}, and the sign of the gain depends on which. "
                f"Name the {role}."
            )


def _is_a_copy(signal: ColumnTraits, drive: float) -> bool:
    """Of the input, whose abruptness is `drive`, such as a lamp that shows it."""
    return signal.held >= _HELD_LIKE_A_SWITCH and signal.abruptness >= 0.9 * drive


def _doubts(
    best: Pair, pairs: Sequence[Pair], signals: dict[Column, ColumnTraits], *, is_free: bool
) -> list[str]:
    close = [x for x in pairs if x is not best and x.share > _COMPARABLE * best.share]
    drive = signals[best.input].abruptness if best.input else 1
    rivals: dict[str, list[Column | None]] = {
        "input": [
            x.input for x in close if x.output is best.output and x.merit > best.merit - _TIE
        ],
        "output": [
            x.output
            for x in close
            if x.input is best.input
            and x.merit > best.merit - 1.5 * _TIE  # a second sensor often explains a little less
            and not _is_a_copy(signals[x.output], drive)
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
