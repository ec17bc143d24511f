"""Look-alikes of what four learning platforms export. No mark may go to the wrong student."""

import re
import shutil
import zipfile

import pytest

from pidlab.cli import main
from pidlab.cli.marking.roster import Roster
from pidlab.exercises.answers import Answers, Key, dumps
from pidlab.exercises.assignments.file import read_assignment
from pidlab.exercises.registry import find, variant
from tests.cli.test_mark import ROOT, table

EXERCISES = "offset", "kick", "kappa", "delay-margin", "half-rule"
# First name, surname, what was typed; each has solved one more exercise than the last.
CLASS = [
    ("Ann", "Lee", "Bo"),
    ("Bo", "Ek", "Bo"),
    ("Kim", "Park", "Kim Park"),
    ("Park", "Kim", ""),
    ("Søren", "O’Neil-Wu", "Ann Lee"),
]
# The file's path; the export's headings and row, with {mark} for the cell to fill; its encoding.
PLATFORMS = {
    "Moodle": (
        "{first} {last}_44{i}_assignsubmission_file/a.json",
        'Vorname,Nachname,ID-Nummer,Institution,"Aufgabe: Week 2 (Punkte)",Zuletzt',
        "{first},{last},44{other},TU,{mark},1700000000",
        "utf-8",
    ),
    "Canvas": (
        "{squashed}_LATE_10{i}_9000_a.json",
        "Student,ID,SIS User ID,SIS Login ID,Section,Week 2 (123)\r\n    Points Possible,,,,,10.00",
        '"{last}, {first}",10{i},00{i},u{i},Control 1,{mark}',
        "utf-8-sig",
    ),
    "Blackboard": (
        "Week_2_u_{i}_attempt_2026-03-01-10-00-00_a.json",
        '"Last Name"\t"First Name"\t"Username"\t"Week 2 [Total Pts: 10 Score] |12345"',
        '"{last}"\t"{first}"\t"u_{i}"\t"{mark}"',
        "utf-16",
    ),
    "Brightspace": (
        "50{i}-77 - {first} {last} - Mar 1, 2026 1000 AM/a.json",
        "OrgDefinedId,Username,Last Name,First Name,Week 2 Points Grade <10>,End-of-Line Indicator",
        "#00{i},#u{i},{last},{first},{mark},#",
        "utf-8",
    ),
}


def answers_of(typed, count, given_as=""):
    keys = [Key(name, 0, given_as=given_as) for name in EXERCISES[:count]]
    given = {key: variant(find(key.exercise), key.seed(typed), 0).reference() for key in keys}
    return dumps(Answers(typed, given))


def mark(tmp_path, files, roster=None, *options):
    with zipfile.ZipFile(tmp_path / "all.zip", "w") as archive:
        for path, text in files.items():
            archive.writestr(path, text)
    if roster:
        (tmp_path / "r.csv").write_bytes(roster if isinstance(roster, bytes) else roster.encode())
        options = "--roster", tmp_path / "r.csv", *options
    words = "mark", tmp_path / "all.zip", "--csv", tmp_path / "out.csv", *options
    return main(list(map(str, words)))


def totals(tmp_path):
    return [(row["student"], row["total"]) for row in table(tmp_path / "out.csv")]


@pytest.mark.parametrize("platform", PLATFORMS)
def test_the_path_decides_and_the_export_comes_back_with_one_column_filled(
    tmp_path, capsys, platform
):
    path, headings, row, encoding = PLATFORMS[platform]
    files, before, after = {}, [headings], [headings]
    for i, (first, last, typed) in enumerate([*CLASS, ("Cy", "Young", None)]):
        squashed = re.sub(r"\W", "", last + first).lower()
        own = {"first": first, "last": last, "i": i, "other": 5 - i, "squashed": squashed}
        before.append(row.format(mark="-", **own))
        after.append(row.format(mark="-" if typed is None else i + 1, **own))
        if typed is not None:
            files[path.format(**own)] = answers_of(typed, i + 1)
    before, after = ("\r\n".join([*lines, ""]).encode(encoding) for lines in (before, after))
    column = "aufgabe: week" if platform == "Moodle" else "Week 2"
    assert mark(tmp_path, files, before, "--into", column) == 0
    assert (tmp_path / "out.csv").read_bytes() == after
    printed = capsys.readouterr()
    assert "“Ann Lee”, WHICH IS ANOTHER STUDENT'S" in printed.err
    assert re.search(r"Missing \(1\):\n.*Young", printed.out)


@pytest.mark.parametrize("roster", [None, "Name,ID\nAnn Lee,1\nAnn Lee,2\n", "Name\nAnn Lee\n"])
def test_two_students_of_one_name_are_never_pooled(tmp_path, capsys, roster):
    files = {f"Ann Lee_{i}_assignsubmission_file/a.json": answers_of("Ann Lee", i) for i in (1, 2)}
    assert mark(tmp_path, files, roster) == 0
    assert [total for _, total in totals(tmp_path) if total] == ["1", "2"]
    assert ("Not told apart (2)" in capsys.readouterr().out) == bool(roster)


def test_a_typed_id_or_the_worksheet_tells_two_of_one_name_apart(tmp_path):
    files = {
        "Ann Lee_4400_assignsubmission_file/a.json": answers_of("Ann Lee", 1),
        "Ann Lee_4401_assignsubmission_file/a.json": answers_of("1002", 2),
    }
    roster = "Identifier,Full name,ID number\nParticipant 4400,Ann Lee,1001\n,Ann Lee,1002\n"
    assert mark(tmp_path, files, roster, "--into", "Grade") == 0
    lines = (tmp_path / "out.csv").read_text().splitlines()
    assert [line.split(",")[-1] for line in lines] == ["Grade", "1", "2"]


