"""`pidlab mark`: one row of marks for each student."""

import argparse
import sys
from pathlib import Path

from pidlab.cli import own_code
from pidlab.cli.check import read_aloud
from pidlab.cli.marking import report
from pidlab.cli.marking.handed_in import expanded, handed_in
from pidlab.cli.marking.pile import MarkedFile, students_of
from pidlab.cli.marking.report import Student, printable
from pidlab.cli.marking.roster import Roster
from pidlab.exercises.answers import Answers
from pidlab.exercises.assignments.file import Assignment
from pidlab.exercises.marking import marks, slips, within
from pidlab.exercises.registry import defined, identity
from pidlab.support.errors import PidlabError
from pidlab.support.spreadsheet import csv_text


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "files", nargs="+", metavar="FILE", help="answers as downloaded, or a folder or ZIP of them"
    )
    parser.add_argument(
        "--assignment", type=Path, metavar="TOML", help="count its exercises, by their weights"
    )
    parser.add_argument(
        "--roster", type=Path, metavar="CSV", help="the class, to list who has handed in nothing"
    )
    parser.add_argument("--csv", type=Path, metavar="OUT", help="write every mark to this file")
    parser.add_argument(
        "--into", metavar="COLUMN", help="make that file the roster itself, with this column filled"
    )
    parser.add_argument(
        "--reports",
        type=Path,
        metavar="HTML",
        help="write a page with each student's projects and written answers",
    )
    own_code.add_options(parser)


def run(options: argparse.Namespace) -> None:
    paths = list(expanded(options.files))
    if options.into is not None and not (options.into.strip() and options.roster and options.csv):
        raise PidlabError("--into takes the start of a heading, and needs --roster and --csv.")
    if options.reports and not options.assignment:
        raise PidlabError(
            "--reports needs --assignment TOML, which has the projects and questions."
        )
    inputs = [*paths, *own_code.files(options), options.assignment, options.roster]
    if options.csv:
        _check_target("--csv", options.csv, ".csv", inputs)
    if options.reports:
        _check_target("--reports", options.reports, ".html", [*inputs, options.csv])
    is_broken = own_code.load(options, with_tasks=not options.assignment)
    assignment = read_aloud(options.assignment) if options.assignment else None
    roster = Roster(options.roster, options.into or "") if options.roster else None
    files, damaged = _marked(paths, assignment)
    students = sorted(students_of(files, roster, _complain), key=lambda x: identity(x.name))
    missing = _missing(students, roster) if roster else []
    print(*report.totals(students, assignment), sep="\n")
    if assignment and students:
        print("", *report.class_report(students, assignment), sep="\n")
    if missing:
        print(f"\nMissing ({len(missing)}):", *(printable(x.name) for x in missing), sep="\n  ")
    for line in report.unplaced(students, assignment) if roster else ():
        print(line)
    if roster and options.into:
        data, notes = roster.filled({x.row: x.total(assignment) for x in students if x.row})
        _write(options.csv, data)
        print("", *map(printable, notes), sep="\n")
    elif options.csv:
        rows = report.table([*students, *missing], assignment, roster.headings if roster else [])
        _write(options.csv, csv_text(rows).encode("utf-8-sig", "replace"))
    if assignment and students:
        _report(options.reports, students, assignment)
    if unknown := sorted({key.exercise for x in files for key in x.answers.given} - {*defined()}):
        raise PidlabError(
            f"The totals lack {', '.join(unknown[:5])}, which pidlab does not know. For exercises "
            "of your own, add --course FOLDER, --exercises PY or --assignment TOML."
        )
    if damaged:
        raise PidlabError(f"{damaged} of {len(files) + damaged} files could not be marked.")
    if is_broken:
        raise PidlabError("An exercise of yours fails, so its answers may have lost their marks.")
    if not students:
        raise PidlabError("There is no file of answers among those. Their names end in .json.")


def _report(target: Path | None, students: list[Student], assignment: Assignment) -> None:
    has_reports = bool(assignment.projects or assignment.questions)
    if target and not has_reports:
        raise PidlabError("There is nothing for --reports: no project, and no written question.")
    if target:
        from pidlab.homework.reports import StudentWork, reports  # the kit is slow to import

        handed = [StudentWork(x.name or x.files[0], x.answers, x.scores) for x in students]
        _write(target, reports(handed, assignment).encode("utf-8", "replace"))
        print(f"\nThe reports are in {target}.")
    elif has_reports:
        print("\nTo read the projects and written answers, add --reports FILE.html.")


def _check_target(option: str, target: Path, suffix: str, inputs: list[Path | None]) -> None:
    given = {path.resolve() for path in inputs if path}
    is_handed_in = target.suffix.lower() != suffix and given & {*target.resolve().parents}
    if target.resolve() in given or (is_handed_in and target.exists()):
        raise PidlabError(f"{option} {target} would overwrite one of the files given.")


def _marked(paths: list[Path], assignment: Assignment | None) -> tuple[list[MarkedFile], int]:
    """And how many could not be."""
    files, damaged = [], 0
    for name, read in (each for path in paths for each in handed_in(path)):
        if not read:
            _complain(name, "passed over, as no file of answers.")
            continue
        try:
            files.append(_mark(name, read(), assignment))
        except PidlabError as error:
            _complain(name, f"not marked. {error}")
            damaged += 1
    return files, damaged


def _mark(name: str, found: Answers, assignment: Assignment | None) -> MarkedFile:
    if assignment:
        given = {key: x for key, x in found.given.items() if key.exercise in assignment.weights}
        found = within(found._replace(given=given), assignment.sets)
    scores, problems = marks(found)
    if unnamed := sorted({key.exercise for key in found.given if key.unnamed}):
        problems.append(
            f"answered before a name was entered, to shared numbers: {', '.join(unnamed)}. "
            "These count."
        )
    for problem in problems:
        _complain(name, problem)
    return MarkedFile(name, found, scores, slips(found) if assignment else {})


def _missing(students: list[Student], roster: Roster) -> list[Student]:
    rows = sorted(roster.cells.keys() - {student.row for student in students})
    return [Student(roster.label(row), listed_as=roster.cells[row]) for row in rows]


def _write(path: Path, data: bytes) -> None:
    try:
        path.write_bytes(data)
    except OSError as error:
        raise PidlabError(f"Cannot write {path}: {error.strerror}.") from error


def _complain(file: str, problem: str) -> None:
    print(printable(f"{file}: {problem}"[:600]), file=sys.stderr)
