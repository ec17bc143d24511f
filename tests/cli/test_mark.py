import csv
import json
import re
import subprocess
import sys
from pathlib import Path

from pidlab.cli import main
from pidlab.exercises.answers import Answers, Key, dumps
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
    files = [str(tmp_path / "*.json"), str(tmp_path / "missing"), str(tmp_path)]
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
    docs = (ROOT / "docs" / "exercises.md").read_text(encoding="utf-8")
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
