"""What the manual tells a lecturer to write works, and a mistake in it is named with its line."""

import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from pidlab.cli import main
from pidlab.exercises.registry import defined
from pidlab.kit.panel import Panel, rehearse
from pidlab.server.text import page_parts
from tests.commands import running

ROOT = Path(__file__).parents[2]
COURSE = """from pidlab import panels
from pidlab.exercises import Calculate, define
from pidlab.kit import Step

class Mine(panels.Robustness):
    steps = (
        Step(ask="?", to={"kc": 1.5}, then="{was Ms} to {Ms}"),
    )

@define("mine", "Mine")
def mine(dice):
    return Calculate(text="?", value=dice.pick(1, 2))
"""
MISTAKES = [
    ('"kc"', '"kx"', "no such knob", 7),
    ("{Ms}", "{MS}", "quotes {MS}", 7),
    ("{was Ms}", "{was ms}", "quotes {ms}", 7),
    ('{Ms}"),', '{Ms}")', "needs a comma", 7),
    ('{Ms}"),', '{Ms}") Step(),', "SyntaxError", 7),
    ("1.5", "1500", "out of range", 7),
    ('"kc": 1.5', '"charts": "Nyquist"', "The charts are", 7),
    ("    steps = (", '    opening = {"kx": 1}\n    steps = (', "no knob 'kx'", 5),
    ("dice.pick(1, 2)", "1 / 0", "ZeroDivisionError", 12),
    ("return Calculate", "Calculate", "must return a question", 10),
    ("def mine(dice):", 'def a(dice): ...\n@define("mine", "B")\ndef b(dice):', "named 'mine'", 12),
]


@pytest.mark.parametrize("page", ["kit.md", "own-course.md"])
def test_the_manuals_panels_can_be_played(page, monkeypatch):
    monkeypatch.setattr("pidlab.methods.registry._OWN", {})
    monkeypatch.setattr("pidlab.exercises.registry._DEFINED", dict(defined()))
    text = (ROOT / "docs" / page).read_text(encoding="utf-8")
    exec("\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL)), names := {})
    kinds = [x for x in names.values() if isinstance(x, type) and Panel in x.__mro__[1:]]
    assert kinds
    assert [mistake for kind in kinds for mistake in rehearse(kind())] == []


def test_a_cells_metadata_begins_and_ends_a_fold(tmp_path):
    marks = [{}, {"fold": "More"}, {}, {"fold": "Most"}, {"ends_fold": True}, {"fold": "Last"}]
    cells = [{"cell_type": "markdown", "source": "## A", "metadata": x} for x in marks]
    parts = page_parts(cells, tmp_path)
    assert [part.get("fold") for part in parts] == [None, "More", None, "Most", None, "Last", None]
    assert [i for i, part in enumerate(parts) if part.get("ends_fold")] == [3, 4, 6]


@pytest.mark.slow
@pytest.mark.parametrize(("old", "new", "words", "line"), MISTAKES)
def test_marking_names_a_mistake_and_its_line(tmp_path, old, new, words, line):
    (tmp_path / "course.py").write_text(COURSE.replace(old, new), encoding="utf-8")
    answers = ROOT / "tests" / "samples" / "answers-v2.json"
    command = [sys.executable, "-m", "pidlab", "mark", answers, "--course", tmp_path]
    said = subprocess.run(command, capture_output=True, text=True, check=False).stderr
    assert re.search(f"{re.escape(words)}.*course.py, line {line}\\b", said)
    assert "Traceback" not in said


@pytest.mark.slow
@pytest.mark.parametrize("is_faulty", [False, True])
def test_the_server_names_a_mistake_as_it_starts_and_goes_on(tmp_path, is_faulty):
    (folder := tmp_path / "course").mkdir()
    (folder / "course.py").write_text(COURSE.replace("{Ms}", "{MS}" if is_faulty else "{Ms}"))
    (folder / "index.ipynb").write_text(json.dumps({"cells": [], "metadata": {}}))
    with running(tmp_path, "serve", folder, "--no-browser", "--port", "0") as server:
        assert ("course.py, line 7" in server.output) == is_faulty
        assert "Traceback" not in server.output


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [("", "", ""), ("x.ms", "x.Ms", "AttributeError.*line 7"), ("[0.5]", "[2]", "Ms is .*above 2")],
)
@pytest.mark.usefixtures("own_exercises_are_forgotten")
def test_a_tunings_example_is_tried(tmp_path, capsys, monkeypatch, old, new, words):
    source = """from pidlab import PID, Loop
from pidlab.exercises import *
@define("mine", "Mine")
def mine(dice):
    return Tune(text="?", knobs={"kc": Knob("Kc", "gain", 0.1, 3, 0.1)}, example=[0.5],
        build=lambda kc: Loop("2exp(-3s)/(10s+1)", PID(kc, 10)), plots=lambda _: [],
        requirements=[Requirement("Ms", lambda x: x.ms, 2)])
"""
    monkeypatch.setattr(sys, "path", sys.path[:])
    (tmp_path / "mine.py").write_text(source.replace(old, new), encoding="utf-8")
    main(["exercises", "--exercises", str(tmp_path / "mine.py")])
    said = capsys.readouterr().err
    assert re.search(words, said) if words else not said
