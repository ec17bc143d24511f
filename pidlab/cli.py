"""The `pidlab` command."""

import argparse
import io
import sys
from collections.abc import Sequence
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

from pidlab import mark_command, tune_command
from pidlab.core.errors import PidlabError
from pidlab.course import FRONT_PAGE, copy_lessons


def main(arguments: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if arguments is None else arguments)
    if not words or (words[0].startswith("-") and words[0] not in ("-h", "--help", "--version")):
        words.insert(0, "serve")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # not every terminal has every letter
            stream.reconfigure(errors="replace")
    options = _parser().parse_args(words)
    try:
        options.command(options)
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
        "--host", default="127.0.0.1", help="where to listen; 0.0.0.0 serves a room, with a token"
    )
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

    lab = commands.add_parser("lab", help="copy the lessons to a folder and open JupyterLab there")
    lab.add_argument(
        "folder",
        nargs="?",
        type=Path,
        default=Path("pidlab-lessons"),
        metavar="FOLDER",
        help="files already there are kept (default: %(default)s)",
    )
    lab.set_defaults(command=_lab)

    tune = commands.add_parser("tune", help="fit a recorded step test, and give safe settings")
    tune_command.add_options(tune)
    tune.set_defaults(command=tune_command.run)

    mark = commands.add_parser("mark", help="mark students' files of answers")
    mark_command.add_options(mark)
    mark.set_defaults(command=mark_command.run)

    for command in (serve, lab):
        command.add_argument("--port", type=_port, help="the first port to try; 0 for any")
        command.add_argument("--no-browser", action="store_true", help="only print the address")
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


def _serve(options: argparse.Namespace) -> None:
    from pidlab.server.application import serve  # Voila takes seconds to import

    serve(
        options.host,
        options.port,
        token=options.token,
        shared=options.shared,
        max_lessons=options.max_lessons,
        idle_minutes=options.idle_minutes,
        open_browser=not options.no_browser,
    )


def _lab(options: argparse.Namespace) -> None:
    folder = options.folder.expanduser().resolve()
    added, kept = copy_lessons(folder)
    print(f"Your lessons are in {folder} ({len(added)} files added).", flush=True)
    if kept:
        names = ", ".join(path.name for path in kept)
        print(f"Kept as you left them: {names}. Rename one to get a fresh copy.", flush=True)

    from jupyterlab.labapp import LabApp

    settings = [
        f"--ServerApp.root_dir={folder}",
        f"--LabApp.default_url=/lab/tree/{FRONT_PAGE}",
        # JupyterLab would otherwise ask the internet for news, updates and extensions.
        "--LabApp.news_url=",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
        "--LabApp.extension_manager=readonly",
    ]
    settings += ["--no-browser"] * options.no_browser
    settings += [f"--port={options.port}"] * (options.port is not None)
    LabApp.launch_instance(settings)
