"""What `pidlab mark` prints and writes."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from pidlab.exercises.answers import Answers
from pidlab.exercises.assignments.file import Assignment
from pidlab.exercises.registry import by_lesson, defined


@dataclass
class Student:
    name: str
    files: list[str] = field(default_factory=list)
    answers: list[Answers] = field(default_factory=list)  # in each of those
    scores: dict[str, float] = field(default_factory=dict)
    slips: dict[str, set[str]] = field(default_factory=dict)  # by exercise
    listed_as: Sequence[str] = ()  # their cells in the roster
    row: int | None = None  # in the roster
    doubt: str = ""  # why they have none, although some may be theirs

    def total(self, assignment: Assignment | None) -> float:
        return assignment.total(self.scores) if assignment else sum(self.scores.values(), 0.0)


def printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in text)


def totals(students: Sequence[Student], assignment: Assignment | None) -> Iterator[str]:
    names = [printable(x.name or f"(no name: {x.files[0]})") for x in students]
    width = max(map(len, ["student", *names]))
    yield f"{'student':<{width}}  tried" + ("   total  maximum" if assignment else "   mark")
    for name, student in zip(names, students, strict=True):
        scores = student.scores
        if assignment:
            tried = len(scores.keys() & assignment.weights.keys())
            marks = f"{assignment.total(scores):>6.2f}  {assignment.maximum:>7g}"
        else:
            tried, marks = len(scores), f"{sum(scores.values()):>5.2f}"
        yield f"{name:<{width}}  {tried:>5}  {marks}"


def unplaced(students: Sequence[Student], assignment: Assignment | None) -> Iterator[str]:
    """Those who have no row in the roster, each with the mark that their files earn."""
    for heading, is_doubt in (("Not told apart", True), ("Not on the roster", False)):
        if found := [x for x in students if x.row is None and bool(x.doubt) == is_doubt]:
            yield f"\n{heading} ({len(found)}):"
        for x in found:
            words = f"{x.name or '(no name)'}: {x.total(assignment):.2f} in {'; '.join(x.files)}"
            yield printable(f"  {words}{f'; {x.doubt}' if is_doubt else ''}")


def class_report(students: Sequence[Student], assignment: Assignment) -> Iterator[str]:
    """The worst first. A slip counts once for each student who failed with it."""
    failed = {
        name: [x for x in students if name in x.slips and not x.scores.get(name)]
        for name in assignment.weights
    }
    width = max(map(len, ["exercise", *failed]))
    yield f"{'exercise':<{width}}  solved  failed  not tried"
    for name, who in sorted(failed.items(), key=lambda item: -len(item[1])):
        solved = sum(bool(student.scores.get(name)) for student in students)
        untried = len(students) - solved - len(who)
        yield f"{name:<{width}}  {solved:>6}  {len(who):>6}  {untried:>9}"
        slips = Counter(slip for student in who for slip in sorted(student.slips[name]))
        yield from (
            f"    {count} × {printable(re.sub('[$_]', '', x))}" for x, count in slips.most_common()
        )


def table(
    students: Sequence[Student], assignment: Assignment | None, roster_headings: Sequence[str]
) -> Iterator[list[object]]:
    """A student with no file has no total."""
    exercises, lessons = defined(), by_lesson()
    names = list(assignment.weights if assignment else exercises)
    sums = ["maximum"] if assignment else [f"lesson {lesson}" for lesson in lessons]
    yield ["student", "total", *sums, *names, "files", *(f"roster: {x}" for x in roster_headings)]
    for student in students:
        scores = student.scores
        if assignment:
            more = [assignment.maximum]
        else:
            more = [sum((scores.get(x.name, 0.0) for x in own), 0.0) for own in lessons.values()]
        marks = [
            student.total(assignment) if student.files else None,
            *more,
            *map(scores.get, names),
        ]
        listed = student.listed_as or [""] * len(roster_headings)
        yield [student.name, *marks, "; ".join(student.files), *listed]
