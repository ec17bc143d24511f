"""Columns of charts laid out on a canvas, under a title and over a legend."""

import math
import re
import textwrap
from collections.abc import Iterator, Sequence
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from pidlab.kit import styles
from pidlab.kit.charts.chart import Chart
from pidlab.kit.charts.items import Drawing, Item, Line, Points, Targets
from pidlab.kit.markup import plain
from pidlab.kit.picture.canvas import Box, Canvas, Shape, Words
from pidlab.support.arrays import Floats
from pidlab.support.errors import PidlabError
from pidlab.support.stylesheet import stylesheet

_INCH, _LINE, _LETTER = 96, 20, 7.8  # pixels; the last is a letter's usual width
_MARGINS = 66, 30, 16, 46  # round a chart's plot: left, top, right, bottom
_DASHES = {"solid": (), "dashed": (7, 6), "dotted": (1, 4), "dash_dotted": (8, 5, 1, 5)}
_MARKERS = {  # their corners, as complex numbers
    "circle": np.exp(2j * np.pi * np.arange(16) / 16),
    "diamond": 1.25 * 1j ** np.arange(4),
    "square": (0.85 + 0.85j) * 1j ** np.arange(4),
    "cross": np.outer(1j ** np.arange(4), [1.2 - 0.4j, 1.2 + 0.4j, 0.4 + 0.4j]).ravel(),
    "triangle-up": np.array([-1.2j, 1.1 + 0.8j, -1.1 + 0.8j]),
    "triangle-down": np.array([1.2j, 1.1 - 0.8j, -1.1 - 0.8j]),
}


def picture(columns: Sequence[Sequence[Chart]], kind: str, title: str, width: float = 4.6) -> bytes:
    """The `columns` of charts on white, each `width` inches wide, under a `title`.

    `kind` is "png" or "svg".
    """
    if kind not in ("png", "svg"):
        raise PidlabError(f"A picture is 'png' or 'svg', not {kind!r}.")
    across = round(_INCH * max(8, width * len(columns)))
    room = round(_INCH * (3 + 0.3 * width * max(map(len, columns))))
    heading = textwrap.wrap(title, int((across - 30) / _LETTER))
    canvas, top = Canvas(across, 0), 6 + _LINE * len(heading)
    for row, line in enumerate(heading):
        canvas.words.append(Words(across / 2, 16 + _LINE * row, line, _colour("ink"), 14))
    for j, column in enumerate(columns):
        for i, chart in enumerate(column):
            size = across / len(columns), room / len(column)
            _Plot(canvas, chart, Box(j * size[0], top + i * size[1], *size)).draw()
    items = [item for column in columns for chart in column for item in chart.items]
    canvas.height = _legend(canvas, items, top + room)
    return canvas.png() if kind == "png" else canvas.svg()


