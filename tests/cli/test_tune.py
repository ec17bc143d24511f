import json
import re

import pytest

from pidlab.cli import main
from pidlab.support.folders import lessons_folder


def sample(name):
    return str(lessons_folder() / "records" / f"simulated-{name}.csv")


def test_json_of_an_accepted_test(capsys):
    assert main(["tune", sample("two-tanks"), "--model", "soptd", "--start", "20", "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    model, pid = result["model"], result["controller"]
    assert (model["gain"], model["lag"], model["delay"]) == pytest.approx((0.8, 40, 20), rel=0.02)
    simc = model["lag"] / (model["gain"] * model["delay"])
    assert (pid["kc"], pid["ti"], pid["td"]) == pytest.approx(
        (result["gain_factor"] * simc, 2 * model["lag"], model["lag"] / 2)
    )
    assert (result["accepted"], result["warnings"], result["rows"]) == (True, [], 291)


def test_a_rejected_test_is_a_result(capsys):
    assert main(["tune", sample("draughty-heater"), "--json"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["accepted"], result["controller"], result["gain_factor"]) == (False, None, None)
    assert result["r"] > result["r_max"]
    assert result["model"]["gain"] > 0


def test_text_and_plot_with_an_awkward_name(tmp_path, capsys):
    odd, picture = tmp_path / "odd.csv", tmp_path / "fit.png"
    text = (lessons_folder() / "records" / "simulated-quiet-heater.csv").read_text(encoding="utf-8")
    odd.write_text(text.replace("temperature", "$\\nope$ \x1b[31m"), encoding="utf-8")
    assert main(["tune", str(odd), "--plot", str(picture), "--input", "2"]) == 0
    printed = capsys.readouterr().out
    names = "Settings Advice Model Time Input Output Rows Fit Verdict Detuned"
    assert re.findall(r"(?m)^(\w+): ", printed) == names.split()
    assert "\x1b" not in printed
    assert picture.read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize(
    "arguments",
    [
        ["nothing.csv"],
        [sample("two-tanks"), "--end", "5"],
        [sample("two-tanks"), "--plot", "a.doc"],
    ],
)
def test_a_failure_is_one_line(arguments, capsys):
    assert main(["tune", *arguments]) == 1
    output = capsys.readouterr()
    assert (output.out, output.err.count("\n")) == ("", 1)
