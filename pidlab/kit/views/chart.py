"""A chart as a bqplot figure, with its legend above it."""

import json
from collections import Counter
from collections.abc import Sequence
from functools import partial
from itertools import zip_longest
from typing import NamedTuple

import bqplot
import ipywidgets as widgets

from pidlab.kit import styles
from pidlab.kit.charts.axis import Axis
from pidlab.kit.charts.chart import Chart, joined
from pidlab.kit.charts.items import Item, Line, Points, Targets
from pidlab.kit.markup import symbols
from pidlab.kit.views.basics import box, make, set_class, shared_layout
from pidlab.kit.views.marks import VIEWS, Ask, ItemView, LineView
from pidlab.kit.views.overlay import Overlay, described
from pidlab.kit.views.parcel import parcelled

_MARGINS = {"top": 8, "bottom": 44, "left": 58, "right": 20}
# bqplot keeps the whole figure square, so the plot is square only if the margins balance.
_SQUARE_MARGINS = {"top": 20, "bottom": 44, "left": 58, "right": 6}
_GLYPHS = {
    "circle": "●",
    "diamond": "◆",
    "square": "■",
    "cross": "✚",
    "triangle-up": "▲",
    "triangle-down": "▼",
}
_HOLLOW = {
    "circle": "○",
    "diamond": "◇",
    "square": "□",
    "cross": "✚",
    "triangle-up": "△",
    "triangle-down": "▽",
}


class _Place(NamedTuple):
    """How a chart stands among the others."""

    ticks: tuple[int, int]  # at most, across and up
    shares_x: bool  # with the chart below it, to which it leaves that axis's name
    type_scale: float
    number: int  # from 0, column by column
    button: str  # the words of the one that enlarges it, if there is one


class _AxisView:
    def __init__(self, axis: Axis, *, vertical: bool) -> None:
        self._axis = axis
        self._shown: object = None
        kind = bqplot.LogScale if axis.log else bqplot.LinearScale
        self.scale = kind(min=axis.low, max=axis.high, allow_padding=False)
        self.widget = bqplot.Axis(
            scale=self.scale,
            side="left" if vertical else "bottom",
            tick_format="~g",
            visible=bool(axis.label),
            label_offset="44px" if vertical else "33px",
        )
        parcelled(self.scale)
        parcelled(self.widget)

    def show(self, most_ticks: int, *, named: bool = True) -> None:
        axis = self._axis
        if (wanted := (axis.ends, axis.label, most_ticks, named)) != self._shown:
            self._shown = wanted
            with self.scale.hold_sync():
                self.scale.min, self.scale.max = axis.ends
            self.widget.label = axis.label if named else ""
            ticks = axis.ticks(most_ticks)
            if self.widget.side == "left" and axis.log:  # the lowest would run into the x axis's
                ticks = ticks[axis.shares(ticks) > 0.02]
            self.widget.tick_values = ticks


class ChartView:
    """Marks are kept from one redraw to the next, and emptied when nothing needs them."""

    def __init__(self, chart: Chart, ask: Ask) -> None:
        self._chart, self._ask = chart, ask
        self._margins = _SQUARE_MARGINS if chart.square else _MARGINS
        self._x, self._y = _AxisView(chart.x, vertical=False), _AxisView(chart.y, vertical=True)
        self._views: dict[object, ItemView] = {}
        self._stack: list[ItemView] = []
        self._place: _Place | None = None
        self._legend = make(widgets.HTML)
        self.figure = bqplot.Figure(
            axes=[self._x.widget, self._y.widget],
            scale_x=self._x.scale,
            scale_y=self._y.scale,
            fig_margin=self._margins,
            padding_y=0,
            display_toolbar=False,
            min_aspect_ratio=1 if chart.square else 0.01,
            max_aspect_ratio=1 if chart.square else 100,
            layout=widgets.Layout(height=f"{chart.height}px") if chart.height else shared_layout(),
        )
        parcelled(self.figure).add_class(f"pidlab-figure-{self.figure.model_id}")
        set_class(self.figure, "square", on=chart.square)
        set_class(self.figure, "stretching", on=not chart.height)
        set_class(self.figure, "crowded", on=chart.is_crowded)
        self.widgets = [self._legend, self.figure]

    def _take(self, place: _Place) -> None:
        """Larger type needs more room for its ticks and labels."""
        scale, margins = (
            place.type_scale,
            self._margins | ({"bottom": 26} if place.shares_x else {}),
        )
        if place != self._place:
            self._place = place
            self.figure.fig_margin = {side: round(scale * x) for side, x in margins.items()}
            self._x.widget.label_offset = f"{round(33 * scale)}px"
            self._y.widget.label_offset = f"{round(44 * scale)}px"
        self._x.show(place.ticks[0], named=not place.shares_x)
        self._y.show(place.ticks[1])

    def show(self, place: _Place) -> dict[str, object]:
        """Return what the overlay needs to know."""
        chart = self._chart
        self._take(place)
        items = [item for item in chart.items if item.x.size and not isinstance(item, Targets)]
        if chart.ghost:
            x, y = joined([(line.x, line.y) for line in chart.ghost])
            items.insert(
                0, Line(x, y, styles.PINNED, name="pinned" if len(chart.ghost) == 1 else "")
            )
        wanted = self._views_for(items)
        for view in self._stack:
            view.show(wanted.get(view))
        # bqplot builds all that follows a new mark afresh, which would end a drag. So grips lead.
        marks = [grip for view in self._views.values() for grip in view.grips]
        marks += [mark for view in self._stack for mark in view.marks]
        if len(marks) != len(self.figure.marks):
            self.figure.marks = marks
        entries = "".join(dict.fromkeys(_legend_entry(item) for item in items if item.label))
        if place.button:
            entries += (
                f'<button type="button" data-do="enlarge" data-value="{place.number}" '
                f'title="{place.button}" aria-label="{place.button}"></button>'
            )
        self._legend.value = (
            f'<div class="pidlab-legend"><b>{symbols(chart.title)}</b>{entries}</div>'
        )
        curves = [(view.marks[0].model_id, item) for view, item in wanted.items()]
        return described(chart, self.figure.model_id, curves)

    def _views_for(self, items: Sequence[Item]) -> dict[ItemView, Item]:
        """A new mark goes just over the one that was drawn before it."""
        seen: Counter[object] = Counter()
        wanted: dict[ItemView, Item] = {}
        for item in items:
            key = item.look, seen[item.look]
            seen[item.look] += 1
            if key not in self._views:
                scales = {"x": self._x.scale, "y": self._y.scale}
                view = VIEWS.get(type(item), LineView)(item, self._chart, scales, self._ask)
                under = [self._stack.index(each) for each in wanted if each.layer == view.layer]
                self._stack.insert(max(under, default=-1) + 1, view)
                self._stack.sort(key=lambda each: each.layer)
                self._views[key] = view
            wanted[self._views[key]] = item
        return wanted


