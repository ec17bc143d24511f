"""How each kind of question is answered."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import ipywidgets as widgets
import numpy as np

from pidlab.exercises.choose import Choose, Diagnose
from pidlab.exercises.code import Code
from pidlab.exercises.tune import Tune
from pidlab.kit import markup
from pidlab.kit.cards.pictures import Pictures
from pidlab.kit.controls import Slider
from pidlab.kit.guard import Guard
from pidlab.kit.views.basics import box, make, push_button, set_class, text_input
from pidlab.kit.views.controls import SliderView
from pidlab.kit.views.radios import Radios
from pidlab.support.errors import PidlabError


class Form:
    widget: widgets.Widget
    buttons: Sequence[widgets.Widget] = ()  # beside the card's own
    afterwards: Sequence[widgets.Widget] = ()  # under the feedback, which it must not push away

    def ask(self, question: Any, answer: Any) -> None:
        """Show a question with an earlier answer, which may be None or anything from a file."""

    def is_ready(self) -> bool:
        """If it is not, the form has begun to find its answer, and will ask for the check again."""
        return True

    def answer(self) -> Any:
        raise NotImplementedError

    def answered(self) -> None:
        """Show what must wait for an answer."""


class NumberForm(Form):
    def __init__(self, check: Callable[[], None]) -> None:
        self._text = text_input("Your answer", "answer", lambda text: check() if text else None)
        self.widget = self._text.widget

    def ask(self, question: Any, answer: Any) -> None:
        self._text.show(answer if isinstance(answer, str) else "")

    def answer(self) -> Any:
        return self.widget.value


class ChoiceForm(Form):
    def __init__(self, *, has_outcome: bool) -> None:
        self._choices, self._pictures = Radios(), Pictures()
        parts = [box("side", [self._choices])]
        if has_outcome:
            self.afterwards = [self._pictures.widget]
        else:
            parts.append(box("main", [self._pictures.widget], vertical=True))
        self.widget = box("body", parts)

    def ask(self, question: Choose, answer: Any) -> None:
        self._question, self._choices.options = question, list(question.replies)
        self._choices.value = answer if answer in self._choices.options else None
        self._pictures.show([])
        if isinstance(question, Diagnose) or self._choices.value:
            self.answered()

    def answer(self) -> Any:
        return self._choices.value

    def answered(self) -> None:
        plots = self._question.plots()
        self._pictures.show(plots, plots)


class TuneForm(Form):
    def __init__(self, guard: Guard, moved: Callable[[], None]) -> None:
        self._guard, self._moved = guard, moved
        self._sliders: dict[str, Slider] = {}
        self._views: dict[str, SliderView] = {}
        self._checklist = make(widgets.HTML, "checklist")
        self._pictures, self._side = Pictures(), box("side", [], vertical=True)
        fit = partial(guard, partial(self._draw, fit=True))
        self.buttons = [push_button("Fit axes", "Rescale to the present curves", fit)]
        self.widget = box("body", [self._side, box("main", [self._pictures.widget], vertical=True)])

    def ask(self, question: Tune, answer: Any) -> None:
        self._question = question
        for name, knob in question.knobs.items():
            if name not in self._sliders:
                slider = self._sliders[name] = Slider(knob.symbol, knob.meaning, log=True)
                self._views[name] = SliderView(slider, partial(self._requested, name))
            self._sliders[name].span(knob.low, knob.high, knob.start)
        with suppress(PidlabError):  # there may be no earlier answer
            for name, value in zip(question.knobs, question.values_in(answer), strict=True):
                self._sliders[name].value = value
        for view in self._views.values():
            view.show()
        self._side.children = [*(self._views[n].widget for n in question.knobs), self._checklist]
        self._draw(question.plots(question.build(*question.example)))

    def answer(self) -> Any:
        return {name: self._sliders[name].value for name in self._question.knobs}

    def _requested(self, name: str, value: object) -> None:
        def move() -> None:
            try:
                self._sliders[name].value = self._sliders[name].checked(value)
            finally:
                self._views[name].show()  # a refused value must not stay in the box
            self._moved()
            self._draw()

        self._guard(move)

    def _draw(self, frame_like: Any = None, *, fit: bool = False) -> None:
        question = self._question
        try:
            with np.errstate(all="ignore"):
                built = question.build(*self.answer().values())
                measured, plots = question.measured(built), question.plots(built)
        except PidlabError as error:
            set_class(self.widget, "stale", on=True)
            self._checklist.value = markup.remark(error.reason, warning=True).markup
            return
        set_class(self.widget, "stale", on=False)
        self._pictures.show(plots, plots if fit else frame_like)
        lines = [
            f'<div class="pidlab-{"met" if x <= each.at_most else "missed"}">'
            f"<span>{'✓' if x <= each.at_most else '✗'} {markup.symbols(each.name)} {each.limit}"
            f"</span><b>{each.shown(x)}</b></div>"
            for each, x in zip(question.requirements, measured, strict=True)
        ]
        last = question.requirements[-1].name
        remark = markup.aside(
            f"The smaller the {last}, the higher your mark." if question.minimises else ""
        )
        if not getattr(built, "is_stable", True):
            remark = markup.remark("The loop is unstable.", warning=True)
        self._checklist.value = "".join(lines) + remark.markup


class CodeForm(Form):
    def __init__(self, function: Callable[..., Any] | None) -> None:
        self._function, self.widget = function, box("body", [])

    def ask(self, question: Code, answer: Any) -> None:
        self._question = question

    def answer(self) -> Any:
        if not callable(self._function):
            raise PidlabError("Pass your function after the exercise's name.")
        return self._question.results_of(self._function)
