"""Every method on one plant, at one Ms."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from html import escape

from pidlab.core.controller import Controller
from pidlab.core.errors import PidlabError, floating_point
from pidlab.core.formatting import significant
from pidlab.core.loop import Loop
from pidlab.core.pid import PID, noise_gain
from pidlab.core.plant import Plant, brief, require_plant
from pidlab.core.spreadsheet import csv_text
from pidlab.methods.catalogue import METHODS, Method
from pidlab.methods.design import Design
from pidlab.methods.fragility import judged
from pidlab.methods.target_ms import checked_ms, ms_of

FIGURES = (
    *("kc", "ti", "td", "beta", "ms", "gain_margin", "phase_margin"),
    *("setpoint_iae", "load_iae", "tv", "noise_gain"),
)


@dataclass(frozen=True)
class Row:
    """One method's answer: a design and its loop, or the reason why it has none.

    Attributes
    ----------
    design : Design or None
    loop : Loop or None
        The design on the true plant.
    model : Plant or None
        What the method was given.
    reason : str
    at_target : bool
        Whether it was tuned to the target Ms. Rules without a knob stand at their own.
    """

    design: Design | None = None
    loop: Loop | None = None
    model: Plant | None = None
    reason: str = ""
    at_target: bool = False

    @cached_property
    def figures(self) -> dict[str, float]:
        """Settings, Ms, margins, both IAEs, the TV of u after a load, and |C(∞)|."""
        if not (loop := self.loop):
            return dict.fromkeys(FIGURES, math.nan)
        values = [getattr(loop.controller, name, math.nan) for name in FIGURES[:4]]
        values += [loop.ms, loop.gain_margin, loop.phase_margin]
        try:
            values += (
                [loop.setpoint_step().iae, loop.load_step().iae, loop.load_step().tv]
                if loop.is_stable
                else [math.inf] * 3
            )
        except PidlabError:  # it swings too often to follow
            values += [math.nan] * 3
        return dict(zip(FIGURES, [*values, noise_gain(loop.controller)], strict=True))


class Comparison(Mapping[str, Row]):
    """The rows, by the method's name."""

    def __init__(self, rows: Mapping[str, Row]) -> None:
        self._rows = dict(rows)

    def __getitem__(self, name: str) -> Row:
        return self._rows[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def to_csv(self) -> str:
        """Return the table as CSV."""
        header = ["method", *FIGURES, "controller", "model", "remarks"]
        rows = [
            [
                name,
                *row.figures.values(),
                str(row.design.controller) if row.design else "",
                str(row.model or ""),
                _remarks(row),
            ]
            for name, row in self.items()
        ]
        return csv_text([header, *rows])

    def _cells(self) -> list[list[str]]:
        rows = [["method", *FIGURES, "model"]]
        for name, row in self.items():
            found = [*map(significant, row.figures.values()), brief(row.model) if row.model else ""]
            rows.append([name, *(found if row.loop else [row.reason])])
        return rows

    def __repr__(self) -> str:
        rows = self._cells()
        widths = [
            max(len(row[i]) for row in rows if i < len(row) - 1) for i in range(len(FIGURES) + 1)
        ]
        return "\n".join(
            "  ".join([*map(str.ljust, row[:-1], widths), row[-1]]).rstrip() for row in rows
        )

    def _repr_html_(self) -> str:
        rows = (
            "".join(f"<td>{escape(cell)}</td>" for cell in row[:-1])
            + f'<td colspan="99" style="text-align:left">{escape(row[-1])}</td>'
            for row in self._cells()
        )
        return f"<table><tr>{'</tr><tr>'.join(rows)}</tr></table>"


def compare(
    plant: Plant,
    ms: float = 1.6,
    *,
    search: bool = True,
    others: Mapping[str, PID | Controller] | None = None,
) -> Comparison:
    """Tune every method to one Ms on the true plant, each through its own knob and model.

    Parameters
    ----------
    plant : Plant
        Of any shape. A method that does not suit it gives a reason.
    ms : float
        The target.
    search : bool
        Whether to include the best PI and PID and the balanced λ-γ, which take a second or two.
    others : mapping of str to controller, optional
        Controllers of your own, to stand beside the rest at their own Ms.

    Examples
    --------
    >>> rows = compare(Plant.parse("exp(-s)/(8s+1)"), ms=1.6, search=False)
    >>> round(rows["SIMC PI"].loop.ms, 3)
    1.6
    """
    plant, ms = require_plant(plant), checked_ms(ms)
    rows = {m.name: tuned(m, plant, ms) for m in METHODS if search or not m.searches}
    for name, controller in (others or {}).items():
        if not isinstance(name, str) or name in rows:
            raise PidlabError(f"Give your controller a name of its own, not {name!r}.")
        loop = Loop(plant, controller)
        rows[name] = Row(judged(Design(name, controller), plant), loop)
    return Comparison(rows)


def tuned(method: Method, plant: Plant, ms: float) -> Row:
    design, model, reason = _attempt(method, plant, ms)
    return Row(
        design,
        Loop(plant, design.controller) if design else None,
        model,
        reason,
        method.has_knob and not reason,
    )


@lru_cache(maxsize=2048)
def _attempt(method: Method, plant: Plant, ms: float) -> tuple[Design | None, Plant | None, str]:
    model = None
    try:
        with floating_point():
            model = method.model(plant)
            design = method.tune(model, ms, plant)
        reached = ms_of(plant, design.controller)
    except PidlabError as error:
        return None, model, str(error)
    if math.isinf(reached):
        return None, model, "Its settings make this plant unstable."
    if method.has_knob and abs(reached / ms - 1) > 0.01:
        return None, model, f"It cannot reach Ms = {ms:.3g}: its boldest design has {reached:.3g}."
    return judged(design, plant), model, ""


def _remarks(row: Row) -> str:
    return " ".join(row.design.notes) if row.design else row.reason
