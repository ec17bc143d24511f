"""Work a panel through its widgets, and read what it shows."""

import re
import uuid
from html import unescape

import bqplot
import ipywidgets as widgets
import numpy as np

from pidlab import panels
from pidlab.kit import Slider

# Not panels, or tested on their own.
OTHERS = (
    "Panel",
    "StepTest",
    "Workbench",
    "GuidedWorkbench",
    "assignment",
    "exercise",
    "progress",
    "review",
    "tables",
    "worked_example",
)
RIGS = [x for name in panels.__all__ if hasattr(x := getattr(panels, name), "rig")]
PANELS = [x for n in panels.__all__ if n not in OTHERS and (x := getattr(panels, n)) not in RIGS]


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
    upload = named(panel, button)
    for at in range(0, max(len(content), 1), size):
        for _ in range(2):
            piece = memoryview(content[at : at + size])
            upload._handle_custom_msg({**file, "at": at}, [piece])


def type_plant(panel, text):
    named(panel, "Plant").value = text


def engine(panel):
    return panel._Panel__engine


def guide(panel):
    return panel._Panel__link.guide


def messenger(panel):
    return panel._Panel__link.messenger


def with_everything(panel):
    click(panel, "everything")
    return panel


def click(panel, action, value=""):
    """One of the buttons that the browser reports: the guide's, the tabs and the tools."""
    messenger(panel)._handle_custom_msg({"do": action, "value": value}, [])


def controls(panel, kind):
    return [each for each in engine(panel).state.controls.values() if isinstance(each, kind)]


def sliders(panel):
    return controls(panel, Slider)


def track(panel, slider):
    return engine(panel).layout._views[slider].widget.children[0]


def slide(panel, slider, to):
    """One drag of many small moves."""
    click(panel, "grip", uuid.uuid4().hex)
    widget = track(panel, slider)
    for position in np.linspace(widget.value, slider.share_of(to) * widget.max, 9)[1:]:
        widget.value = round(position)


def text_box(panel, slider):
    return engine(panel).layout._views[slider].widget.children[1]


def figures(panel):
    return [w for w in descendants(panel.widget) if isinstance(w, bqplot.Figure)]


def curves(panel):
    """What the browser is told to draw. A mark that nothing needs is left empty."""
    marks = (mark for figure in figures(panel) for mark in figure.marks)
    return sorted((mark.x.tobytes(), mark.y.tobytes()) for mark in marks if mark.x.size)


def drawn(chart):
    """Its named curves."""
    return {item.name: item for item in chart.items if item.name and item.x.size}


def axes(panel):
    return [(a.scale.min, a.scale.max) for figure in figures(panel) for a in figure.axes]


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
    lines = [line.children for line in panel._sheet.table.children[1:-1]]
    return {
        tick.description: [unescape(x) for x in re.findall("<span[^>]*>(.*?)</span>", cells.value)]
        for tick, cells in lines
    }


def drag(panel, x, y):
    """Drop the first handle there."""
    marks = (mark for figure in figures(panel) for mark in figure.marks)
    grip = next(mark for mark in marks if getattr(mark, "enable_move", False) and mark.x.size)
    grip._handle_custom_msgs(grip, {"event": "drag_end", "point": {"x": x, "y": y}})


def click_chart(panel, chart, x, y):
    view = engine(panel).layout._charts
    place = [float(axis.shares(np.array(z))) for axis, z in ((chart.x, x), (chart.y, y))]
    view._overlay._handle_custom_msg(
        {"figure": view._views[chart].figure.model_id, "at": place}, []
    )


def scene(panel):
    return next(w for w in descendants(panel.widget) if "pidlab-rig" in w._dom_classes)


def ask(panel, action="tick", **more):
    """One of a rig's requests."""
    scene(panel)._handle_custom_msg({"do": action, **more}, [])


def run_to_the_end(panel):
    ask(panel, "start")
    while panel.rig.is_running:
        ask(panel, seconds=1)


def downloads(panel):
    """A dict that takes in the files which the panel sends from now on."""
    files = {}

    def send(news, contents=()):
        if "file" in news:
            files[news["file"]] = contents[0]

    messenger(panel).send = send
    return files
