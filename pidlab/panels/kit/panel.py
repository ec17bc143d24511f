"""The one mechanism behind every panel: knobs in, a `Result` and curves out."""

import logging
import os
import threading
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from typing import Any, ClassVar, TypeVar, cast

import ipywidgets as widgets
import numpy as np

from pidlab.core.errors import PidlabError
from pidlab.core.loop import Loop
from pidlab.core.plant import Plant, brief, require_plant
from pidlab.methods.design import Design
from pidlab.methods.fragility import judged
from pidlab.panels.kit import markup
from pidlab.panels.kit.background import Background
from pidlab.panels.kit.chart import Chart
from pidlab.panels.kit.controls import Control, Slider
from pidlab.panels.kit.markup import Cell, Html
from pidlab.panels.kit.shell import Shell

_log = logging.getLogger("pidlab")
T = TypeVar("T")
Parts = tuple[Sequence[Control], Sequence[Sequence[Chart]]]


@dataclass(frozen=True)
class Result:
    """What one redraw found."""

    design: Design | None
    loop: Loop | None
    caption: str
    figures: Mapping[str, Sequence[float | str] | float] = field(default_factory=dict)
    columns: Sequence[str] = ("now",)  # titles, where each figure has several values
    warnings: Sequence[str] | None = None  # by default the design's notes, on the loop's plant
    model: Plant | None = None  # what the design was made on, if not the plant itself
    table: str = ""  # HTML, to stand under the charts


