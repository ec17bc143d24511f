"""Check a course and its assignments before any student sees them."""

import argparse
import json
import os
from contextlib import chdir
from pathlib import Path

from pidlab.cli import own_code
from pidlab.cli.check import read_aloud
from pidlab.cli.marking.report import printable
from pidlab.exercises.assignments.search import SOLVED
from pidlab.exercises.registry import find, needs_notebook
from pidlab.server.course import ASSIGNMENTS_VARIABLE, SOLVED_VARIABLE, Course
from pidlab.support.errors import PidlabError
from pidlab.support.folders import COURSE_CODE


def add_assignment_option(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--assignment",
        type=Path,
        action="append",
        default=[],
        metavar="TOML",
        help="offer this assignment too, as a page",
    )


def offer_assignments(folder: Path, given: list[Path], *, is_site: bool = False) -> None:
    """The lecturer is to meet a mistake now, and not a student later."""
    files = [*Course(folder).assignments.values(), *(path.resolve() for path in given)]
    files = list(dict.fromkeys(files))
    names = [path.name for path in files]
    if twice := [name for name in names if names.count(name) > 1]:
        raise PidlabError(f"Two assignments are called {twice[0]}. Rename one.")
    if (folder / COURSE_CODE).is_file():
        _check_course(folder.resolve() / COURSE_CODE, is_needed=bool(files) or is_site)
    for path in files:
        found = read_aloud(path)
        print(f"“{printable(found.title)}”, out of {found.maximum:g}, is on the front page.")
        coded = [name for name in found.weights if needs_notebook(find(name), "")]
        if found.projects and is_site:
            print("  A student who searches the site's files can find its hidden plants.")
        if coded and not is_site:
            print(f"  These can be answered only in JupyterLab: {', '.join(coded)}.")
    os.environ[ASSIGNMENTS_VARIABLE] = os.pathsep.join(map(str, files))
    os.environ[SOLVED_VARIABLE] = json.dumps(SOLVED)


def _check_course(code: Path, *, is_needed: bool) -> None:
    """The server goes on if it can, since a reload of the page takes up the mended file."""
    try:
        with chdir(code.parent):  # as in a page
            names = own_code.run_exercises(code)
            mistakes = [
                *own_code.mistakes_in_exercises(),
                *own_code.names_used_twice(),
                *own_code.mistakes_in_tunings(),
                *own_code.mistakes_in_panels(names),
            ]
    except PidlabError as error:
        if is_needed:
            raise
        mistakes = [str(error)]
    own_code.report(mistakes)
