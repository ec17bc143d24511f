"""`pidlab mark`: one row of marks for each student."""

import argparse
import glob
import runpy
import sys
from collections.abc import Iterator
from pathlib import Path

from pidlab.exercises import answers
from pidlab.exercises.marking import marks
from pidlab.exercises.registry import by_lesson, defined, identity
from pidlab.support.blame import own_lines, summary
from pidlab.support.errors import PidlabError
from pidlab.support.folders import COURSE_CODE
from pidlab.support.spreadsheet import csv_text


class _Student:
    def __init__(self, name: str) -> None:
        self.name = name
        self.files: list[str] = []
        self.scores: dict[str, float] = {}


def add_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("files", nargs="+", metavar="FILE", help="answers, as downloaded")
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
    paths = list(_expanded(options.files))
    own = [*([options.course / COURSE_CODE] if options.course else []), *options.exercises]
    if options.csv and options.csv.resolve() in {path.resolve() for path in paths + own}:
        raise PidlabError(f"--csv {options.csv} would overwrite one of the files given.")
    for path in own:
        _run_exercises(path)

    students: dict[object, _Student] = {}
    strangers: set[str] = set()
    damaged = 0
    for path in paths:
        try:
            found = _read(path)
        except PidlabError as error:
            _complain(path, f"not marked. {error}")
            damaged += 1
            continue
        # Files without a name cannot be told to be one student's.
        student = students.setdefault(identity(found.student) or path, _Student(found.student))
        scores, problems = marks(found)
        student.files.append(str(path))
        student.scores |= {n: max(x, student.scores.get(n, 0.0)) for n, x in scores.items()}
        if unnamed := sum(key.unnamed for key in found.given):
            problems.append(
                f"answers given before a name was entered, to shared numbers: {unnamed}."
            )
        for problem in problems:
            _complain(path, problem)
        strangers |= {key.exercise for key in found.given} - defined().keys()

    if strangers:
        print("For exercises of your own, add --course FOLDER or --exercises PY.", file=sys.stderr)
    ordered = sorted(students.values(), key=lambda student: identity(student.name))
    _print(ordered)
    if options.csv:
        try:
            options.csv.write_text(csv_text(_table(ordered)), encoding="utf-8-sig")
        except OSError as error:
            raise PidlabError(f"Cannot write {options.csv}: {error.strerror}.") from error
    if damaged:
        raise PidlabError(f"{damaged} of {len(paths)} files could not be marked.")


def _run_exercises(path: Path) -> None:
    """As a script, so it may import its neighbours."""
    if not path.is_file():
        raise PidlabError(f"There is no file {path}.")
    sys.path.insert(0, str(path.resolve().parent))
    try:
        runpy.run_path(str(path))
    except Exception as error:
        where = "".join(f"; in {line}" for line in own_lines(error)[-1:])
        raise PidlabError(f"{path} could not be run. {summary(error)}{where}") from error


def _expanded(names: list[str]) -> Iterator[Path]:
    """Windows leaves *.json to the program."""
    for name in names:
        matches = [] if Path(name).exists() else sorted(glob.glob(name))  # noqa: PTH207
        yield from map(Path, matches or [name])


def _read(path: Path) -> answers.Answers:
    try:
        with path.open("rb") as file:
            return answers.loads(file.read(answers.MAX_BYTES + 1))
    except OSError as error:
        raise PidlabError(f"{error.strerror}.") from error


def _complain(path: Path, problem: str) -> None:
    line = f"{path}: {problem}"[:400]
    print("".join(letter if letter.isprintable() else "?" for letter in line), file=sys.stderr)


def _print(students: list[_Student]) -> None:
    names = [student.name or f"(no name: {student.files[0]})" for student in students]
    width = max(map(len, ["student", *names]))
    print(f"{'student':<{width}}  tried   mark")
    for name, student in zip(names, students, strict=True):
        print(f"{name:<{width}}  {len(student.scores):>5}  {sum(student.scores.values()):>5.2f}")


def _table(students: list[_Student]) -> Iterator[list[object]]:
    exercises, lessons = defined(), by_lesson()
    yield ["student", "total", *(f"lesson {name}" for name in lessons), *exercises, "files"]
    for student in students:
        scores = student.scores
        sums = [
            sum((x for name, x in scores.items() if exercises[name].lesson == lesson), 0.0)
            for lesson in lessons
        ]
        marked = [scores.get(name) for name in exercises]
        yield [student.name, sum(scores.values(), 0.0), *sums, *marked, "; ".join(student.files)]
