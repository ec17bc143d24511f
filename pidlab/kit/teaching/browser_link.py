"""A panel's other half in the browser: the guide's buttons, links, files and full screen."""

import json
from collections import Counter
from collections.abc import Sequence
from functools import partial
from typing import Any

import anywidget
import ipywidgets as widgets
import traitlets

from pidlab.kit.charts.files import curves_csv
from pidlab.kit.engine import Engine
from pidlab.kit.state import Snapshot
from pidlab.kit.teaching import glossary, stored, words
from pidlab.kit.teaching.guide import Guide
from pidlab.kit.teaching.review import record_of
from pidlab.kit.teaching.step import explains
from pidlab.kit.views.basics import looks, make, script
from pidlab.kit.views.download import send_file
from pidlab.kit.views.parcel import parcelled
from pidlab.support.errors import PidlabError
from pidlab.support.page import current_page
from pidlab.support.versioned import read_versioned

_made: Counter[str] = Counter()


class _Messenger(anywidget.AnyWidget):
    _esm = script("tab", "guides", "download", "glossary", "screen", "panel")
    key = traitlets.Unicode().tag(sync=True)
    state = traitlets.Unicode().tag(sync=True)
    plant = traitlets.Unicode().tag(sync=True)
    own_plant = traitlets.Unicode().tag(sync=True)
    held_grip: Any = traitlets.Any().tag(sync=True)  # the drag that has reached its mark
    wants_grips = traitlets.Bool().tag(sync=True)  # each is a message, which slows a slider
    has_open_goal = traitlets.Bool().tag(sync=True)
    record: Any = traitlets.Dict().tag(sync=True)
    is_served = traitlets.Bool().tag(sync=True)
    glossary: Any = traitlets.List().tag(sync=True)


