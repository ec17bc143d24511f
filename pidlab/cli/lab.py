"""`pidlab lab`: JupyterLab, on a copy of the lessons or on a course of your own."""

import argparse
import os
from pathlib import Path

from pidlab.cli.copies import Outcome, copy_lessons
from pidlab.support.folders import COURSE_CODE, COURSE_VARIABLE, notebooks_in

_REPORTS: dict[Outcome, str] = {
    "refreshed": "Brought up to date, since you had not changed them: {}.",
    "changed": "Kept as you left them: {}. Rename one to get a fresh copy.",
    "changed and outdated": (
        "Kept as you left them, though the course has newer ones: {}. Rename one to get the new."
    ),
}


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "folder",
        nargs="?",
        type=Path,
        default=Path("pidlab-lessons"),
        metavar="FOLDER",
        help="files that you have changed are kept (default: %(default)s)",
    )
    parser.add_argument(
        "--with-lessons",
        action="store_true",
        help="copy pidlab's lessons even into a course of your own",
    )


def run(options: argparse.Namespace) -> None:
    folder = options.folder.expanduser().resolve()
    is_own_course = (folder / COURSE_CODE).is_file() and bool(notebooks_in(folder))
    if is_own_course:
        os.environ[COURSE_VARIABLE] = str(folder)
        print(f"Your course is in {folder}.", flush=True)
    if options.with_lessons or not is_own_course:
        print(report(folder, copy_lessons(folder)), flush=True)

    from jupyterlab.labapp import LabApp

    settings = [
        f"--ServerApp.root_dir={folder}",
        f"--LabApp.default_url=/lab/tree/{notebooks_in(folder)[0]}",
        # JupyterLab would otherwise ask the internet for news, updates and extensions.
        "--LabApp.news_url=",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    if options.no_browser:
        settings.append("--no-browser")
    if options.port is not None:
        settings.append(f"--port={options.port}")
    LabApp.launch_instance(settings)


def report(folder: Path, outcomes: dict[Outcome, list[str]]) -> str:
    lines = [f"Your lessons are in {folder} ({len(outcomes.get('added', ()))} files added)."]
    lines += [
        words.format(", ".join(outcomes[x])) for x, words in _REPORTS.items() if x in outcomes
    ]
    return "\n".join(lines)
