"""Which guides are finished, and the wrong guesses. The browser keeps both, for every page."""

from typing import Any

import anywidget
import ipywidgets as widgets

from pidlab.kit.markup import plain
from pidlab.kit.teaching.guide import Guide
from pidlab.kit.views.basics import outer_box, script, shared_layout


class _Review(anywidget.AnyWidget):
    _esm = script("guides", "review")


def review() -> widgets.Widget:
    """List how far each served lesson's guides are, and ask the wrong guesses again."""
    return outer_box("review", [_Review(layout=shared_layout())])


def record_of(guide: Guide) -> dict[str, Any]:
    step, record = guide.step, {"steps": len(guide.steps), "finished": sorted(guide.finished)}
    if not (guide.explanation and guide.guess.miss and step.guesses):
        return record
    # A reply that quotes the panel was filled in only for the guess that was made.
    replies = [step.replies.get(guess, "") for guess in step.guesses]
    replies[guide.guess.choice] = guide.guess.reply
    missed = {
        "ask": plain(step.ask),
        "guesses": [plain(guess) for guess in step.guesses],
        "right": step.right,
        "replies": ["" if "{" in reply else plain(reply) for reply in replies],
        "explanation": plain(guide.explanation),
    }
    return record | {"missed": missed}
