"""The widgets of each kind of control. `request` asks the panel for a value that the user chose."""

from collections.abc import Callable
from typing import Any, Protocol

import ipywidgets as widgets

from pidlab.core.notation.formatting import significant
from pidlab.kit.controls import Choice, Control, Slider
from pidlab.kit.fields import Menu, NumberField, TextField
from pidlab.kit.markup import plain, symbols
from pidlab.kit.views.basics import Input, box, make, set_class, text_input
from pidlab.support.rounding import round_up, rounded

_POSITIONS = 400
_LETTERS_IN_A_ROW = 30
Request = Callable[[Any], None]


class View(Protocol):
    widget: widgets.Widget

    def show(self) -> None: ...


class SliderView:
    """The widget only ever holds a whole position on a fixed track.

    Given a new range or a value between steps, a browser answers with its own idea of the value,
    which would pass for a move.
    """

    def __init__(self, slider: Slider, request: Request, drag: Request | None = None) -> None:
        self._slider, self._request = slider, drag or request
        track = make(
            widgets.IntSlider,
            max=self._positions,
            # A description's sanitiser drops <sub>, so the stylesheet lowers <em> in its place.
            description=symbols(f"{slider.symbol} {slider.meaning}").replace("sub>", "em>"),
            description_allow_html=True,
            tooltip=plain(slider.meaning),
            readout=False,
            behavior="snap",  # a press on the track takes hold of the handle
        )
        self._track = Input(track, self._slid)
        self._text = text_input(plain(slider.symbol), "", request)
        self.widget = box("slider", [track, self._text.widget])

    def show(self) -> None:
        slider, position = self._slider, self._track.widget.value
        if self._value_at(position) != slider.value:
            position = self._position_of(slider.value)
        self._track.show(position, max=self._positions, disabled=not slider.enabled)
        exact = slider.whole or rounded(slider.value) != slider.value
        text = f"{slider.value:.6g}" if exact else significant(slider.value)
        self._text.show(text, disabled=not slider.enabled)

    @property
    def _positions(self) -> int:
        slider = self._slider
        if slider.whole and not slider.log and not slider.follows_plant:
            return min(round(slider.high - slider.low), _POSITIONS)
        return slider.divisions or _POSITIONS

    def _value_at(self, position: int) -> float:
        slider, share = self._slider, position / self._positions
        if slider.log or slider.divisions or share in (0, 1) or slider.low == slider.high:
            return slider.at_share(share)
        width = slider.high - slider.low
        step = round_up(width / self._positions, (1, 2, 5, 10))
        return slider.clamped(step * round((slider.low + share * width) / step))

    def _position_of(self, value: float) -> int:
        return round(self._slider.share_of(value) * self._positions)

    def _slid(self, position: int) -> None:
        if (value := self._value_at(position)) != self._slider.value:
            self._request(value)


class _ChoiceView:
    def __init__(self, choice: Choice, request: Request) -> None:
        self._choice = choice
        options = [(label, option) for option, label in choice.labels.items()]
        self.widget = make(widgets.ToggleButtons, options=options, value=choice.value)
        is_long = sum(map(len, choice.labels.values())) > _LETTERS_IN_A_ROW
        set_class(self.widget, "pairs", on=is_long and len(options) == 4)
        self._input = Input(self.widget, request)

    def show(self) -> None:
        self._input.show(self._choice.value, disabled=not self._choice.enabled)


class _MenuView:
    def __init__(self, menu: Menu, request: Request) -> None:
        self._menu = menu
        self.widget = make(widgets.Dropdown, "field", description=menu.meaning)
        self._input = Input(self.widget, request)

    def show(self) -> None:
        menu = self._menu
        options = [(menu.blank, ""), *menu.options]
        if menu.value not in (value for _, value in options):
            options.append((menu.value, menu.value))
        self._input.show(menu.value, options=tuple(options), disabled=not menu.enabled)


class _FieldView:
    def __init__(self, field: Control, request: Request) -> None:
        self._field, self._input = field, text_input(field.meaning, "field", request)
        self.widget = self._input.widget

    def show(self) -> None:
        value = self._field.value
        text = value if isinstance(value, str) else f"{value:.12g}"
        self._input.show(text, disabled=not self._field.enabled)


def view_of(control: Control, request: Request, drag: Request) -> View | None:
    """None for a control of a panel's own kind, which that panel shows itself."""
    if isinstance(control, Slider):
        return SliderView(control, request, drag)
    if isinstance(control, Choice):
        return _ChoiceView(control, request)
    if isinstance(control, Menu):
        return _MenuView(control, request)
    return _FieldView(control, request) if isinstance(control, NumberField | TextField) else None
