"""Settings, code, curves, pictures and the saved state, to leave with."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from html import escape
from typing import NamedTuple

import ipywidgets as widgets

from pidlab import export
from pidlab.core.discrete_pid import DiscretePID
from pidlab.core.errors import PidlabError
from pidlab.core.pid import PID
from pidlab.core.plant import brief
from pidlab.methods.comparison import Comparison, Row
from pidlab.panels.kit.chart import Chart
from pidlab.panels.kit.chart_files import curves_csv, picture
from pidlab.panels.kit.controls import box, button, shared_layout
from pidlab.panels.kit.downloads import download_link
from pidlab.panels.kit.fields import Menu, OptionalNumber, ShortText
from pidlab.panels.kit.upload import Upload
from pidlab.panels.workbench import saved
from pidlab.panels.workbench.bench import NAMES, Bench
from pidlab.panels.workbench.forms import settings_table
from pidlab.panels.workbench.gallery import UNITS

_FILES = {
    "Python class": ("pid.py", "text/x-python"),
    "C file": ("pid.c", "text/x-c"),
    "Table CSV": ("comparison.csv", "text/csv"),
    "Curves CSV": ("curves.csv", "text/csv"),
    "PNG": ("charts.png", "image/png"),
    "SVG": ("charts.svg", "image/svg+xml"),
    "Save": ("workbench.json", "application/json"),
    "Link": ("a link", ""),
}
_SYMBOLS = {"tau_c": "τc", "tau_q": "τQ", "lam": "λ", "gamma": "γ", "tf": "Tf", "ms": "Ms"}


class Snapshot(NamedTuple):
    bench: Bench
    charts: Sequence[Chart]
    state: str


class _RowMenu(Menu):
    def checked(self, value: object) -> str:
        if not isinstance(value, str) or (value and value not in NAMES):
            raise PidlabError(f"{self.name} is one of: {', '.join(NAMES)}.")
        return value


class TakeAway:
    """A file is made only when asked for, and withdrawn as soon as a knob moves."""

    def __init__(self, redraw: Callable[[], None], opened: Callable[[str, bytes], None]) -> None:
        self._row = _RowMenu("take", "Take away", "the first ticked row")
        labels = ("unit of time", "unit of u", "unit of y")
        self._units = [ShortText(name, label) for name, label in zip(UNITS, labels, strict=True)]
        self._ends = [OptionalNumber("lowest", "lowest u"), OptionalNumber("highest", "highest u")]
        for end, default in zip(self._ends, (0.0, 100.0), strict=True):
            end.default = default
        self.controls = [self._row, *self._units, *self._ends]
        self._redraw, self._wanted, self._wanted_for = redraw, "", ""
        self._forms, self._offer = (widgets.HTML(layout=shared_layout()) for _ in range(2))
        buttons = [
            button(k, f"Make {file}", partial(self._ask, k)) for k, (file, _) in _FILES.items()
        ]
        buttons.append(Upload("Open saved", saved.MAX_BYTES, opened))
        fields = box("line", [control.widget for control in self.controls])
        parts = [fields, self._forms, box("line", [*buttons, self._offer])]
        self.widget = box("take", parts, vertical=True)

    @property
    def units(self) -> tuple[str, ...]:
        return tuple(unit.value for unit in self._units)

    def chosen(self, bench: Bench) -> tuple[str, Row]:
        name = self._row.value or next(iter(bench.ticked), "")
        missing = f"{name} is not in the table; choose “both”." if name else "Tick a row."
        return name, bench.row(name) if name in bench.names else Row(reason=missing)

    def withdraw(self) -> None:
        self._forms.value = self._offer.value = ""

    def show(self, now: Snapshot) -> None:
        self._row.offer([(name, name) for name in now.bench.names])
        name, row = self.chosen(now.bench)
        if row.design:
            knobs = "".join(
                f", {_SYMBOLS.get(key, key)} = {x:.4g}" for key, x in row.design.knobs.items()
            )
            forms = settings_table(row.design, *self.units)
            self._forms.value = f"<b>{escape(name)}</b>{escape(knobs)}{forms}"
        else:
            self._forms.value = escape(row.reason)
        self._wanted_for = self._wanted_for or now.state
        if self._wanted_for != now.state:
            self._wanted = ""
        try:
            self._offer.value = self._made(now) if self._wanted else ""
        except PidlabError as error:
            self._offer.value = f'<div role="alert">{escape(str(error))}</div>'

    def _ask(self, kind: str) -> None:
        self._wanted, self._wanted_for = kind, ""
        self._redraw()

    def _made(self, now: Snapshot) -> str:
        file, media = _FILES[self._wanted]
        if not media:
            address = escape(saved.link(now.state))
            return (
                f'<a class="pidlab-link" href="{address}" target="_blank">Link to this state</a> '
                f'<input readonly aria-label="The link" value="{address}">'
            )
        if now.bench.background.busy and file != "workbench.json":
            return "The file will be here when the search has finished."
        about = f" (sample time {now.bench.hardware.sample_time:g})" * file.startswith("pid.")
        return download_link(file, media, self._contents(file, now), f"Download {file}{about}")

    def _contents(self, file: str, now: Snapshot) -> bytes:
        stem, _, kind = file.partition(".")
        if stem == "charts":
            return picture(now.charts, kind, f"P(s) = {brief(now.bench.actual)}, simulated")
        if kind == "csv":
            text = (
                curves_csv(now.charts) if stem == "curves" else Comparison(now.bench.rows).to_csv()
            )
            return text.encode("utf-8-sig")  # without the mark, Excel garbles λ and γ
        if stem == "pid":
            source = export.c_source if kind == "c" else export.python_source
            return source(self._discrete(now.bench)).encode()
        return now.state.encode()

    def _discrete(self, bench: Bench) -> DiscretePID:
        name, row = self.chosen(bench)
        if not row.design:
            raise PidlabError(row.reason)
        if not isinstance(pid := row.design.controller, PID):
            raise PidlabError(f"Code is written for a PI or a PID, and {name} is neither here.")
        low, high = (
            far if end.value == "" else end.value
            for end, far in zip(self._ends, (-math.inf, math.inf), strict=True)
        )
        return DiscretePID(pid, bench.hardware.sample_time, (low, high))
