"""Settings, code, the table, a picture and the saved state, to leave with."""

import math
from collections.abc import Callable
from functools import partial
from html import escape
from typing import NamedTuple

import ipywidgets

from pidlab import DiscreteController, DiscretePID, PidlabError, export
from pidlab.core.sampled.discrete_controller import as_program
from pidlab.export.cautions import slow_sampling
from pidlab.identify.reading.times.units import spelled
from pidlab.kit import Choice, Control, Group, Html, Menu, NumberField, TextField, markup, widgets
from pidlab.lessons.l10_workbench import saved
from pidlab.lessons.l10_workbench.bench import Bench, knobs_in_words, row_names
from pidlab.lessons.l10_workbench.forms import settings_table
from pidlab.lessons.l10_workbench.gallery import gallery_entry, is_in_gallery
from pidlab.methods import Comparison, Row
from pidlab.methods.registry import all_methods

ADVISED = "advised"
_FILES = {
    "Python class": "pid.py",
    "C file": "pid.c",
    "Table CSV": "comparison.csv",
    "SVG": "charts.svg",
    "Save": "workbench.json",
}
_SOURCES = {"Python": "pid.py", "C": "pid.c"}
_PREVIEWS = {"none": "no preview", "Python": "preview Python", "C": "preview C"}


class WorkbenchNow(NamedTuple):
    """The workbench as it is now."""

    bench: Bench
    state: str


class _RowMenu(Menu):
    def __init__(self) -> None:
        super().__init__("Take away", blank="the first ticked row")
        self.value = self.default = ADVISED

    def checked(self, value: object) -> str:
        if not isinstance(value, str) or value not in ("", ADVISED, *row_names()):
            raise PidlabError(f"{self.name} is one of: {', '.join([ADVISED, *row_names()])}.")
        return value


class TakeAwayFields(Group):
    def __init__(self) -> None:
        self.take = _RowMenu()
        self.time_unit = TextField("unit of time")
        self.input_unit, self.output_unit = TextField("unit of u"), TextField("unit of y")
        self.lowest, self.highest = (
            NumberField("actuator's lowest u", 0.0),
            NumberField("actuator's highest u", 100.0),
        )
        self.lowest_reading = NumberField("sensor's lowest y")
        self.highest_reading = NumberField("sensor's highest y")
        self.fail_output = NumberField("u if the sensor fails")
        self.preview = Choice("the code that is previewed", ["none", *_SOURCES], labels=_PREVIEWS)

    @property
    def units(self) -> tuple[str, ...]:
        return self.time_unit.value, self.input_unit.value, self.output_unit.value

    def suit(self, plant_text: str) -> None:
        """A plant of the gallery brings its units. Any other is in those that are there."""
        if is_in_gallery(plant_text):
            units = gallery_entry(plant_text)[1:4]
            self.time_unit.value, self.input_unit.value, self.output_unit.value = units

    def follow_terms(self, terms: str) -> None:
        """A change from PID to PI, or back, stays with the same method."""
        if chosen := all_methods().get(self.take.value):
            for method in all_methods().values():
                if chosen.terms and (method.family, method.terms) == (chosen.family, terms):
                    self.take.value = method.name

    def chosen(self, bench: Bench) -> tuple[str, Row]:
        name = bench.advised if self.take.value == ADVISED else self.take.value
        name = name or next((x for x in bench.drawn if x in bench.ticks), "")
        missing = f"{name} is not in the table; choose “both”." if name else "Tick a row."
        return name, bench.row(name) if name in bench.names else Row(reason=missing)

    def discrete(self, bench: Bench) -> DiscretePID | DiscreteController:
        _, row = self.chosen(bench)
        if not row.design:
            raise PidlabError(row.reason)
        return as_program(
            row.design.controller,
            bench.hardware.sample_time,
            _ends(self.lowest, self.highest) or (-math.inf, math.inf),
            _ends(self.lowest_reading, self.highest_reading),
            None if self.fail_output.value == "" else self.fail_output.value,
        )


def _ends(lowest: NumberField, highest: NumberField) -> tuple[float, float] | None:
    if lowest.value == highest.value == "":
        return None
    low = -math.inf if lowest.value == "" else lowest.value
    return low, math.inf if highest.value == "" else highest.value


