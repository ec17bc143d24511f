"""An assignment on one page: the student's standing, the exercises, and the file to hand in."""

import os
from pathlib import Path

import ipywidgets as widgets

from pidlab.exercises.assignments.file import Assignment, Limit, read_assignment
from pidlab.exercises.marking import marks, within
from pidlab.exercises.progress import Progress
from pidlab.exercises.registry import Lesson, find, needs_notebook
from pidlab.homework.foresight import standing
from pidlab.homework.project_card import ProjectCard
from pidlab.homework.writing import Writing
from pidlab.kit import markup
from pidlab.kit.cards.card import Card
from pidlab.kit.cards.progress_box import ProgressBox, page_progress
from pidlab.kit.markup import Html
from pidlab.kit.views.basics import box
from pidlab.support.folders import lessons_folder
from pidlab.support.page import IN_BROWSER, site_name


def assignment(file: str | os.PathLike[str]) -> widgets.Widget:
    """Return the assignment in this TOML `file`, to show as the last line of a cell."""
    found, progress = read_assignment(Path(file), is_for_a_page=True), page_progress()
    top = Standing(progress, found).widget
    shown = [name for name in found.weights if not needs_notebook(find(name), progress.student)]
    cards = [_card(name, found, progress) for name in shown]
    return box("assignment", [top, *cards], vertical=True)


def _card(name: str, found: Assignment, progress: Progress) -> widgets.Widget:
    questions = found.questions.get(name, ())
    if name in found.projects:
        return ProjectCard(name, progress, questions).widget
    limit = Limit(found.sets, found.title) if found.sets else None
    card = Card(find(name), progress, limit=limit).widget
    if questions:
        card.children = [*card.children, Writing(progress, name, questions).widget]
    return card


class Standing(ProgressBox):
    file_label = "Download the file to hand in"

    def __init__(self, progress: Progress, found: Assignment) -> None:
        self._assignment, self.file_stem = found, found.title
        super().__init__(progress, None)

    def _way_out(self) -> str:
        if not self._progress.student:
            return markup.aside("Enter your name to get the file to hand in.").markup
        return super()._way_out()

    def _advice(self) -> str:
        sets, limit = self._assignment.sets, ""
        if len(self._assignment.projects) == len(self._assignment.weights):
            return super()._advice()
        if sets:
            first = (
                "first set of numbers counts"
                if sets == 1
                else f"first {sets} sets of numbers count"
            )
            limit = f"For each exercise, only your {first}, whether used here or in its lesson. "
        but = ", except in a project" * bool(self._assignment.projects)
        return limit + (
            f"Your best answer to each exercise counts{but}. "
            "Hints are free, and so is correcting a "
            "number. A choice has one try. The file also lists the hints and solutions that you "
            "opened. "
            f"{super()._advice()}"
        )

    def _standings(self) -> str:
        found = self._assignment
        rows: list[list[str | Html]] = []
        scores: dict[str, float] = {}
        for name, weight in found.weights.items():
            if name in found.projects:
                state = standing(self._progress.kept(name), name)
                rows.append([markup.text(find(name).title), state, f"{weight:g}"])
                continue
            scores |= marks(within(self._progress.kept(name), found.sets))[0]
            exercise, score = find(name), scores.get(name)
            title = markup.text(exercise.title) + _lesson_link(exercise.lesson)
            if needs_notebook(exercise, self._progress.student):
                title += markup.aside(", to be answered there, in JupyterLab")
            rows.append([title, "–" if score is None else _points(weight * score), f"{weight:g}"])
        if len(found.weights) > len(found.projects):
            total = "Total" + ", without projects" * bool(found.projects)
            out_of = found.maximum - sum(found.weights[name] for name in found.projects)
            rows.append([total, _points(found.total(scores)), f"{out_of:g}"])
        return markup.table(["Exercise", "your mark", "out of"], rows).markup


def _points(points: float) -> str:
    return f"{round(points, 2):g}"


def _lesson_link(lesson: Lesson | None) -> Html:
    pages = lessons_folder().glob(f"{lesson:02}-*.ipynb") if isinstance(lesson, int) else ()
    names = (site_name(page.name) if IN_BROWSER else page.name for page in pages)
    return Html("".join(f' · <a href="{name}"><u>lesson {lesson}</u></a>' for name in names))
