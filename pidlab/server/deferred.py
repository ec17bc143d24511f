"""The kernel's side of a page: each code cell runs when the browser asks for it.

Voila would run every cell, and load every widget, before it showed the first panel.
"""

import ast
import logging
import threading
from collections.abc import Sequence
from importlib import import_module
from typing import Any

import ipywidgets as widgets

from pidlab.core.errors import PidlabError

_log = logging.getLogger("pidlab")
_FAILED = '<p role="alert">This part of the lesson could not be built. Try reloading the page.</p>'


class Lesson:
    """One empty box for each cell, under the name that the page knows it by."""

    def __init__(self, cells: Sequence[str]) -> None:
        self._waiting = {f"cell-{index}": source for index, source in enumerate(cells)}
        self._names: dict[str, Any] = {}
        layout = widgets.Layout()
        for name in self._waiting:
            widgets.VBox(model_id=name, layout=layout).on_msg(self._asked)
        # The slow import runs while the browser is loading its own scripts.
        self._importing = threading.Thread(target=import_module, args=["pidlab.panels"])
        self._importing.start()

    def _asked(self, box: widgets.Box, request: dict[str, Any], _: object) -> None:
        self._importing.join()
        if (source := self._waiting.pop(box.model_id, None)) is not None:
            try:
                if box.model_id == "cell-0":
                    _keep_answers_in_the_tab(box, request.get("answers"))
                box.children = _as_widgets(self._run(source))
            except Exception:
                _log.exception("A cell of the lesson failed:\n%s", source)
                box.children = [widgets.HTML(_FAILED)]
        else:  # the page asks again, so the first answer may have been lost
            box.send_state("children")
        box.send({"done": True, "count": len(box.children)})

    def _run(self, source: str) -> object:
        """The value of the last line, as in a notebook. The source is the lesson's own."""
        module = ast.parse(source)
        last = module.body.pop() if module.body and isinstance(module.body[-1], ast.Expr) else None
        exec(compile(module, "<lesson>", "exec"), self._names)
        if not isinstance(last, ast.Expr):
            return None
        return eval(compile(ast.Expression(last.value), "<lesson>", "eval"), self._names)


def _as_widgets(result: Any) -> list[widgets.Widget]:
    if hasattr(result, "_repr_html_"):
        return [widgets.HTML(result._repr_html_())]
    return [] if result is None else [getattr(result, "widget", result)]


def _keep_answers_in_the_tab(messenger: widgets.Widget, earlier: object) -> None:
    """Where the server keeps nothing, the tab carries the answers from page to page."""
    from pidlab.panels.cards.desk import page_progress

    progress = page_progress()
    if progress.folder:
        return
    progress.in_tab = True
    if isinstance(earlier, str):
        try:
            progress.load(earlier)
        except PidlabError as error:
            progress.trouble = f"This tab's earlier answers were passed over. {error}"
    progress.listeners.append(lambda: messenger.send({"answers": progress.dumps()}))
