"""`pidlab site`."""

import argparse
import os
import shlex
from functools import partial
from pathlib import Path

from pidlab.cli.offering import add_assignment_option, offer_assignments
from pidlab.server.course import SOLVED_VARIABLE, Course
from pidlab.support.errors import PidlabError
from pidlab.support.folders import course_folder, lessons_folder


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("folder", type=Path, metavar="FOLDER", help="where to write the site")
    parser.add_argument("--course", type=Path, metavar="FOLDER", help="a course of your own")
    add_assignment_option(parser)


def run(options: argparse.Namespace) -> None:
    from pidlab.site.build import build, written_in  # Voila takes seconds to import

    course = course_folder(options.course) if options.course else lessons_folder()
    folder = options.folder.expanduser()
    try:
        written_in(folder)
        offer_assignments(course, options.assignment, is_site=True)
        found = build(
            Course(course), folder, os.environ[SOLVED_VARIABLE], partial(print, flush=True)
        )
    except OSError as error:
        raise PidlabError(f"{error.filename or folder}: {error.strerror or error}.") from error
    for name, file in found.lacking.items():
        print(f"Warning: {file} imports {name}, which a browser lacks, so that code will not run.")
    if found.own:
        print(f"Beside the pages, anyone with the link can read: {', '.join(found.own)}.")
    print(f"The site is in {folder}. Copy that folder to any web host. To look at it here, run:")
    print(f"  python3 -m http.server --bind 127.0.0.1 --directory {shlex.quote(str(folder))}")
