"""Where a step test comes from, and how it is to be read."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import ipywidgets

from pidlab import PidlabError, Plant
from pidlab.identify import Record
from pidlab.identify.reading.files.source import MAX_BYTES, file_bytes
from pidlab.identify.reading.read_record import Options, from_table
from pidlab.identify.reading.table import read_table
from pidlab.identify.reading.times.units import UNITS
from pidlab.kit import Background, Group, Menu, NumberField, widgets
from pidlab.support.folders import lessons_folder

SAMPLES = {
    f"simulated: {name.replace('-', ' ')}": lessons_folder() / "records" / f"simulated-{name}.csv"
    for name in ("quiet-heater", "draughty-heater", "two-tanks")
}
Source = str | os.PathLike[str] | bytes
_NO_SAMPLE = "Samples…"
_MODELS = [("double lag", "soptd"), ("two lags", "two-lag"), ("integrator", "integrator")]


@dataclass(frozen=True, eq=False)
class File:
    name: str
    data: bytes

    @classmethod
    def of(cls, source: Source | None) -> "File":
        if source is None:
            return cls.sample(next(iter(SAMPLES)))
        if isinstance(source, Plant):
            raise PidlabError(
                "This panel takes a recorded step test, as a path or bytes, not a plant."
            )
        if isinstance(source, bytes):
            return cls("your data", source)
        return cls(Path(source).name, file_bytes(source))

    @classmethod
    def sample(cls, name: str) -> "File":
        return cls(name, SAMPLES[name].read_bytes())


class FilePicker:
    """A sample, an upload or pasted text."""

    def __init__(self, chosen: Callable[[File], None]) -> None:
        menu = widgets.make(ipywidgets.Dropdown, "examples", options=[_NO_SAMPLE, *SAMPLES])
        self._samples = widgets.Input(
            menu, lambda name: chosen(File.sample(name)) if name in SAMPLES else None
        )
        upload = widgets.Upload(
            "Open your file", MAX_BYTES, lambda *file: chosen(File(*file)), "…or paste columns here"
        )
        self.widgets = [menu, upload]

    def show(self, name: str) -> None:
        self._samples.show(name if name in SAMPLES else _NO_SAMPLE)


class ReadingOptions(Group):
    """Those of `read_record`, and the model to fit."""

    def __init__(self) -> None:
        self.time, self.input, self.output = Menu("time"), Menu("input"), Menu("output")
        self.model = Menu("model", _MODELS, blank="one lag")
        self.dt, self.input_before = NumberField("sample time"), NumberField("input before")
        self.step, self.step_time = NumberField("step size"), NumberField("step time")
        self.run = NumberField("which run")
        self.time_unit = Menu("time unit", [(name, name) for name in UNITS])
        self.sheet, self.decimal = (
            Menu("sheet"),
            Menu("decimal mark", [("point", "."), ("comma", ",")]),
        )

    def read(self, file: File, background: Background) -> Record | None:
        """None while it is being read. The menus then offer its sheets and columns."""
        given = {name: each.value for name, each in vars(self).items() if each.value != ""}
        given.pop("model", None)
        form = given.pop("sheet", None), given.pop("decimal", None)
        if not (table := background.result((file, form), lambda: read_table(file.data, *form))):
            return None
        self.sheet.options = [(name, name) for name in table.sheets]
        self.time.options = self.input.options = self.output.options = [
            (
                f"{c.number}: {c.name}" if c.name else str(c),
                c.name if c.name.isdigit() else str(c.number),
            )
            for c in table.columns
        ]
        if "run" in given and given["run"] == round(given["run"]):
            given["run"] = round(given["run"])
        return background.result(
            (table, *given.items()), lambda: from_table(table, Options(**given))
        )
