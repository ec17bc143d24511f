import json
import math
import os
import runpy
import subprocess
import sys

import pytest

from pidlab.cli import main
from tests.cli.test_tune import sample

TUNE = ["tune", sample("quiet-heater")]
LIMITS = ["--limits", "0", "100"]


def test_the_code_is_the_controller_that_was_printed(tmp_path, capsys):
    guards = ["--valid", "0", "110", "--fail-output", "0"]
    assert main([*TUNE, "--json", "--code", str(tmp_path / "pid.py"), *LIMITS, *guards]) == 0
    report = json.loads(capsys.readouterr().out)
    kc, ti = report["settings"]["kc"], report["settings"]["ti"]
    assert report["parallel"] == pytest.approx({"kp": kc, "ki": kc / ti, "kd": 0})
    pid = runpy.run_path(str(tmp_path / "pid.py"))["PID"]()
    assert pid.step(21, 20) == pytest.approx(kc)
    assert pid.step(500, 20) == 100
    assert [pid.step(500, bad) for bad in (-127, math.nan, -127)] == [100, 100, 0]


def test_code_without_a_plan_for_a_dead_sensor_says_so(tmp_path, capsys):
    assert main([*TUNE, "--code", str(tmp_path / "pid.c"), *LIMITS]) == 0
    assert "dead sensor" in capsys.readouterr().err
    assert "pid_step" in (tmp_path / "pid.c").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("options", "words"),
    [
        (["--code", "new.c"], "--limits"),
        (["--code", "new.txt", *LIMITS], "must end in"),
        (["--code", "mine.c", *LIMITS], "pidlab did not write it"),
        (["--code", "new.c", *LIMITS, "--fail-output", "200"], "within the limits"),
        (LIMITS, "are for --code"),
    ],
)
def test_a_refusal_writes_nothing(tmp_path, monkeypatch, capsys, options, words):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "mine.c").write_text("int mine;", encoding="utf-8")
    assert main([*TUNE, *options]) == 1
    assert words in capsys.readouterr().err
    assert [file.read_text(encoding="utf-8") for file in tmp_path.iterdir()] == ["int mine;"]


@pytest.mark.parametrize(("header", "is_assumed"), [("time", True), ("time (s)", False)])
def test_the_line_with_ti_says_if_its_unit_is_assumed(tmp_path, capsys, header, is_assumed):
    rows = [f"{t},{int(t >= 10)},{-math.expm1(-max(t - 13, 0) / 20):.4f}" for t in range(150)]
    (tmp_path / "a.csv").write_text("\n".join([f"{header},u,y", *rows]), encoding="utf-8")
    assert main(["tune", str(tmp_path / "a.csv")]) == 0
    with_ti, parallel, *_ = capsys.readouterr().out.splitlines()
    assert ("Ti =" in with_ti, "assumed" in with_ti, "Ki =" in parallel) == (True, is_assumed, True)


@pytest.mark.slow
def test_a_closed_pipe_gives_no_traceback():
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "pidlab", *TUNE]
    done = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert (done.returncode, b"Error" in done.stderr) == (141, False)
