"""Every method on one plant, at one Ms."""

import math
import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial

from pidlab.core.controller import Controller
from pidlab.core.loop import Loop
from pidlab.core.measures.noise_peak import is_loud, noise_peak
from pidlab.core.measures.table import MEASURES, Measure
from pidlab.core.notation.formatting import significant
from pidlab.core.pid import PID
from pidlab.core.plant import Plant, PlantLike, as_plant, brief
from pidlab.identify.reduction.obstacles import trait
from pidlab.methods.design import Design
from pidlab.methods.optimal import checked_noise_gain
from pidlab.methods.parts.fragility import judged
from pidlab.methods.registry import all_methods
from pidlab.methods.search.catalogue import Method
from pidlab.methods.search.noise_limit import quietened
from pidlab.methods.search.target_ms import OutOfReachError, checked_ms, ms_of
from pidlab.support.causes import Cause, Caution
from pidlab.support.errors import PidlabError, floating_point
from pidlab.support.spreadsheet import csv_text

FIGURES = (
    *("kc", "ti", "td", "beta", "ms", "gain_margin", "phase_margin"),
    *("setpoint_iae", "load_iae", "tv", "noise_gain", "noise_peak"),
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
        Why it has no design, in words that need no Python.
    at_target : bool
        Whether it has the target Ms. Rules without a knob stand at their own, and a row may be
        safer because of the limit on noise, or because its knob goes no further.
    least_ms : float
        If it cannot reach the target, the lowest that it can; otherwise inf.
    cause : Cause or None
        The `reason`, for a program. One such as `NO_DEAD_TIME` is true of `model`, or without a
        model of the plant.
    """

    design: Design | None = None
    loop: Loop | None = None
    model: Plant | None = None
    reason: str = ""
    at_target: bool = False
    least_ms: float = math.inf
    cause: Cause | None = None

    @cached_property
    def figures(self) -> dict[str, float]:
        """Settings, Ms, margins, both IAEs, the TV of u after a load, |C(∞)| and the noise peak."""
        if not (loop := self.loop):
            return dict.fromkeys(FIGURES, math.nan)
        return {key: _figure(MEASURES[key], loop) for key in FIGURES}


def _figure(measure: Measure, loop: Loop) -> float:
    if measure.step and not loop.is_stable:
        return math.inf
    try:
        return measure.of(loop)
    except PidlabError:  # it swings too often to follow
        return math.nan


class Comparison(Mapping[str, Row]):
    """What `compare` returns.

    Parameters
    ----------
    rows : mapping of str to Row
        By the method's name.
    """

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

    def _repr_markdown_(self) -> str:
        header, *rows = self._cells()
        # A reason stands in the last column, where there is room for it.
        filled = [[*row[:-1], *[""] * (len(header) - len(row)), row[-1]] for row in rows]
        lines = ["|".join(map(_as_text, row)) for row in (header, *filled)]
        lines.insert(1, "|".join([":--", *["--:"] * len(FIGURES), ":--"]))
        return "\n".join(f"|{line}|" for line in lines)


def compare(
    plant: PlantLike,
    ms: float = 1.6,
    *,
    search: bool = True,
    others: Mapping[str, PID | Controller] | None = None,
    noise_gain: float | None = None,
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
    noise_gain : float, optional
        A limit on |C(∞)|. A method is slowed down until it keeps that too.

    Examples
    --------
    >>> rows = compare(Plant.parse("exp(-s)/(8s+1)"), ms=1.6, search=False)
    >>> round(rows["SIMC PI"].loop.ms, 3)
    1.6
    """
    plant, ms = as_plant(plant), checked_ms(ms)
    wanted = [method for method in all_methods().values() if search or not method.searches]
    rows = {
        method.name: tuned(method, plant, ms, checked_noise_gain(noise_gain)) for method in wanted
    }
    for name, controller in (others or {}).items():
        if not isinstance(name, str) or name in rows:
            raise PidlabError(f"Give your controller a name of its own, not {name!r}.")
        loop = Loop(plant, controller)
        rows[name] = Row(judged(Design(name, controller), plant), loop)
    return Comparison(rows)


def tuned(method: Method, plant: Plant, ms: float, noise_limit: float = math.inf) -> Row:
    row = _attempt(method, plant, ms, noise_limit)  # without its loop, which grows large
    return replace(row, loop=Loop(plant, row.design.controller)) if row.design else row


@lru_cache(maxsize=2048)
def _attempt(method: Method, plant: Plant, ms: float, noise_limit: float) -> Row:
    model = None
    try:
        with floating_point():
            model = method.model(plant)
            design = _within_limits(method, model, plant, ms, noise_limit)
        reached = ms_of(plant, design.controller)
    except PidlabError as error:
        return _refused(error, plant, model)
    if math.isinf(reached):
        return Row(
            model=model, reason="Its settings make this plant unstable.", cause=Cause.UNSTABLE_LOOP
        )
    if is_loud(loop := Loop(plant, design.controller)):
        design = design.noted(
            Caution(
                f"Its noise gain of {significant(noise_peak(loop))} is very high.", Cause.TOO_NOISY
            )
        )
    at_target = method.has_knob and abs(reached / ms - 1) <= 0.01
    return Row(judged(design, plant), model=model, at_target=at_target)


def _refused(error: PidlabError, plant: Plant, model: Plant | None) -> Row:
    """The method's own advice is for someone who has called it, and chosen its model."""
    row, about = Row(model=model, reason=error.reason, cause=error.cause), error.about
    if isinstance(error, OutOfReachError):
        reason = f"It can be no safer than Ms = {error.least:g} here."
        if error.least == math.inf:
            reason = "None of its settings makes this plant stable."
        return replace(row, reason=reason, least_ms=error.least)
    if not (isinstance(about, Plant) and (words := trait(error.cause, about))):
        return row
    if brief(about) == brief(plant):
        return replace(row, reason=f"It cannot be used on this plant, which {words}.")
    reason = f"It works on the model {brief(about)}, which {words}, and cannot be used on that."
    return replace(row, reason=reason, model=about)


def _within_limits(method: Method, model: Plant, plant: Plant, ms: float, limit: float) -> Design:
    if method.optimum and limit < math.inf:
        return method.optimum(plant, ms, noise_gain=limit)
    design = method.tune(model, ms, plant)
    if limit == math.inf or (noise := noise_peak(Loop(plant, design.controller))) <= limit:
        return design
    if not method.slow:
        raise PidlabError(
            f"It has no knob, and its noise gain of {noise:.3g} is over the limit.",
            cause=Cause.TOO_NOISY,
        )
    return quietened(partial(method.slow, model, design), plant, ms, limit)


def _remarks(row: Row) -> str:
    return " ".join(row.design.notes) if row.design else row.reason


def _as_text(cell: str) -> str:
    """With every sign that Markdown could act on written as its number."""
    return re.sub(r"[][\\`*_<>&|$~\n]", lambda sign: f"&#{ord(sign[0])};", cell)
