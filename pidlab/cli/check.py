"""`pidlab check`: an assignment's mistakes, or else the best that its students can do."""

import argparse
import re
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from pidlab.cli import own_code
from pidlab.cli.marking.report import printable
from pidlab.core.notation.formatting import significant
from pidlab.exercises.assignments.brief import Brief
from pidlab.exercises.assignments.file import Assignment, read_assignment
from pidlab.exercises.assignments.project import Project
from pidlab.exercises.dice import Dice
from pidlab.exercises.tune import Tune


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("assignment", type=Path, metavar="TOML", help="the file to check")
    own_code.add_options(parser)


def run(options: argparse.Namespace) -> None:
    own_code.load(options, with_tasks=False)
    found = read_aloud(options.assignment)
    print(f"“{printable(found.title)}”, out of {found.maximum:g}, has no mistake.")
    for name, brief in found.briefs.items():
        print(f"\n{name}, on the plant as you wrote it:")
        for line in _solution(brief):
            print(printable(f"  {re.sub('[$_]', '', line)}"))


def read_aloud(path: Path) -> Assignment:
    """At a terminal, say what the wait is for."""

    def tell(name: str) -> None:
        if sys.stderr.isatty():
            print(f"Searching for settings that solve {name}…", file=sys.stderr)

    return read_assignment(path, on_search=tell)


def _solution(brief: Brief) -> Iterator[str]:
    question = replace(brief, vary=0).question(Dice(""))
    answer = question.reference()
    if isinstance(question, Project):
        attempt = question.attempt(answer)
        pid, units = attempt.pid, question.apparatus.units
        figures = [
            f"{measure.label_in(units)} {significant(attempt.figure(measure))}"
            + (f", with the limit {limit:g}" if limit is not None else "")
            for measure, limit, *_ in question.apparatus.job.demands
        ]
    else:
        assert isinstance(question, Tune)
        loop = question.build(*answer.values())
        pid = loop.controller
        figures = [
            f"{each.name} {each.shown(each.measure(loop))}, with the limit {abs(each.at_most):g}"
            for each in question.requirements
        ]
    yield f"{'The best found is' if brief.minimise else 'One answer is'} {pid}"
    yield from figures
