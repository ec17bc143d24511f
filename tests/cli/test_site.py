"""`pidlab site`, apart from the Python that it downloads. A browser tests the rest."""

import gzip
import json
import re
from pathlib import Path

import pytest
import yaml

from pidlab.cli import main
from pidlab.site import parts, runtime

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def own_environment(monkeypatch, tmp_path):
    for name in ("PIDLAB_ASSIGNMENTS", "PIDLAB_SOLVED_TASKS"):
        monkeypatch.setenv(name, "")
    monkeypatch.setenv(parts.CACHE_VARIABLE, str(tmp_path / "cache"))
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def no_download(monkeypatch):
    files = dict.fromkeys(["wasm.bin", "libraries.bin", "pidlab.bin"], b"")
    monkeypatch.setattr(parts, "program", str)
    monkeypatch.setattr(parts, "fetch", lambda say: None)
    monkeypatch.setattr(runtime, "build", lambda *_: runtime.Runtime(files, {"pidlab", "numpy"}))
    monkeypatch.setattr("pidlab.server.front_end.files", dict)


def notebook(path, text, *code):
    cells = [{"cell_type": "markdown", "source": text, "metadata": {}}]
    cells += [{"cell_type": "code", "source": x, "outputs": ["SECRET output"]} for x in code]
    path.parent.mkdir(exist_ok=True)
    path.write_text(json.dumps({"cells": cells}), encoding="utf-8")


def everything_in(folder):
    files = (path for path in Path(folder).rglob("*") if path.is_file())
    return {x.as_posix(): x.read_bytes() for x in files}


def test_a_folder_that_it_did_not_make_is_left_alone(tmp_path, capsys):
    (tmp_path / "public").mkdir()
    (tmp_path / "public" / "index.html").write_text("mine")
    for name in ("public", "public/index.html"):
        assert main(["site", name]) == 1
        assert "is not a site that pidlab made" in capsys.readouterr().err
    assert everything_in("public") == {"public/index.html": b"mine"}


def test_what_is_missing_is_named(monkeypatch, tmp_path, capsys):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert main(["site", "public"]) == 1
    assert "needs node, which is not on the PATH" in capsys.readouterr().err
    for name in ("node", "npm"):
        (tmp_path / name).write_text("#!/bin/sh\necho no network >&2\nexit 1\n")
        (tmp_path / name).chmod(0o755)
    assert main(["site", "public"]) == 1
    assert "needs the internet. It said: no network" in capsys.readouterr().err
    assert everything_in("cache") == {}
    assert not Path("public").exists()


@pytest.mark.usefixtures("no_download")
def test_only_pages_and_what_their_code_needs_are_published(tmp_path, capsys):
    own = tmp_path / "own"
    code = "%matplotlib inline\nimport helper, scipy.signal", "open('../outside.txt'), '.env'"
    notebook(
        own / "week 1.ipynb",
        "[a](02-robustness.ipynb#x) [b](./week%201.ipynb) [c](no.ipynb)",
        *code,
    )
    (own / "helper.py").write_text("DATA = 'data.csv'")
    (own / "data.csv").write_text("1,2")
    for name in ("marks.csv", ".env", "unused.py", "../outside.txt"):
        (own / name).write_text("SECRET")
    assert main(["site", "public", "--course", "own"]) == 0
    said = capsys.readouterr().out
    assert "week 1.ipynb imports scipy" in said
    assert "can read: helper.py, data.csv." in said
    files = everything_in("public")
    archive = gzip.decompress(next(x for name, x in files.items() if name.endswith("course.bin")))
    assert b"DATA = " in archive
    for content in (archive, *files.values()):
        assert b"SECRET" not in content
        assert str(tmp_path).encode() not in content
    assert files["public/index.html"] == files["public/week 1.html"]
    links = re.findall(r'<a href="([^"]*)">[abc]<', files["public/index.html"].decode())
    assert links == ["02-robustness.html#x", "week%201.html", "no.ipynb"]


@pytest.mark.usefixtures("no_download")
def test_a_rebuild_removes_its_own_old_files_and_no_other(tmp_path, capsys):
    notebook(tmp_path / "own" / "old.ipynb", "Old", "1")
    assert main(["site", "public", "--course", "own"]) == 0
    before = everything_in("public")
    assert main(["site", "public", "--course", "own"]) == 0
    assert everything_in("public") == before
    (tmp_path / "own" / "old.ipynb").rename(tmp_path / "own" / "new.ipynb")
    Path("public/new.html").write_text("mine")
    assert main(["site", "public", "--course", "own"]) == 1
    assert "new.html was not made by pidlab" in capsys.readouterr().err
    Path("public/new.html").rename("public/CNAME")
    assert main(["site", "public", "--course", "own"]) == 0
    after = everything_in("public")
    assert after["public/CNAME"] == b"mine"
    gone = sorted(re.sub(r"\w{12}-", "", name) for name in before.keys() - after.keys())
    assert gone == ["public/assets/course.bin", "public/old.html"]


@pytest.mark.usefixtures("no_download")
def test_two_pages_with_one_name_are_refused(tmp_path, capsys):
    notebook(tmp_path / "own" / "Week.ipynb", "Text")
    Path("week.toml").write_text('title = "W"\n[exercises]\noffset = 1\n')
    assert main(["site", "public", "--course", "own", "--assignment", "week.toml"]) == 1
    assert "Week.ipynb and week.toml would both be" in capsys.readouterr().err


def test_the_workflow_for_github_pages_builds_the_folder_that_it_uploads():
    steps = yaml.safe_load((ROOT / "deploy" / "github-pages.yml").read_bytes())["jobs"]["site"][
        "steps"
    ]
    (built,) = re.findall(r"pidlab site (\S+)", " ".join(x.get("run", "") for x in steps))
    assert [x["with"]["path"] for x in steps if "upload-pages" in x.get("uses", "")] == [built]
