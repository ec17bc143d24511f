"""Decide whose each file is. The platform knows; the name in the file is only a claim."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import PurePath

from pidlab.cli.marking.names import is_a_slip, run_together, words_of
from pidlab.cli.marking.report import Student
from pidlab.cli.marking.roster import Roster
from pidlab.cli.marking.senders import Sender, senders_of
from pidlab.exercises.answers import Answers
from pidlab.exercises.registry import identity

Complain = Callable[[str, str], None]  # takes a file's name, and what is to be said of it


@dataclass(eq=False)
class MarkedFile:
    name: str
    answers: Answers
    scores: dict[str, float]
    slips: dict[str, set[str]]
    sender: Sender | None = None
    row: int | None = None  # in the roster
    doubt: str = ""  # why it has none, although some may be its student's

    @property
    def typed(self) -> str:
        return self.answers.student


def students_of(
    files: Sequence[MarkedFile], roster: Roster | None, complain: Complain
) -> list[Student]:
    for file in files:
        _place(file, roster)
    if roster:
        _part_those_who_share_a_row(files, roster)
    groups: dict[object, list[MarkedFile]] = defaultdict(list)
    twins = _namesakes(files)
    for file in files:
        groups[_whose(file, twins, has_roster=bool(roster))].append(file)
    true = {} if roster else {x: words_of(x.typed) for x in files if _is_true(x, None)}
    for group in groups.values():
        others = {name for x, name in true.items() if x not in group}
        for file in group:
            for words in _remarks(file, group, others, roster):
                complain(file.name, words)
    return [_student(group, roster) for group in groups.values()]


def _place(file: MarkedFile, roster: Roster | None) -> None:
    senders = senders_of(file.name)
    file.sender = senders[0] if senders else None
    if not roster:
        return
    rows, claimed = set[int](), roster.find(file.typed)
    for sender in reversed(senders):  # the reading that needs the least of the path comes last
        if rows := roster.find_sender(sender):
            file.sender = sender
            break
    if not senders and len(folder := PurePath(file.name).parent.name) > 4:
        rows = roster.find(folder)
    if not rows:
        rows = {row for row in claimed if not file.sender or roster.may_be(row, file.sender)}
    rows = rows & claimed or rows
    if len(rows) == 1:
        (file.row,) = rows
    elif rows:
        file.doubt = f"it fits {' and '.join(f'“{roster.label(x)}”' for x in sorted(rows)[:4])}"


def _part_those_who_share_a_row(files: Sequence[MarkedFile], roster: Roster) -> None:
    """One download has one ID for each student, so two IDs are two students."""
    by_row: dict[tuple[int, str], list[MarkedFile]] = defaultdict(list)
    for file in files:
        if file.sender and file.row is not None:
            by_row[file.row, file.sender.batch].append(file)
    for (row, _), sharing in by_row.items():
        named = [x for x in sharing if x.sender and roster.find_sender(x.sender) == {row}]
        is_one = len({str(x.sender) for x in named or sharing}) == 1
        for file in sharing:
            if not is_one or (named and file not in named and file.sender != named[0].sender):
                file.row, file.doubt = None, f"another's file fits “{roster.label(row)}” too"


def _namesakes(files: Sequence[MarkedFile]) -> set[str]:
    ids: dict[tuple[str, str], set[str]] = defaultdict(set)
    for sender in (file.sender for file in files if file.sender):
        ids[identity(sender.name), sender.batch].add(sender.id)
    return {name for (name, _), found in ids.items() if len(found) > 1}


def _whose(file: MarkedFile, twins: set[str], *, has_roster: bool) -> object:
    if file.row is not None:
        return file.row
    if sender := file.sender:
        name = identity(sender.name)
        return "sender", name, sender.id if name in twins or not name else ""
    # A name that the roster does not settle may be that of several.
    return identity(file.typed) if file.typed and not has_roster else file


def _is_true(file: MarkedFile, roster: Roster | None) -> bool:
    """Whether the name that was typed is that of the student whose file it is."""
    if roster and file.row is not None:
        return file.row in roster.find(file.typed)
    typed = words_of(file.typed)
    if not file.sender or not file.sender.name:
        return bool(typed)
    return "".join(words_of(file.sender.name)) in run_together(typed)


def _remarks(
    file: MarkedFile,
    group: Sequence[MarkedFile],
    others: set[tuple[str, ...]],
    roster: Roster | None,
) -> list[str]:
    def is_anothers(name: str) -> bool:
        if roster and (rows := roster.find(name)):
            return file.row not in rows
        return words_of(name) in others

    found = []
    if file.typed and not _is_true(file, roster):
        owner = roster.label(file.row) if roster and file.row is not None else str(file.sender)
        whose = ", WHICH IS ANOTHER STUDENT'S" * is_anothers(file.typed)
        found.append(f"counted for “{owner}” by its path. The name in it is “{file.typed}”{whose}.")
    for earlier in sorted({key.given_as for key in file.answers.given} - {""}):
        count = sum(key.given_as == earlier for key in file.answers.given)
        words = f"answers given under the earlier name “{earlier}”"
        if is_anothers(earlier):
            found.append(f"{words}, WHICH IS ANOTHER STUDENT'S: {count}. These count.")
        elif not is_a_slip(earlier, file.typed):
            found.append(f"{words}: {count}. These count.")
    keys, firsts = file.answers.given.keys(), group[0].answers.given.keys()
    if not (roster or file.sender or keys <= firsts or firsts <= keys):
        found.append(f"merged with {group[0].name} by the name alone. Are they one student's?")
    return found


def _student(group: Sequence[MarkedFile], roster: Roster | None) -> Student:
    first = group[0]
    names = sorted((x.typed for x in group if _is_true(x, roster)), key=str.isdecimal)
    if roster and first.row is not None:
        student = Student(names[0] if names else roster.label(first.row), row=first.row)
        student.listed_as = roster.cells[first.row]
    else:
        student = Student(names[0] if names else str(first.sender or ""), doubt=first.doubt)
    for file in group:
        student.files.append(file.name)
        student.answers.append(file.answers)
        student.scores |= {n: max(x, student.scores.get(n, 0.0)) for n, x in file.scores.items()}
        for name, made in file.slips.items():
            student.slips.setdefault(name, set()).update(made)
    return student
