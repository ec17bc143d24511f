"""The bqplot marks that draw a chart's items. Each sends only what has changed."""

from collections.abc import Callable
from typing import Any

import bqplot
import numpy as np

from pidlab.kit import styles
from pidlab.kit.charts.chart import Chart
from pidlab.kit.charts.items import Handle, Item, Points, Wanted
from pidlab.kit.views.parcel import parcelled
from pidlab.support.arrays import Floats

Ask = Callable[[Callable[[], Wanted]], None]  # has the panel work out some values, and take them
_NOTHING = np.empty(0)


class ItemView:
    """`item` is the first that it draws, and gives its look."""

    layer = 1  # lines lie under it, and what can be dragged over it

    def __init__(self, item: Any, chart: Chart, scales: dict[str, Any], ask: Ask) -> None:
        self._item, self._chart, self._scales, self._ask = item, chart, scales, ask
        self._x = self._y = _NOTHING
        self._shown: object = None
        self.grips: list[bqplot.Mark] = []  # unseen marks that take the pointer
        self.marks = self._make()

    def _make(self) -> list[bqplot.Mark]:
        item = self._item
        looks = {"marker": item.marker, "default_size": item.size, "stroke_width": 1.6}
        return [self._mark(bqplot.Scatter, stroke=item.outline and item.outline.colour, **looks)]

    def _mark(self, kind: Any, **traits: Any) -> bqplot.Mark:
        style = self._item.style
        usual = {"enable_hover": False, "colors": [style.colour], "opacities": [style.opacity]}
        return parcelled(kind(scales=self._scales, **usual | traits))

    def show(self, item: Item | None) -> None:
        shown = item and (
            item.x.tobytes(),
            item.y.tobytes(),
            self._chart.x.ends,
            self._chart.y.ends,
        )
        self._item = item or self._item
        if shown == self._shown:
            return
        x, y = self._points(*self._clipped(item)) if item else (_NOTHING, _NOTHING)
        with self.marks[0].hold_sync():
            for name, new, old in (("x", x, self._x), ("y", y, self._y)):
                if new.tobytes() != old.tobytes():
                    setattr(self.marks[0], name, new.astype(np.float32))
        self._x, self._y, self._shown = x, y, shown

    def _clipped(self, item: Item) -> tuple[Floats, Floats]:
        # A gap is marked in y alone: bqplot writes a NaN in x into the path.
        across, gaps = self._chart.x, np.isnan(item.x)
        x = np.where(gaps, across.low, across.clipped(item.x))
        return x, np.where(gaps, np.nan, self._chart.y.clipped(item.y))

    def _points(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        return x[np.isfinite(y)], y[np.isfinite(y)]


class LineView(ItemView):
    layer = 0

    def _make(self) -> list[bqplot.Mark]:
        style = self._item.style
        line = self._mark(
            bqplot.Lines,
            line_style=style.dash,
            stroke_width=style.width,
            fill="inside" if style.fill else "none",
            fill_colors=[style.colour],
            fill_opacities=[style.fill],
        )
        return [line]

    def _points(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        # bqplot places a label at the last point, and fails if that is a gap.
        end = np.flatnonzero(np.isfinite(y)).max(initial=-1) + 1
        return (x[:end], y[:end]) if end > 1 else (_NOTHING, _NOTHING)


class _HandleView(ItemView):
    """A dot, under a larger unseen grip. The grip follows the pointer, the dot its curve."""

    layer = 2

    def _make(self) -> list[bqplot.Mark]:
        self._dragging = self._placing = False
        self._taken, self._taken_at = 0, (np.nan, np.nan)
        dot = self._mark(
            bqplot.Scatter,
            stroke=styles.PAPER.colour,
            default_size=self._item.size,
            apply_clip=False,
        )
        self._grip = self._mark(
            bqplot.Scatter,
            colors=["transparent"],
            default_size=1500,
            drag_size=1,
            apply_clip=False,
            enable_move=True,
            update_on_move=True,
        )
        self._grip.on_drag_start(self._grabbed)
        self._grip.on_drag_end(self._dropped)
        # Unlike drag events, changes of state are throttled, so a fast drag builds no backlog.
        self._grip.observe(self._dragged, ["x", "y"])
        self.grips = [self._grip]
        return [dot]

    def show(self, item: Item | None) -> None:
        super().show(item)
        inside = np.array_equal([self._x, self._y], [self._item.x, self._item.y])
        self.marks[0].opacities = [1.0 if inside else 0.3]
        if not self._dragging:
            self._place_grip()

    def _points(self, x: Floats, y: Floats) -> tuple[Floats, Floats]:
        # Off the scale, the dot waits at the edge, pale, where it can still be taken.
        x, y = super()._points(x, y)
        return np.clip(x, *self._chart.x.ends), np.clip(y, *self._chart.y.ends)

    def _place_grip(self) -> None:
        self._placing = True
        with self._grip.hold_sync():
            heights = np.array(self._item.grips) if self._item.grips and self._x.size else self._y
            self._grip.x, self._grip.y = np.resize(self._x, heights.size), heights
        self._placing = False

    @property
    def _hand(self) -> tuple[float, float]:
        return float(self._grip.x[self._taken]), float(self._grip.y[self._taken])

    def _grabbed(self, _: object, event: dict[str, Any]) -> None:
        self._taken = event.get("index", 0)
        self._dragging, self._taken_at = True, self._hand

    def _dragged(self, _: object) -> None:
        if self._dragging:
            self._ask(lambda: self._item.moved(*self._hand))
        elif not self._placing:  # the last position can arrive after the drop
            self._place_grip()

    def _dropped(self, _: object, event: dict[str, Any]) -> None:
        place, self._dragging = (event["point"]["x"], event["point"]["y"]), False
        if not np.allclose(place, self._taken_at, rtol=1e-6, atol=0):  # else it was only a click
            self._ask(lambda: self._item.moved(*place))
        self._place_grip()


VIEWS = {Points: ItemView, Handle: _HandleView}
