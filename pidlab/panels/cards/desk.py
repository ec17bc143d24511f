"""The student's name, their progress, and the way in and out for their answers."""

import re
from collections.abc import Callable
from functools import cache
from html import escape

import ipywidgets as widgets

from pidlab.core.errors import PidlabError
from pidlab.exercises import answers
from pidlab.exercises.marking import solved
from pidlab.exercises.progress import Progress, usual_folder
from pidlab.exercises.registry import defined
from pidlab.panels.kit import markup
from pidlab.panels.kit.controls import box, classed, shared_layout
from pidlab.panels.kit.downloads import download_link
from pidlab.panels.kit.theme import stylesheet
from pidlab.panels.kit.upload import Upload


@cache
def page_progress() -> Progress:
    """One for all the exercises of a page, which has a kernel to itself."""
    return Progress(usual_folder())


def progress(lesson: int | None = None) -> widgets.Widget:
    """Return a box for the student's name, with what they have solved, and their file of answers.

    Parameters
    ----------
    lesson : int, optional
        The lesson whose exercises to list. By default all ten.
    """
    if lesson is not None and lesson not in [found.lesson for found in defined().values()]:
        raise PidlabError(f"lesson is a number from 1 to 10, not {lesson!r}.")
    return Desk(page_progress(), lesson).widget


class Desk:
    def __init__(self, progress: Progress, lesson: int | None) -> None:
        self._progress, self._lesson = progress, lesson
        self._name = widgets.Text(
            description="Name or student ID",
            value=progress.student,
            continuous_update=False,
            layout=shared_layout(),
        )
        self._name.observe(self._named, "value")
        self._link, self._summary = (widgets.HTML(layout=shared_layout()) for _ in range(2))
        upload = Upload("Load answers", answers.MAX_BYTES, self._loaded)
        head = box("line", [classed(self._name, "answer"), self._link, upload])
        style = widgets.HTML(stylesheet(), layout={"display": "none"})
        self.widget = box("desk", [style, head, self._summary], vertical=True).add_class("pidlab")
        progress.listeners.append(self._show)
        self._show()

    def _named(self, change: dict[str, str]) -> None:
        def become() -> str:
            had = bool(self._progress.given())
            if self._progress.become(change["new"]):
                return "What you have solved so far stays solved. Your name sets new numbers."
            return "Your earlier answers return if you enter the earlier name again." * had

        if change["new"] != self._progress.student:
            self._report(become)

    def _loaded(self, name: str, data: bytes) -> None:
        self._report(lambda: f"Answers loaded from {name}: {self._progress.load(data)}.")

    def _report(self, action: Callable[[], str]) -> None:
        try:
            self._show(action())
        except PidlabError as error:
            self._show(f"{error} Nothing was changed.")

    def _show(self, news: str = "") -> None:
        progress = self._progress
        self._name.value = progress.student
        given = progress.given()
        listed = [x for x in defined().values() if x.lesson and self._lesson in (None, x.lesson)]
        names = {found.name for found in listed}
        done = solved(progress.student, {key: x for key, x in given.items() if key[0] in names})
        cells = []
        for lesson in sorted({found.lesson or 0 for found in listed}):
            here = [found for found in listed if found.lesson == lesson]
            # Code exercises are not shown everywhere, so they count only once they are solved.
            here = [
                found for found in here if found.name in done or not found.name.endswith("-code")
            ]
            dots = "".join("●" if found.name in done else "○" for found in here)
            count = f"{dots.count('●')} of {len(here)}"
            cells.append(f'<span>Lesson {lesson} <i aria-hidden="true">{dots}</i> {count}</span>')
        if progress.folder:
            where = "Your answers are saved as you go."
        elif progress.in_tab:
            where = "Your answers are kept in this tab only. Download them before you close it."
        else:
            where = "This server keeps nothing. Download your answers before you leave the page."
        first = "For homework, enter your name first: it sets your numbers. " * (
            not progress.student
        )
        remarks = [markup.remark(text, warning=True) for text in (news, progress.trouble) if text]
        self._summary.value = (
            f'<div class="pidlab-dots">{"".join(cells)}</div>'
            f'<div class="pidlab-remarks '
            f'pidlab-aside">{escape(first + where)}</div>{"".join(remarks)}'
        )
        file = "-".join(["answers", *re.findall(r"\w+", progress.student)]) + ".json"
        contents = progress.dumps().encode()
        self._link.value = download_link(file, "application/json", contents, "Download answers")
