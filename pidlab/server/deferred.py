"""The kernel's side of a page: each code cell after the first runs when the browser asks for it.

Voila would run every cell, and load every widget, before it showed the first panel.
"""

import json
import os
import sys
import traceback
from collections.abc import Sequence
from functools import partial
from importlib import import_module
from pathlib import Path
from typing import Any

import ipywidgets as widgets

from pidlab.exercises.assignments.file import note_limits
from pidlab.exercises.assignments.search import SOLVED
from pidlab.server import cells
from pidlab.server.course import SOLVED_VARIABLE, Course
from pidlab.server.request import PAGE_VARIABLE
from pidlab.support.errors import PidlabError
from pidlab.support.folders import COURSE_CODE, COURSE_VARIABLE

_BETWEEN_STUDENTS = "\x1e"  # in what a tab of an earlier release has kept


def open_lesson() -> None:
    """The first thing that a page's kernel does."""
    widgets.register_comm_target()  # as its import does, unless that was before the fork
    try:
        SOLVED.update(json.loads(os.environ.get(SOLVED_VARIABLE, "{}")))
        course = Course(Path(os.environ[COURSE_VARIABLE]))
        for assignment in course.assignments.values():
            note_limits(assignment)
        found = course.notebook(Path(os.environ[PAGE_VARIABLE]))["cells"]
        Lesson([x["source"] for x in found if x["cell_type"] == "code"], str(course.folder))
    except Exception:  # the kernel would tell only the page, which is not listening yet
        traceback.print_exc(file=sys.__stderr__)


class Lesson:
    """One box for each cell, under the name that the page knows it by.

    The first cell runs at once, while the browser is still loading its scripts.
    """

    def __init__(self, sources: Sequence[str], folder: str) -> None:
        self._waiting = {f"cell-{index}": (index, text) for index, text in enumerate(sources)}
        self._folder = folder
        layout = widgets.Layout()
        boxes = [widgets.VBox(model_id=name, layout=layout) for name in self._waiting]
        for box in boxes:
            box.on_msg(self._asked)
        for box in boxes[:1]:
            self._fill(box)

    def _asked(self, box: widgets.Box, request: dict[str, Any], _: object) -> None:
        if "stored" in request:
            _keep_answers_in_the_browser(box, request)
        if request.get("isNews"):
            return
        if box.model_id in self._waiting:
            self._fill(box)
        else:  # the page may be asking again, because the first answer was lost
            box.send_state("children")
        box.send({"done": True, "count": len(box.children)})

    def _fill(self, box: widgets.Box) -> None:
        (index, source), outputs = self._waiting.pop(box.model_id), cells.Outputs()
        if index == 0:
            outputs.gather(self._enter_the_course, is_course=True)
        outputs.gather(partial(cells.run, source, f"code cell {index + 1}"))
        box.children = outputs.widgets

    def _enter_the_course(self) -> None:
        """Its code runs for every page, so that our workbench too has its rows."""
        os.chdir(self._folder)
        sys.path.insert(0, self._folder)
        if (code := Path(COURSE_CODE)).is_file():
            import_module(code.stem)


def _keep_answers_in_the_browser(messenger: widgets.Widget, news: dict[str, Any]) -> None:
    """Where the server keeps nothing. `answers.js` is the other half."""
    from pidlab.kit.cards.progress_box import page_progress

    progress = page_progress()
    is_first = not progress.memory.send
    if progress.folder or not (is_first or news.get("isNews")):  # the first may be repeated
        return
    progress.memory.send = lambda changes: messenger.send({"stored": changes})
    progress.memory.is_refused = bool(news.get("isRefused"))
    progress.hear(news["stored"])
    if isinstance(earlier := news.get("earlier"), str):
        try:
            progress.restore(earlier.split(_BETWEEN_STUDENTS))
            messenger.send({"hasEarlier": True})
        except PidlabError as error:
            progress.trouble = f"This tab's earlier answers were passed over. {error}"
            progress.announce()