def test_a_part_of_a_name_or_a_stranger_who_types_anothers_gets_no_row(tmp_path, capsys):
    files = {
        "a.json": answers_of("Ann", 1),
        "b.json": answers_of("Ann", 2),
        "Cy Young_7_assignsubmission_file/a.json": answers_of("Bo Ek", 3),
    }
    assert mark(tmp_path, files, "Forename,Surname\nAnn,Lee\nBo,Ek\n") == 0
    printed = capsys.readouterr().out
    assert "Missing (2)" in printed
    assert re.findall(r": (\d).00 in ", printed) == ["1", "2", "3"]


@pytest.mark.parametrize(
    ("headings", "separator"),
    [
        ("Student No.,Forename,Surname", ","),
        ("Matrikelnummer;Vorname;Name", ";"),
        ("OrgDefinedId,First Name,Last Name", ","),
        ("Αριθμός\tΌνομα\tΕπώνυμο", "\t"),
        ("", ","),
    ],
)
def test_every_column_is_used_and_every_row_kept(tmp_path, headings, separator):
    rows = ["#00123,Søren,O’Neil", "0456,Łucja,Nowak-Król", "789,Ann,Lee", "790,Ann,Lee"]
    text = "\n".join([headings, *(row.replace(",", separator) for row in rows)])
    (tmp_path / "r.csv").write_text(text, encoding="utf-8")
    roster = Roster(tmp_path / "r.csv")
    typed = "123", "soren o'neil", "00456", "Nowak Krol, Lucja", "Ann Lee", "Ann Lee 790", "Søren"
    assert [sorted(roster.find(x)) for x in typed] == [[1], [1], [2], [2], [3, 4], [4], []]


def test_a_new_column_and_text_that_looks_like_a_formula(tmp_path):
    files = {"a.json": answers_of("1001", 1), "b.json": answers_of("x;=1+1", 1)}
    roster = "ID;Name;Note;End-of-Line Indicator\n1001;=Zoë;-2,5;#\n1002;Bo,@A1;-;#\n"
    assert mark(tmp_path, files, roster.encode("cp1252"), "--into", "Week; 2") == 0
    assert (tmp_path / "out.csv").read_text("cp1252").splitlines() == [
        'ID;Name;Note;"Week; 2";End-of-Line Indicator',
        "1001;'=Zoë;-2,5;1;#",
        "1002;Bo,'@A1;-;;#",
    ]
    assert mark(tmp_path, files) == 0
    assert totals(tmp_path)[1] == ("x;'=1+1", "1")


@pytest.mark.parametrize(
    ("roster", "column", "words"),
    [
        ("Name,Week 1,Week 2\nAnn Lee,,\n", "Week", "Several headings"),
        ("Name,Username\nAnn Lee,a1\n", "User", "names the students"),
        ("Ann Lee\nBo Ek\n", "Week", "with headings"),
        (None, "Week", "needs --roster"),
    ],
)
def test_a_column_that_cannot_be_filled_is_named(tmp_path, capsys, roster, column, words):
    assert mark(tmp_path, {"a.json": answers_of("Ann Lee", 1)}, roster, "--into", column) == 1
    assert words in capsys.readouterr().err
    assert not (tmp_path / "out.csv").exists()


@pytest.mark.parametrize(
    ("earlier", "words"),
    [("ann le", ""), ("lee ann", ""), ("someone", "“someone”: 1"), ("ann leo", "ANOTHER")],
)
def test_an_earlier_name_is_shown_unless_it_was_a_slip(tmp_path, capsys, earlier, words):
    assert mark(tmp_path, {"a.json": answers_of("Ann Lee", 1, earlier)}, "Ann Lee\nAnn Leo") == 0
    said = capsys.readouterr().err
    assert (words in said, bool(said), totals(tmp_path)[0]) == (True, bool(words), ("Ann Lee", "1"))


@pytest.mark.usefixtures("own_exercises_are_forgotten")
def test_an_assignments_limit_on_sets_is_kept(tmp_path):
    given = {Key("offset", 0): "77", Key("offset", 3): variant(find("offset"), "A", 3).reference()}
    for sets, total in ((1, "0"), (2, "1")):
        (tmp_path / "a.toml").write_text(f"sets = {sets}\n[exercises]\noffset = 1")
        mark(
            tmp_path,
            {"a.json": dumps(Answers("A", given))},
            None,
            "--assignment",
            tmp_path / "a.toml",
        )
        assert totals(tmp_path) == [("A", total)]


@pytest.mark.usefixtures("own_exercises_are_forgotten")
def test_a_courses_own_tasks_are_marked_and_listed(tmp_path, capsys):
    (folder := tmp_path / "course" / "assignments").mkdir(parents=True)
    shutil.copy(ROOT / "tests" / "samples" / "week-2.toml", folder)
    unknown = dumps(Answers("A", {Key("oven", 0): {"kc": 1, "ti": 9}}))
    assert mark(tmp_path, {"a.json": unknown}) == 1
    assert "The totals lack oven" in capsys.readouterr().err
    assert main(["exercises", "--course", str(folder.parent)]) == 0
    assert re.search(r"oven +Tune +The oven", capsys.readouterr().out)
    read_assignment(folder / "week-2.toml")
    solved = dumps(Answers("A", {Key("oven", 0): variant(find("oven"), "A", 0).reference()}))
    assert mark(tmp_path, {"a.json": solved}, None, "--course", folder.parent) == 0
    assert totals(tmp_path) == [("A", "1")]
