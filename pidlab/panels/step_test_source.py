"""Where a step test comes from: a sample, an upload or pasted text."""

from collections.abc import Callable
from typing import Any

import ipywidgets as widgets

from pidlab.course import lessons_folder
from pidlab.identify.reading.source import MAX_BYTES
from pidlab.panels.kit.controls import classed, shared_layout
from pidlab.panels.kit.upload import Upload

SAMPLES = {
    f"simulated: {name.replace('-', ' ')}": lessons_folder() / "records" / f"simulated-{name}.csv"
    for name in ("quiet-heater", "draughty-heater", "two-tanks")
}


class SourcePicker:
    """`chosen` gets a name for the record, and its contents."""

    def __init__(self, chosen: Callable[[str, bytes], None]) -> None:
        self._chosen, self._showing = chosen, False
        self._samples = widgets.Dropdown(options=["Samples…", *SAMPLES], layout=shared_layout())
        self._samples.observe(self._changed, "value")
        upload = Upload("Open your file", MAX_BYTES, chosen, paste="…or paste columns here")
        self.widgets = [classed(self._samples, "examples"), upload]

    def show(self, name: str) -> None:
        self._showing = True
        self._samples.value = name if name in SAMPLES else "Samples…"
        self._showing = False

    def _changed(self, change: Any) -> None:
        if not self._showing and change.new in SAMPLES:
            self._chosen(change.new, SAMPLES[change.new].read_bytes())
