"""The line in which a panel speaks."""

import math
from html import escape
from typing import NamedTuple

import ipywidgets as widgets

from pidlab.kit.views.basics import make
from pidlab.support.causes import Cause
from pidlab.support.errors import ParseError, PidlabError

_CURES: dict[Cause | None, str] = {
    Cause.NO_DEAD_TIME: "Give the plant a dead time, such as exp(-s).",
    Cause.LONG_DEAD_TIME: "Try a plant with a shorter dead time.",
    Cause.TOO_FEW_POLES: "Try a plant with another lag.",
}


def in_words(error: PidlabError) -> str:
    """For a reader who has a box to type the plant in, and no Python."""
    cure = _CURES.get(error.cause, "Try another plant.") if error.about else ""
    return f"{error.reason} {cure}".strip()


class _Words(NamedTuple):
    text: str = ""
    tone: str = "caption"
    pointer: str = ""  # markup that shows where a typed text is wrong


class Status:
    def __init__(self) -> None:
        self.widget = make(widgets.HTML, "foot")
        self._said = self._held = _Words()
        self._bar = ""

    @property
    def text(self) -> str:
        return " ".join(words.text for words in self._lines).strip()

    @property
    def _lines(self) -> list[_Words]:
        return (
            [self._held, self._said] if self._held not in (_Words(), self._said) else [self._said]
        )

    def say(self, text: str, tone: str = "caption", pointer: str = "") -> None:
        self._said = _Words(text, tone, pointer)
        self._show()

    def hold(self, *, on: bool) -> None:
        """Keep what was last said above all that follows, or let it go."""
        self._held = self._said if on else _Words()
        self._show()

    def progress(self, share: float | None) -> None:
        """Show a bar, which for NaN only shows that work goes on; or for None, take it away."""
        value = "" if share is None or math.isnan(share) else f' value="{round(20 * share) / 20}"'
        self._bar = "" if share is None else f'<progress aria-label="computing"{value}></progress>'
        self._show()

    def _show(self) -> None:
        self.widget.value = "".join(
            f'<div class="pidlab-status pidlab-{words.tone}" role="status">'
            f"{self._bar * (words is self._said)}{words.pointer}{escape(words.text)}</div>"
            for words in self._lines
        )

    def refuse(self, error: PidlabError, consequence: str) -> None:
        if not isinstance(error, ParseError):
            self.say(" ".join(filter(None, [in_words(error), consequence])), "error")
            return
        pointer = ""
        if (at := error.position) is not None:
            before, wrong, after = map(
                escape, (error.text[:at], error.text[at:][:1], error.text[at + 1 :])
            )
            pointer = f"<code>{before}<mark>{wrong or ' '}</mark>{after}</code> "
        self.say(f"{error.reason} {consequence}", "error", pointer)
