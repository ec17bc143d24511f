"""Give a column to each role that the user left open."""

from collections.abc import Callable, Sequence

import numpy as np

from pidlab.identify.reading import roles
from pidlab.identify.reading.columns import Column
from pidlab.identify.reading.names import channel
from pidlab.identify.reading.table import Table, listed
from pidlab.support.errors import PidlabError


def fill_roles(table: Table, chosen: dict[str, Column], *, needs_input: bool) -> list[str]:
    """Fill in the roles that are missing from `chosen`, and return any warnings."""

    def free() -> list[Column]:
        return [column for column in table.columns if column not in chosen.values()]

    def signals() -> list[Column]:
        return [
            c
            for c in free()
            if c.kind == "number" and not roles.is_index(c) and not roles.time_column([c], True)
        ]

    has_header = any(column.name for column in table.columns)
    spare = "time" not in chosen and len(free()) > ("output" not in chosen)
    if spare and (found := roles.time_column(free(), has_header)):
        chosen["time"] = found
    notes: list[str] = []
    if needs_input and "input" not in chosen and len(signals()) > ("output" not in chosen):
        found, notes = _input(signals(), chosen.get("output"))
        chosen |= {"input": found} if found else {}
    if "output" not in chosen:
        candidates = signals() or [column for column in free() if column.kind == "number"]
        merits = {column: roles.output_merit(column) for column in candidates}
        found, doubts = _pick("output", merits, 0, lambda c: _paired(c, chosen.get("input")))
        if not found:
            raise PidlabError(
                f"No column varies like an output; there are {listed(table.columns, 'and')}."
            )
        chosen["output"], notes = found, notes + doubts
    return notes


def _input(signals: Sequence[Column], output: Column | None) -> tuple[Column | None, list[str]]:
    merits = {column: roles.input_merit(column) for column in signals}
    others = [c for c in signals if merits[c] <= 1 and roles.output_merit(c) > 0]
    if output is None and len(others) == 1:
        output = others[0]
    found, notes = _pick("input", merits, 1, lambda c: _paired(c, output) + _likeness(c, output))
    if found and not notes and roles.is_named_as_output(found):
        notes = [
            f"The input is a guess: {found} steps like one, but is named like an output. "
            "Name the input to settle it."
        ]
    return found, notes


def _paired(column: Column, other: Column | None) -> bool:
    return other is not None and channel(column.name) == (channel(other.name) or "")


def _likeness(column: Column, output: Column | None) -> float:
    """Of two steps, the one just before the response correlates with it best."""
    if output is None:
        return 0
    rows = np.isfinite(column.values) & np.isfinite(output.values)
    u, y = column.values[rows], output.values[rows]
    if not u.size or not u.std() or not y.std():
        return 0
    return round(abs(float(np.mean((u - u.mean()) / u.std() * (y - y.mean()) / y.std()))), 3)


def _pick(
    role: str, merits: dict[Column, float], least: float, tie_break: Callable[[Column], float]
) -> tuple[Column | None, list[str]]:
    """The best column, and a warning if others are about as good."""
    top = max(merits.values(), default=least)
    if top <= least:
        return None, []
    best = max((column for column in merits if merits[column] == top), key=tie_break)
    rivals = [
        c
        for c, merit in merits.items()
        if c is not best and merit > max(least, top - 1) and np.nanstd(c.values) > 0
    ]
    if not rivals:
        return best, []
    return best, [
        f"The {role} is a guess: it could also be {listed(rivals, 'or')}. "
        f"Name the {role} to settle it."
    ]
