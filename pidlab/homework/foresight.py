"""What a student could know to be wrong with their settings. Nothing here is hidden from them."""

from functools import lru_cache

from pidlab import PID, Loop, PidlabError, Plant
from pidlab.exercises.answers import Answers
from pidlab.exercises.assignments.project import Project
from pidlab.exercises.marking import question_for
from pidlab.homework import project_work
from pidlab.homework.project_work import Work
from pidlab.laboratory.outcome import Figure, figures_of
from pidlab.rig.live import without_noise


def doubts_on_model(project: Project, loop: Loop) -> list[str]:
    """About what no run can show."""
    assert isinstance(loop.controller, PID)
    if loop.controller.kc * loop.plant.gain < 0:
        return ["Your model's gain and Kc have opposite signs, so the loop would run away."]
    if not loop.is_stable:
        return ["On your model, these settings are unstable."]
    hidden = (x for x in project.apparatus.job.demands if not x.measure.of_run)
    figures = (Figure(project.apparatus, x, x.measure.of(loop)) for x in hidden)
    return [f"On your model, the {x.shortfall}." for x in figures if x.is_met is False]


@lru_cache(maxsize=8)
def known_faults(project: Project, pid: PID, model: Plant | None) -> tuple[str, ...]:
    """Those that a run of the job shows, and those that the `model` does."""
    try:
        run = project.attempt(project_work.settings_of(pid)).run
        figures = figures_of(project.apparatus, without_noise(run, project.process))
        doubts = doubts_on_model(project, Loop(model, pid)) if model else []
    except PidlabError as error:
        return (error.reason,)
    return (*(f"The {x.shortfall}." for x in figures if x.is_met is False), *doubts)


def standing(found: Answers, name: str) -> str:
    """In place of a project's mark, which would tell whether the true Ms is within its limit."""
    key = project_work.last_worked_on(found, name)
    project, work = question_for(found.student, key), Work.of(found, key)
    assert isinstance(project, Project)
    if not (pid := project_work.settings_in(project, work.answer)):
        return "no settings yet"
    if known_faults(project, pid, project_work.model_in(work.model)):
        return "✗ your settings miss a limit"
    return "marked after hand-in"
