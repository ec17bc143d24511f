"""Radio buttons that are one group, and so one tab stop, as those of ipywidgets are not."""

from typing import Any

import anywidget
import traitlets

from pidlab.kit.views.basics import looks, script


class Radios(anywidget.AnyWidget):
    _esm = script("radios")
    options: Any = traitlets.List().tag(sync=True)
    value: Any = traitlets.Unicode(None, allow_none=True).tag(sync=True)

    def __init__(self) -> None:
        super().__init__(**looks("radios"))