class _Plot:
    def __init__(self, canvas: Canvas, chart: Chart, cell: Box) -> None:
        left, top, right, bottom = _MARGINS
        width, height = cell.width - left - right, cell.height - top - bottom
        if chart.square:
            width = height = min(width, height)
        self._canvas, self._chart = canvas, chart
        self._box = Box(cell.left + left, cell.top + top, width, height)

    def draw(self) -> None:
        chart = self._chart
        self._draw_axes()
        pinned = [Line(line.x, line.y, styles.PINNED) for line in chart.ghost or ()]
        for item in (*pinned, *chart.items):
            for shape in _shapes(item, self._places(item.x, item.y)):
                self._canvas.shapes.append(shape._replace(within=self._box))
        for drawing in chart.drawings:
            self._annotate(drawing)

    def _places(self, x: ArrayLike, y: ArrayLike) -> Floats:
        chart, box = self._chart, self._box
        across, up = (
            axis.shares(axis.clipped(np.asarray(values, float)))
            for axis, values in ((chart.x, x), (chart.y, y))
        )
        return np.column_stack([box.left + box.width * across, box.top + box.height * (1 - up)])

    def _draw_axes(self) -> None:
        chart, (left, top, width, height), ink = self._chart, self._box, _colour("ink")
        right, bottom, write = left + width, top + height, self._canvas.words.append
        for tick in chart.x.ticks(6) if chart.x.label else ():
            x = self._places(tick, chart.y.low)[0, 0]
            self._line([(x, top), (x, bottom)], _colour("rule"))
            write(Words(x, bottom + 13, f"{tick:g}", ink, 12))
        for tick in chart.y.ticks(6) if chart.y.label else ():
            y = self._places(chart.x.low, tick)[0, 1]
            self._line([(left, y), (right, y)], _colour("rule"))
            write(Words(left - 5, y, f"{tick:g}", ink, 12, "right"))
        frame = [(left, top), (right, top), (right, bottom), (left, bottom), (left, top)]
        self._canvas.shapes.append(Shape(np.array(frame), _colour("grey")))
        write(Words(left + width / 2, top - 13, plain(chart.title), ink, 15))
        write(Words(left + width / 2, bottom + 33, chart.x.label, ink))
        write(Words(left - 54, top + height / 2, chart.y.label, ink, is_upright=True))

    def _line(self, points: ArrayLike, colour: str, dashes: tuple[float, ...] = ()) -> None:
        self._canvas.shapes.append(Shape(np.array(points), colour, dashes=dashes, within=self._box))

    def _annotate(self, drawing: Drawing) -> None:
        colour, places = _colour(drawing.style.hue), self._places(drawing.x, drawing.y)
        top, bottom = self._box.top, self._box.top + self._box.height
        if drawing.kind == "area":
            area = Shape(places, colour, opacity=drawing.style.fill, is_filled=True)
            self._canvas.shapes.append(area._replace(within=self._box))
        elif drawing.kind == "event":
            self._line([(x := places[0, 0], top), (x, bottom)], colour, (3, 4))
            self._write(np.array([x, bottom]), (4, -10), drawing.texts[0], drawing)
        elif drawing.kind == "arrow":
            self._line(_arrow(*(places @ [1, 1j])), _colour("ink"))
            self._write(places.mean(axis=0), (5, -9), drawing.texts[0], drawing)
        elif drawing.kind == "labels":
            for place, text in zip(places, drawing.texts, strict=True):
                self._write(place, drawing.offset, text, drawing)

    def _write(self, place: Floats, offset: tuple[int, int], text: str, drawing: Drawing) -> None:
        left, top, width, height = self._box
        if not (left <= place[0] <= left + width and top <= place[1] <= top + height):
            return
        for row, line in enumerate(text.splitlines()):
            x, y = place + offset + [0, 14 * row]
            words = Words(x, y, line, _colour(drawing.style.hue), 12)
            if not drawing.centred:
                x = min(x, left + width - 0.9 * _LETTER * len(line))
                words = words._replace(x=x, align="left")
            self._canvas.words.append(words)


def _shapes(item: Item, places: Floats) -> Iterator[Shape]:
    style, colour = item.style, _colour(item.style.hue)
    if isinstance(item, Targets) or np.isnan(places.sum(axis=1)).all():
        return
    if isinstance(item, Points):
        corners = _MARKERS[item.marker] * math.sqrt(item.size) / 2
        outlines = _points(np.add.outer(places @ [1, 1j], [*corners, corners[0], np.nan]))
        if style != styles.CLEAR:
            yield Shape(outlines, colour, opacity=style.opacity, is_filled=True)
        if item.outline:
            yield Shape(outlines, _colour(item.outline.hue), 1.4)
        return
    if style.fill:
        yield Shape(places, colour, opacity=style.fill, is_filled=True)
    if style.width:
        yield Shape(places, colour, style.width, style.opacity, _DASHES[style.dash])


def _arrow(start: complex, end: complex) -> Floats:
    head = (end - start) / (abs(end - start) or 1) * min(7, abs(end - start) / 3)
    barbs = head * np.array([1 + 0.5j, 0, 1 - 0.5j])
    return _points([start, end, np.nan, *(start + barbs), np.nan, *(end - barbs)])


def _points(places: ArrayLike) -> Floats:
    return np.column_stack([np.real(places).ravel(), np.imag(places).ravel()])


def _legend(canvas: Canvas, items: Sequence[Item], top: int) -> int:
    """One entry for each name, with its curve and its markers. Return where it ends."""
    named: dict[str, dict[type, Item]] = {}
    for item in items:
        if item.name and not isinstance(item, Targets):
            named.setdefault(item.name, {}).setdefault(type(item), item)
    x, y = float(_MARGINS[0]), top + 12
    for name, kinds in named.items():
        if x + (length := 56 + _LETTER * len(name)) > canvas.width:
            x, y = _MARGINS[0], y + _LINE
        for item in kinds.values():
            ends = [(x + 14, y)] if isinstance(item, Points) else [(x, y), (x + 28, y)]
            canvas.shapes += _shapes(item, np.array(ends, float))
        canvas.words.append(Words(x + 35, y, name, _colour("ink"), align="left"))
        x += length
    return y + _LINE


@cache
def _colour(hue: str) -> str:
    """The stylesheet's first value for it is the light theme's."""
    return str(re.findall(rf"--pidlab-{hue}: (#\w+)", stylesheet())[0])
