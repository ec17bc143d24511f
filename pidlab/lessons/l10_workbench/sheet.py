"""The comparison as a table that sorts, with a tick box in each row."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from html import escape
from typing import Any

import ipywidgets

from pidlab import PidlabError
from pidlab.core.measures.noise_peak import is_loud
from pidlab.helpers import significant
from pidlab.kit import Choice, Control, Group, widgets
from pidlab.lessons.l10_workbench.bench import SEARCHING, Bench, row_names
from pidlab.lessons.l10_workbench.columns import TITLES, figure, main_columns
from pidlab.methods.parts.fragility import FRAGILE_MS, other_notes
from pidlab.methods.registry import own_methods

_TITLES = {"method": "method", **TITLES}
_FIRST_TICKS = [f"{name} {x}" for name in ("SIMC", "best") for x in ("PI", "PID")]
_ARROWS = {"": "\N{NO-BREAK SPACE}↑", "-": "\N{NO-BREAK SPACE}↓"}


class Ticks(Control):
    refits = True

    def __init__(self) -> None:
        super().__init__("the rows that are drawn: their names, with commas between", "")

    @property
    def usual(self) -> str:
        """With any rules that were registered."""
        return self.checked(",".join([*_FIRST_TICKS, *own_methods()]))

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


class TableKnobs(Group):
    def __init__(self) -> None:
        self.ticked, self.sort = Ticks(), Order()
        self.rows = Choice(
            "the rows that are listed",
            ["drawn", "all"],
            labels={"drawn": "those drawn", "all": "all methods"},
        )
        self.figures = Choice(
            "the columns that are listed",
            ["main", "all"],
            labels={"main": "main columns", "all": "all columns"},
        )


class _Line:
    """A place in the table. Sorting rewrites the lines, which is quicker than moving them."""

    def __init__(self, ticked: Callable[[str, bool], None]) -> None:
        box = widgets.make(ipywidgets.Checkbox, indent=False)
        self._tick = widgets.Input(box, lambda on: ticked(box.description, on))
        self._cells = widgets.make(ipywidgets.HTML)
        self.widget = widgets.box("row", [box, self._cells])

    def show(self, bench: Bench, name: str, keys: Sequence[str]) -> None:
        is_advised = name == bench.advised
        self._tick.show(name in bench.wanted, description=name, disabled=is_advised)
        widgets.set_class(self.widget, "advised", on=is_advised)
        swatch = bench.style_of(name).swatch()
        self._cells.value = f'<div class="pidlab-cells">{swatch}{_cells(bench, name, keys)}</div>'


class ComparisonTable:
    """`shows` says whether a guide has come to a row or a column, by its name."""

    def __init__(
        self, knobs: TableKnobs, layout: widgets.Layout, shows: Callable[[str], bool]
    ) -> None:
        self._knobs, self._request, self._shows = knobs, layout.request, shows
        self._lines: list[_Line] = []
        self._titles = {
            key: widgets.push_button(title, f"Sort by {title}", partial(self._sort, key))
            for key, title in _TITLES.items()
        }
        self._row_of_titles = widgets.box("titles")
        self._head = widgets.box("row", [self._titles["method"], self._row_of_titles])
        self._absent = widgets.make(ipywidgets.HTML)
        self.table = widgets.box("sheet", vertical=True).add_class("pidlab-numbers")
        more = widgets.box("more", [layout.take(knobs.rows), layout.take(knobs.figures)])
        self.widget = widgets.box("table-and-more", [self.table, more])

    def show(self, bench: Bench, also: Sequence[str]) -> None:
        """`also` are columns that the present charts are about."""
        knobs, lists_all = self._knobs, self._knobs.rows.value == "all"
        designed = [x for x, row in bench.rows.items() if row.design or row is SEARCHING]
        offered = [x for x in designed if lists_all or x in own_methods()]
        listed = [x for x in bench.names if x in bench.wanted or x in offered]
        listed = [name for name in self._sorted(bench, listed) if self._shows(name)]
        keys = main_columns(bench, listed, [*also, knobs.sort.value.removeprefix("-")])
        if knobs.figures.value == "all":
            keys = list(TITLES)
        keys = [key for key in keys if self._shows(TITLES[key])]
        self._show_titles(bench, keys)
        self._lines += [_Line(self._tick) for _ in range(len(self._lines), len(listed))]
        lines = self._lines[: len(listed)]
        for line, name in zip(lines, listed, strict=True):
            line.show(bench, name, keys)
        absent = [name for name in bench.names if name not in (*designed, *listed)]
        self._absent.value = _absent(bench, absent if lists_all else [])
        self.table.children = [self._head, *(line.widget for line in lines), self._absent]
        widgets.set_class(self.widget, "all-columns", on=knobs.figures.value == "all")

    def _show_titles(self, bench: Bench, keys: Sequence[str]) -> None:
        titles = _TITLES | {"loss": f"% over {bench.baseline}"}
        for key, title in self._titles.items():
            arrows = {sign + key: arrow for sign, arrow in _ARROWS.items()}
            arrow = arrows.get(self._knobs.sort.value, "")
            title.description, title.button_style = titles[key] + arrow, "info" if arrow else ""
        self._row_of_titles.children = [self._titles[key] for key in keys]

    def _tick(self, name: str, ticked: bool) -> None:
        self._request(self._knobs.ticked, self._knobs.ticked.with_row(name, ticked))

    def _sort(self, key: str) -> None:
        order = self._knobs.sort
        self._request(order, {key: f"-{key}", f"-{key}": ""}.get(order.value, key))

    def _sorted(self, bench: Bench, names: list[str]) -> list[str]:
        order = self._knobs.sort.value
        if not (key := order.removeprefix("-")):
            return sorted(names, key=lambda name: name not in bench.yardsticks)
        values: dict[str, Any] = {
            name: name.lower() if key == "method" else figure(bench, name, key) for name in names
        }
        known = [n for n, x in values.items() if not (isinstance(x, float) and math.isnan(x))]
        known.sort(key=values.__getitem__, reverse=order != key)
        return known + [name for name in names if name not in known]


def _absent(bench: Bench, names: list[str]) -> str:
    if not names:
        return ""
    items = "".join(f"<li><b>{escape(x)}.</b> {escape(bench.rows[x].reason)}</li>" for x in names)
    summary = f"<summary>No design from {len(names)} of the methods. Why?</summary>"
    return f'<details class="pidlab-absent">{summary}<ul>{items}</ul></details>'


def _short(value: float) -> str:
    text = significant(value)
    return text if len(text) < 8 else f"{value:.1e}".replace("e-0", "e-").replace("-", "−")


def _why(text: str) -> str:
    return f'<span class="pidlab-aside pidlab-why">{escape(text)}</span>'


def _cell(value: float | str) -> str:
    if isinstance(value, str):
        return f'<span class="pidlab-aside" title="{escape(value)}">{escape(value)}</span>'
    return f"<span>{_short(value)}</span>"


def _cells(bench: Bench, name: str, keys: Sequence[str]) -> str:
    row = bench.rows[name]
    if not row.design:
        return _why(row.reason)
    cells = "".join(_cell(figure(bench, name, key)) for key in keys)
    notes = other_notes(row.design)  # if it is drawn, the status line has its fragility
    noted = bool(notes and (name in bench.wanted or (row.loop and is_loud(row.loop))))
    if name not in bench.wanted and row.loop and row.loop.ms > FRAGILE_MS:
        notes, noted = ["Too fragile to use.", *(notes if noted else ())], True
    return cells + _why(" ".join(notes)) if noted else cells
