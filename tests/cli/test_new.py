"""A course of your own, from `pidlab new` to its marks."""

import json
import shutil
import subprocess
import sys
from urllib.error import HTTPError

import nbformat
import pytest

from pidlab.cli import main
from pidlab.support.folders import lessons_folder
from tests.commands import running
from tests.students import Student


@pytest.fixture
def course(tmp_path):
    assert main(["new", str(tmp_path / "my course")]) == 0
    return tmp_path / "my course"


def write_lesson(path, *sources):
    cells = [nbformat.v4.new_code_cell(source) for source in sources]
    nbformat.write(nbformat.v4.new_notebook(cells=cells), path)


def shown(server, name):
    student = Student(server.address).open(name).connect()
    for cell in student.cells:
        student.run_cell(cell)
    states = student.widgets.values()
    student.leave()
    return "\n".join(f"{x.get('description')} {x.get('value')}" for x in states)


def test_new_overwrites_nothing(course, capsys):
    (course / "course.py").write_text("mine")
    assert main(["new", str(course)]) == 1
    assert "nothing was written" in capsys.readouterr().err
    assert (course / "course.py").read_text() == "mine"


def test_a_folder_that_is_no_course_is_named(tmp_path, capsys):
    for folder, fault in ((tmp_path, "holds no notebook"), (tmp_path / "x", "is not a folder")):
        assert main(["serve", str(folder)]) == 1
        assert fault in capsys.readouterr().err


@pytest.mark.slow
def test_it_is_served_with_ours_behind_it_and_with_the_same_protections(course, tmp_path):
    (course / "data.txt").write_text("beside the lesson")
    write_lesson(
        course / "plain.ipynb",
        "%matplotlib inline\nprint('<b>', open('data.txt').read())",
        "import matplotlib.pyplot as plt\nplt.plot([1, 2])\nplt.show()\nplt.plot([2, 1]);",
        "x = 1\nx / 0",
        "from pidlab import Plant\nPlant([x], [3, 1])",
    )
    shutil.copy(lessons_folder() / "01-pid-by-hand.ipynb", course / "copy.ipynb")
    options = "serve", str(course), "--no-browser", "--port", "0", "--token", "a-long-enough-one"
    with running(tmp_path, *options) as server:
        lesson = shown(server, "cohen-coon.ipynb")
        assert "Cohen–Coon PID True" in lesson
        assert "0 of 1" in lesson
        assert "could not be built" not in lesson
        assert "Cohen–Coon PID False" in shown(server, "10-workbench.ipynb")  # listed, not drawn
        plain = shown(server, "plain.ipynb")
        assert "&lt;b&gt; beside the lesson" in plain
        assert plain.count("data:image/png;base64,iVBOR") == 2
        assert "code cell 3, line 2: x / 0\nZeroDivisionError" in plain
        assert r"\frac{1}{3" in plain
        student = Student(server.address).open("index.ipynb")
        assert "data:image/svg" in student.fetch("voila/render/copy.ipynb")
        for path in ("course.py", "data.txt", "..%2Foutput.txt", "starter/index.ipynb"):
            with pytest.raises(HTTPError, match="404"):
                student.fetch(f"voila/render/{path}")
        with pytest.raises(HTTPError, match="403"):
            Student(server.address).fetch("voila/render/cohen-coon.ipynb")


@pytest.mark.slow
def test_lab_copies_nothing_into_it_and_serves_it_as_pages(course, tmp_path):
    (tmp_path / "jupyter_server_config.json").write_text('{"ServerApp": {"allow_root": true}}')
    before = set(course.iterdir())
    with running(tmp_path, "lab", str(course), "--no-browser", "--port", "0") as server:
        student = Student(server.address)
        student.fetch(f"lab?{server.address.partition('?')[2]}")
        assert "My course in PID tuning" in student.fetch("course/")
    assert set(course.iterdir()) - {course / "__pycache__"} == before


def mark(*arguments):
    command = [sys.executable, "-m", "pidlab", "mark", *arguments]
    return subprocess.run(command, capture_output=True, encoding="utf-8")


def test_its_exercise_is_marked_and_may_import_a_neighbour(course, tmp_path):
    with (course / "course.py").open("a") as code:
        code.write("import neighbour\n")
    # For this student, k = 2, τ = 10 and θ = 3.
    answer = {"exercise": "cohen-coon-gain", "variant": 0, "answer": "(4/3+0.3/4)/(2*0.3)"}
    file, table = tmp_path / "a.json", tmp_path / "marks.csv"
    stored = {"format": "pidlab-answers", "version": 1, "student": "s56", "answers": [answer]}
    file.write_text(json.dumps(stored))
    assert "add --course FOLDER" in mark(file).stderr
    (course / "neighbour.py").write_text("\n1 / 0")
    failed = mark(file, "--course", course)
    assert "ZeroDivisionError: division by zero; in neighbour.py, line 2" in failed.stderr
    assert "Traceback" not in failed.stderr
    (course / "neighbour.py").write_text("")
    assert mark(file, "--course", course, "--csv", table).stdout.split()[-1] == "1.00"
    assert "lesson Cohen–Coon" in table.read_text(encoding="utf-8")