class ColumnsView:
    """Columns of charts. Their widgets are made when they are first shown."""

    def __init__(self, ask: Ask) -> None:
        self.widget, self._ask = box("charts"), ask
        self.enlarged: Chart | None = None
        self._shown: list[Chart] = []
        self.type_scale = 1.0
        self._overlay: Overlay | None = None
        self._views: dict[Chart, ChartView] = {}
        self._boxes: dict[tuple[Chart, ...], widgets.Box] = {}

    def show(self, columns: Sequence[Sequence[Chart]], *, can_enlarge: bool = False) -> None:
        self._shown = [chart for column in columns for chart in column]
        if self.enlarged not in self._shown:
            self.enlarged = None
        boxes = [self._box(tuple(column)) for column in columns]
        descriptions: list[dict[str, object]] = []
        for column, column_box in zip(columns, boxes, strict=True):
            set_class(column_box, "hidden", on=self.enlarged not in (None, *column))
            for chart, below in zip_longest(column, column[1:]):
                view, is_low = self._views[chart], len(column) > 1 or (chart.height or 400) < 300
                across = (
                    7 if len(columns) == 1 or chart.is_crowded else 5 if len(columns) == 2 else 3
                )
                place = _Place(
                    (across, 5 if is_low else 8),
                    bool(below) and below.x.label == chart.x.label,
                    self.type_scale,
                    len(descriptions),
                    "Enlarge this chart" if can_enlarge else "",
                )
                if chart is self.enlarged:
                    place = place._replace(
                        ticks=(7, 8), shares_x=False, button="Show the other charts"
                    )
                for widget in view.widgets:
                    set_class(widget, "hidden", on=self.enlarged not in (None, chart))
                descriptions.append(view.show(place))
        if descriptions:
            self._overlay = self._overlay or parcelled(Overlay(self._choose))
            self._overlay.charts = json.dumps(descriptions)
            boxes.append(self._overlay)
        if tuple(boxes) != self.widget.children:
            self.widget.children = boxes

    def enlarge(self, number: int | None) -> None:
        """Give the room of all the charts to this one, or give it back."""
        chart = next((x for i, x in enumerate(self._shown) if i == number), None)
        self.enlarged = None if chart is self.enlarged else chart

    def _choose(self, figure: str, across: float, up: float) -> None:
        for chart, view in self._views.items():
            if view.figure.model_id == figure:
                self._ask(partial(chart.clicked_at, across, up))
                return

    def _box(self, column: tuple[Chart, ...]) -> widgets.Box:
        if column not in self._boxes:
            for chart in column:
                self._views[chart] = self._views.get(chart) or ChartView(chart, self._ask)
            parts = [widget for chart in column for widget in self._views[chart].widgets]
            self._boxes[column] = box("column", parts, vertical=True)
        return self._boxes[column]


def _legend_entry(item: Item) -> str:
    sample = item.style.swatch()
    if isinstance(item, Points):
        sign = (_HOLLOW if item.style in (styles.PAPER, styles.CLEAR) else _GLYPHS)[item.marker]
        sample = f'<span style="color:{(item.outline or item.style).colour}">{sign}</span> '
    return f"<span>{sample}{symbols(item.label)}</span>"
