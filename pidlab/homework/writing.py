"""Questions that are answered in words. Every keystroke is kept."""

from collections.abc import Iterable, Sequence
from functools import partial

import ipywidgets

from pidlab.exercises.answers import Key, Notes, latest
from pidlab.exercises.progress import Progress
from pidlab.kit import markup, widgets
from pidlab.kit.guard import Guard

_LONGEST = 5000  # letters


def written(several: Iterable[Notes], count: int) -> list[str]:
    """The last answers to `count` questions, whichever name or file they were written in."""
    notes = latest(several)
    values = (notes[name].value if (name := _name(i)) in notes else "" for i in range(count))
    return [value if isinstance(value, str) else "" for value in values]


def _name(index: int) -> str:
    return f"question {index + 1}"


class Writing:
    def __init__(self, progress: Progress, exercise: str, questions: Sequence[str]) -> None:
        self._progress, self._exercise = progress, exercise
        self._guard = Guard(exercise, lambda error, _: self._say(error.reason), self._say)
        self._boxes = [
            widgets.Input(
                widgets.make(ipywidgets.Textarea, "writing", description=question, rows=4),
                partial(self._typed, index),
            )
            for index, question in enumerate(questions)
        ]
        self._stored = [""] * len(questions)
        self._remark = widgets.make(ipywidgets.HTML)
        parts = [*(box.widget for box in self._boxes), self._remark]
        self.widget = widgets.box("questions", parts, vertical=True)
        progress.listeners.append(partial(self._guard, self._follow))
        self._follow()
        self._say("")

    def _typed(self, index: int, text: str) -> None:
        self._guard(partial(self._keep, index, text))

    def _keep(self, index: int, text: str) -> None:
        self._stored[index] = text[:_LONGEST]
        self._progress.record_notes(Key(self._exercise, 0), {_name(index): self._stored[index]})
        too_long = f"Only the first {_LONGEST:,} letters of an answer are kept. Please shorten it."
        is_too_long = any(len(box.widget.value) > _LONGEST for box in self._boxes)
        self._say(too_long if is_too_long else self._progress.trouble)

    def _follow(self) -> None:
        """Only what has changed elsewhere is shown anew, or it would fight with the typing."""
        stored = written(self._progress.kept(self._exercise).notes.values(), len(self._boxes))
        for box, before, now in zip(self._boxes, self._stored, stored, strict=True):
            if now != before:
                box.show(now)
        self._stored = stored

    def _say(self, warning: str) -> None:
        usual = (
            "What you write is saved as you type. Your lecturer reads it; pidlab does not mark it."
        )
        self._remark.value = markup.remark(warning or usual, warning=bool(warning)).markup
