"""The line in which a panel speaks."""

import math
from html import escape

import ipywidgets as widgets

from pidlab.kit.views.basics import make
from pidlab.support.errors import ParseError, PidlabError


class Status:
    def __init__(self) -> None:
        self.widget = make(widgets.HTML, "foot")
        self.text = self._pointer = self._bar = ""
        self._tone = "caption"

    def say(self, text: str, tone: str = "caption", pointer: str = "") -> None:
        self.text, self._tone, self._pointer = text, tone, pointer
        self._show()

    def progress(self, share: float | None) -> None:
        """Show a bar, which for NaN only shows that work goes on; or for None, take it away."""
        value = "" if share is None or math.isnan(share) else f' value="{round(20 * share) / 20}"'
        self._bar = "" if share is None else f'<progress aria-label="computing"{value}></progress>'
        self._show()

    def _show(self) -> None:
        words = self._bar + self._pointer + escape(self.text)
        self.widget.value = (
            f'<div class="pidlab-status pidlab-{self._tone}" role="status">{words}</div>'
        )

    def refuse(self, error: PidlabError, consequence: str) -> None:
        if not isinstance(error, ParseError):
            self.say(f"{error} {consequence}".strip(), "error")
            return
        pointer = ""
        if (at := error.position) is not None:
            before, wrong, after = map(
                escape, (error.text[:at], error.text[at:][:1], error.text[at + 1 :])
            )
            pointer = f"<code>{before}<mark>{wrong or ' '}</mark>{after}</code> "
        self.say(f"{error.reason} {consequence}", "error", pointer)
