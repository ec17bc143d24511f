"""The comparison as a table that sorts, with a tick box in each row."""

import math
from collections.abc import Callable
from functools import partial
from html import escape
from typing import Any

import ipywidgets

from pidlab import PidlabError, Plant
from pidlab.core.notation.formatting import significant
from pidlab.core.plant import brief
from pidlab.kit import Control, styles, widgets
from pidlab.lessons.l10_workbench.bench import SEARCHING, Bench, row_names
from pidlab.lessons.l10_workbench.headline import reason
from pidlab.methods.parts.fragility import fragility
from pidlab.methods.registry import all_methods, own_methods
from pidlab.methods.search.comparison import tuned
from pidlab.methods.search.noise_limit import is_loud

COLUMNS = {
    "kc": "Kc",
    "ti": "Ti",
    "td": "Td",
    "beta": "β",
    "ms": "Ms",
    "gain_margin": "gain margin",
    "phase_margin": "phase margin",
    "setpoint_iae": "set-point IAE",
    "load_iae": "load IAE",
    "loss": "% over best",
    "tv": "load TV",
    "noise_gain": "noise gain",
    "effort": "TV₁(u)",
    "wobbling": "TV₁(y)",
}
_TITLES = {"method": "method", **COLUMNS, "model": "model"}


_FIRST_TICKS = [f"{name} {x}" for name in ("SIMC", "DS-d", "ART2", "best") for x in ("PI", "PID")]
_ARROWS = {"": "\N{NO-BREAK SPACE}↑", "-": "\N{NO-BREAK SPACE}↓"}


class Ticks(Control):
    refits = True

    def __init__(self) -> None:
        super().__init__("the rows that are drawn: their names, with commas between", "")

    def suiting(self, plant: Plant, ms: float) -> str:
        """The usual rows and any that were registered; and more, if no usual rule has a design."""
        rules = {name: method for name, method in all_methods().items() if not method.searches}
        names = [*_FIRST_TICKS, *own_methods()]
        if not any(tuned(rules[x], plant, ms).design for x in names if x in rules and "PID" in x):
            names += [name for name, method in rules.items() if method.has_knob and "λ" in name]
        return self.checked(",".join(names))

    @property
    def names(self) -> frozenset[str]:
        return frozenset(filter(None, self.value.split(", ")))

    def checked(self, value: object) -> str:
        given = {part.strip() for part in str(value).split(",")} - {""}
        if not isinstance(value, str) or not given <= set(row_names()):
            raise PidlabError(f"{self.name} lists rows from: {', '.join(row_names())}.")
        return ", ".join(name for name in row_names() if name in given)

    def with_row(self, name: str, ticked: bool) -> str:
        return self.checked(",".join(self.names | {name} if ticked else self.names - {name}))


class Order(Control):
    def __init__(self) -> None:
        super().__init__(f"a column to sort by, with '-' to reverse it: {', '.join(_TITLES)}", "")

    def checked(self, value: object) -> str:
        if not isinstance(value, str) or (value and value.removeprefix("-") not in _TITLES):
            raise PidlabError(f"{self.name} is one of {', '.join(_TITLES)}, not {value!r}.")
        return value


class _Line:
    """A place in the table. Sorting rewrites the lines, which is quicker than moving them."""

    def __init__(self, ticked: Callable[[str, bool], None]) -> None:
        box = widgets.make(ipywidgets.Checkbox, indent=False)
        self._tick = widgets.Input(box, lambda on: ticked(box.description, on))
        self._cells = widgets.make(ipywidgets.HTML)
        self.widget = widgets.box("row", [box, self._cells])

    def show(self, name: str, ticked: bool, cells: str) -> None:
        self._tick.show(ticked, description=name)
        swatch = styles.of_method(name).swatch()
        self._cells.value = f'<div class="pidlab-cells">{swatch}{cells}</div>'


