"""A calculation that the student does line by line. Each line is checked, and none is marked."""

import json
from collections.abc import Callable, Sequence
from functools import partial
from html import escape
from typing import Any

import ipywidgets as widgets

from pidlab.core.notation.formatting import significant
from pidlab.core.notation.quantities import read_quantity
from pidlab.exercises.calculate import Calculate
from pidlab.exercises.plots import Plot
from pidlab.kit.cards.pictures import Pictures
from pidlab.kit.guard import Guard
from pidlab.kit.markup import symbols
from pidlab.kit.views.basics import box, make, outer_box, push_button, set_class, text_input
from pidlab.kit.views.note import TabNote
from pidlab.kit.views.status import Status
from pidlab.support.errors import PidlabError
from pidlab.support.versioned import read_versioned

FORMAT, VERSION, MAX_BYTES = "pidlab-worked", 1, 10_000
Lines = Callable[[Sequence[float]], Sequence[Calculate]]


class WorkedExample:
    """Show one by making it the last line of a cell. A browser's tab keeps it over a reload.

    Parameters
    ----------
    title, text : str
        $K_c$ is set as a symbol.
    lines : sequence of Calculate, or callable
        Each line's `solution` is shown when it is done. A function is given the student's
        numbers so far, and returns the lines that follow from them. It may raise a PidlabError.
    ending : str
        What to make of the result.
    plot : Plot, optional
        A curve to read numbers from.
    """

    def __init__(
        self,
        title: str,
        text: str,
        lines: Sequence[Calculate] | Lines,
        ending: str = "",
        plot: Plot | None = None,
    ) -> None:
        self._lines: Lines = lines if callable(lines) else lambda _: lines
        self._title, self._ending = title, ending
        self._found: list[float] = []
        self._status = Status()
        guard = Guard(title, self._status.refuse, self._crashed)
        self._done, self._asked = make(widgets.HTML, "worked"), make(widgets.HTML)
        self._answer = text_input("Your answer", "answer", lambda x: guard(partial(self.check, x)))
        buttons = [
            push_button("Check", "Check this line", lambda: guard(self._check_the_box)),
            push_button("Show this line", "Have it worked for you", lambda: guard(self.give_away)),
        ]
        again = push_button(
            "Start again", "Clear every line", lambda: guard(partial(self._keep, []))
        )
        self._entry = box("line", [self._answer.widget, *buttons])
        self._note = TabNote(f"worked {title}", lambda text: guard(partial(self._reopen, text), ""))
        heading = f'<div class="pidlab-title"><span>Your turn</span><b>{escape(title)}</b></div>'
        parts = [make(widgets.HTML, value=f"{heading}<p>{symbols(text)}</p>")]
        if plot:
            pictures = Pictures()
            pictures.show([plot], [plot])
            parts.append(pictures.widget)
        parts += [self._done, self._asked, box("line", [self._entry, again]), self._status.widget]
        self.widget = outer_box("example", [*parts, self._note])
        guard(self._show, "")

    def check(self, answer: str) -> None:
        """Judge `answer` to the present line, and go on to the next if it is right."""
        if not answer.strip() or not (line := self._present):
            return
        mark = line.mark(answer)
        if not mark.score:
            self._status.say(mark.feedback, "warning")
            return
        # Later lines build on the student's own reading, unless its unit was converted.
        typed = read_quantity(answer).number
        self._take(typed if line.mark(repr(typed)).score else line.value)

    def give_away(self) -> None:
        """Work the present line."""
        if line := self._present:
            self._take(line.value)

    @property
    def _present(self) -> Calculate | None:
        return next(iter(self._lines(self._found)[len(self._found) :]), None)

    def _check_the_box(self) -> None:
        self.check(self._answer.widget.value)
        if not self._answer.widget.value:
            self._show()  # what it needs may have come meanwhile

    def _take(self, value: float) -> None:
        self._keep([*self._found, value])

    def _keep(self, found: list[float]) -> None:
        self._found = found
        self._note.text = json.dumps({"format": FORMAT, "version": VERSION, "found": found})
        self._answer.show("")
        self._show()

    def _show(self) -> None:
        self._done.value = self._asked.value = ""
        lines, count = self._lines(self._found), len(self._found)
        self._done.value = "".join(
            f"<p><b>✓</b> {symbols(line.solution or line.text)} <b>{significant(value)}</b></p>"
            for line, value in zip(lines, self._found, strict=False)
        )
        is_over = count >= len(lines)
        set_class(self._entry, "hidden", on=is_over)
        if is_over:
            self._status.say(self._ending or "That is every line.", "right")
        else:
            words = symbols(lines[count].text)
            self._asked.value = f"<p><b>Line {count + 1} of {len(lines)}.</b> {words}</p>"
            self._status.say("Type a number, or a calculation such as 6/(2*1.5). It earns no mark.")

    def _reopen(self, text: str) -> None:
        found = read_versioned(text, "worked example", FORMAT, VERSION, MAX_BYTES).get("found")
        if not isinstance(found, list) or not all(isinstance(x, float | int) for x in found):
            raise PidlabError("This tab's worked example is damaged.")
        self._found = self._found or found
        self._show()

    def _crashed(self, report: str) -> None:
        self._status.say(report, "error")

    def _repr_mimebundle_(self, **options: object) -> Any:
        return self.widget._repr_mimebundle_(**options)

    def __repr__(self) -> str:
        return f"<worked example: {self._title}>"
