"""A code exercise on a static site, where it is typed into the page."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import anywidget
import traitlets

from pidlab.exercises.code import Code
from pidlab.exercises.trial import task_of
from pidlab.kit.cards.forms import Form
from pidlab.kit.views.basics import script, shared_layout
from pidlab.support.errors import PidlabError


class _Editor(anywidget.AnyWidget):
    _esm = script("editor")
    exercise = traitlets.Unicode().tag(sync=True)
    starter = traitlets.Unicode().tag(sync=True)


class EditorForm(Form):
    """The text stays in the browser, which runs it apart and sends back what it returned."""

    def __init__(
        self, exercise: str, stub: Callable[..., Any] | None, check: Callable[[], None]
    ) -> None:
        self._stub, self._check = stub, check
        self._name = getattr(stub, "__name__", "answer")
        self._task = ""
        self._outcome: dict[str, Any] | None = None
        self.widget = _Editor(exercise=exercise, layout=shared_layout())
        self.widget.on_msg(lambda _, outcome, __: self._heard(outcome))

    def ask(self, question: Code, answer: Any) -> None:
        self._task = task_of(question, self._name)
        arguments, results = ", ".join(question.cases[0]), ", ".join(question.results)
        starter = f'def {self._name}({arguments}):\n    """Return {results}."""\n'
        with suppress(OSError, TypeError):  # a function may have no source
            starter = inspect.getsource(self._stub) if self._stub else starter
        self.widget.starter = starter

    def is_ready(self) -> bool:
        if not self._outcome:
            self.widget.send({"task": self._task})
        return bool(self._outcome)

    def answer(self) -> Any:
        outcome, self._outcome = self._outcome or {}, None
        if "failure" in outcome:
            raise PidlabError(str(outcome["failure"]))
        return outcome.get("results")

    def _heard(self, outcome: dict[str, Any]) -> None:
        if outcome.get("task") == self._task:  # else the numbers have changed meanwhile
            self._outcome = outcome
            self._check()
