"""What the browser lays over the figures by itself: annotations, curves' names and the readout."""

from collections.abc import Callable, Sequence

import anywidget
import numpy as np
import traitlets

from pidlab.kit.charts.axis import Axis
from pidlab.kit.charts.chart import Chart
from pidlab.kit.charts.items import Drawing, Handle, Item, Line, Targets
from pidlab.kit.markup import plain
from pidlab.kit.views.basics import looks, script
from pidlab.support.arrays import Floats


class Overlay(anywidget.AnyWidget):
    _esm = script("plot", "annotations", "readout", "overlay")
    charts = traitlets.Unicode("[]").tag(sync=True)  # JSON: ipywidgets is slow to search a list

    def __init__(self, clicked: Callable[[str, float, float], None]) -> None:
        """`clicked` gets a figure's id, and a place in it as shares of the axes."""
        super().__init__(**looks("hidden"))
        self.on_msg(lambda _, click, __: clicked(click["figure"], *map(float, click["at"])))


def described(chart: Chart, figure: str, marks: Sequence[tuple[str, Item]]) -> dict[str, object]:
    """The curves' points are not sent again: the browser reads them from bqplot's `marks`."""
    curves = [
        {
            "mark": mark,
            "name": item.name,
            "colour": item.style.colour,
            "isLine": isinstance(item, Line),
            "label": item.name if _is_named_in_place(chart, item) else "",
        }
        for mark, item in marks
        if item.name and not item.style.fill and not isinstance(item, Handle)
    ]
    spots = [
        {"at": place, "note": note}
        for item in chart.items
        if isinstance(item, Targets)
        for place, note in zip(_places(chart, item.x, item.y), item.notes, strict=True)
    ]
    return {
        "figure": figure,
        "title": plain(chart.title),
        "role": chart.role,
        "isCrowded": chart.is_crowded,
        "x": _axis(chart.x),
        "y": _axis(chart.y),
        "curves": curves,
        "spots": spots,
        "takesClicks": any(isinstance(item, Handle) and item.jumps for item in chart.items),
        "isAsking": bool(chart.question),
        "drawings": [_drawing(chart, each) for each in chart.drawings],
    }


def _is_named_in_place(chart: Chart, item: Item) -> bool:
    return isinstance(item, Line) and (item.pinnable or (bool(item.label) and not chart.is_crowded))


def _axis(axis: Axis) -> dict[str, object]:
    return {
        "label": axis.label,
        "low": axis.low,
        "high": axis.high,
        "log": axis.log,
        "from": axis.scale_from,
    }


def _drawing(chart: Chart, drawing: Drawing) -> dict[str, object]:
    return {
        "kind": drawing.kind,
        "places": _places(chart, drawing.x, drawing.y),
        "texts": list(drawing.texts),
        "offset": drawing.offset,
        "centred": drawing.centred,
        "colour": drawing.style.colour,
        "width": drawing.style.width,
        "fill": drawing.style.fill,
        "number": drawing.number,
    }


def _places(chart: Chart, x: Floats, y: Floats) -> list[list[float]]:
    """As shares of the axes. JSON has no NaN, so that becomes a place far outside."""
    shares = np.column_stack([chart.x.shares(x), chart.y.shares(y)])
    places: list[list[float]] = np.nan_to_num(shares, nan=-99).round(4).tolist()
    return places
