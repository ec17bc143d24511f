"""`pidlab tune FILE`: from a recorded step test to settings."""

import argparse
import sys
import time
from pathlib import Path

from pidlab import identify
from pidlab.cli import tune_code
from pidlab.cli import tune_report as report
from pidlab.core.notation.tokens import read_number
from pidlab.identify.fitting.least_squares import MODELS
from pidlab.identify.reading.times.units import UNITS
from pidlab.methods import detuning, recommend
from pidlab.support.errors import PidlabError
from pidlab.support.progress import Listener, listening

_NAMED = {
    "time": "the time column: a name, or a number counted from 1",
    "input": "the input column, likewise",
    "output": "the output column, likewise",
    "sheet": "the sheet of a workbook, likewise",
}
_NUMBERS = {
    "dt": ("SECONDS", "the sample time, if there is no time column"),
    "input-before": ("VALUE", "the input before the first row"),
    "start": ("SECONDS", "leave out what comes before, counted from the earliest row"),
    "end": ("SECONDS", "leave out what comes after"),
}
_REPEATED = {
    "step": ("SIZE", "the size of a step, if there is no input column; repeat it for several"),
    "step-time": ("SECONDS", "when each step came (default: at the first row)"),
}
_PATIENCE = 1.5  # seconds, before progress is shown
_PICTURES = (".png", ".svg", ".pdf")


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "file", type=Path, metavar="FILE", help="CSV, TSV, plain text, LVM, XLSX or MAT"
    )
    for name, text in _NAMED.items():
        parser.add_argument(f"--{name}", metavar="NAME", help=text)
    for name, (placeholder, text) in _NUMBERS.items():
        parser.add_argument(f"--{name}", type=_number, metavar=placeholder, help=text)
    for name, (placeholder, text) in _REPEATED.items():
        parser.add_argument(
            f"--{name}", type=_number, action="append", metavar=placeholder, help=text
        )
    parser.add_argument("--ms", type=_number, default=1.6, help="the largest Ms (default: 1.6)")
    parser.add_argument("--time-unit", choices=UNITS, help="in place of what the header says")
    parser.add_argument("--decimal", choices=".,", metavar="MARK", help="the decimal mark: . or ,")
    parser.add_argument("--run", type=int, metavar="N", help="which run, if the time restarts")
    parser.add_argument(
        "--model", type=str.lower, choices=MODELS, help="default: the simplest that fits"
    )
    parser.add_argument("--json", action="store_true", help="print JSON instead of text")
    parser.add_argument("--plot", type=Path, metavar="FILE.png", help="draw the fit")
    tune_code.add_options(parser, _number)


def run(options: argparse.Namespace) -> None:
    if options.plot and options.plot.suffix.lower() not in _PICTURES:
        raise PidlabError(f"The plot's name must end in {', '.join(_PICTURES)}.")
    tune_code.check(options)
    names = (*_NAMED, "dt", "input_before", "step", "step_time", "time_unit", "decimal", "run")
    with listening(_shown(f"Reading {options.file.name}")):
        record = identify.read_record(options.file, **{x: getattr(options, x) for x in names})
    record = record.crop(options.start, options.end)
    with listening(_shown(f"Fitting {len(record.t):,} rows")):
        found = recommend(record, options.ms, options.model)
        fit = identify.fit(record, options.model or "foptd")
    print((report.as_json if options.json else report.as_text)(found, fit, detuning.tune(fit)))
    if options.plot:
        report.plot(found, fit, options.plot)
    if options.code:  # on the standard error, so that JSON can still be piped
        print(*tune_code.write(found, record, options), sep="\n", file=sys.stderr)


def _shown(task: str) -> Listener:
    """A line on the standard error now and then, so that the result can still be piped."""
    due = time.monotonic() + _PATIENCE

    def show(share: float | None) -> None:
        nonlocal due
        if time.monotonic() > due:
            due = time.monotonic() + 2 * _PATIENCE
            print(f"{task}…" if share is None else f"{task}: {min(share, 1):.0%}", file=sys.stderr)

    return show


def _number(text: str) -> float:
    try:
        return read_number(text)
    except PidlabError as error:
        raise argparse.ArgumentTypeError(str(error).splitlines()[0]) from error
