"""A chart as a bqplot figure, with its legend above it."""

from collections import Counter
from collections.abc import Sequence

import bqplot
import ipywidgets as widgets

from pidlab.kit import styles
from pidlab.kit.charts.axis import Axis
from pidlab.kit.charts.chart import Chart, joined
from pidlab.kit.charts.items import Item, Line, Points
from pidlab.kit.markup import symbols
from pidlab.kit.views.basics import box, make
from pidlab.kit.views.marks import VIEWS, Ask, ItemView, LineView

_HEIGHT, _LEGEND = 510, 20  # of a column, and of each legend in it
_MARGINS = {"top": 8, "bottom": 44, "left": 58, "right": 20}
# bqplot keeps the whole figure square, so the plot is square only if the margins balance.
_SQUARE_MARGINS = {"top": 20, "bottom": 44, "left": 58, "right": 6}
_GLYPHS = {"circle": "●", "diamond": "◆", "square": "■", "cross": "✚", "triangle-up": "▲"}
_HOLLOW = {"circle": "○", "diamond": "◇", "square": "□", "cross": "✚", "triangle-up": "△"}


class _AxisView:
    def __init__(self, axis: Axis, *, vertical: bool, most_ticks: int) -> None:
        self._axis, self._most_ticks = axis, most_ticks
        self._shown: object = None
        kind = bqplot.LogScale if axis.log else bqplot.LinearScale
        self.scale = kind(min=axis.low, max=axis.high, allow_padding=False)
        self.widget = bqplot.Axis(
            scale=self.scale,
            side="left" if vertical else "bottom",
            tick_format="~g",
            label_offset="44px" if vertical else "33px",
        )

    def show(self) -> None:
        axis = self._axis
        if (axis.ends, axis.label) != self._shown:
            self._shown = axis.ends, axis.label
            with self.scale.hold_sync():
                self.scale.min, self.scale.max = axis.ends
            self.widget.label, self.widget.tick_values = axis.label, axis.ticks(self._most_ticks)


class ChartView:
    """Marks are kept from one redraw to the next, and emptied when nothing needs them."""

    def __init__(self, chart: Chart, height: int, ask: Ask) -> None:
        self._chart, self._ask = chart, ask
        self._x = _AxisView(chart.x, vertical=False, most_ticks=6)
        self._y = _AxisView(chart.y, vertical=True, most_ticks=max(3, height // 45))
        self._views: dict[object, ItemView] = {}
        self._stack: list[ItemView] = []
        self._legend = make(widgets.HTML)
        self.figure = bqplot.Figure(
            axes=[self._x.widget, self._y.widget],
            scale_x=self._x.scale,
            scale_y=self._y.scale,
            fig_margin=_SQUARE_MARGINS if chart.square else _MARGINS,
            padding_y=0,
            display_toolbar=False,
            min_aspect_ratio=1 if chart.square else 0.01,
            max_aspect_ratio=1 if chart.square else 100,
            layout=widgets.Layout(width="auto", height=f"{height}px", min_width="0"),
        )
        if chart.square:
            self.figure.layout.width, self.figure.layout.max_width = f"{height}px", "100%"
            self.figure.add_class("pidlab-square")
        self.widgets = [self._legend, self.figure]

    def show(self) -> None:
        chart = self._chart
        self._x.show()
        self._y.show()
        items = [item for item in chart.items if item.x.size]
        if chart.ghost:
            x, y = joined([(line.x, line.y) for line in chart.ghost])
            items.insert(0, Line(x, y, styles.PINNED))
        wanted = self._views_for(items)
        for view in self._stack:
            view.show(wanted.get(view))
        marks = [mark for view in self._stack for mark in view.marks]
        if len(marks) != len(self.figure.marks):
            self.figure.marks = marks
        entries = "".join(dict.fromkeys(_legend_entry(item) for item in items if item.label))
        self._legend.value = (
            f'<div class="pidlab-legend"><b>{symbols(chart.title)}</b>{entries}</div>'
        )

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
        self._views: dict[Chart, ChartView] = {}
        self._boxes: dict[tuple[Chart, ...], widgets.Box] = {}

    def show(self, columns: Sequence[Sequence[Chart]]) -> None:
        boxes = [self._box(tuple(column)) for column in columns]
        for column in columns:
            for chart in column:
                self._views[chart].show()
        self.widget.children = boxes

    def _box(self, column: tuple[Chart, ...]) -> widgets.Box:
        if column not in self._boxes:
            for chart in column:
                height = chart.height or _HEIGHT // len(column) - _LEGEND
                self._views[chart] = ChartView(chart, height, self._ask)
            parts = [widget for chart in column for widget in self._views[chart].widgets]
            self._boxes[column] = box("column", parts, vertical=True)
        return self._boxes[column]


def _legend_entry(item: Item) -> str:
    sample = item.style.swatch()
    if isinstance(item, Points):
        sign = (_HOLLOW if item.style == styles.PAPER else _GLYPHS)[item.marker]
        sample = f'<span style="color:{(item.outline or item.style).colour}">{sign}</span> '
    return f"<span>{sample}{symbols(item.label)}</span>"
