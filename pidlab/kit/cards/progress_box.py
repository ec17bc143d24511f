"""The student's name, their progress, and the way in and out for their answers."""

import re
from collections.abc import Callable, Sequence
from functools import cache, partial
from html import escape
from typing import Any

import anywidget
import ipywidgets as widgets

from pidlab.exercises import answers
from pidlab.exercises.marking import solved
from pidlab.exercises.progress import Progress, usual_folder
from pidlab.exercises.registry import Exercise, Lesson, by_lesson, identity, needs_notebook
from pidlab.kit import markup
from pidlab.kit.guard import Guard
from pidlab.kit.views.basics import box, looks, make, outer_box, script, text_input
from pidlab.kit.views.download import send_file
from pidlab.kit.views.upload import Upload
from pidlab.support.errors import PidlabError
from pidlab.support.page import IN_BROWSER

_REFUSED = (
    "This browser refuses to keep your answers, as its storage is blocked or full. Download them "
    "before you close the tab."
)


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


class _AnswersMessenger(anywidget.AnyWidget):
    _esm = script("tab", "download", "answers-box")


class ProgressBox:
    file_stem, file_label = "answers", "Download answers"

    def __init__(self, progress: Progress, lessons: Sequence[object] | None) -> None:
        self._progress, self._lessons = progress, lessons
        self._guard = Guard(
            self, lambda error, outcome: self._show(f"{error.reason} {outcome}"), self._show
        )
        self._name = text_input("Name or student ID", "answer", self._named)
        self._link, self._summary = make(widgets.HTML), make(widgets.HTML)
        upload = Upload("Load answers", answers.MAX_BYTES, self._loaded)
        head = box("line", [self._name.widget, self._link, upload])
        self._question = make(widgets.HTML)
        self._is_forgetting = self._owes_file = False
        self._messenger = _AnswersMessenger(**looks("hidden"))
        self._messenger.on_msg(lambda _, request, __: self._report(partial(self._act, request)))
        self.widget = outer_box("progress", [head, self._question, self._summary, self._messenger])
        progress.listeners.append(self._show)
        self._show()

    def _named(self, name: str) -> None:
        self._report(partial(self._become, name))

    def _become(self, name: str) -> str:
        progress, before = self._progress, self._progress.student
        if name == before:
            return ""
        had_answers, adopted = progress.has_work, progress.become(name)
        if had_answers and before and identity(before) != identity(name):
            progress.offer(before)
        if adopted:
            return "What you have solved keeps its marks. Your name sets new numbers, for practice."
        if progress.earlier and not progress.student:
            return "Your answers return if you enter your name again."
        return ""

    @property
    def _is_offering(self) -> bool:
        progress = self._progress
        return bool(progress.earlier and progress.student and progress.left_with(progress.earlier))

    def _act(self, request: dict[str, Any]) -> str:
        progress, action, news = self._progress, request.get("do"), ""
        if action != "refresh":
            self._messenger.send({"isHeard": True})
            self._is_forgetting = action == "forget"
        match action:
            case "download":  # the field may not have been left yet
                self._owes_file = False
                news = self._become(answers.checked_student(request.get("name")))
                self._owes_file = True
            case "take" if self._is_offering:
                progress.take_along(progress.earlier)
                news = "Your answers have come along, and keep their marks."
            case "leave":
                news = "Those answers stay, and return if their name is entered again."
            case "delete":
                student = identity(progress.student)
                progress.forget()
                self._messenger.send({"isForgotten": True, "student": student})
                news = "" if progress.trouble else "Your name and your answers have been deleted."
        if action in ("take", "leave"):
            progress.offer("")
        progress.refresh()
        if self._owes_file and not self._is_offering:
            self._owes_file = False
            send_file(self._messenger, self._file_name, progress.dumps().encode())
        return news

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
        self._question.value = self._asking()
        refusal = _REFUSED if progress.memory.is_refused else ""
        remarks = (
            markup.remark(x, warning=True).markup for x in (news, progress.trouble, refusal) if x
        )
        forget = _button("forget", "Forget me on this computer") * bool(
            progress.student or progress.has_work
        )
        advice = f"{escape(self._advice())} {forget}"
        self._summary.value = (
            f"{self._standings()}"
            f'<div class="pidlab-remarks pidlab-aside">{advice}</div>{"".join(remarks)}'
        )
        self._link.value = self._way_out()

    def _asking(self) -> str:
        progress = self._progress
        if self._is_offering:
            words = (
                f"Nothing is lost: there are answers under the name “{progress.earlier}”. Are they "
                "yours? Take them along, and their marks return. Your file then shows both names."
            )
            words += " Choose, and the download follows." * self._owes_file
            buttons = _button("take", "Take them along"), _button("leave", "I am someone else")
        elif self._is_forgetting:
            words = (
                f"This deletes your name and your answers ({len(progress.given())}) from this "
                "computer. If you need them, download them first, and take that file away with you."
            )
            words += " Any code that was typed here goes too." * IN_BROWSER
            buttons = _button("delete", "Delete them"), _button("keep", "Keep them")
        else:
            return ""
        words = " ".join([escape(words), *buttons])
        return f'<div class="pidlab-status pidlab-warning" role="alert">{words}</div>'

    @property
    def _file_name(self) -> str:
        return "-".join(re.findall(r"\w+", f"{self.file_stem} {self._progress.student}")) + ".json"

    def _way_out(self) -> str:
        file = self._file_name, "application/json", self._progress.dumps().encode()
        return markup.download_link(*file, self.file_label).markup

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
            where = f"Your answers are saved as you go, in {self._progress.folder}."
        elif self._progress.memory.is_refused:
            where = ""
        elif self._progress.memory.send:
            where = (
                "Your answers are kept in this browser, for this address, and not on the server. "
                "To go on elsewhere, download them and load them there."
            )
        else:
            where = "This server keeps nothing. Download your answers before you leave the page."
        if self._progress.student:
            return where
        return f"For homework, enter your name first: it sets your numbers. {where}"


def _button(action: str, words: str) -> str:
    return f'<button type="button" data-do="{action}">{words}</button>'
