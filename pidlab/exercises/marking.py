"""Marks, computed from the answers and the student's name alone."""

from collections.abc import Mapping
from contextlib import suppress
from typing import Any

from pidlab.exercises.answers import Answers, Key
from pidlab.exercises.question import Question
from pidlab.exercises.registry import defined, find, variant
from pidlab.support.errors import PidlabError


def question_for(student: str, key: Key) -> Question:
    question = variant(find(key.exercise), key.seed(student), key.variant)
    if key.variant and question.has_one_set:
        raise PidlabError("It has one set of numbers, and this answer is to another.")
    return question


def score_of(student: str, key: Key, answer: Any) -> tuple[float, str]:
    """The score, and why the answer could not be marked, if so."""
    try:
        return question_for(student, key).mark(answer).score, ""
    except PidlabError as error:
        return 0.0, f"{key.exercise}: {error}"


def marks(answers: Answers) -> tuple[dict[str, float], list[str]]:
    """The best score for each exercise that was tried, and the answers that were not valid."""
    best: dict[str, float] = {}
    problems = []
    for key, answer in answers.given.items():
        if best.get(key.exercise) != 1:
            score, problem = score_of(answers.student, key, answer)
            best[key.exercise] = max(score, best.get(key.exercise, 0.0))
            if problem:
                problems.append(problem)
    return {name: x for name, x in best.items() if name in defined()}, problems


def sets_used(answers: Answers, exercise: str) -> list[Key]:
    """The sets of numbers that were answered or given away, in the order in which they came."""
    opened = (key for key, each in answers.helped.items() if each.solution)
    keys = {key for key in (*answers.given, *opened) if key.exercise == exercise}
    return sorted(keys, key=lambda key: (not key.unnamed, not key.given_as, key.given_as, key))


def within(answers: Answers, sets: int | None) -> Answers:
    """Only the answers to the first `sets` sets of numbers of each exercise; for None, all."""
    names = {key.exercise for key in answers.given}
    counted = {key for name in names for key in sets_used(answers, name)[:sets]}
    return answers._replace(given={key: x for key, x in answers.given.items() if key in counted})


def solved(student: str, given: Mapping[Key, Any]) -> set[str]:
    """Quicker than marking, since it needs no search for the best design."""
    names: set[str] = set()
    for key, answer in given.items():
        if key.exercise not in names:
            with suppress(PidlabError):
                if question_for(student, key).is_solved_by(answer):
                    names.add(key.exercise)
    return names


def slips(answers: Answers) -> dict[str, set[str]]:
    """For each exercise with a wrong answer or an opened solution, what went wrong."""
    found: dict[str, set[str]] = {}
    for key, answer in answers.given.items():
        slip = "No valid answer."
        with suppress(PidlabError):
            question = question_for(answers.student, key)
            if question.is_solved_by(answer):
                continue
            slip = question.slip_in(answer) or "A wrong answer that is none of the named slips."
        found.setdefault(key.exercise, set()).add(slip)
    for key, opened in answers.helped.items():
        if opened.solution:
            found.setdefault(key.exercise, set()).add("Opened the solution.")
    return found
