"""One exercise on the page: question, answer, feedback, hints."""

import json
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from html import escape
from typing import Any

import ipywidgets as widgets

from pidlab.exercises.answers import LAST_ATTEMPT, Answers, Help, Key
from pidlab.exercises.assignments.file import LIMITS, Limit
from pidlab.exercises.choose import Choose, Diagnose, Predict
from pidlab.exercises.code import Code
from pidlab.exercises.marking import marks, sets_used, solved, within
from pidlab.exercises.progress import Progress
from pidlab.exercises.question import Mark, Question
from pidlab.exercises.registry import Exercise, find, identity, needs_notebook, variant
from pidlab.exercises.tune import Tune
from pidlab.kit.cards.editor import EditorForm
from pidlab.kit.cards.forms import ChoiceForm, CodeForm, Form, NumberForm, TuneForm
from pidlab.kit.cards.progress_box import page_progress
from pidlab.kit.guard import Guard
from pidlab.kit.markup import symbols
from pidlab.kit.views.basics import box, make, outer_box, push_button, set_class
from pidlab.kit.views.note import TabNote
from pidlab.support.errors import PidlabError
from pidlab.support.page import IN_BROWSER, current_page

_MOST_SKIPPED = 12  # variants that repeat one which was given away


def exercise(name: str, function: Callable[..., Any] | None = None) -> widgets.Widget:
    """Return an exercise, to show as the last line of a cell.

    Parameters
    ----------
    name : str
        One of the course's, or one that you have given to `exercises.define`.
    function : callable, optional
        The student's answer to a code exercise. On a served page, such an exercise is not shown.
        On a static site, its text is what the editor begins with.
    """
    found, progress = find(name), page_progress()
    if variant(found, progress.student, 0).has_one_set:
        raise PidlabError(f"{name!r} is a project. Show its whole assignment, with assignment().")
    if current_page().is_served and needs_notebook(found, progress.student):
        return widgets.Box(layout={"display": "none"})
    return Card(found, progress, function, limit=LIMITS.get(name)).widget


