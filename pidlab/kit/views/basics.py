"""Boxes, buttons and inputs that the stylesheet knows."""

from collections.abc import Callable, Sequence
from functools import cache
from importlib.resources import files
from typing import Any

import ipywidgets as widgets

from pidlab.insides import css_classes
from pidlab.kit.styles import carried_stylesheet
from pidlab.kit.views.parcel import parcelled


@cache
def shared_layout() -> widgets.Layout:
    """Every widget model slows the page's start, and the stylesheet does the layout anyway."""
    return widgets.Layout()


@cache
def _shared_style(kind: type) -> widgets.Style:
    return kind()


def make(kind: type, name: str = "", **traits: Any) -> Any:
    """A widget of this `kind`, with the class pidlab-`name`."""
    if style := getattr(kind, "style", None):
        traits.setdefault("style", _shared_style(style.klass))
    return parcelled(kind(**looks(name), **traits))


def looks(name: str) -> dict[str, Any]:
    """The arguments that leave a new widget to the stylesheet, as the class pidlab-`name`."""
    classes = css_classes(widgets.DOMWidget, *[f"pidlab-{name}"] * bool(name))
    return {"layout": shared_layout(), **classes}


def box(name: str, children: Sequence[widgets.Widget] = (), *, vertical: bool = False) -> Any:
    """A row of `children`, or a column if `vertical`, with the class pidlab-`name`."""
    return make(widgets.VBox if vertical else widgets.HBox, name, children=list(children))


def script(*names: str) -> str:
    """The files of scripts/ as one module. A widget's module can import no other."""
    folder = files(__package__) / "scripts"
    paths = (folder / f"{name}.js" for name in ("insides", *names))
    return "\n".join(path.read_text(encoding="utf-8") for path in paths)


def outer_box(name: str, children: Sequence[widgets.Widget]) -> Any:
    """A column that carries the stylesheet."""
    style = make(widgets.HTML, "hidden", value=carried_stylesheet())
    return box(name, [style, *children], vertical=True).add_class("pidlab")


def push_button(label: str, tooltip: str, action: Callable[[], None]) -> Any:
    """A button with a `label` and a `tooltip`, which calls `action`."""
    made = make(widgets.Button, description=label, tooltip=tooltip)
    made.on_click(lambda _: action())
    return made


def set_class(widget: widgets.DOMWidget, name: str, on: bool) -> None:
    """Give `widget` the class pidlab-`name` if `on`, or take it away."""
    if on:
        widget.add_class(f"pidlab-{name}")
    else:
        widget.remove_class(f"pidlab-{name}")


class Input:
    """A `widget` with a value. `changed` hears of the user's changes, and not of our own."""

    def __init__(self, widget: widgets.Widget, changed: Callable[[Any], None]) -> None:
        self.widget, self._changed, self._showing = widget, changed, False
        widget.observe(self._observed, "value")

    def show(self, value: object, **traits: object) -> None:
        """Set the other `traits`, and then the `value`."""
        self._showing = True
        try:
            for name, wanted in (*traits.items(), ("value", value)):
                if getattr(self.widget, name) != wanted:
                    setattr(self.widget, name, wanted)
        finally:
            self._showing = False

    def _observed(self, change: Any) -> None:
        if not self._showing:
            self._changed(change.new)


def text_input(label: str, name: str, changed: Callable[[str], None], **traits: Any) -> Input:
    return Input(
        make(widgets.Text, name, description=label, continuous_update=False, **traits), changed
    )
