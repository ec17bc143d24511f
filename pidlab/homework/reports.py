"""One page for the lecturer: each student's projects and written answers.

All that a student typed goes in as text, and every figure is computed again from their settings.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from html import escape
from typing import NamedTuple

import numpy as np

from pidlab import Loop, PidlabError, Plant
from pidlab.core.plant import brief, time_scales
from pidlab.exercises.answers import Answers, Key, saved_at
from pidlab.exercises.assignments.file import Assignment
from pidlab.exercises.assignments.project import Attempt, Project
from pidlab.exercises.marking import question_for, score_of
from pidlab.exercises.registry import find
from pidlab.exercises.tune import Tune
from pidlab.homework import project_work
from pidlab.homework.project_panels import in_words
from pidlab.homework.project_work import Work
from pidlab.homework.writing import written
from pidlab.kit import Chart, markup, styles
from pidlab.laboratory.outcome import Figure, predicted_figures, show_job
from pidlab.laboratory.prediction import predict
from pidlab.laboratory.report import charts_of, image, page, side_by_side
from pidlab.rig.live import Signals

_STYLE = """
body { max-width: 250mm; padding: 8pt; font-size: 11pt; } img { max-height: none; }
h1 + p { margin-bottom: 12pt; } .student { margin-top: 24pt; border-top: 2px solid #22272e; }
.student > h2 { margin-top: 6pt; font-size: 15pt; } h3 { margin: 10pt 0 2pt; font-size: 12pt; }
h4 { margin: 8pt 0 2pt; font-size: 11pt; } td, th { padding-block: 1pt; }
section > p { max-width: none; font-size: inherit; }
blockquote { margin: 0; padding-left: 8pt; border-left: 3px solid #b8bec6; white-space: pre-wrap;
  overflow-wrap: anywhere; }
@media print { .student { break-before: page; border: 0; } }
"""


class StudentWork(NamedTuple):
    """By one student."""

    name: str
    files: Sequence[Answers]
    scores: dict[str, float]


def reports(students: Sequence[StudentWork], assignment: Assignment) -> str:
    names = [x for x in assignment.weights if x in (*assignment.projects, *assignment.questions)]
    header = ["student", *(find(name).title for name in names), f"total, of {assignment.maximum:g}"]
    rows: list[list[str | markup.Html]] = [
        [
            markup.Html(f'<a href="#student-{number}">{escape(student.name)}</a>'),
            *(_points(student, name, assignment) for name in names),
            f"{assignment.total(student.scores):.4g}",
        ]
        for number, student in enumerate(students)
    ]
    parts = [
        f"<h1>{escape(assignment.title)}</h1><p>The marks leave out the written answers, which are "
        "yours to judge. Every process is simulated. This page shows the hidden plants.</p>",
        markup.table(header, rows).markup,
    ]
    for number, student in enumerate(students):
        parts.append(f'<div class="student" id="student-{number}"><h2>{escape(student.name)}</h2>')
        for name in names:
            out_of = f"{_points(student, name, assignment)} of {assignment.weights[name]:g}"
            parts.append(f"<h3>{escape(find(name).title)}: {out_of}</h3>")
            parts += (_on_project if name in assignment.projects else _on_task)(student, name)
            parts += _on_questions(student, name, assignment.questions.get(name, ()))
        parts.append("</div>")
    return page(assignment.title, "".join(parts), _STYLE)


def _points(student: StudentWork, name: str, assignment: Assignment) -> str:
    return f"{assignment.weights[name] * student.scores.get(name, 0.0):.4g}"


def _on_questions(student: StudentWork, name: str, questions: Sequence[str]) -> Iterator[str]:
    notes = [x for found in student.files for key, x in found.notes.items() if key.exercise == name]
    for question, answer in zip(questions, written(notes, len(questions)), strict=True):
        said = (
            f"<blockquote>{escape(answer)}</blockquote>" if answer.strip() else "<p>No answer.</p>"
        )
        yield f"<h4>{escape(question)}</h4>{said}"


def _on_task(student: StudentWork, name: str) -> Iterator[str]:
    """What its written answers are about."""
    helped = (
        x for found in student.files for key, x in found.helped.items() if key.exercise == name
    )
    if any(opened.solution for opened in helped):
        yield "<p>They opened the solution to at least one set of numbers.</p>"
    found, key = _counted(student, name)
    if key not in found.given:
        yield "<p>No settings were handed in.</p>"
        return
    question = question_for(found.student, key)
    assert isinstance(question, Tune)
    try:
        loop = question.build(*question.values_in(found.given[key]))
        figures = zip(question.requirements, question.measured(loop), strict=True)
    except PidlabError as error:
        yield f"<p>Not marked. {escape(error.reason)}</p>"
        return
    rows = [["their plant", brief(loop.plant)], ["their settings", in_words(loop.controller)]]
    limits = [
        [f"{each.name} {each.limit}", f"{'✓' if x <= each.at_most else '✗'} {each.shown(x)}"]
        for each, x in figures
    ]
    tables = {"Plant and settings": rows, "Requirements": limits}
    yield side_by_side({title: markup.table([], x).markup for title, x in tables.items()})


def _on_project(student: StudentWork, name: str) -> Iterator[str]:
    found, key = _counted(student, name)
    project = question_for(found.student, key)
    assert isinstance(project, Project)
    work, truth = Work.of(found, key), project.process.plant
    model = project_work.model_in(work.model)
    plants = [["true plant", brief(truth)], ["their model", brief(model) if model else "none"]]
    sections = {}
    columns = [_test_charts(project, work, model), [_step_chart(project, model)]]
    try:
        attempt = project.attempt(work.answer)
        verdict = project.mark(work.answer).feedback
        sections["Requirements"] = _requirements(project, attempt, model)
        columns.append(_run_charts(attempt))
        settings = [["their settings", in_words(attempt.pid)]]
    except PidlabError as error:
        verdict = (
            "No settings were handed in." if work.answer is None else f"Not marked. {error.reason}"
        )
        settings = []
    if project.minimised:
        settings.append(["the best found", in_words(project.settings_in(project.reference()))])
    yield f"<p>{escape(project.apparatus.job.words)} <b>{markup.symbols(verdict)}</b></p>"
    yield image([x for x in columns if x], "The step test, the model and the job")
    yield side_by_side(
        {"Model and settings": markup.table([], [*plants, *settings]).markup, **sections}
    )


def _counted(student: StudentWork, name: str) -> tuple[Answers, Key]:
    """Of several, the answer that earned the mark; or without one, the last work."""
    given = [
        (found, key)
        for found in student.files
        for key in found.given
        if key.exercise == name and not (key.variant and question_for("", Key(name, 0)).has_one_set)
    ]

    def rank(each: tuple[Answers, Key]) -> tuple[float, float]:
        found, key = each
        answer = found.given[key]
        return score_of(found.student, key, answer)[0], saved_at(answer) or 0.0

    fullest = max(student.files, key=lambda x: sum(key.exercise == name for key in x.notes))
    return max(given, key=rank, default=(fullest, project_work.last_worked_on(fullest, name)))


def _test_charts(project: Project, work: Work, model: Plant | None) -> list[Chart]:
    rows = project_work.run_again(project_work.process_under_test(project), work.test)
    if not rows:
        return []
    charts = charts_of("Their last step test", project.apparatus, Signals.of(rows))
    if model:
        run = Signals.of(project_work.run_again(project.apparatus.simulating(model), work.test))
        charts[0].reference(run.t, run.y, styles.MODEL, "their model")
    return charts


def _step_chart(project: Project, model: Plant | None) -> Chart:
    """Long enough to see it settle, or a ramp take its slope."""
    truth, apparatus = project.process.plant, project.apparatus
    t = np.linspace(0, 4 * sum(time_scales(truth)), 200)
    title = f"A step of {apparatus.input.amount(1)}"
    chart = Chart(title, "time (s)", f"change of {apparatus.output.label}")
    chart.line(t, truth.step(t).y, styles.PLANT, "true plant")
    with suppress(PidlabError):
        if model:
            chart.reference(t, model.step(t).y, styles.MODEL, "their model")
    return chart


def _run_charts(attempt: Attempt) -> list[Chart]:
    run, apparatus = attempt.run, attempt.apparatus
    charts = charts_of("The job, with their settings", apparatus, run)
    charts[0].reference(run.t, run.r, styles.SETPOINT, "set point")
    levels = np.concatenate([run.y, run.r, [zone.edge for zone in apparatus.job.zones]])
    room = 0.18 * np.ptp(levels)
    charts[0].frame(y=(levels.min() - room, levels.max() + room))
    show_job(charts[0], apparatus, apparatus.job.load_at)
    return charts


def _requirements(project: Project, attempt: Attempt, model: Plant | None) -> str:
    apparatus = attempt.apparatus
    true = [Figure(apparatus, x, attempt.figure(x.measure)) for x in apparatus.job.demands]
    expected = [""] * len(true)
    if model:
        orders = apparatus.job.orders(attempt.pid)
        with suppress(PidlabError):
            seen = predict(apparatus, model, orders, is_linear=False, noise=project.test_noise)
            expected = [x.text for x in predicted_figures(seen, Loop(model, attempt.pid))]
    rows = [[x.heading, x.judged, other] for x, other in zip(true, expected, strict=True)]
    return markup.table(["", "true", "on their model"], rows).markup