class Sheet:
    def __init__(self, ticks: Ticks, order: Order, request: Callable[[Control, str], None]) -> None:
        self._ticks, self._order, self._request = ticks, order, request
        self._lines: list[_Line] = []
        self._titles = {
            key: widgets.push_button(title, f"Sort by {title}", partial(self._sort, key))
            for key, title in _TITLES.items()
        }
        first, *rest = self._titles.values()
        self._head = widgets.box("row", [first, widgets.box("titles", rest)])
        self._absent = widgets.make(ipywidgets.HTML)
        self.widget = widgets.box("sheet", vertical=True).add_class("pidlab-numbers")

    def show(self, bench: Bench) -> None:
        titles = _TITLES | {"loss": f"% over {bench.baseline}"}
        for key, title in self._titles.items():
            arrows = {sign + key: arrow for sign, arrow in _ARROWS.items()}
            arrow = arrows.get(self._order.value, "")
            title.description, title.button_style = titles[key] + arrow, "info" if arrow else ""
        listed = [name for name, row in bench.rows.items() if row.design or row is SEARCHING]
        self._lines += [_Line(self._tick) for _ in range(len(self._lines), len(listed))]
        lines = self._lines[: len(listed)]
        for line, name in zip(lines, self._sorted(bench, listed), strict=True):
            line.show(name, name in bench.ticks, _cells(bench, name))
        self._absent.value = _absent(bench, [name for name in bench.rows if name not in listed])
        self.widget.children = [self._head, *(line.widget for line in lines), self._absent]

    def _tick(self, name: str, ticked: bool) -> None:
        self._request(self._ticks, self._ticks.with_row(name, ticked))

    def _sort(self, key: str) -> None:
        self._request(self._order, {key: f"-{key}", f"-{key}": ""}.get(self._order.value, key))

    def _sorted(self, bench: Bench, names: list[str]) -> list[str]:
        if not (key := self._order.value.removeprefix("-")):
            return sorted(names, key=lambda name: name not in bench.yardsticks)
        values: dict[str, Any] = {
            name: {
                "method": name.lower(),
                "model": _model(bench, name),
                **row_numbers(bench, name),
            }[key]
            for name in names
        }
        known = [n for n, x in values.items() if not (isinstance(x, float) and math.isnan(x))]
        known.sort(key=values.__getitem__, reverse=self._order.value != key)
        return known + [name for name in names if name not in known]


def row_numbers(bench: Bench, name: str) -> dict[str, float]:
    """Under the keys of COLUMNS."""
    figures, trial = bench.figures(name), bench.trial(name)
    excess = {key: getattr(trial, key, math.nan) for key in ("effort", "wobbling")}
    return figures | excess | {"loss": bench.loss(name), "noise_gain": figures["noise_peak"]}


def _absent(bench: Bench, names: list[str]) -> str:
    if not names:
        return ""
    items = "".join(f"<li><b>{escape(x)}.</b> {escape(reason(bench, x))}</li>" for x in names)
    summary = f"<summary>No design from {len(names)} of the methods. Why?</summary>"
    return f'<details class="pidlab-absent">{summary}<ul>{items}</ul></details>'


def _model(bench: Bench, name: str) -> str:
    text = brief(model) if (model := bench.rows[name].model) else ""
    return "the plant itself" if text == brief(bench.plant) else text


def _short(value: float) -> str:
    text = significant(value)
    return text if len(text) < 8 else f"{value:.1e}".replace("e-0", "e-").replace("-", "−")


def _why(text: str) -> str:
    return f'<span class="pidlab-aside pidlab-why">{escape(text)}</span>'


def _cells(bench: Bench, name: str) -> str:
    row = bench.rows[name]
    if not row.design:
        return _why(row.reason)
    shown, model = row_numbers(bench, name), escape(_model(bench, name))
    cells = "".join(f"<span>{_short(shown[key])}</span>" for key in COLUMNS)
    cells += f'<span class="pidlab-aside" title="{model}">{model}</span>'
    said = fragility(bench.actual, row.design.controller)  # in the line under the table
    notes = [note for note in row.design.notes if note not in said]
    noted = notes and (name in bench.ticks or (row.loop and is_loud(row.loop)))
    return cells + _why(" ".join(notes)) if noted else cells
