"""`pidlab tune FILE`: from a recorded step test to settings."""

import argparse
from pathlib import Path

from pidlab import identify
from pidlab.cli import tune_report as report
from pidlab.core.notation.tokens import read_number
from pidlab.identify.fitting.least_squares import MODELS
from pidlab.identify.reading.times.units import UNITS
from pidlab.methods import detuning
from pidlab.support.errors import PidlabError

_NAMED = {
    "time": "the time column: a name, or a number counted from 1",
    "input": "the input column, likewise",
    "output": "the output column, likewise",
    "sheet": "the sheet of a workbook, likewise",
}
_NUMBERS = {
    "dt": ("SECONDS", "the sample time, if there is no time column"),
    "input-before": ("VALUE", "the input before the first row"),
    "step": ("SIZE", "the size of the step, if there is no input column"),
    "step-time": ("SECONDS", "when that step came (default: at the first row)"),
    "start": ("SECONDS", "leave out what comes before, counted from the earliest row"),
    "end": ("SECONDS", "leave out what comes after"),
}
_PICTURES = (".png", ".svg", ".pdf")


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help="CSV, TSV, plain text or XLSX")
    for name, text in _NAMED.items():
        parser.add_argument(f"--{name}", metavar="NAME", help=text)
    for name, (placeholder, text) in _NUMBERS.items():
        parser.add_argument(f"--{name}", type=_number, metavar=placeholder, help=text)
    parser.add_argument("--time-unit", choices=UNITS, help="in place of what the header says")
    parser.add_argument("--decimal", choices=".,", metavar="MARK", help="the decimal mark: . or ,")
    parser.add_argument("--run", type=int, metavar="N", help="which run, if the time restarts")
    parser.add_argument(
        "--model", type=str.lower, choices=MODELS, default="foptd", help="default: foptd"
    )
    parser.add_argument("--json", action="store_true", help="print JSON instead of text")
    parser.add_argument("--plot", type=Path, metavar="FILE.png", help="draw the fit")


def run(options: argparse.Namespace) -> None:
    if options.plot and options.plot.suffix.lower() not in _PICTURES:
        raise PidlabError(f"The plot's name must end in {', '.join(_PICTURES)}.")
    names = (*_NAMED, "dt", "input_before", "step", "step_time", "time_unit", "decimal", "run")
    record = identify.read_record(options.file, **{name: getattr(options, name) for name in names})
    fit = identify.fit(record.crop(options.start, options.end), options.model)
    print((report.as_json if options.json else report.as_text)(fit, detuning.tune(fit)))
    if options.plot:
        report.plot(fit, options.plot)


def _number(text: str) -> float:
    try:
        return read_number(text)
    except PidlabError as error:
        raise argparse.ArgumentTypeError(str(error).splitlines()[0]) from error
