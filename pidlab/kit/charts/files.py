"""What the charts show, as a picture or as columns of numbers."""

import io
import math
import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from pidlab.kit import styles
from pidlab.kit.charts.chart import Chart
from pidlab.kit.charts.items import Drawing, Item, Line, Points, Targets
from pidlab.kit.markup import plain
from pidlab.support.spreadsheet import csv_text
from pidlab.support.stylesheet import stylesheet

_DASHES = {"solid": "-", "dashed": "--", "dotted": ":", "dash_dotted": "-."}
_MARKERS = {
    "circle": "o",
    "diamond": "D",
    "square": "s",
    "cross": "P",
    "triangle-up": "^",
    "triangle-down": "v",
}


def curves_csv(charts: Sequence[Chart]) -> str:
    """Two columns for each named curve of `charts`, and for each that is pinned."""
    columns = [
        [f"{item.name}: {axis.label}", *values.tolist()]
        for chart in charts
        for item in (
            *chart.items,
            *(replace(x, name=f"pinned {x.name}") for x in chart.ghost or ()),
        )
        if item.name and item.x.size
        for axis, values in ((chart.x, item.x), (chart.y, item.y))
    ]
    return csv_text(zip_longest(*columns))


def picture(columns: Sequence[Sequence[Chart]], kind: str, title: str, width: float = 4.6) -> bytes:
    """The `columns` of charts on white, each `width` inches wide, under a `title`.

    `kind` is "png" or "svg".
    """
    from matplotlib.figure import Figure  # slow to import

    rows = math.lcm(*map(len, columns))
    figure = Figure(
        figsize=(max(8, width * len(columns)), 3.6 + 0.3 * width * rows), layout="constrained"
    )
    figure.suptitle(title, parse_math=False, wrap=True, size=11)
    grid = figure.add_gridspec(rows, len(columns))
    places = [
        (
            chart,
            figure.add_subplot(grid[i * rows // len(column) : (i + 1) * rows // len(column), j]),
        )
        for j, column in enumerate(columns)
        for i, chart in enumerate(column)
    ]
    legend: dict[str, Any] = {}
    for chart, axes in places:
        pinned = [Line(line.x, line.y, styles.PINNED) for line in chart.ghost or ()]
        for item in (*pinned, *chart.items):
            if (drawn := _draw(axes, chart, item)) and item.name:
                legend.setdefault(item.name, {}).setdefault(type(item), drawn)
        for drawing in chart.drawings:
            _annotate(axes, chart, drawing)
        _label(axes, chart)
    if legend:
        handles: list[Any] = [
            tuple(each.values()) for each in legend.values()
        ]  # a curve with its markers
        figure.legend(handles, legend, loc="outside lower center", ncols=5, frameon=False)
    file = io.BytesIO()
    figure.savefig(file, format=kind, dpi=150)
    return file.getvalue()


def _label(axes: Any, chart: Chart) -> None:
    axes.set_title(plain(chart.title))
    for letter, axis in (("x", chart.x), ("y", chart.y)):
        axes.set(**{f"{letter}scale": "log" if axis.log else "linear", f"{letter}lim": axis.ends})
        ticks = axis.ticks(6)
        getattr(axes, f"set_{letter}ticks")(ticks, [f"{tick:g}" for tick in ticks])
        getattr(axes, f"set_{letter}label")(axis.label, parse_math=False)
    axes.set_box_aspect(1 if chart.square else None)
    axes.grid(color=_colour("rule"))
    axes.minorticks_off()
    axes.set_axisbelow(True)


def _draw(axes: Any, chart: Chart, item: Item) -> object:
    style, colour = item.style, _colour(item.style.hue)
    x, y = chart.x.clipped(item.x), chart.y.clipped(item.y)
    if isinstance(item, Targets):
        return None
    if isinstance(item, Points):
        edge, size = _colour((item.outline or style).hue), 0.75 * item.size**0.5
        alpha = style.opacity if style.opacity < 1 else None  # or a ring would be filled
        looks = {"color": colour, "mec": edge, "markersize": size, "alpha": alpha}
        return axes.plot(x, y, _MARKERS[item.marker], **looks)[0]
    if style.fill:
        axes.fill(x, y, color=colour, alpha=style.fill)
    return axes.plot(
        x,
        y,
        _DASHES[style.dash],
        color=colour,
        linewidth=0.7 * style.width,
        alpha=style.opacity,
    )[0]


def _annotate(axes: Any, chart: Chart, drawing: Drawing) -> None:
    colour, (x, y) = _colour(drawing.style.hue), (drawing.x, drawing.y)
    words = {"color": colour, "size": 9, "parse_math": False, "textcoords": "offset points"}
    if drawing.kind == "area":
        axes.fill(x, chart.y.clipped(y), color=colour, alpha=drawing.style.fill, linewidth=0)
    elif drawing.kind == "event":
        axes.axvline(x[0], color=colour, linewidth=0.8, linestyle="--")
        axes.annotate(drawing.texts[0], (x[0], chart.y.low), (3, 4), **words)
    elif drawing.kind == "arrow":
        axes.annotate("", (x[0], y[0]), (x[1], y[1]), arrowprops={"arrowstyle": "<->"})
        axes.annotate(drawing.texts[0], (x.mean(), y.mean()), (4, 3), **words)
    elif drawing.kind == "labels":
        right, down = drawing.offset
        words |= {"ha": "center" if drawing.centred else "left", "va": "center"}
        for *place, text in zip(x, y, drawing.texts, strict=True):
            axes.annotate(text, place, (0.75 * right, -0.75 * down), **words)


def _colour(hue: str) -> str:
    """The stylesheet's first value for it is the light theme's."""
    return str(re.findall(rf"--pidlab-{hue}: (#\w+)", stylesheet())[0])
