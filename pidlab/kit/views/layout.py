"""The arrangement that every panel has: plant and buttons, a sentence, controls beside charts."""

from collections.abc import Callable, Mapping, Sequence, Set
from functools import partial
from typing import Any, NamedTuple

import ipywidgets as widgets

from pidlab.core.plant import Plant
from pidlab.insides import when_drawn
from pidlab.kit import markup
from pidlab.kit.charts.chart import Chart
from pidlab.kit.charts.items import Wanted
from pidlab.kit.controls import Choice, Control, Slider
from pidlab.kit.guard import Guard
from pidlab.kit.markup import Html
from pidlab.kit.parts import Button
from pidlab.kit.teaching.arrivals import FURNITURE
from pidlab.kit.views.basics import Input, box, make, outer_box, push_button, set_class, text_input
from pidlab.kit.views.chart import ColumnsView
from pidlab.kit.views.controls import View, view_of
from pidlab.kit.views.status import Status
from pidlab.support.errors import PidlabError


class Requests(NamedTuple):
    """What the user can ask of the panel. Each is called through `guard`."""

    guard: Guard
    move: Callable[[Mapping[str, Any]], None]
    drag: Callable[[Wanted], None]
    type_plant: Callable[[str], None]
    pin: Callable[[], None]
    fit: Callable[[], None]
    reset: Callable[[], None]
    picture: Callable[[str], bytes]


