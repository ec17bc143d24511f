"""Compact controls for a form: menus, optional numbers and short texts."""

from collections.abc import Sequence
from typing import Any

import ipywidgets as widgets

from pidlab.core.errors import PidlabError, number
from pidlab.core.tokens import read_number
from pidlab.panels.kit.controls import Control, classed, shared_layout

_LONGEST = 16


class _Field(Control):
    """Its default, "", means that nothing was given."""

    def __init__(self, name: str, widget: widgets.Widget) -> None:
        super().__init__(name)
        self.value = self.default = ""
        self.widget, self._showing = classed(widget, "field"), False
        widget.observe(self._changed, "value")

    def _changed(self, change: Any) -> None:
        if not self._showing:
            self.request(change.new)


class Menu(_Field):
    def __init__(self, name: str, label: str, blank: str = "guess") -> None:
        super().__init__(name, widgets.Dropdown(description=label, layout=shared_layout()))
        self._blank = blank
        self.offer([])

    def offer(self, options: Sequence[tuple[str, str]]) -> None:
        """Each option is a label and a value."""
        self._options = [(self._blank, ""), *options]
        self.show(self.value)

    def checked(self, value: object) -> str:
        if isinstance(value, bool) or not isinstance(value, str | int):
            raise PidlabError(f"{self.name} must be a name or a number, not {value!r}.")
        return str(value)

    def show(self, value: str) -> None:
        self.value, self._showing = value, True
        listed = value in (known for _, known in self._options)
        options = (*self._options, *[(value, value)] * (not listed))
        if options != tuple(self.widget.options):
            self.widget.options = options
        self.widget.value, self._showing = value, False


class OptionalNumber(_Field):
    def __init__(self, name: str, label: str) -> None:
        text = widgets.Text(description=label, continuous_update=False, layout=shared_layout())
        super().__init__(name, text)

    def checked(self, value: object) -> float | str:
        if isinstance(value, str):
            return read_number(value) if value.strip() else ""
        return number(self.name, value)

    def show(self, value: float | str) -> None:
        self.value, self._showing = value, True
        self.widget.value, self._showing = (
            value if isinstance(value, str) else f"{value:.12g}",
            False,
        )


class ShortText(OptionalNumber):
    def checked(self, value: object) -> str:
        if not isinstance(value, str) or len(value) > _LONGEST or not value.isprintable():
            raise PidlabError(f"{self.name} must be plain text of at most {_LONGEST} characters.")
        return value.strip()
