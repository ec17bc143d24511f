"""A project on an assignment's page: the brief, two panels, and what is handed in."""

import hashlib
from collections.abc import Sequence
from functools import partial
from html import escape
from typing import NamedTuple

import ipywidgets

from pidlab.exercises.answers import Key
from pidlab.exercises.assignments.brief import FORMS
from pidlab.exercises.assignments.project import LEEWAY, Project
from pidlab.exercises.marking import question_for
from pidlab.exercises.progress import Progress
from pidlab.exercises.registry import find, identity
from pidlab.homework.project_book import ProjectBook
from pidlab.homework.project_panels import in_words, panels_on
from pidlab.homework.project_work import last_worked_on
from pidlab.homework.writing import Writing
from pidlab.kit import markup, widgets
from pidlab.kit.guard import Guard
from pidlab.kit.views.basics import outer_box
from pidlab.laboratory.bench import ProcessPanel
from pidlab.rig.apparatus import Quantity

_NEEDS_A_NAME = (
    "Enter your name at the top of the page, and press Enter. It chooses your own process."
)


class _Laboratory(NamedTuple):
    book: ProjectBook
    panels: list[ProcessPanel]


class ProjectCard:
    """It never shows a mark, which would tell whether the true Ms is within its limit."""

    def __init__(self, name: str, progress: Progress, questions: Sequence[str]) -> None:
        self._exercise, self._progress = find(name), progress
        self._laboratories: dict[tuple[str, Key], _Laboratory] = {}  # by student
        self._brief, self._summary = (widgets.make(ipywidgets.HTML) for _ in range(2))
        writing = [Writing(progress, name, questions).widget] if questions else []
        self._opening = outer_box("exercise", [self._brief]).add_class("pidlab-brief")
        self._closing = outer_box("exercise", [self._summary, *writing]).add_class("pidlab-brief")
        self.widget = widgets.box("project", vertical=True)
        guard = Guard(name, lambda error, _: self._warn(error.reason), self._warn)
        progress.listeners.append(partial(guard, self._follow))
        self._follow()

    @property
    def panels(self) -> list[ProcessPanel]:
        return self._present.panels

    def _follow(self) -> None:
        if not self._progress.student:
            self._warn(_NEEDS_A_NAME)
            return
        book, panels = self._present
        book.catch_up()
        self._brief.value = self._title + _brief(book)
        self._summary.value = _summary(book, self._progress.trouble)
        self.widget.children = [self._opening, *(x.widget for x in panels), self._closing]

    def _warn(self, words: str) -> None:
        self._brief.value = self._title + markup.remark(words, warning=True).markup
        self.widget.children = [self._opening]

    @property
    def _title(self) -> str:
        title = escape(self._exercise.title)
        return f'<div class="pidlab-title"><span>Project</span><b>{title}</b></div>'

    @property
    def _present(self) -> _Laboratory:
        student, name = self._progress.student, self._exercise.name
        key = last_worked_on(self._progress.kept(name), name)
        if (whose := (identity(student), key)) not in self._laboratories:
            project = question_for(student, key)
            assert isinstance(project, Project)
            book = ProjectBook(project, self._progress, key)
            tag = hashlib.sha256(repr(whose).encode()).hexdigest()[:8]
            self._laboratories[whose] = _Laboratory(book, panels_on(book, f"{name}-{tag}"))
        return self._laboratories[whose]


def _brief(book: ProjectBook) -> str:
    project = book.project
    apparatus, minimised = project.apparatus, project.minimised
    (low, high), input, job = apparatus.limits, apparatus.input, apparatus.job
    noise = apparatus.output.amount(project.test_noise.size)
    facts = (
        f"The {input.name} rests at {input.amount(apparatus.rest[0])}, and can go from {low:g} to "
        f"{input.amount(high)}. The sensor is read every {apparatus.sample_time:g} s"
        f"{f', and is off by up to ±{noise}' * bool(project.test_noise.size)}. "
        f"You tune a {project.terms}. {FORMS[project.terms]}"
    )
    items = []
    for measure, limit, *_ in job.demands:
        if limit is not None:
            bound = Quantity("", measure.unit_in(apparatus.units)).amount(limit)
            side = "≥" if measure.is_floor else "≤"
            items.append((f"{measure.name} {side} {bound}", measure.meaning))
    marking = "You earn the whole mark if every requirement is met, and none if one is missed."
    if minimised:
        items.append((f"{minimised.name} as small as you can", minimised.meaning))
        marking = (
            "If you miss a limit, you earn nothing. If you keep them all, your mark grows as the "
            f"{minimised.name} falls. It is whole within {100 * LEEWAY:.0f} % of the best "
            "that pidlab's own search finds."
        )
    if hidden := book.hidden:
        marking += (
            f" Your {hidden} will be judged on the true process. You can see only what your model "
            "gives, so test well, and leave some room. "
            "After a test with a large step, staying 5 % inside the limit is usually enough."
        )
    listed = "".join(
        f"<li><b>{markup.symbols(what)}</b>: {markup.symbols(meaning)}.</li>"
        for what, meaning in items
    )
    before, after = [project.text, job.words], [facts, marking]
    return f"{_paragraphs(before)}<ul>{listed}</ul>{_paragraphs(after)}"


def _summary(book: ProjectBook, trouble: str) -> str:
    settings = "none yet. Finish a run in step 2."
    if pid := book.handed_in:
        origin = (
            "You chose them with “Choose these settings”."
            if book.is_chosen
            else "They are those of your last whole run, until you press “Choose these settings”."
        )
        settings = f"{in_words(pid)}. {origin}"
    risk = " ".join(["✗ These settings are likely to earn nothing.", *book.faults]) * bool(
        book.faults
    )
    warnings = (markup.remark(words, warning=True).markup for words in (risk, trouble) if words)
    model = markup.formula(book.model).markup if book.model else "none yet. Find one in step 1."
    return (
        "<p><b>3. Hand it in.</b> Your file holds all that is shown here. When you are done, "
        "download it at the top of the page.</p>"
        f"<p>Your settings: {markup.symbols(settings)}</p>{''.join(warnings)}"
        f"<p>Your model: {model}</p>"
    )


def _paragraphs(texts: Sequence[str]) -> str:
    return "".join(f"<p>{markup.symbols(text)}</p>" for text in texts if text)