class Layout:
    """What a panel's `arrange` is given.

    Attributes
    ----------
    widget, head, side, main : ipywidgets.Box
        The whole; its top row; the controls and numbers; the charts and what is below them.
    formula, buttons : ipywidgets.Widget
        The last two in `head`, after the plant's box.
    title : ipywidgets.HTML
        With a rig, this takes the place of the plant's box and formula.
    guard : callable
        Runs an action that a widget of your own asks for, and shows any error in words.
    picture : callable
        Takes "png" or "svg", and returns the charts as that file.
    """

    def __init__(
        self,
        controls: Mapping[str, Control],
        examples: Mapping[str, str],
        buttons: Sequence[Button],
        requests: Requests,
    ) -> None:
        self.guard = guard = requests.guard
        self.picture = requests.picture
        self._requests, self._examples = requests, examples
        self._views = {c: view for c in controls.values() if (view := self._view_of(c))}
        self._charts = ColumnsView(lambda wanted: guard(lambda: requests.drag(wanted())))
        self._numbers, self._below = make(widgets.HTML, "numbers"), make(widgets.HTML, "numbers")
        self.status = Status()
        self.send: Callable[[dict[str, Any]], None] = lambda _: None  # to the browser
        self._refused_plant: str | None = None  # while its text stands in the box
        self._hidden: Set[str] = frozenset()

        self._pin = self._button("Pin", "Keep this design in grey, to compare", requests.pin)
        self._fit = self._button("Fit axes", "Rescale to the present curves", requests.fit)
        reset = self._button("Reset", "Return to the opening example", requests.reset)
        self.buttons = box("buttons", [self._pin, self._fit, reset])
        self.formula = make(widgets.HTML, "formula")
        self.toolbar = make(widgets.HTML, "toolbar")
        self.head = box("head", [*self._plant_entry(), self.formula, self.buttons])

        actions = [self._button(*button) for button in buttons]
        knobs = [view.widget for view in self._views.values()]
        self.side = box("side", [*actions, *knobs, self._numbers], vertical=True)
        self._note_fields()
        self.main = box("main", [self.toolbar, self._charts.widget, self._below], vertical=True)
        body = box("body", [self.side, self.main])
        self.widget = outer_box("panel", [self.head, body, self.status.widget])

    def stage(self, scene: widgets.Widget) -> None:
        """Put a rig's scene beside the charts. Its plant is not the reader's to type."""
        self.title = make(widgets.HTML, "rig-title")
        self.main.children = [self.toolbar, box("stage", [scene, self._charts.widget]), self._below]
        self.head.children = [self.title, self.buttons]
        self.buttons.children = self.buttons.children[2:]

    def take(self, control: Control) -> widgets.Widget:
        """Remove the widget of `control` from the side, and return it to be placed elsewhere."""
        widget = self._views[control].widget
        self.side.children = [each for each in self.side.children if each is not widget]
        self._note_fields()
        return widget

    def _note_fields(self) -> None:
        """The stylesheet could ask with :has(), which would slow every slider."""
        fields = [x.widget for c, x in self._views.items() if not isinstance(c, Slider | Choice)]
        set_class(self.side, "form", on=any(field in self.side.children for field in fields))

    def request(self, control: Control, value: object) -> None:
        """Ask for a `value` of `control`, as the user."""
        self.guard(partial(self._requests.move, {control.name: value}))
        if self._refused_plant is not None and control.reshapes:  # it may suit the panel now
            self.type_plant(self._refused_plant)

    def reveal(self, name: str) -> None:
        """Scroll the reader's page to this panel's widget that was made with that `name`."""
        self.send({"reveal": f".pidlab-{name}"})

    def _view_of(self, control: Control) -> View | None:
        def drag(value: object) -> None:
            self.guard(partial(self._requests.drag, {control: value}))

        if view := view_of(control, partial(self.request, control), drag):
            view.widget.add_class("pidlab-knob").add_class(f"pidlab-knob-{control.name}")
        return view

    def when_shown(self, action: Callable[[], None]) -> None:
        when_drawn(self.widget, action)

    def scale_type(self, scale: float) -> None:
        self._charts.type_scale = scale

    def enlarge(self, number: int | None) -> None:
        self._charts.enlarge(number)

    def hide(self, names: Set[str]) -> None:
        self._hidden = names
        for name in FURNITURE:
            set_class(self.widget, f"without-{name}", on=name in names)

    def show(self, columns: Sequence[Sequence[Chart]], numbers: Html, below: Html) -> None:
        self._charts.show(columns, can_enlarge=sum(map(len, columns)) > 1 or bool(below.markup))
        set_class(self.widget, "enlarged", on=bool(self._charts.enlarged))
        self._numbers.value, self._below.value = numbers.markup, below.markup
        overflows = any(chart.overflows for column in columns for chart in column)
        self._fit.button_style = "info" if overflows else ""
        set_class(self.widget, "stale", on=False)

    def fade(self, error: PidlabError) -> None:
        set_class(self.widget, "stale", on=True)
        drawn = bool(self._charts.widget.children)
        self.status.refuse(error, "The faded curves are out of date." if drawn else "")

    def show_controls(self) -> None:
        for control, view in self._views.items():
            view.show()
            set_class(
                view.widget,
                "hidden",
                on=not control.visible or markup.plain(control.name) in self._hidden,
            )

    def show_pinned(self, pinned: bool) -> None:
        self._pin.description = "Unpin" if pinned else "Pin"

    def show_simulated(self, plant: Plant, *, is_typed: bool) -> None:
        opening = Html() if is_typed else markup.aside("simulated: ")
        self.formula.value = (opening + markup.formula(plant)).markup

    def show_plant(self, text: str) -> None:
        self._refused_plant = None
        self.status.hold(on=False)
        self._text.show(text)
        if self._menu:
            self._menu.show(text if text in self._examples.values() else "")

    def _button(self, label: str, tooltip: str, action: Callable[[], None]) -> widgets.Button:
        return push_button(label, tooltip, partial(self.guard, action))

    def _plant_entry(self) -> list[widgets.Widget]:
        tooltip = "Type a transfer function and press Enter"
        self._text, self._menu = (
            text_input("Plant", "plant", self.type_plant, tooltip=tooltip),
            None,
        )
        if not self._examples:
            return [self._text.widget]
        options = {"Examples…": "", **self._examples}
        menu = make(widgets.Dropdown, "examples", options=options, description="Example plants")
        self._menu = Input(menu, lambda text: self.type_plant(text) if text else None)
        return [self._text.widget, menu]

    def type_plant(self, text: str) -> None:
        """Put `text` in the plant's box, as the user. A refusal stays for as long as the text."""

        def take() -> None:
            self.show_plant(text)
            self._refused_plant = text  # until the panel shows it as its own
            self._requests.type_plant(text)

        self.guard(take, "The old plant is still shown.")
        self.status.hold(on=self._refused_plant is not None)
