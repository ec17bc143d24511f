"""The rows of a comparison: the course's methods, and any rules of your own."""

from collections.abc import Callable
from dataclasses import replace
from typing import Literal

import numpy as np

from pidlab.core.controller import Controller
from pidlab.core.pid import PID
from pidlab.core.plant import Plant
from pidlab.methods.design import BY_HAND, Design
from pidlab.methods.search.catalogue import COURSE_METHODS, Method, by_time
from pidlab.methods.search.target_ms import fastest
from pidlab.support.arrays import real_vector
from pidlab.support.errors import PidlabError

_LONGEST_NAME = 40
_TRIALS = 48
_OWN: dict[str, Method] = {}
OwnRule = Callable[..., PID | Controller | Design]


def register(
    name: str, rule: OwnRule, *, knob: tuple[float, float] | Literal["time"] | None = None
) -> None:
    """Add a rule of your own to `compare` and to the workbench.

    Parameters
    ----------
    name : str
        The row's name. One that ends in " PI" stands with the PIs, and any other with the PIDs.
        To register a name again replaces its rule.
    rule : callable
        Takes the plant, and the knob's value if there is a knob. It returns a PID, a Controller
        or a Design, and raises PidlabError for a plant that it does not suit.
    knob : pair of float or "time", optional
        The boldest and the safest value of a knob, which is then turned to the target Ms.
        "time" is for a closed-loop time constant, whose range follows from the plant.
    """
    _check_name(name)
    if not callable(rule):
        raise PidlabError(f"The rule must be a function of the plant, not {rule!r}.")

    def design(plant: Plant, *value: float) -> Design:
        return _as_design(name, rule, plant, value)

    ends = None if knob in (None, "time") else _checked_ends(knob)
    turn_time = by_time("value of its knob", design)

    def tune(_: Plant, ms: float, plant: Plant) -> Design:
        if knob is None:
            return design(plant)
        if ends is None:
            return turn_time(plant, ms, plant)
        spacing = np.geomspace if ends[0] * ends[1] > 0 else np.linspace
        values = spacing(*ends, _TRIALS).tolist()
        design(plant, values[-1])  # a plant that it does not suit is refused here, in its words
        return fastest(lambda x: design(plant, x), values, plant, ms, "value of its knob")

    def slow(plant: Plant, tuned: Design, factor: float) -> Design:
        value = next(iter(tuned.knobs.values()), None)
        if value is None:
            raise PidlabError("Its design names no knob, so it cannot be slowed down.")
        return design(plant, ends[1] + (value - ends[1]) / factor if ends else factor * value)

    family, _, last = name.rpartition(" ")
    row = Method(name, "", lambda plant: plant, tune, slow if knob else None)
    if last == "PI" or last == "PID":
        row = replace(row, family=family, terms="PI" if last == "PI" else "PID") if family else row
    _OWN[name] = row


def own_methods() -> dict[str, Method]:
    return dict(_OWN)


def all_methods() -> dict[str, Method]:
    return {method.name: method for method in COURSE_METHODS} | _OWN


def _check_name(name: str) -> None:
    plain = isinstance(name, str) and name.isprintable() and name == name.strip()
    if not plain or "," in name or not 0 < len(name) <= _LONGEST_NAME:
        raise PidlabError(
            f"A rule's name is plain text of up to {_LONGEST_NAME} characters, "
            f"without a comma; not {name!r}."
        )
    if name == BY_HAND or name in (method.name for method in COURSE_METHODS):
        raise PidlabError(f"The course has a row {name!r} already. Choose another name.")


def _checked_ends(knob: object) -> tuple[float, float]:
    ends = real_vector("knob", knob).tolist() if isinstance(knob, tuple | list) else []
    if len(ends) != 2 or ends[0] == ends[1]:
        raise PidlabError(f'knob is two different numbers, or "time"; not {knob!r}.')
    return ends[0], ends[1]


def _as_design(name: str, rule: OwnRule, plant: Plant, value: tuple[float, ...]) -> Design:
    try:
        found = rule(plant, *value)
    except PidlabError:
        raise
    except Exception as error:  # one faulty rule must not take the other rows with it
        raise PidlabError(f"The rule failed. {type(error).__name__}: {error}") from error
    if isinstance(found, Design):
        return found
    if not isinstance(found, PID | Controller):
        raise PidlabError(f"The rule must return a PID, not {type(found).__name__}.")
    return Design(name, found, {"knob": value[0]} if value else {})
