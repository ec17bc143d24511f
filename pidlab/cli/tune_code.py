"""`pidlab tune --code FILE`: the recommended controller, written out."""

import argparse
from collections.abc import Callable
from pathlib import Path

from pidlab.core.pid import PID
from pidlab.core.sampled.discrete_controller import as_program
from pidlab.core.sampled.discrete_pid import DiscretePID
from pidlab.export.cautions import slow_sampling
from pidlab.export.code import SIGNATURE, c_source, python_source
from pidlab.identify.record import Record
from pidlab.methods.recommendation import Recommendation
from pidlab.support.errors import PidlabError
from pidlab.support.rounding import round_up, rounded

_SOURCES = {".c": c_source, ".h": c_source, ".py": python_source}


def add_options(parser: argparse.ArgumentParser, number: Callable[[str], float]) -> None:
    group = parser.add_argument_group("the controller as code")
    group.add_argument("--code", type=Path, metavar="FILE.c", help="write it, as C or as FILE.py")
    for name, text in (
        ("limits", "the actuator's lowest and highest value"),
        ("valid", "the lowest and highest reading of a working sensor"),
    ):
        group.add_argument(f"--{name}", type=number, nargs=2, metavar=("LOW", "HIGH"), help=text)
    group.add_argument(
        "--fail-output", type=number, metavar="VALUE", help="the output once the sensor has failed"
    )
    group.add_argument(
        "--sample-time",
        type=number,
        metavar="SECONDS",
        help="the controller's (default: the record's, or shorter if the loop needs that)",
    )


def check(options: argparse.Namespace) -> None:
    """Before the slow work."""
    target = options.code
    guards = options.limits, options.valid, options.fail_output, options.sample_time
    if not target:
        if any(guard is not None for guard in guards):
            raise PidlabError("Limits, a sensor's range and a sample time are for --code FILE.c.")
        return
    if target.suffix.lower() not in _SOURCES:
        raise PidlabError(f"The code's name must end in {', '.join(_SOURCES)}.")
    if not options.limits:
        raise PidlabError("The code needs the actuator's range, such as --limits 0 100.")
    sample_time = 1 if options.sample_time is None else options.sample_time
    DiscretePID(
        PID(1), sample_time, options.limits, valid=options.valid, fail_output=options.fail_output
    )
    if target.is_file() and SIGNATURE not in _opening(target):
        raise PidlabError(f"{target} exists, and pidlab did not write it. Choose another name.")


def write(found: Recommendation, record: Record, options: argparse.Namespace) -> list[str]:
    """Return what to tell the user."""
    if not found.design:
        raise PidlabError(f"There are no settings, so {options.code} was not written.")
    pid, plant = found.design.controller, found.plants[0]
    sample_time = options.sample_time or rounded(record.sample_time)
    while not options.sample_time and slow_sampling(plant, pid, sample_time):
        sample_time = round_up(sample_time / 2.6, (1, 2, 5, 10))
    program = as_program(pid, sample_time, options.limits, options.valid, options.fail_output)
    unit = None if record.assumes_seconds else "s"
    try:
        options.code.write_text(_SOURCES[options.code.suffix.lower()](program, unit), "utf-8")
    except OSError as error:
        raise PidlabError(f"Cannot write {options.code}: {error.strerror}.") from error
    notes = [f"Wrote {options.code}, to be called every {sample_time:g} s."]
    if options.valid is None or options.fail_output is None:
        notes.append(
            "A dead sensor can leave it fully on: give --valid LOW HIGH and --fail-output VALUE."
        )
    return [*notes, *filter(None, [slow_sampling(plant, pid, sample_time)])]


def _opening(path: Path) -> str:
    try:
        with path.open(encoding="utf-8", errors="replace") as file:
            return file.readline(1000)
    except OSError as error:
        raise PidlabError(f"Cannot read {path}: {error.strerror}.") from error
