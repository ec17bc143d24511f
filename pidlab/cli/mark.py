"""`pidlab mark`: one row of marks for each student."""

import argparse
import sys
from pathlib import Path

from pidlab.cli import mark_report, own_code
from pidlab.cli.handed_in import expanded, handed_in
from pidlab.cli.mark_report import Student, printable
from pidlab.cli.roster import Roster
from pidlab.exercises.answers import Answers
from pidlab.exercises.assignments.file import Assignment, read_assignment
from pidlab.exercises.marking import marks, slips
from pidlab.exercises.registry import defined, identity
from pidlab.support.errors import PidlabError
from pidlab.support.folders import COURSE_CODE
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
        "--course", type=Path, metavar="FOLDER", help="mark the exercises of your own course too"
    )
    parser.add_argument(
        "--exercises",
        type=Path,
        action="append",
        default=[],
        metavar="PY",
        help="run this file of your own exercises first",
    )


def run(options: argparse.Namespace) -> None:
    paths = list(expanded(options.files))
    own = [*([options.course / COURSE_CODE] if options.course else []), *options.exercises]
    if options.csv:
        _check_target(options.csv, [*paths, *own, options.assignment, options.roster])
    for path in own:
        own_code.report(list(own_code.mistakes_in_panels(own_code.run_exercises(path))))
    own_code.report(broken := list(own_code.mistakes_in_exercises()))
    assignment = read_assignment(options.assignment) if options.assignment else None
    roster = Roster(options.roster) if options.roster else None
    pile = _Pile(assignment, roster)
    for path in paths:
        pile.take(path)
    if pile.has_strangers:
        print(
            "For exercises of your own, add --course FOLDER, --exercises PY or --assignment TOML.",
            file=sys.stderr,
        )
    students = sorted(pile.students.values(), key=lambda student: identity(student.name))
    print(*mark_report.totals(students, assignment), sep="\n")
    if assignment and students:
        print("", *mark_report.class_report(students, assignment), sep="\n")
    missing = [student.name for student in pile.missing]
    for heading, names in (("Missing", missing), ("Not on the roster", pile.unlisted)):
        if names:
            print(f"\n{heading} ({len(names)}):", *map(printable, names), sep="\n  ")
    if options.csv:
        headings = roster.headings if roster else []
        rows = mark_report.table([*students, *pile.missing], assignment, headings)
        try:
            options.csv.write_text(csv_text(rows), encoding="utf-8-sig", errors="replace")
        except OSError as error:
            raise PidlabError(f"Cannot write {options.csv}: {error.strerror}.") from error
    if pile.damaged:
        raise PidlabError(f"{pile.damaged} of {pile.count} files could not be marked.")
    if broken:
        raise PidlabError("An exercise of yours fails, so its answers may have lost their marks.")
    if not students:
        raise PidlabError("There is no file of answers among those. Their names end in .json.")


def _check_target(target: Path, inputs: list[Path | None]) -> None:
    given = {path.resolve() for path in inputs if path}
    is_handed_in = target.suffix.lower() != ".csv" and given & {*target.resolve().parents}
    if target.resolve() in given or (is_handed_in and target.exists()):
        raise PidlabError(f"--csv {target} would overwrite one of the files given.")


class _Pile:
    """The files that have been marked, by student."""

    def __init__(self, assignment: Assignment | None, roster: Roster | None) -> None:
        self._assignment, self._roster = assignment, roster
        self.students: dict[tuple[str, str], Student] = {}  # by how they are known, and as whom
        self.count = self.damaged = 0
        self.has_strangers = False

    @property
    def missing(self) -> list[Student]:
        listed = self._roster.cells.items() if self._roster else []
        return [
            Student(x, listed_as=cells) for x, cells in listed if ("roster", x) not in self.students
        ]

    @property
    def unlisted(self) -> list[str]:
        others = (x for (how, _), x in self.students.items() if how != "roster")
        return [x.name or x.files[0] for x in others] if self._roster else []

    def take(self, path: Path) -> None:
        for name, read in handed_in(path):
            if not read:
                _complain(name, "passed over, as no file of answers.")
                continue
            self.count += 1
            try:
                self._mark(name, read())
            except PidlabError as error:
                _complain(name, f"not marked. {error}")
                self.damaged += 1

    def _mark(self, file: str, found: Answers) -> None:
        # Files without a name cannot be told to be one student's.
        who = ("name", identity(found.student)) if found.student else ("file", file)
        student = Student(found.student)
        if self._roster and (listed := self._roster.find(found.student)):
            who, student.listed_as = ("roster", listed), self._roster.cells[listed]
        student = self.students.setdefault(who, student)
        if student.name.isdecimal():  # a name says more than an ID
            student.name = found.student
        student.files.append(file)
        if self._assignment:
            weights = self._assignment.weights
            given = {key: x for key, x in found.given.items() if key.exercise in weights}
            found = found._replace(given=given)
            for name, made in slips(found).items():
                student.slips.setdefault(name, set()).update(made)
        scores, problems = marks(found)
        student.scores |= {n: max(x, student.scores.get(n, 0.0)) for n, x in scores.items()}
        if unnamed := sorted({key.exercise for key in found.given if key.unnamed}):
            problems.append(
                f"answered before a name was entered, to shared numbers: {', '.join(unnamed)}. "
                "These count."
            )
        for problem in problems:
            _complain(file, problem)
        self.has_strangers |= any(key.exercise not in defined() for key in found.given)


def _complain(file: str, problem: str) -> None:
    print(printable(f"{file}: {problem}"[:400]), file=sys.stderr)
