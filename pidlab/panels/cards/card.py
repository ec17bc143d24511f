"""One exercise on the page: question, answer, feedback, hints."""

import logging
import os
import threading
from collections.abc import Callable
from functools import partial
from html import escape
from typing import Any

import ipywidgets as widgets

from pidlab.core.errors import PidlabError
from pidlab.exercises.answers import LAST_ATTEMPT, Key
from pidlab.exercises.choose import Choose
from pidlab.exercises.code import Code
from pidlab.exercises.marking import solved
from pidlab.exercises.progress import Progress
from pidlab.exercises.registry import Exercise, find, variant
from pidlab.exercises.tune import Tune
from pidlab.panels.cards.desk import page_progress
from pidlab.panels.cards.forms import ChoiceForm, CodeForm, Form, NumberForm, TuneForm
from pidlab.panels.kit.controls import box, button, classed, shared_layout
from pidlab.panels.kit.markup import symbols
from pidlab.panels.kit.theme import stylesheet

_log = logging.getLogger("pidlab")


def exercise(name: str, function: Callable[..., Any] | None = None) -> widgets.Widget:
    """Return an exercise, to show as the last line of a cell.

    Parameters
    ----------
    name : str
        One of the course's, or one that you have given to `exercises.define`.
    function : callable, optional
        The student's answer to a code exercise. Under Voila, such an exercise is not shown.
    """
    found, progress = find(name), page_progress()
    if "VOILA_REQUEST_URL" in os.environ and isinstance(variant(found, progress.student, 0), Code):
        return widgets.Box(layout={"display": "none"})
    return Card(found, progress, function).widget


class Card:
    def __init__(
        self, found: Exercise, progress: Progress, function: Callable[..., Any] | None = None
    ) -> None:
        self._exercise, self._progress, self._lock = found, progress, threading.RLock()
        self._title, self._feedback, self._help = (
            widgets.HTML(layout=shared_layout()) for _ in range(3)
        )
        self._text = classed(widgets.HTMLMath(layout=shared_layout()), "question")
        self._question = question = variant(found, progress.student, 0)
        check = partial(self._guarded, self._check)
        self._form: Form = (
            TuneForm(self._guarded, partial(self._say, ""))
            if isinstance(question, Tune)
            else ChoiceForm()
            if isinstance(question, Choose)
            else CodeForm(function)
            if isinstance(question, Code)
            else NumberForm(check)
        )
        self._hint = button("Hint", "One step at a time", partial(self._guarded, self._help_more))
        buttons = [
            classed(button("Check", "Mark this answer", check), "check"),
            self._hint,
            button(
                "Another one", "The same with other numbers", partial(self._guarded, self._next)
            ),
        ]
        style = widgets.HTML(stylesheet(), layout={"display": "none"})
        parts = [style, self._title, self._text, self._form.widget, box("line", buttons)]
        self.widget = box("exercise", [*parts, self._feedback, self._help], vertical=True)
        self.widget.add_class("pidlab")
        self._seen: object = None
        self._follow()
        progress.listeners.append(partial(self._guarded, self._follow))
        if function:
            check()

    def _follow(self) -> None:
        """Return to the last answer, if the student or their answers have changed."""
        given = self._progress.given(self._exercise.name)
        if (seen := (self._progress.student, given)) != self._seen:
            self._seen = seen
            self._attempt = max((key.variant for key in given if not key.unnamed), default=0)
            self._ask(given.get(Key(self._exercise.name, self._attempt)))

    def _next(self) -> None:
        self._attempt = (self._attempt + 1) % (LAST_ATTEMPT + 1)
        self._ask(None)

    def _ask(self, answer: Any) -> None:
        question = self._question = variant(self._exercise, self._progress.student, self._attempt)
        formula = question.plant._repr_latex_() if question.plant else ""
        self._text.value = f"<div>{symbols(question.text)}</div>" + f"<div>{formula}</div>" * bool(
            formula
        )
        self._form.ask(question, answer)
        self._shown_hints = 0
        self._show_help()
        self._show_title()
        self._say("")

    def _show_title(self) -> None:
        done = solved(self._progress.student, self._progress.given(self._exercise.name))
        self._title.value = (
            f'<div class="pidlab-title"><span>{self._question.kind}</span>'
            f"<b>{escape(self._exercise.title)}</b>{'<em>✓ solved</em>' * bool(done)}</div>"
        )

    def _check(self) -> None:
        answer, name = self._form.answer(), self._exercise.name
        if isinstance(self._question, Tune):
            self._say("Marking…", "caption")
        mark = self._question._mark(answer)
        self._form.answered()
        self._progress.record(Key(name, self._attempt), answer)
        self._seen = self._progress.student, self._progress.given(name)
        self._say(f"{mark.feedback} {self._progress.trouble}", "right" if mark.score else "warning")
        self._show_title()
        self._progress.announce()

    def _help_more(self) -> None:
        self._shown_hints += 1
        self._show_help()

    def _show_help(self) -> None:
        hints, shown = self._question.hints, self._shown_hints
        lines = [(f"Hint {index}", hint) for index, hint in enumerate(hints[:shown], 1)]
        if shown > len(hints):
            lines.append(("Solution", self._question._worked()))
        code = " pidlab-code" * isinstance(self._question, Code)
        self._help.value = "".join(
            f'<div class="pidlab-hint{code * (name == "Solution")}"><b>{name}.</b> '
            f"<span>{symbols(text)}</span></div>"
            for name, text in lines
        )
        self._hint.description = "Hint" if shown < len(hints) else "Solution"
        self._hint.disabled = shown > len(hints)

    def _say(self, text: str, tone: str = "") -> None:
        words = f'<div class="pidlab-status pidlab-{tone}">{symbols(text)}</div>' * bool(text)
        self._feedback.value = f'<div role="status">{words}</div>'

    def _guarded(self, action: Callable[[], None]) -> None:
        try:
            with self._lock:
                action()
        except PidlabError as error:
            self._say(getattr(error, "reason", str(error)), "error")
        except Exception as error:
            _log.exception("Exercise %s failed", self._exercise.name)
            self._say(f"This could not be computed ({type(error).__name__}). Try another.", "error")
