"""Where a step test comes from, and how it is to be read."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import ipywidgets

from pidlab import PidlabError, Plant
from pidlab.core.notation.tokens import read_number
from pidlab.identify import Record
from pidlab.identify.reading.files.source import MAX_BYTES, file_bytes
from pidlab.identify.reading.read_record import Options, from_table
from pidlab.identify.reading.table import Table, read_table
from pidlab.identify.reading.times.units import UNITS
from pidlab.kit import Background, Control, Group, Menu, NumberField, TextField, widgets
from pidlab.lessons.l08_step_test.preview import MOST_COLUMNS, key_of
from pidlab.support.folders import lessons_folder

SAMPLES = {
    f"simulated: {name.replace('-', ' ')}": lessons_folder() / "records" / f"simulated-{name}.csv"
    for name in ("quiet-heater", "draughty-heater", "two-tanks")
}
Source = str | os.PathLike[str] | bytes
_NO_SAMPLE = "Samples…"
_MODELS = [
    ("one lag", "foptd"),
    ("double lag", "soptd"),
    ("two lags", "two-lag"),
    ("integrator", "integrator"),
]


@dataclass(frozen=True, eq=False)
class RecordFile:
    name: str
    data: bytes

    @classmethod
    def of(cls, source: Source | None) -> "RecordFile":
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
    def sample(cls, name: str) -> "RecordFile":
        return cls(name, SAMPLES[name].read_bytes())


class FilePicker:
    """A sample, an upload or pasted text. `returned` is called for the last file of one's own."""

    def __init__(self, chosen: Callable[[RecordFile], None], returned: Callable[[], None]) -> None:
        def pick(name: str) -> None:
            if name in SAMPLES:
                chosen(RecordFile.sample(name))
            elif name != _NO_SAMPLE:
                returned()

        menu = widgets.make(
            ipywidgets.Dropdown, "examples", options=[_NO_SAMPLE, *SAMPLES], description="Samples"
        )
        self._samples = widgets.Input(menu, pick)
        upload = widgets.Upload(
            "Open your file",
            MAX_BYTES,
            lambda *file: chosen(RecordFile(*file)),
            "…or paste columns here",
        )
        self.widgets = [menu, upload]

    def show(self, name: str, own: RecordFile | None) -> None:
        options = (
            _NO_SAMPLE,
            *SAMPLES,
            *([f"back to {own.name}"] if own and name in SAMPLES else []),
        )
        self._samples.show(name if name in SAMPLES else _NO_SAMPLE, options=options)


class FileName(Control):
    """Part of the state, so that a reload does not apply one file's options to another."""

    def __init__(self) -> None:
        super().__init__("the record: a sample's name, or that of your file", next(iter(SAMPLES)))

    def checked(self, value: object) -> str:
        return str(value)[:200]

    @property
    def holds_own_work(self) -> bool:
        return self.value not in SAMPLES


class _LaterSteps(TextField):
    def checked(self, value: object) -> str:
        self.parsed(text := str(value).strip())
        return text

    def describe(self) -> str:
        return f"{self.meaning}: sizes and times, such as '-1 at 100; 2 at 300'."

    @staticmethod
    def parsed(text: str) -> list[list[float]]:
        steps = [step.split(" at ") for step in text.split(";") if step.strip()]
        if any(len(step) != 2 for step in steps):
            raise PidlabError("Write later steps as sizes and times: -1 at 100; 2 at 300")
        return [[read_number(part) for part in step] for step in steps]


class ReadingOptions(Group):
    """Those of `read_record`, and the model to fit."""

    def __init__(self) -> None:
        self.time, self.input, self.output = Menu("time"), Menu("input"), Menu("output")
        self.model = Menu("model", _MODELS, blank="the simplest")
        self.dt, self.input_before = NumberField("sample time"), NumberField("input before")
        self.step, self.step_time = NumberField("step size"), NumberField("step time")
        self.later_steps = _LaterSteps("later steps")
        self.run = NumberField("which run")
        self.time_unit = Menu("time unit", [(name, name) for name in UNITS])
        self.sheet, self.decimal = (
            Menu("sheet"),
            Menu("decimal mark", [("point", "."), ("comma", ",")]),
        )

    def table(self, file: RecordFile, background: Background) -> Table | None:
        """None while it is being read. The menus then offer its sheets and columns."""
        form = self.sheet.value or None, self.decimal.value or None
        if table := background.result((file, form), lambda: read_table(file.data, *form)):
            self.sheet.options = [(name, name) for name in table.sheets]
            self.time.options = self.input.options = self.output.options = [
                (f"{c.number}: {c.name}" if c.name else str(c), key_of(c)) for c in table.columns
            ]
        self.sheet.visible = not table or len(table.sheets) > 1 or self.sheet.value != ""
        for menu in (self.time, self.input, self.output):  # else the preview's buttons will do
            menu.visible = bool(table and len(table.columns) > MOST_COLUMNS)
        told = self.dt, self.input_before, self.step, self.step_time, self.later_steps
        for field in (*told, self.run, self.time_unit, self.decimal):  # a sample needs none
            field.visible = file.name not in SAMPLES or field.value != ""
        return table

    def record(self, table: Table, background: Background) -> Record | None:
        given = {
            name: x for name in Options.__annotations__ if (x := getattr(self, name).value) != ""
        }
        if "run" in given and given["run"] == round(given["run"]):
            given["run"] = round(given["run"])
        if "step" in given and (later := _LaterSteps.parsed(self.later_steps.value)):
            first = given["step"], given.get("step_time", 0)
            given["step"], given["step_time"] = zip(first, *later, strict=True)
        options = Options(**given)
        return background.result((table, options), lambda: from_table(table, options))

    @property
    def roles(self) -> dict[str, str]:
        return {role: str(getattr(self, role).value) for role in ("time", "input", "output")}
