"""A panel's docstring, with its knobs listed when it is read."""

import inspect
from collections.abc import Callable, Mapping
from typing import Any

from pidlab.kit.controls import Control


class KnobHelp:
    """Stands in for `__doc__`. Ranges come from the plant, so they are not known beforehand."""

    def __init__(
        self, text: str | None, controls_of: Callable[[Any, type], Mapping[str, Control]]
    ) -> None:
        self._text, self._controls_of = inspect.cleandoc(text or ""), controls_of

    def __get__(self, panel: object, kind: type) -> str:
        lines = [
            f"{name}\n    {control.describe()}"
            for name, control in self._controls_of(panel, kind).items()
        ]
        return "\n".join([self._text, "", "Knobs", "-----", *lines]) if lines else self._text
