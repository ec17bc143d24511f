"""Run a lecturer's own code, so that a command knows of it, and look for mistakes in it."""

import argparse
import inspect
import runpy
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

from pidlab.exercises.assignments.file import read_assignment
from pidlab.exercises.registry import own_exercises, variant
from pidlab.exercises.tune import Tune
from pidlab.support.blame import in_one_line, place_of
from pidlab.support.errors import PidlabError
from pidlab.support.folders import COURSE_CODE, assignments_in

_VARIANTS = 5  # of each exercise, since a mistake may depend on the dice


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--course", type=Path, metavar="FOLDER", help="with the exercises of your own course"
    )
    parser.add_argument(
        "--exercises",
        type=Path,
        action="append",
        default=[],
        metavar="PY",
        help="run this file of your own exercises first",
    )


def files(options: argparse.Namespace) -> list[Path]:
    """A course may have assignments and no code."""
    if not (course := options.course):
        return list(options.exercises)
    has_code = (course / COURSE_CODE).exists() or not assignments_in(course)
    return [*[course / COURSE_CODE] * has_code, *options.exercises]


def load(options: argparse.Namespace, *, with_tasks: bool) -> bool:
    """Define the exercises that the options name, report mistakes, and say whether one fails."""
    for path in files(options):
        report(list(mistakes_in_panels(run_exercises(path))))
    report(broken := list(mistakes_in_exercises()))
    report([*names_used_twice(), *mistakes_in_tunings()])
    for path in assignments_in(options.course) if options.course and with_tasks else ():
        read_assignment(path)
    return bool(broken)


def run_exercises(path: Path) -> dict[str, Any]:
    """As a script, so it may import its neighbours. Return its names."""
    if not path.is_file():
        raise PidlabError(f"There is no file {path}.")
    sys.path.insert(0, str(path.resolve().parent))
    try:
        return runpy.run_path(str(path))
    except (Exception, SystemExit) as error:
        raise PidlabError(f"{path} could not be run. {in_one_line(error)}") from error


def mistakes_in_exercises() -> Iterator[str]:
    for exercise in own_exercises():
        try:
            for attempt in range(_VARIANTS):
                variant(exercise, "", attempt)
        except PidlabError as error:
            yield str(error)


def names_used_twice() -> Iterator[str]:
    """A file that is run twice defines its exercises at the same lines again, which is harmless."""
    for exercise in own_exercises():
        earlier, later = place_of(exercise.replaces), place_of(exercise.make)
        if earlier and earlier != later:
            yield (
                f"Two exercises are named {exercise.name!r}, so the second {later} replaces "
                f"the first {earlier}. Give one of them another name."
            )


def mistakes_in_tunings() -> Iterator[str]:
    """Its functions run only once a student moves a slider, so its `example` is tried here."""
    for exercise in own_exercises():
        with suppress(PidlabError):  # from making the question, which has been reported
            if isinstance(question := variant(exercise, "", 0), Tune):
                yield from (f"Exercise {exercise.name!r}: {x}" for x in _on_example(question))


def _on_example(question: Tune) -> Iterator[str]:
    try:
        built = question.build(*question.example)
        figures = question.measured(built)
        question.plots(built)
    except Exception as error:
        yield in_one_line(error)
        return
    for requirement, figure in zip(question.requirements, figures, strict=True):
        if figure > requirement.at_most:
            yield f"for its example, {requirement.missed_by(figure)}."


def mistakes_in_panels(names: dict[str, Any]) -> Iterator[str]:
    """Each panel among these `names` is opened, and its guide is played."""
    if "pidlab.kit" not in sys.modules:  # so there are none, and it is slow to import
        return
    from pidlab.kit.panel import DECLARED_AT, Panel, rehearse

    for name, kind in names.items():
        if not (inspect.isclass(kind) and issubclass(kind, Panel)):
            continue
        if kind.__module__.startswith("pidlab.") or kind.draw is Panel.draw or _needs_more(kind):
            continue
        try:
            mistakes = rehearse(kind())
        except Exception as error:
            mistakes = [in_one_line(error, DECLARED_AT[kind])]
        yield from (f"Panel {name}: {mistake}" for mistake in mistakes)


def report(mistakes: list[str]) -> None:
    for mistake in mistakes:
        print("pidlab:", *mistake.split(), file=sys.stderr)


def _needs_more(kind: type) -> bool:
    """Whether it is a base for other panels, or takes arguments of its own."""
    given = inspect.signature(kind).parameters.values()
    needed = [x for x in given if x.default is x.empty and x.kind == x.POSITIONAL_OR_KEYWORD]
    return bool(needed or (kind.__subclasses__() and not getattr(kind, "steps", None)))