class TakeAway:
    """A file is made and sent when asked for. What is said of it goes when a knob moves."""

    def __init__(
        self,
        fields: TakeAwayFields,
        layout: widgets.Layout,
        redraw: Callable[[], None],
        open_saved: Callable[[bytes], None],
        download: Callable[[str, bytes], None],
    ) -> None:
        self._download, self._is_sent = download, True
        self._fields, self._redraw, self._picture = fields, redraw, layout.picture
        self._reveal, self._wanted, self._wanted_for = layout.reveal, "", ""
        self._forms, self._offer = (
            widgets.make(ipywidgets.HTML),
            widgets.make(ipywidgets.HTML, "file"),
        )
        buttons = [
            widgets.push_button(
                kind, f"Make {file}", partial(layout.guard, partial(self._ask, kind))
            )
            for kind, file in _FILES.items()
        ]
        upload = widgets.Upload(
            "Open saved", saved.MAX_BYTES, lambda _, data: layout.guard(partial(open_saved, data))
        )
        entries = [
            layout.take(control)
            for control in vars(fields).values()
            if isinstance(control, Control)
        ]
        *entries, preview = entries
        of_settings, of_code = widgets.box("line", entries[:4]), widgets.box("line", entries[4:])
        self._code = widgets.make(ipywidgets.HTML, "code")
        parts = [
            of_settings,
            self._forms,
            of_code,
            widgets.box("line", [*buttons, upload, preview, self._offer]),
            self._code,
        ]
        self.widget = widgets.box("take", parts, vertical=True)

    def withdraw(self) -> None:
        self._forms.value = self._offer.value = self._code.value = ""

    def show(self, now: WorkbenchNow) -> None:
        rows = [(name, name) for name in now.bench.names]
        self._fields.take.options = [("the advised row", ADVISED), *rows]
        name, row = self._fields.chosen(now.bench)
        if row.design:
            knobs = f", {words}" if (words := knobs_in_words(name, row.design)) else ""
            forms = settings_table(row.design, *self._fields.units)
            self._forms.value = f"<b>{escape(name)}</b>{escape(knobs)}{forms.markup}"
        else:
            self._forms.value = escape(row.reason)
        self._code.value = self._preview(now)
        self._wanted_for = self._wanted_for or now.state
        if self._wanted_for != now.state:
            self._wanted = ""
        try:
            self._offer.value = self._made(now) if self._wanted else ""
        except PidlabError as error:
            self._offer.value = f'<div role="alert">{escape(error.reason)}</div>'

    def _preview(self, now: WorkbenchNow) -> str:
        if not (file := _SOURCES.get(self._fields.preview.value)):
            return ""
        try:
            return f'<pre tabindex="0">{escape(self._contents(file, now).decode())}</pre>'
        except PidlabError as error:
            return escape(error.reason)

    def _ask(self, kind: str) -> None:
        self._wanted, self._wanted_for, self._is_sent = kind, "", False
        self._redraw()
        self._reveal("file")

    def _made(self, now: WorkbenchNow) -> str:
        file = _FILES[self._wanted]
        if now.bench.background.busy and file != "workbench.json":
            return "The file will come when the search has finished."
        label, notes = f"{file} is among your downloads", Html()
        if file in _SOURCES.values():
            program = self._fields.discrete(now.bench)
            low, high = program.limits
            every = f"{program.sample_time:g} {spelled(self._fields.time_unit.value) or 's'}"
            label += f" (sample time {every}, u held between {low:g} and {high:g})"
            if not isinstance(program, DiscretePID):
                label += ", with no protection against windup"
            notes = _program_notes(self._fields, now.bench)
        if not self._is_sent:
            self._download(file, self._contents(file, now))
            self._is_sent = True
        return (markup.text(f"{label}.") + notes).markup

    def _contents(self, file: str, now: WorkbenchNow) -> bytes:
        stem, _, kind = file.partition(".")
        if stem == "charts":
            return self._picture(kind)
        if kind == "csv":  # without the mark, Excel garbles λ and γ
            return Comparison(now.bench.rows).to_csv().encode("utf-8-sig")
        if stem == "pid":
            source = export.c_source if kind == "c" else export.python_source
            unit = spelled(self._fields.time_unit.value)
            return source(self._fields.discrete(now.bench), unit).encode()
        return now.state.encode()


def _program_notes(fields: TakeAwayFields, bench: Bench) -> Html:
    program, design, warnings = fields.discrete(bench), fields.chosen(bench)[1].design, []
    if program.valid is None or program.fail_output is None:
        warnings.append(
            "A dead sensor can leave this controller fully on. Give the range of a working "
            "sensor's readings, and a safe u for when it fails."
        )
    if not spelled(fields.time_unit.value):
        warnings.append("The file assumes seconds. Give the unit of time as ms, s, min or h.")
    elif (unit := spelled(fields.time_unit.value)) != "s":
        warnings.append(f"The file takes the plant's times to be in {unit}. Check that they are.")
    if design:
        warnings.append(slow_sampling(bench.plant, design.controller, program.sample_time))
    notes = markup.remark(
        "The code's u is the actuator's own, whereas the charts show changes from rest. "
        "The sample time is set under “hardware”."
    )
    return sum((markup.remark(text, warning=True) for text in warnings if text), notes)
