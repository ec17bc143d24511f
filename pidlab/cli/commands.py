"""The `pidlab` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from types import ModuleType
from typing import Any

from pidlab.cli import check as check_command
from pidlab.cli import lab as lab_command
from pidlab.cli import mark as mark_command
from pidlab.cli import new as new_command
from pidlab.cli import own_code
from pidlab.cli import site as site_command
from pidlab.cli import tune as tune_command
from pidlab.cli.marking.report import printable
from pidlab.cli.offering import add_assignment_option, offer_assignments
from pidlab.exercises.registry import by_lesson, defined, variant
from pidlab.support.errors import PidlabError
from pidlab.support.folders import course_folder, lessons_folder


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # not every terminal has every letter
            stream.reconfigure(errors="replace")
    try:
        try:
            options = _parser().parse_args(words)
            options.command(options)
        finally:
            sys.stdout.flush()
    except BrokenPipeError:  # as after `| head`; Python would try the pipe again as it ends
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except PidlabError as error:
        print("pidlab:", *str(error).split(), file=sys.stderr)
        return 1
    except KeyboardInterrupt:  # before a server is up to take it
        return 130
    return 0


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="pidlab", description="An interactive course in PID tuning."
    )
    parser.add_argument("--version", action="version", version=f"pidlab {version('pidlab')}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")

    serve = commands.add_parser("serve", help="open the course in a browser (the default)")
    serve.add_argument(
        "folder", nargs="?", type=Path, metavar="FOLDER", help="a course of your own"
    )
    serve.add_argument(
        "--host", default="127.0.0.1", help="where to listen; 0.0.0.0 serves a room, with a token"
    )
    add_assignment_option(serve)
    serve.add_argument("--token", help="the token to require, in place of a random one")
    serve.add_argument("--shared", action="store_true", help="keep no answers on the server")
    serve.add_argument(
        "--max-lessons",
        type=_count,
        default=40,
        metavar="N",
        help="how many pages may be open at once (default: %(default)s)",
    )
    serve.add_argument(
        "--idle-minutes",
        type=_minutes,
        default=60,
        metavar="M",
        help="when an untouched page loses its kernel (default: %(default)s)",
    )
    serve.set_defaults(command=_serve)

    lab = _add(commands, "lab", lab_command, "copy the lessons to a folder, and open JupyterLab")
    _add(commands, "site", site_command, "build the course as files that any web host can serve")
    _add(commands, "new", new_command, "start a course of your own")
    _add(commands, "tune", tune_command, "fit a recorded step test, and give safe settings")
    _add(commands, "check", check_command, "check an assignment, and print its best settings")
    _add(commands, "mark", mark_command, "mark students' files of answers")

    listing = commands.add_parser("exercises", help="list the exercises, for an assignment")
    own_code.add_options(listing)
    listing.set_defaults(command=_list_exercises)
    for command in (serve, lab):
        command.add_argument("--port", type=_port, help="the first port to try; 0 for any")
        command.add_argument("--no-browser", action="store_true", help="only print the address")
    return parser


def _add(commands: Any, name: str, module: ModuleType, summary: str) -> argparse.ArgumentParser:
    parser: argparse.ArgumentParser = commands.add_parser(name, help=summary)
    module.add_options(parser)
    parser.set_defaults(command=module.run)
    return parser


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise argparse.ArgumentTypeError(f"a port is a whole number up to 65535, not {text!r}")
    return int(text)


def _count(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise argparse.ArgumentTypeError(f"give a whole number above zero, not {text!r}")
    return int(text)


def _minutes(text: str) -> float:
    with suppress(ValueError):
        if 0 < float(text) <= 1e6:
            return float(text)
    raise argparse.ArgumentTypeError(f"give a number above zero, up to a million, not {text!r}")


def _list_exercises(options: argparse.Namespace) -> None:
    if own_code.load(options, with_tasks=True):
        raise PidlabError("Mend that exercise, and list them again.")
    groups = {f"Lesson {lesson}": own for lesson, own in by_lesson().items()}
    groups["In no lesson"] = [each for each in defined().values() if each.lesson is None]
    for heading, exercises in groups.items():
        if asked := [each for each in exercises if not each.is_retired]:
            print(heading)
        for each in asked:
            print(f"  {each.name:<21} {variant(each, '', 0).kind:<11}{printable(each.title)}")


def _serve(options: argparse.Namespace) -> None:
    folder = course_folder(options.folder) if options.folder else lessons_folder()
    offer_assignments(folder, options.assignment)
    from pidlab.server.application import serve  # Voila takes seconds to import

    serve(
        folder,
        options.host,
        options.port,
        token=options.token,
        shared=options.shared,
        max_lessons=options.max_lessons,
        idle_minutes=options.idle_minutes,
        open_browser=not options.no_browser,
    )
