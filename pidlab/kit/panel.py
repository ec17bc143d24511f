"""The one mechanism behind every panel: knobs in, a `Result` and curves out."""

import copy
from collections.abc import Mapping, Sequence, Set
from contextlib import suppress
from functools import partial
from typing import Any, ClassVar
from weakref import WeakKeyDictionary

import ipywidgets as widgets

from pidlab.core.loop import Loop
from pidlab.core.plant import Plant, PlantLike
from pidlab.kit.charts.chart import Chart
from pidlab.kit.controls import Control
from pidlab.kit.engine import Engine, Subject
from pidlab.kit.knob_help import KnobHelp
from pidlab.kit.parts import Part, buttons_of, declared, parts_in
from pidlab.kit.result import Result
from pidlab.kit.running.rig import Rig
from pidlab.kit.state import Snapshot, State, fresh_snapshot
from pidlab.kit.teaching.browser_link import BrowserLink
from pidlab.kit.teaching.guide import Guide
from pidlab.kit.teaching.rehearsal import mistakes_in
from pidlab.kit.teaching.step import Step
from pidlab.kit.views.layout import Layout
from pidlab.methods.design import Design
from pidlab.support.blame import own_caller
from pidlab.support.errors import PidlabError

DECLARED_AT: WeakKeyDictionary[type, str] = WeakKeyDictionary()  # for a lecturer's own panels
_FREE_NAMES = ("extras", "shows")  # a panel that was written before these may have such a control


