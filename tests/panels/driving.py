"""Work a panel through its widgets, and read what it shows."""

import re
import uuid
from html import unescape

import ipywidgets as widgets

from pidlab import panels
from pidlab.panels.kit.controls import Slider

# Not panels, or tested on their own.
OTHERS = ("Panel", "StepTest", "Workbench", "exercise", "progress", "tables")
PANELS = [getattr(panels, name) for name in panels.__all__ if name not in OTHERS]


def descendants(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from descendants(child)


def named(panel, description):
    return next(
        w for w in descendants(panel.widget) if getattr(w, "description", "") == description
    )


def press(panel, description):
    named(panel, description).click()


def send_file(panel, button, name, content, size=1000):
    """Piece by piece as a browser would, and each piece twice as after a late confirmation."""
    file = {"id": uuid.uuid4().hex, "name": name, "size": len(content)}
    for at in range(0, max(len(content), 1), size):
        for _ in range(2):
            piece = memoryview(content[at : at + size])
            named(panel, button)._handle_custom_msg({**file, "at": at}, [piece])


def type_plant(panel, text):
    named(panel, "Plant").value = text


def sliders(panel):
    return [control for control in panel._controls.values() if isinstance(control, Slider)]


def curves(panel):
    return [(m.x.tobytes(), m.y.tobytes()) for chart in panel._charts for m in chart.figure.marks]


def axes(panel):
    return [(a.scale.min, a.scale.max) for chart in panel._charts for a in chart.figure.axes]


def markup(panel):
    return "".join(w.value for w in descendants(panel.widget) if isinstance(w, widgets.HTML))


def rows(html):
    """The tables in `html`, as {first cell: the other cells}."""
    found = {}
    for row in re.findall("<tr>(.*?)</tr>", html):
        name, *cells = re.findall(r"<t[hd]\b[^>]*>(.*?)</t[hd]>", row)
        name, *cells = (unescape(re.sub("<[^>]*>", "", cell)) for cell in (name, *cells))
        found[name] = cells
    return found


def numbers(panel):
    return rows(markup(panel))


def comparison(panel):
    """The workbench's table, as {method: cells}."""
    lines = [line.children for line in panel._table.widget.children[1:]]
    return {
        tick.description: [unescape(x) for x in re.findall("<span[^>]*>(.*?)</span>", cells.value)]
        for tick, cells in lines
    }
