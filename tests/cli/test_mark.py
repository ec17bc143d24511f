import csv
import json
import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest

from pidlab.cli import main
from pidlab.cli.marking.roster import Roster
from pidlab.exercises.answers import Answers, Help, Key, dumps
from pidlab.exercises.assignments.file import read_assignment
from pidlab.exercises.registry import find, variant

ROOT = Path(__file__).parents[2]


def hand_in(path, student, *names, **given):
    answers = {Key(name, 1): variant(find(name), student, 1).reference() for name in names}
    answers |= {Key(name.replace("_", "-"), 0): answer for name, answer in given.items()}
    path.write_text(dumps(Answers(student, answers)), encoding="utf-8")
    return str(path)


def table(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8-sig").splitlines()))


def test_one_row_for_each_student_and_damaged_files_are_named(tmp_path, capsys):
    hand_in(tmp_path / "a.json", "Zoë", "offset", kick="1")
    hand_in(tmp_path / "b.json", " ZOE\u0308", "kappa", "simc-code")
    hand_in(tmp_path / "c.json", "=1+1", "kick", offset="__import__('os')", one_knob={"tau_c": 1e9})
    (tmp_path / "d.json").write_text('{"format": "pidlab-answers", "ver')
    (tmp_path / "empty").mkdir()
    files = [str(tmp_path / "*.json"), str(tmp_path / "missing"), str(tmp_path / "empty")]
    assert main(["mark", *files, "--csv", str(tmp_path / "out.csv")]) == 1
    rows = table(tmp_path / "out.csv")
    assert [(row["student"], row["total"]) for row in rows] == [("'=1+1", "1"), ("Zoë", "3")]
    assert [rows[1][key] for key in ("lesson 8", "kick", "excess")] == ["1", "0", ""]
    printed = capsys.readouterr()
    for problem in ("d.json: not marked", "missing: not marked", "beyond its slider", "3 of 6"):
        assert problem in printed.err
    assert re.search(r"Zoë +4 +3.00", printed.out)


def test_scores_in_the_file_and_a_friends_answers_count_for_little(tmp_path):
    stored = json.loads((ROOT / "tests" / "samples" / "answers-v1.json").read_bytes())
    stored |= {"student": "someone else", "total": 44}
    stored["answers"] = [
        entry | {"score": 1} for entry in stored["answers"] if entry["exercise"].endswith("-code")
    ]
    (tmp_path / "a.json").write_text(json.dumps(stored))
    assert main(["mark", str(tmp_path / "a.json"), "--csv", str(tmp_path / "out.csv")]) == 0
    assert table(tmp_path / "out.csv")[0]["total"] == "0"


def test_the_table_may_not_replace_a_students_file(tmp_path):
    path = hand_in(tmp_path / "a.json", "Ada", "offset")
    assert main(["mark", path, "--csv", path]) == 1
    assert json.loads(Path(path).read_bytes())["student"] == "Ada"


def test_the_teachers_example_in_the_docs_is_placed_solved_and_marked(tmp_path):
    docs = (ROOT / "docs" / "writing-exercises.md").read_text(encoding="utf-8")
    source = re.search(r"```python\n(.*?)```", docs, re.DOTALL)[1]
    assert len(source.splitlines()) <= 20
    (tmp_path / "mine.py").write_text(source, encoding="utf-8")
    student = """
import mine, pathlib
from pidlab.panels import exercise
from pidlab.kit.cards.progress_box import page_progress
from pidlab.exercises.registry import find, variant
exercise("my-margin").children[3].value = variant(find("my-margin"), "", 0).reference()
pathlib.Path("a.json").write_text(page_progress().dumps())
"""
    subprocess.run([sys.executable, "-c", student], cwd=tmp_path, check=True)
    command = [sys.executable, "-m", "pidlab", "mark", "a.json", "--csv", "out.csv"]
    subprocess.run([*command, "--exercises", "mine.py"], cwd=tmp_path, check=True)
    assert table(tmp_path / "out.csv")[0]["my-margin"] == "1"


WEEK = str(ROOT / "tests" / "samples" / "week-2.toml")


@pytest.mark.usefixtures("own_exercises_are_forgotten")
@pytest.mark.parametrize("is_zipped", [False, True])
def test_a_class_with_an_assignment_and_a_roster(tmp_path, capsys, is_zipped):
    read_assignment(Path(WEEK))
    (pile := tmp_path / "pile" / "week").mkdir(parents=True)
    reply, _ = next(iter(variant(find("offset"), "", 0).slips.items()))
    slips = {x: str(variant(find("offset"), x, 0).slips[reply]) for x in ("Bo Ek", "stranger")}
    hand_in(pile / "a.json", "Ada Ng", "offset", "oven", "kick")
    hand_in(pile / "b (1).JSON.txt", "1001", "delay-margin")
    hand_in(pile / "c.json", "Bo Ek", offset=slips["Bo Ek"])
    hand_in(pile / "d.json", "stranger", offset=slips["stranger"])
    (pile / "e.json").write_text(dumps(Answers("ek, bo", {}, {Key("oven", 0): Help(0, True)})))
    for litter in ("._a.json", "essay.pdf"):
        (pile / litter).write_bytes(b"\0")
    (tmp_path / "class.csv").write_text(
        "First name;Last name;ID number;Group\nAda;Ng;1001;A\nBo;Ek;1002;A\n=Cé;Li;1003;B\n",
        "cp1252",
    )
    source = pile.parent
    if is_zipped:
        with zipfile.ZipFile(source := tmp_path / "all.zip", "w", zipfile.ZIP_DEFLATED) as archive:
            for path in pile.iterdir():
                archive.write(path, path.relative_to(pile.parent))
    options = ["--assignment", WEEK, "--roster", str(tmp_path / "class.csv")]
    assert main(["mark", str(source), *options, "--csv", str(tmp_path / "out.csv")]) == 0

    assert [(x["student"], x["total"], x["maximum"]) for x in table(tmp_path / "out.csv")] == [
        ("Ada Ng", "9", "10"),
        ("Bo Ek", "0", "10"),
        ("stranger", "0", "10"),
        ("'=Cé, Li, 1003", "", "10"),
    ]
    assert [x["roster: ID number"] for x in table(tmp_path / "out.csv")] == [
        "1001",
        "1002",
        "",
        "1003",
    ]
    printed = capsys.readouterr()
    assert re.search(rf"offset +1 +2 +0\n +2 × {re.escape(reply[:12])}", printed.out)
    assert re.search(r"oven +1 +1 +1\n +1 × Opened the solution", printed.out)
    assert "Missing (1):\n  =Cé, Li, 1003\n\nNot on the roster (1):\n  stranger" in printed.out
    assert re.fullmatch(r".*essay.pdf: passed over.*\n", printed.err)


def test_a_zips_limits(tmp_path, capsys):
    good = Path(hand_in(tmp_path / "a.json", "Ada", "offset")).read_bytes()
    with zipfile.ZipFile(tmp_path / "odd.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("../../out.json", good)
        archive.writestr("large.json", b" " * 30_000_000)
        archive.writestr("packed.json", good, zipfile.ZIP_BZIP2)
    with zipfile.ZipFile(tmp_path / "many.zip", "w") as archive:
        for index in range(5001):
            archive.writestr(f"{index}.json", b"")
    (tmp_path / "cut.zip").write_bytes((tmp_path / "odd.zip").read_bytes()[:200])
    before = set(tmp_path.parent.rglob("out.json"))
    assert main(["mark", str(tmp_path / "*.zip")]) == 1
    printed = capsys.readouterr()
    assert "Ada" in printed.out
    for words in ("up to 1,000,000 bytes", "unusual way", "5,000 files", "is damaged", "4 of 5"):
        assert words in printed.err
    assert set(tmp_path.parent.rglob("out.json")) == before


def test_a_roster_from_a_spreadsheet(tmp_path):
    (tmp_path / "r.csv").write_text(
        "Control 1\n\nName;ID;Mark\n Points Possible;;10\nAnn "
        "Lee;1.002;7\nBo;1003.0;1002\nTotal;;9\n"
    )
    roster = Roster(tmp_path / "r.csv")
    assert [roster.find(x) for x in ("1002", "1003")] == [{row} for row in roster.cells]


def test_a_roster_matches_only_what_names_one_student(tmp_path):
    (tmp_path / "r.txt").write_text("Ann Lee\nAnn, Wu\n\nAnn X\nZoë  Roy\n", "utf-16")
    roster = Roster(tmp_path / "r.txt")
    found = [roster.find(name) for name in ("lee ann", "Ann Wu", "ZOE ROY", "Lee", "Ann", "")]
    assert [roster.label(row) for rows in found for row in rows] == [
        "Ann Lee",
        "Ann, Wu",
        "Zoë Roy",
    ]


@pytest.mark.usefixtures("own_exercises_are_forgotten")
def test_the_manuals_assignment_uses_listed_names_and_a_faulty_one_is_not_served(tmp_path, capsys):
    docs = (ROOT / "docs" / "assignments.md").read_text(encoding="utf-8")
    text, path = re.search(r"```toml\n(.*?)```", docs, re.DOTALL)[1], tmp_path / "a.toml"
    path.write_text(text, encoding="utf-8")
    assert main(["exercises"]) == 0
    listed = re.findall(r"^  (\S+)", capsys.readouterr().out, re.MULTILINE)
    assert "cold-start" not in listed
    assert read_assignment(path).weights.keys() - listed == {"oven"}
    path.write_text(text.replace("offset", "ofset"), encoding="utf-8")
    assert main(["serve", "--no-browser", "--port", "0", "--assignment", str(path)]) == 1
    assert "a.toml, line 5" in capsys.readouterr().err


def test_a_stray_tab_and_a_row_of_dashes_make_no_students(tmp_path):
    (tmp_path / "r.csv").write_text("Name,ID\n-,-\nAnn\tLee,1\nBo,2\n")
    roster = Roster(tmp_path / "r.csv")
    assert list(map(roster.label, roster.cells)) == ["Ann Lee, 1", "Bo, 2"]