class Panel:
    """Sliders, charts and numbers for one idea, on one plant.

    To write one, declare its controls and charts as attributes of a subclass, and give it `draw`.
    The other hooks are `prepare`, `follow` and `arrange`.

    Parameters
    ----------
    plant : Plant, str or python-control system, optional
        Your own plant, in place of the example.
    **knobs
        Values to open with, under the names that `knobs` lists. Reset returns to them.

    Attributes
    ----------
    example : str
        The plant that it opens with.
    examples : mapping of str to str
        More plants, by name, for a menu.
    opening : mapping
        Knobs to open with on the example. On another plant, only the choices among them apply.
    steps : sequence of Step
        Its guide.
    extras : sequence of str
        What no step needs, and so waits for *Show everything*. The names are as in `Step.adds`.
        "plant" is the plant's box, "charts" the tabs, and "tools" Pin and the files.
    has_loop_charts : bool
        Whether it offers Bode, Nyquist and sensitivity charts of its result's loop.
    columns : list
        The charts from left to right; a list in it stands one above another. By default, the
        charts as they are declared.
    background : Background
        For work that is too slow for a redraw.
    """

    example: ClassVar[str] = "2exp(-3s)/(10s+1)"
    examples: ClassVar[Mapping[str, str]] = {}
    opening: ClassVar[Mapping[str, float | str]] = {}
    steps: ClassVar[Sequence[Step]] = ()
    extras: ClassVar[Sequence[str]] = ()
    has_loop_charts: ClassVar[bool] = True
    columns: Sequence[object] = ()

    def prepare(self) -> None:
        """Suit the sliders to a new plant, and do what is slow and needs no knob.

        A PidlabError turns the plant down, and its message is shown.
        """

    def draw(self) -> Result:
        """Draw the charts for the present knobs. A PidlabError fades them, and is shown."""
        raise NotImplementedError("A panel needs a draw method that returns a Result.")

    def follow(self, moved: Set[str]) -> None:
        """Set any controls that depend on those whose names are in `moved`."""

    def arrange(self, layout: Layout) -> None:
        """Rearrange the widgets of `layout`, where the usual places will not do."""

    def __init_subclass__(cls) -> None:
        for name, value in vars(cls).items():
            is_taken = hasattr(Panel, name) or name == "background"
            if isinstance(value, Part) and is_taken and name not in _FREE_NAMES:
                raise PidlabError(f"Every panel has its own {name!r}. Choose another name.")
        DECLARED_AT[cls] = own_caller()
        cls.__doc__ = KnobHelp(cls.__doc__, Panel.__controls)  # type: ignore[assignment]

    def __init__(self, plant: "PlantLike | None" = None, **knobs: float | str) -> None:
        usual = {n: x for n, x in self.opening.items() if plant is None or isinstance(x, str)}
        self.__opening = fresh_snapshot(self.example if plant is None else plant), usual | knobs
        first = {**self.opening, **_first_start(self.steps)}
        self.__opens_on_first_step = plant is None and usual | knobs == first
        self.__state = _own_state(self, self.__opening[0])
        parts = {name: part for name, part in vars(self).items() if name not in vars(Panel)}
        subject = Subject(
            name=type(self).__name__,
            draw=lambda: self.draw(),
            columns=lambda: self.columns,
            charts=list(parts_in(parts, Chart)),
            has_loop_charts=self.has_loop_charts,
            change_plant=partial(setattr, self, "plant"),
            reset=self.reset,
            examples=self.examples,
            buttons=buttons_of(self),
            rig=next((rig for _, rig in parts_in(parts, Rig)), None),
        )
        self.__engine = Engine(subject, self.__state)
        self.background = self.__engine.background
        self.arrange(self.__engine.layout)
        guide = None
        if self.steps:
            extras = self.extras if isinstance(self.extras, list | tuple) else ()
            opening = {"plant": self.example, **self.opening}
            guide = Guide(self.__engine, self.steps, opening, extras)
        examples = [self.example, *self.examples.values()]
        self.__link = BrowserLink(subject.name, self.__engine, guide, examples)
        self.reset()

    @property
    def widget(self) -> widgets.Widget:
        """The whole panel as one ipywidgets box, to place in a layout of your own."""
        return self.__engine.layout.widget

    @property
    def plant(self) -> Plant:
        """The plant, as typed or given. Assign a Plant, or text, to change it."""
        return self.__state.plant

    @plant.setter
    def plant(self, plant: PlantLike) -> None:
        self.__engine.change_plant(plant)

    @property
    def knobs(self) -> dict[str, float | str]:
        """The present value of each control, by name."""
        return self.__state.knobs

    @property
    def design(self) -> Design | None:
        """The present design; None while the knobs give none."""
        return self.__engine.result.design if self.__engine.result else None

    @property
    def loop(self) -> Loop | None:
        """The present design in feedback with the true plant; None while there is none."""
        return self.__engine.result.loop if self.__engine.result else None

    @property
    def message(self) -> str:
        """The sentence that the panel shows under its charts."""
        return self.__engine.layout.status.text

    @property
    def snapshot(self) -> Snapshot:
        """The plant and every knob. Assign one to return to it."""
        return Snapshot(self.__state.plant, self.__state.text, self.knobs)

    @snapshot.setter
    def snapshot(self, snapshot: Snapshot) -> None:
        self.__engine.restore(snapshot)

    def set(self, **knobs: float | str) -> None:
        """Move controls, as the user would.

        Parameters
        ----------
        **knobs
            New values, under the names that `knobs` lists.
        """
        self.__engine.move(knobs)

    def shows(self, name: str) -> bool:
        """In `draw`: whether the guide has come to what its steps call `name`."""
        return self.__engine.arrivals.shows(name)

    def download(self, name: str, contents: bytes) -> None:
        """From a button, have the reader's browser save `contents` as the file `name`."""
        self.__link.send_file(name, contents)

    def reset(self) -> None:
        """Return to the plant and the knobs that the panel opened with."""
        with self.__engine.guard.lock:
            self.__engine.arrivals.shows_everything = False
            self.__engine.restore(*self.__opening)
            if guide := self.__link.guide:
                guide.turn_to(0, is_set_up=self.__opens_on_first_step)
                self.__engine.show_arrivals()
                self.__link.show()

    def _mistakes(self) -> list[str]:
        guide = self.__link.guide
        return list(mistakes_in(guide, self.__engine)) if guide else []

    def __controls(self: "Panel | None", kind: type["Panel"]) -> Mapping[str, Control]:
        """For a class, those of a panel that is prepared on its example and never drawn."""
        if self is None:
            self = object.__new__(kind)
            self.__state = _own_state(self, fresh_snapshot(kind.example))
            with suppress(Exception):  # help must not fail; a faulty panel says so when it is made
                self.__state.restore(fresh_snapshot(kind.example))
        return self.__state.controls

    def _repr_mimebundle_(self, **options: object) -> Any:
        # The widget's own would spell out every curve as text, and then cut that short.
        view = {"version_major": 2, "version_minor": 0, "model_id": self.widget.model_id}
        return {"application/vnd.jupyter.widget-view+json": view, "text/plain": repr(self)}

    def __repr__(self) -> str:
        return f"<{type(self).__name__} panel on {self.plant}>"


def rehearse(panel: Panel) -> list[str]:
    """What goes wrong when every step of its guide is played."""
    return panel._mistakes()


def _first_start(steps: object) -> Mapping[str, float | str]:
    """The guide says what is wrong with any other form of `steps`."""
    match steps:
        case [Step(start=start), *_]:
            return start
    return {}


def _own_state(panel: Panel, opening: Snapshot) -> State:
    """Copy what the class declares, so that two panels share nothing."""
    attributes = declared(type(panel))
    parts = {name: value for name, value in attributes.items() if isinstance(value, Part)}
    columns = attributes["columns"] or list(parts.values())
    if isinstance(columns, property):
        parts = copy.deepcopy(parts)
    else:
        parts, panel.columns = copy.deepcopy((parts, columns))  # type: ignore[assignment]
    vars(panel).update(parts)
    controls = dict(parts_in(parts, Control))
    for name, control in controls.items():
        control.name = name
    return State(opening, controls, panel.prepare, panel.follow)
