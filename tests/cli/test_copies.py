import shutil
from pathlib import Path

import nbformat
import pytest

from pidlab import PidlabError
from pidlab.cli import copies
from pidlab.cli.copies import RECORD, copy_lessons
from pidlab.cli.lab import report
from pidlab.support.folders import lessons_folder

SAMPLES = Path(__file__).parents[1] / "samples"


def edit(path, change):
    notebook = nbformat.read(path, 4)
    change(notebook.cells)
    nbformat.write(notebook, path)


def annotate(cells):
    cells[0].source += " My note."


def run_and_save(cells):
    next(cell for cell in cells if cell.cell_type == "code").execution_count = 1
    cells.append(nbformat.v4.new_code_cell(""))


def test_only_a_lesson_that_is_out_of_date_and_unchanged_is_refreshed(tmp_path, monkeypatch):
    ours, folder = shutil.copytree(lessons_folder(), tmp_path / "ours"), tmp_path / "my course"
    monkeypatch.setattr(copies, "lessons_folder", lambda: ours)
    assert "figures/cascade.svg" in copy_lessons(folder)["added"]
    untouched, only_run, changed, both = sorted(path.name for path in folder.glob("0*"))[:4]
    (folder / "index.ipynb").unlink()
    edit(folder / only_run, run_and_save)
    for name in (changed, both):
        edit(folder / name, annotate)
    for name in (untouched, only_run, both):
        edit(ours / name, list.pop)
    outcomes = copy_lessons(folder)
    del outcomes["current"]
    assert outcomes == {
        "added": ["index.ipynb"],
        "refreshed": [untouched, only_run],
        "changed": [changed],
        "changed and outdated": [both],
    }
    assert f"has newer ones: {both}" in report(folder, outcomes)
    assert (folder / untouched).read_bytes() == (ours / untouched).read_bytes()
    assert all("My note." in (folder / x).read_text(encoding="utf-8") for x in (changed, both))
    assert copy_lessons(folder).keys() == {"current", "changed", "changed and outdated"}


@pytest.mark.parametrize("damage", ["{", '{"format": "pidlab-copies", "version": 9}'])
def test_a_damaged_record_costs_nobody_their_work(tmp_path, damage):
    copy_lessons(tmp_path)
    (tmp_path / RECORD).write_text(damage)
    (tmp_path / "index.ipynb").write_text("my notes")
    assert "Kept as you left them" in report(tmp_path, copy_lessons(tmp_path))
    assert (tmp_path / "index.ipynb").read_text() == "my notes"


def test_a_version_1_record_is_read(tmp_path):
    (tmp_path / "index.ipynb").write_text("old")
    shutil.copyfile(SAMPLES / "copies-v1.json", tmp_path / RECORD)
    assert copy_lessons(tmp_path)["refreshed"] == ["index.ipynb"]


def test_a_copy_of_the_first_release_needs_no_record(tmp_path):
    shutil.copyfile(SAMPLES / "first-index.ipynb.json", tmp_path / "index.ipynb")
    outcomes = copy_lessons(tmp_path)
    assert outcomes.keys() - {"added"} <= {"refreshed", "current"}
    assert (tmp_path / "index.ipynb").read_bytes() == (
        lessons_folder() / "index.ipynb"
    ).read_bytes()


def test_a_folder_that_cannot_be_made_is_named(tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(PidlabError, match="cannot be copied to"):
        copy_lessons(tmp_path / "file")
