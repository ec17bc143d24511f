"""Try an installed pidlab from outside the checkout: ENV/bin/python -m tools.check_installation

It needs no test libraries, so the environment can be one that holds pidlab alone. The commands
run without a UTF-8 locale, in a folder with an awkward name, and may not write to the package.
"""

import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
from pathlib import Path

from tests.commands import running
from tests.students import Student

PACKAGE = Path(sysconfig.get_path("purelib"), "pidlab")
PIDLAB = shutil.which("pidlab", path=sysconfig.get_path("scripts"))
LESSONS = sorted(path.name for path in (Path(__file__).parents[1] / "notebooks").glob("*.ipynb"))
BARE = {
    "LC_ALL": "C",
    "PYTHONCOERCECLOCALE": "0",
    "PYTHONUTF8": "0",
    "PYTHONDONTWRITEBYTECODE": "1",
    "PYTHONPATH": "",
}


def files() -> dict[Path, int]:
    return {path: path.stat().st_mtime_ns for path in (PACKAGE, *PACKAGE.rglob("*"))}


def serve(folder: Path) -> None:
    with running(folder, "--no-browser", "--port", "0", program=[PIDLAB], **BARE) as server:
        for name in ("02-robustness.ipynb", "08-step-test.ipynb"):  # lesson 8 reads data files
            student = Student(server.address).open(name).connect()
            for cell in student.cells:
                student.run_cell(cell)
            assert student.slide(student.sliders[0], 0.9), f"no curve moved in {name}"
            student.leave()
        assert "Traceback" not in server.output, server.output


def lab(folder: Path) -> None:
    (folder / "jupyter_server_config.json").write_text(
        '{"ServerApp": {"allow_root": true}}', "ascii"
    )
    options = ("lab", "my lessons", "--no-browser", "--port", "0")
    with (
        tempfile.TemporaryDirectory() as plain,  # Jupyter must be able to spell its own folder
        running(folder, *options, program=[PIDLAB], JUPYTER_RUNTIME_DIR=plain, **BARE) as server,
    ):
        student, token = Student(server.address), server.address.partition("?")[2]
        assert "JupyterLab" in student.fetch(f"lab?{token}")
        assert all(name in student.fetch("api/contents") for name in LESSONS)
        assert "learn to tune a PID controller" in student.fetch("course/")


def new(folder: Path) -> None:
    subprocess.run([PIDLAB, "new", "mine"], cwd=folder, env=os.environ | BARE, check=True)
    options = ("serve", "mine", "--no-browser", "--port", "0")
    with running(folder, *options, program=[PIDLAB], **BARE) as server:
        student = Student(server.address).open("cohen-coon.ipynb").connect()
        student.run_cell(student.cells[0])
        assert student.slide(student.sliders[0], 0.9), server.output
        student.leave()


def tune(folder: Path) -> None:
    record = folder / "my lessons" / "records" / "simulated-two-tanks.csv"
    output = subprocess.check_output([PIDLAB, "tune", record], cwd=folder, env=os.environ | BARE)
    assert b"Kc" in output, output


if not PACKAGE.is_dir():
    sys.exit(f"There is no {PACKAGE}. Install pidlab with this Python, and not as editable.")
before = files()
with tempfile.TemporaryDirectory(prefix="Zoë's course ") as name:
    for check in (serve, lab, new, tune):
        check(Path(name))
        print(f"pidlab {check.__name__} works")
assert files() == before, "pidlab wrote into its own folder"