class BrowserLink:
    """`examples` are the texts of the plants that are not the reader's own."""

    def __init__(
        self,
        name: str,
        engine: Engine,
        guide: Guide | None,
        examples: Sequence[str],
    ) -> None:
        self._name, self._engine, self.guide = name, engine, guide
        self._examples = examples
        _made[name] += 1
        self.messenger = _Messenger(
            key=name if _made[name] == 1 else f"{name}-{_made[name]}",
            is_served=current_page().is_served,
            glossary=glossary.terms(),
            **looks("hidden"),
        )
        parcelled(self.messenger).on_msg(self._received)
        self._scope, self._page = f"pidlab-of-{self.messenger.model_id}", None
        panel = engine.layout.widget.add_class(self._scope)
        head, *rest = panel.children
        if guide:
            self._page = make(widgets.HTML, "guide")
            engine.listeners.append(guide.notice)
        panel.children = [head, *filter(None, [self._page]), *rest, self.messenger]
        engine.listeners.append(self.show)
        engine.layout.send = self.messenger.send

    def show(self) -> None:
        engine, state = self._engine, self._engine.state
        everything = engine.arrivals.shows_everything if self.guide and self.guide.staged else None
        engine.layout.toolbar.value = words.toolbar(engine.views, engine.view, everything)
        if self.guide and self._page:
            hidden = engine.arrivals.hidden
            self._page.value = words.guide_page(self.guide, state.controls, hidden, self._scope)
        is_own = state.text not in self._examples and not (self.guide and self.guide.is_on_example)
        with self.messenger.hold_sync():
            self.messenger.state, self.messenger.plant = self._dumps(), state.text
            self.messenger.own_plant = state.text if is_own else ""
            self.messenger.held_grip = self.guide.grip if self.guide and self.guide.held else None
            self.messenger.record = record_of(self.guide) if self.guide else {}
            self.messenger.wants_grips = bool(self.guide and (self.guide.marks or self.guide.held))
            self.messenger.has_open_goal = bool(
                self.guide and self.guide.step.goal and not self.guide.explanation
            )

    def _received(self, _: object, request: dict[str, Any], __: object) -> None:
        action, value = request.get("do"), request.get("value")
        outcome = "The link was not opened." if action == "restore" else "Nothing was changed."
        self._engine.guard(partial(self._act, str(action), value), outcome)

    def _act(self, action: str, value: Any) -> None:
        engine, guide = self._engine, self.guide
        match action:
            case "parcels":
                engine.send_parcel = self.messenger.send if value else None
            case "charts":
                engine.switch(value)
            case "plant":
                engine.layout.type_plant(str(value))
            case "set":
                engine.move(json.loads(value))
            case "restore":
                self._restore(value)
            case "scale":
                engine.layout.scale_type(min(max(float(value), 1.0), 4.0))
                engine.redraw()
            case "enlarge":
                engine.layout.enlarge(int(value))
                engine.redraw()
            case "everything":
                engine.arrivals.shows_everything = not engine.arrivals.shows_everything
                engine.fit_axes()
            case "on" | "back":
                self._follow_clicker(is_forward=action == "on")
            case "picture" | "data":
                self._hand_out(action)
            case "step" if guide and int(value) in range(len(guide.steps)):
                guide.go_to(int(value))
            case "guess" if guide and int(value) in range(len(guide.step.guesses)):
                guide.take_guess(int(value))
            case "show" if guide:
                guide.show_me(at_once=value == "at once")
            case "grip" if guide:
                guide.take_hold(value)
            case "in-hand" if guide:
                guide.is_in_hand = bool(value)
                if not value:
                    engine.redraw()
            case "finished" if guide:
                guide.finished |= guide.steps_among(value)
            case "set-up" if guide:
                guide.set_up()
        self.show()

    def _follow_clicker(self, *, is_forward: bool) -> None:
        guide = self.guide
        if not (guide and (guide.go_on() if is_forward else guide.go_back())):
            self.messenger.send({"passOn": 1 if is_forward else -1})

    def _hand_out(self, kind: str) -> None:
        engine = self._engine
        if not engine.result or engine.background.busy:
            raise PidlabError("The charts are not complete, so there is no file yet.")
        if kind == "data":
            # Without the mark, Excel garbles λ and γ.
            name, contents = "csv", curves_csv(engine.shown).encode("utf-8-sig")
        else:
            name, contents = "png", engine.picture("png")
        self.send_file(f"{self._name}.{name}", contents)

    def send_file(self, name: str, contents: bytes) -> None:
        send_file(self.messenger, name, contents)

    def _dumps(self) -> str:
        engine, guide = self._engine, self.guide
        return stored.snapshot_text(
            stored.FORMAT,
            stored.VERSION,
            Snapshot(engine.state.plant, engine.state.text, engine.state.knobs),
            panel=self.messenger.key,
            charts=engine.view,
            pinned=engine.pinned_knobs,
            everything=engine.arrivals.shows_everything,
            step=guide.index if guide else 0,
            explanation=guide.explanation if guide else "",
            finished=sorted(guide.finished) if guide else [],
            progress=guide.progress if guide else None,
        )

    def _restore(self, text: str) -> None:
        engine, guide, what = self._engine, self.guide, "link to a panel"
        found = read_versioned(text, what, stored.FORMAT, stored.VERSION, stored.MAX_BYTES)
        snapshot, pinned = stored.snapshot_in(found, what), found.get("pinned")
        engine.restore(snapshot)  # first, so that a fault in it changes nothing
        # A link that does not say was made when panels hid nothing.
        engine.arrivals.shows_everything = found.get("everything") is not False
        if isinstance(pinned, dict):
            engine.restore_pinned(snapshot, pinned)
        engine.switch(found.get("charts", engine.view))
        if guide:
            steps = range(len(guide.steps))
            guide.finished = guide.steps_among(found.get("finished"))
            guide.resume(
                next((i for i in steps if i == found.get("step")), 0), found.get("progress")
            )
            told = found.get("explanation")
            if guide.index in guide.finished and isinstance(told, str) and not guide.explanation:
                guide.explanation = told if explains(guide.step, told) else ""
                engine.redraw()
