"""The student's name, their progress, and the way in and out for their answers."""

import re
from collections.abc import Callable, Sequence
from functools import cache, partial
from html import escape

import ipywidgets as widgets

from pidlab.exercises import answers
from pidlab.exercises.marking import solved
from pidlab.exercises.progress import Progress, usual_folder
from pidlab.exercises.registry import Exercise, Lesson, by_lesson, needs_notebook
from pidlab.kit import markup
from pidlab.kit.guard import Guard
from pidlab.kit.views.basics import box, make, outer_box, text_input
from pidlab.kit.views.upload import Upload
from pidlab.support.errors import PidlabError


@cache
def page_progress() -> Progress:
    """One for all the exercises of a page, which has a kernel to itself."""
    return Progress(usual_folder())


def student_name() -> str:
    """The name that the reader has given for their exercises, or ""."""
    return page_progress().student


def progress(lesson: Lesson | Sequence[Lesson] | None = None) -> widgets.Widget:
    """Return a box for the student's name, with what they have solved, and their file of answers.

    Parameters
    ----------
    lesson : int, str or list of them, optional
        The lessons whose exercises to count, by number or by the name given to `define`. By
        default, all.
    """
    wanted = list(lesson) if isinstance(lesson, list | tuple) else [lesson]
    known = list(by_lesson())
    if lesson is not None and (unknown := [each for each in wanted if each not in known]):
        raise PidlabError(f"lesson is one of {', '.join(map(repr, known))}; not {unknown[0]!r}.")
    return ProgressBox(page_progress(), None if lesson is None else wanted).widget


class ProgressBox:
    def __init__(self, progress: Progress, lessons: Sequence[object] | None) -> None:
        self._progress, self._lessons = progress, lessons
        self._guard = Guard(
            self, lambda error, outcome: self._show(f"{error} {outcome}"), self._show
        )
        self._name = text_input("Name or student ID", "answer", self._named)
        self._link, self._summary = make(widgets.HTML), make(widgets.HTML)
        upload = Upload("Load answers", answers.MAX_BYTES, self._loaded)
        head = box("line", [self._name.widget, self._link, upload])
        self.widget = outer_box("progress", [head, self._summary])
        progress.listeners.append(self._show)
        self._show()

    def _named(self, name: str) -> None:
        self._report(partial(self._become, name))

    def _become(self, name: str) -> str:
        before, had_answers = self._progress.student, bool(self._progress.given())
        if self._progress.become(name):
            return "What you have solved keeps its marks. Your name sets new numbers, for practice."
        if had_answers and self._progress.student != before:
            return "Your earlier answers return if you enter the earlier name again."
        return ""

    def _loaded(self, name: str, data: bytes) -> None:
        self._report(partial(self._load, name, data))

    def _load(self, name: str, data: bytes) -> str:
        count = self._progress.load(data)
        tried = {key.exercise for key in answers.loads(data).given}
        lessons = [str(x) for x, own in by_lesson().items() if tried & {each.name for each in own}]
        where = f", for lesson {', '.join(lessons)}" if lessons else ""
        return f"Answers loaded from {name}: {count}{where}."

    def _report(self, action: Callable[[], str]) -> None:
        self._guard(lambda: self._show(action()))

    def _show(self, news: str = "") -> None:
        progress = self._progress
        self._name.show(progress.student)
        remarks = (markup.remark(x, warning=True).markup for x in (news, progress.trouble) if x)
        self._summary.value = (
            f"{self._standings()}"
            f'<div class="pidlab-remarks pidlab-aside">{self._advice()}</div>{"".join(remarks)}'
        )
        self._link.value = self._way_out()

    def _way_out(self) -> str:
        return self._download("answers", "Download answers")

    def _download(self, stem: str, label: str) -> str:
        file = "-".join(re.findall(r"\w+", f"{stem} {self._progress.student}")) + ".json"
        contents = self._progress.dumps().encode()
        return markup.download_link(file, "application/json", contents, label).markup

    def _standings(self) -> str:
        standings = "".join(
            self._standing(lesson, exercises)
            for lesson, exercises in by_lesson().items()
            if self._lessons is None or lesson in self._lessons
        )
        return f'<div class="pidlab-dots">{standings}</div>'

    def _standing(self, lesson: Lesson, exercises: Sequence[Exercise]) -> str:
        student = self._progress.student
        done = {x for x in exercises if solved(student, self._progress.given(x.name))}
        # Those that are not shown everywhere count only once they are solved.
        hidden = {x for x in exercises if x.is_retired or needs_notebook(x, student)}
        counted = [x for x in exercises if x in done or x not in hidden]
        dots = "".join("●" if exercise in done else "○" for exercise in counted)
        title = f"Lesson {lesson}" if isinstance(lesson, int) else escape(lesson)
        return (
            f'<span>{title} <i aria-hidden="true">{dots}</i> {len(done)} of {len(counted)}</span>'
        )

    def _advice(self) -> str:
        if self._progress.folder:
            where = "Your answers are saved as you go."
        elif self._progress.in_tab:
            where = "Your answers are kept in this tab only. Download them before you close it."
        else:
            where = "This server keeps nothing. Download your answers before you leave the page."
        if self._progress.student:
            return where
        return f"For homework, enter your name first: it sets your numbers. {where}"
