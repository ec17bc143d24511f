"""One exercise on the page: question, answer, feedback, hints."""

from collections.abc import Callable
from functools import partial
from html import escape
from typing import Any

import ipywidgets as widgets

from pidlab.exercises.answers import LAST_ATTEMPT, Key
from pidlab.exercises.choose import Choose
from pidlab.exercises.code import Code
from pidlab.exercises.marking import solved
from pidlab.exercises.progress import Progress
from pidlab.exercises.registry import Exercise, find, needs_notebook, variant
from pidlab.exercises.tune import Tune
from pidlab.kit.cards.forms import ChoiceForm, CodeForm, Form, NumberForm, TuneForm
from pidlab.kit.cards.progress_box import page_progress
from pidlab.kit.guard import Guard
from pidlab.kit.markup import symbols
from pidlab.kit.views.basics import box, make, outer_box, push_button
from pidlab.support.errors import PidlabError
from pidlab.support.page import current_page


def exercise(name: str, function: Callable[..., Any] | None = None) -> widgets.Widget:
    """Return an exercise, to show as the last line of a cell.

    Parameters
    ----------
    name : str
        One of the course's, or one that you have given to `exercises.define`.
    function : callable, optional
        The student's answer to a code exercise. On a served page, such an exercise is not shown.
    """
    found, progress = find(name), page_progress()
    if current_page().is_served and needs_notebook(found, progress.student):
        return widgets.Box(layout={"display": "none"})
    return Card(found, progress, function).widget


class Card:
    def __init__(
        self, found: Exercise, progress: Progress, function: Callable[..., Any] | None = None
    ) -> None:
        self._exercise, self._progress = found, progress
        self._guard = Guard(found, self._refused, self._crashed)
        self._title, self._feedback, self._help = (make(widgets.HTML) for _ in range(3))
        self._text = make(widgets.HTMLMath, "question")
        self._question = variant(found, progress.student, 0)
        check = partial(self._guard, self._check)
        self._form = self._form_for(function, check)
        self._hint = push_button(
            "Hint", "One step at a time", partial(self._guard, self._help_more)
        )
        buttons = [
            push_button("Check", "Mark this answer", check).add_class("pidlab-check"),
            self._hint,
            push_button(
                "Another one", "The same with other numbers", partial(self._guard, self._next)
            ),
        ]
        parts = [self._title, self._text, self._form.widget, box("line", buttons)]
        self.widget = outer_box("exercise", [*parts, self._feedback, self._help])
        self._seen: object = None
        self._follow()
        progress.listeners.append(partial(self._guard, self._follow))
        if function:
            check()

    def _form_for(self, function: Callable[..., Any] | None, check: Callable[[], None]) -> Form:
        match self._question:
            case Tune():
                return TuneForm(self._guard, partial(self._say, ""))
            case Choose():
                return ChoiceForm()
            case Code():
                return CodeForm(function)
        return NumberForm(check)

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
        formula = f"<div>{question.plant._repr_latex_()}</div>" if question.plant else ""
        self._text.value = f"<div>{symbols(question.text)}</div>{formula}"
        self._form.ask(question, answer)
        self._shown_hints = 0
        self._show_help()
        self._show_title()
        self._say("")

    def _show_title(self) -> None:
        student, given = self._progress.student, self._progress.given(self._exercise.name)
        key, badge = Key(self._exercise.name, self._attempt), ""
        if key in given and solved(student, {key: given[key]}):
            badge = "<em>✓ solved</em>"
        elif solved(student, given):
            badge = "<em>✓ solved with other numbers</em>"
        self._title.value = (
            f'<div class="pidlab-title"><span>{self._question.kind}</span>'
            f"<b>{escape(self._exercise.title)}</b>{badge}</div>"
        )

    def _check(self) -> None:
        answer, name = self._form.answer(), self._exercise.name
        if isinstance(self._question, Tune):
            self._say("Marking…", "caption")
        mark = self._question.mark(answer)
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
        lines = [_hint(f"Hint {index}", hint) for index, hint in enumerate(hints[:shown], 1)]
        if shown > len(hints):
            is_code = isinstance(self._question, Code)
            lines.append(_hint("Solution", self._question.worked_solution(), code=is_code))
        self._help.value = "".join(lines)
        self._hint.description = "Hint" if shown < len(hints) else "Solution"
        self._hint.disabled = shown > len(hints)

    def _say(self, text: str, tone: str = "") -> None:
        words = f'<div class="pidlab-status pidlab-{tone}">{symbols(text)}</div>' if text else ""
        self._feedback.value = f'<div role="status">{words}</div>'

    def _refused(self, error: PidlabError, _: str) -> None:
        self._say(getattr(error, "reason", str(error)), "error")

    def _crashed(self, report: str) -> None:
        self._say(f"{report} Try another.", "error")


def _hint(name: str, text: str, *, code: bool = False) -> str:
    classes = "pidlab-hint pidlab-code" if code else "pidlab-hint"
    return f'<div class="{classes}"><b>{name}.</b> <span>{symbols(text)}</span></div>'