class Card:
    def __init__(
        self,
        found: Exercise,
        progress: Progress,
        function: Callable[..., Any] | None = None,
        *,
        limit: Limit | None = None,
    ) -> None:
        self._exercise, self._progress, self._limit = found, progress, limit
        self._guard = Guard(found, self._refused, self._crashed)
        self._title, self._feedback, self._help = (make(widgets.HTML) for _ in range(3))
        self._text = make(widgets.HTMLMath, "question")
        self._question = variant(found, progress.student, 0)
        self._attempt = 0
        self._draft: TabNote | None = None
        check = partial(self._guard, self._check)
        self._form = self._form_for(function, check)
        self._hint = push_button(
            "Hint", "One step at a time", partial(self._guard, self._open_hint)
        )
        self._solution = push_button(
            "Solution",
            "It ends your try at these numbers",
            partial(self._guard, self._open_solution),
        )
        buttons = [
            push_button("Check", "Mark this answer", check).add_class("pidlab-check"),
            self._hint,
            self._solution,
            push_button(
                "Another one", "The same with other numbers", partial(self._guard, self._next)
            ),
        ]
        self._terms = make(widgets.HTML, "terms")
        line = box("line", [*buttons, *self._form.buttons, self._terms])
        parts = [self._title, self._text, self._form.widget, line, self._feedback]
        parts += [self._draft] if self._draft else []
        self.widget = outer_box("exercise", [*parts, *self._form.afterwards, self._help])
        set_class(self.widget, "wide", on=isinstance(self._question, Tune | Diagnose))
        self._seen: object = None
        self._follow()
        progress.listeners.append(partial(self._guard, self._follow))
        if function and not IN_BROWSER:
            check()

    def _form_for(self, function: Callable[..., Any] | None, check: Callable[[], None]) -> Form:
        match self._question:
            case Tune():
                self._draft = TabNote(
                    f"draft {self._exercise.name}",
                    lambda text: self._guard(partial(self._take_up_draft, text)),
                )
                return TuneForm(self._guard, self._moved)
            case Choose():
                return ChoiceForm(has_outcome=isinstance(self._question, Predict))
            case Code() if IN_BROWSER:
                return EditorForm(self._exercise.name, function, check)
            case Code():
                return CodeForm(function)
        return NumberForm(check)

    def _moved(self) -> None:
        """Settings that were not checked are no answer, but a reload should not lose them."""
        self._say("")
        if self._draft:
            student = identity(self._progress.student)
            self._draft.text = json.dumps([student, self._attempt, self._form.answer()])

    def _take_up_draft(self, text: str) -> None:
        with suppress(ValueError, TypeError):
            student, attempt, settings = json.loads(text)
            if student == identity(self._progress.student) and attempt >= self._attempt:
                self._attempt = attempt
                self._ask(settings)

    @property
    def _key(self) -> Key:
        return Key(self._exercise.name, self._attempt)

    @property
    def _kept(self) -> Answers:
        return self._progress.kept(self._exercise.name)._replace(notes={})  # those ask nothing anew

    def _variant(self, attempt: int) -> Question:
        return variant(self._exercise, self._progress.student, attempt)

    def _is_spent(self, key: Key, kept: Answers) -> bool:
        """Whether its answer has been given away, by the solution or by a choice that was tried."""
        is_tried = isinstance(self._question, Choose) and key in kept.given
        return is_tried or kept.helped.get(key, Help()).solution

    def _follow(self) -> None:
        """Return to the last variant, if the student or their answers have changed."""
        if (kept := self._kept) != self._seen:
            self._seen, keys = kept, (*kept.given, *kept.helped)
            self._attempt = max((key.variant for key in keys if not key.is_carried), default=0)
            self._ask()

    def _next(self) -> None:
        def gist(question: Question) -> object:
            return question.text, question.plant, question.solution

        kept = self._kept
        keys = (key for key in (*kept.given, *kept.helped) if not key.is_carried)
        spent = [gist(self._variant(key.variant)) for key in keys if self._is_spent(key, kept)]
        for _ in range(_MOST_SKIPPED):
            self._attempt = (self._attempt + 1) % (LAST_ATTEMPT + 1)
            if gist(self._variant(self._attempt)) not in spent:
                break
        self._ask()

    def _ask(self, draft: object = None) -> None:
        question = self._question = self._variant(self._attempt)
        formula = f"<div>{question.plant._repr_latex_()}</div>" if question.plant else ""
        self._text.value = f"<div>{symbols(question.text)}</div>{formula}"
        earlier = self._kept.given.get(self._key)
        self._form.ask(question, draft or earlier)
        self._show_standing()
        is_chosen = isinstance(question, Choose) and earlier in list(question.replies)
        self._say(_signed(question.mark(earlier)) if is_chosen else "", "caption")

    def _check(self) -> None:
        if not self._form.is_ready():
            self._say("")
            return
        answer = self._form.answer()
        if isinstance(self._question, Tune):
            self._say("Marking…", "caption")
        mark, kept = self._question.mark(answer), self._kept
        self._form.answered()
        if self._is_spent(self._key, kept):
            unmarked = "" if self._is_solved(kept) else " It earns nothing now."
            self._say(mark.feedback + unmarked, "caption")
            return
        self._progress.record(self._key, answer)
        is_outdone = self._question.mark(self._kept.given[self._key]).score > mark.score
        words = _signed(mark), "Your better answer from before is kept." if is_outdone else ""
        self._say(" ".join([*words, self._progress.trouble]), "right" if mark.score else "warning")
        self._tell_the_page()

    def _open_hint(self) -> None:
        self._open(Help(hints=self._kept.helped.get(self._key, Help()).hints + 1))

    def _open_solution(self) -> None:
        self._open(Help(solution=True))

    def _open(self, opened: Help) -> None:
        self._progress.record_help(self._key, opened)
        self._tell_the_page()

    def _tell_the_page(self) -> None:
        self._seen = self._kept
        self._show_standing()
        self._progress.announce()

    def _is_solved(self, kept: Answers) -> bool:
        key = self._key
        return key in kept.given and bool(solved(kept.student, {key: kept.given[key]}))

    def _show_standing(self) -> None:
        question, kept, badge = self._question, self._kept, ""
        counted = within(kept, self._limit.sets if self._limit else None)
        if is_solved := self._is_solved(counted):
            score = question.mark(kept.given[self._key]).score
            badge = f"<em>✓ solved{'' if score == 1 else f', for {score:.0%} of the mark'}</em>"
        elif solved(kept.student, counted.given):
            badge = "<em>✓ solved with other numbers</em>"
        self._title.value = (
            f'<div class="pidlab-title"><span>{question.kind}</span>'
            f"<b>{escape(self._exercise.title)}</b>{badge}</div>"
        )
        is_spent = self._is_spent(self._key, kept)
        if is_solved and is_spent:
            terms = "Your mark stands. “Another one” gives more practice."
        elif is_spent:
            terms = "These numbers earn nothing now. “Another one” gives a fresh chance."
        else:
            terms = "If you open the solution, you need new numbers to earn the mark."
            if isinstance(question, Choose):
                terms = f"One try for each set of numbers. {terms}"
        if marks(counted)[0].get(self._exercise.name) == 1:
            terms = "You have the whole mark, and cannot lose it. “Another one” gives practice."
        elif self._limit:
            told = self._on_the_limit(kept, self._limit.sets, terms, is_spent=is_spent)
            terms = f"For “{escape(self._limit.title)}”: {told}"
        self._terms.value = terms
        self._show_help(kept.helped.get(self._key, Help()))

    def _on_the_limit(self, kept: Answers, sets: int, terms: str, *, is_spent: bool) -> str:
        used = sets_used(kept, self._exercise.name)
        place = 1 + (used.index(self._key) if self._key in used else len(used))
        if place > sets or (place == sets and is_spent):
            return "you have used every set of numbers that counts. More are for practice only."
        if place == sets:
            tries = "You have one try. " * isinstance(self._question, Choose)
            warning = "Opening the solution uses it up."
            return f"this is the last set of numbers that counts. {tries}{warning}"
        return f"set {place} of the {sets} that count. {terms}"

    def _show_help(self, opened: Help) -> None:
        hints = self._question.hints
        lines = [_hint(f"Hint {i}", hint) for i, hint in enumerate(hints[: opened.hints], 1)]
        if opened.solution:
            is_code = isinstance(self._question, Code)
            lines.append(_hint("Solution", self._question.worked_solution(), code=is_code))
        self._help.value = "".join(lines)
        self._hint.disabled = opened.hints >= len(hints)
        self._solution.disabled = opened.solution

    def _say(self, text: str, tone: str = "") -> None:
        words = f'<div class="pidlab-status pidlab-{tone}">{symbols(text)}</div>' if text else ""
        self._feedback.value = f'<div role="status">{words}</div>'

    def _refused(self, error: PidlabError, _: str) -> None:
        self._say(error.reason, "error")

    def _crashed(self, report: str) -> None:
        self._say(f"{report} Try another.", "error")


def _hint(name: str, text: str, *, code: bool = False) -> str:
    classes = "pidlab-hint pidlab-code" if code else "pidlab-hint"
    return f'<div class="{classes}"><b>{name}.</b> <span>{symbols(text)}</span></div>'


def _signed(mark: Mark) -> str:
    """The reply to a slip does not itself say that the answer is wrong."""
    return f"{'✓' if mark.score else '✗'} {mark.feedback}"