class Panel:
    """Sliders, charts and numbers for one idea, on one plant.

    Parameters
    ----------
    plant : Plant or str, optional
        Your own plant, in place of the lesson's example.
    **knobs
        Values to open with, under the names that `knobs` lists. Reset returns to them.
    """

    _EXAMPLE: ClassVar[str]
    _MORE_EXAMPLES: ClassVar[Mapping[str, str]] = {}

    def _build(self) -> Parts:
        """Make the controls, and the charts in columns."""
        raise NotImplementedError

    def _prepare(self) -> None:
        """Suit the sliders to `self.plant`. Whatever is slow and knob-free belongs here."""
        raise NotImplementedError

    def _frame(self) -> None:
        """Set the axes for the present knobs. They then hold still."""
        raise NotImplementedError

    def _draw(self) -> Result:
        """Show the curves for the present knobs, or raise PidlabError."""
        raise NotImplementedError

    def _follow(self, changed: Mapping[str, object]) -> None:
        """Move any controls that depend on those just changed."""

    def _actions(self) -> Sequence[widgets.Widget]:
        """Buttons to stand above the controls."""
        return ()

    def _entry(self) -> Sequence[widgets.Widget]:
        """Widgets to stand in place of the plant's text box."""
        return ()

    def _arrange(self) -> None:
        """Rearrange `self._shell`, where the usual layout will not do."""

    def __init__(self, plant: Plant | str | None = None, **knobs: float | str) -> None:
        given = self._EXAMPLE if plant is None else plant
        self._plant = self._first_plant = _as_plant(given)
        self._first_text = given if isinstance(given, str) else str(given)
        self._first_knobs = knobs
        self._result: Result | None = None
        self._pinned: Result | None = None
        controls, columns = self._build()
        self._controls = {control.name: control for control in controls}
        self._charts = [chart for column in columns for chart in column]
        self._shell = Shell(
            controls,
            columns,
            self._MORE_EXAMPLES,
            entry=self._entry(),
            actions=self._actions(),
            typed=self._plant_typed,
            pin=lambda: self._guarded(self._toggle_pin),
            fit=lambda: self._guarded(lambda: self._redraw(reframe=True)),
            reset=lambda: self._guarded(self.reset),
        )
        # JupyterLab delivers widget messages on another thread than the one that runs cells.
        self._lock = threading.RLock()
        self._unframed = False
        self._background = Background(
            self._guarded, self._shell.status.progress, lambda: self._redraw(reframe=self._unframed)
        )
        for control in controls:
            control.request = self._requester(control.name)
        self._arrange()
        self._wait_for_the_page()
        self.reset()

    @property
    def widget(self) -> widgets.Widget:
        """The whole panel as one ipywidgets box, to place in a layout of your own."""
        return self._shell.widget

    @property
    def plant(self) -> Plant:
        """The plant, as typed or given. Assign a Plant, or text, to change it."""
        return self._plant

    @plant.setter
    def plant(self, plant: Plant | str) -> None:
        new = _as_plant(plant)
        with self._all_or_nothing():
            self._plant = new
            self._prepare()
        self._pin(False)
        self._show_plant(plant if isinstance(plant, str) else str(plant))
        self._redraw(reframe=True)

    @property
    def knobs(self) -> dict[str, float | str]:
        """The present value of each control, by name."""
        return {name: control.value for name, control in self._controls.items()}

    @property
    def design(self) -> Design | None:
        """The present design; None while the knobs give none."""
        return self._result.design if self._result else None

    @property
    def loop(self) -> Loop | None:
        """The present design in feedback with the true plant; None while there is none."""
        return self._result.loop if self._result else None

    @property
    def message(self) -> str:
        """The sentence that the panel shows above its charts."""
        return self._shell.status.text

    def set(self, **knobs: float | str) -> None:
        """Move controls, as the user would.

        Parameters
        ----------
        **knobs
            New values, under the names that `knobs` lists.
        """
        with self._lock:
            self._redraw(reframe=self._move(knobs) or (self._unframed and not self._result))

    def reset(self) -> None:
        """Return to the plant and the knobs that the panel opened with."""
        self._plant = self._first_plant
        self._show({name: control.default for name, control in self._controls.items()})
        self._prepare()
        self._pin(False)
        self._show_plant(self._first_text)
        self._move(self._first_knobs)
        self._redraw(reframe=True)

    def _repr_mimebundle_(self, **options: object) -> Any:
        return {**self.widget._repr_mimebundle_(**options), "text/plain": repr(self)}

    def __repr__(self) -> str:
        return f"<{type(self).__name__} panel on {self._plant}>"

    def _wait_for_the_page(self) -> None:
        """A Voila page that is still loading its widgets loses whatever is sent to it."""
        if "VOILA_REQUEST_URL" in os.environ:
            self._background.pause(True)
            self.widget._view_count = 0
            self.widget.observe(lambda _: self._background.pause(False), "_view_count")

    def _move(self, knobs: Mapping[str, object]) -> bool:
        """Take new values, all or none, and say whether the axes must change with them."""
        if unknown := knobs.keys() - self._controls.keys():
            raise PidlabError(
                f"This panel has no knob {min(unknown)!r}; it has {', '.join(self._controls)}."
            )
        reshaping = {
            name: control.checked(knobs[name])
            for name, control in self._controls.items()
            if name in knobs and control.reshapes and knobs[name] != control.value
        }
        with self._all_or_nothing():
            if reshaping:
                before = [
                    (s, s.low, s.high, s.value)
                    for s in self._controls.values()
                    if isinstance(s, Slider)
                ]
                self._show(reshaping)
                self._prepare()
                # A slider that still has its range still has its meaning.
                self._show({s.name: x for s, *ends, x in before if ends == [s.low, s.high]})
            self._show({name: self._controls[name].checked(x) for name, x in knobs.items()})
        self._follow(knobs)
        return bool(reshaping)

    @contextmanager
    def _all_or_nothing(self) -> Iterator[None]:
        """Put the plant and every control back as they were, if the block fails."""
        plant, knobs = self._plant, self.knobs
        try:
            yield
        except Exception:
            reshaped = plant != self._plant or any(
                control.reshapes and control.value != knobs[name]
                for name, control in self._controls.items()
            )
            self._plant = plant
            self._show(knobs)
            if reshaped:
                self._prepare()
                self._show(knobs)
                self._follow({})
            raise

    def _show_plant(self, text: str) -> None:
        self._shell.show_plant(self._plant, text)

    def _show(self, values: Mapping[str, object]) -> None:
        for name, value in values.items():
            self._controls[name].show(value)

    def _redraw(self, *, reframe: bool = False) -> None:
        with self._lock:
            self._result = None
            for chart in self._charts:
                chart.clear()
            try:
                with np.errstate(all="ignore"):  # an unstable loop may overflow; the charts clip it
                    if reframe:
                        self._frame()
                    result = self._draw()
                    for chart in self._charts:
                        chart.send()
            except PidlabError as error:
                self._fade(error)
            else:
                self._report(result)
            self._background.drop_unwanted()
            # Axes that were set without the slow results are set again when those arrive.
            self._unframed = (reframe or self._unframed) and (
                self._background.busy or not self._result
            )

    def _report(self, result: Result) -> None:
        self._result = result
        self.widget.remove_class("pidlab-stale")
        self._shell.numbers.value = self._figures(result)
        self._shell.table.value = result.table
        warnings = result.warnings
        if warnings is None:
            design = result.design
            warnings = judged(design, result.loop.plant).notes if design and result.loop else ()
        self._shell.fit.button_style = "info" * any(chart.overflows for chart in self._charts)
        sentences = list(warnings) or [result.caption]
        if self._pinned:
            sentences.append("Grey: pinned.")
        if result.model and result.model != self._plant:
            sentences.append(f"Model: {brief(result.model)}.")
        self._shell.status.say(" ".join(sentences), "warning" if warnings else "caption")

    def _unless_pinned(self, experiment: T) -> T:
        """Take up a new experiment, unless a pinned curve still belongs to the last one."""
        if not self._pinned:
            self._experiment: Any = experiment
        return cast(T, self._experiment)

    def _fade(self, error: PidlabError) -> None:
        self._result = None
        self.widget.add_class("pidlab-stale")
        self._shell.status.refuse(error, "The faded curves are out of date.")

    def _figures(self, result: Result) -> str:
        rows: list[list[Cell]] = [[name, *_several(x)] for name, x in result.figures.items()]
        header = ["", *result.columns]
        if self._pinned:
            header.append("pinned")
            for row, name in zip(rows, result.figures, strict=True):
                row.append(Html(markup.aside(_several(self._pinned.figures.get(name, ""))[0])))
        return markup.table(header if len(header) > 2 else [], rows) if rows else ""

    def _pin(self, pinned: bool) -> None:
        self._pinned = self._result if pinned else None
        self._shell.pin.description = "Unpin" if self._pinned else "Pin"
        for chart in self._charts:
            chart.pin(self._pinned is not None)

    def _toggle_pin(self) -> None:
        self._pin(not self._pinned)
        self._redraw()

    def _plant_typed(self, text: str) -> None:
        self._guarded(lambda: setattr(self, "plant", text), "The old plant is still shown.")

    def _requester(self, name: str) -> Callable[[Any], None]:
        return lambda value: self._guarded(lambda: self.set(**{name: value}))

    def _dragger(self, across: Slider, up: Slider | None = None) -> Callable[[float, float], None]:
        """A callback by which a chart's handle moves one slider or two."""

        def moved(x: float, y: float) -> None:
            knobs = {s.name: s.clamped(value) for s, value in ((across, x), (up, y)) if s}
            if not knobs.items() <= self.knobs.items():
                self._guarded(lambda: self.set(**knobs))

        return moved

    def _guarded(self, action: Callable[[], None], refused: str = "Nothing was changed.") -> None:
        """The edge between browser and Python, where an exception would otherwise vanish."""
        try:
            with self._lock:
                action()
        except PidlabError as error:
            self._shell.status.refuse(error, refused)
        except Exception as error:
            _log.exception("%r failed with the knobs %s", self, self.knobs)
            self._fade(
                PidlabError(f"pidlab could not compute this ({type(error).__name__}). Try Reset.")
            )


def _as_plant(plant: Plant | str) -> Plant:
    return Plant.parse(plant) if isinstance(plant, str) else require_plant(plant)


def _several(values: Sequence[float | str] | float) -> Sequence[float | str]:
    return [values] if isinstance(values, float | int | str) else values
