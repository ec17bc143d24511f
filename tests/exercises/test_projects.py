import math
import re
from dataclasses import replace

import control
import numpy as np
import pytest

from pidlab import PID, Loop, PidlabError, Plant
from pidlab.cli import main
from pidlab.core.measures.table import MEASURES
from pidlab.exercises.answers import Answers, Key
from pidlab.exercises.assignments.file import read_assignment
from pidlab.exercises.assignments.project import Attempt, requirements_of
from pidlab.exercises.marking import marks
from pidlab.exercises.registry import find, variant
from pidlab.methods import optimal
from tests.homework.projects import EXAMPLES, TANK, project_of, read

pytestmark = pytest.mark.usefixtures("own_exercises_are_forgotten")


@pytest.mark.parametrize(
    ("old", "new", "key", "words"),
    [
        ("(s(8s+1))", "(8s-1)", "plant", "stable, or has one integrator"),
        ("(s(8s+1))", "s^2", "plant", "stable, or has one integrator"),
        ("/(s(8s+1))", "", "plant", "give it a lag"),
        ("/(s(8s+1))", "s/(8s+1)^2", "plant", "zero at s = 0"),
        ('"tank"', '"oven"', "picture", "tank or heater or plain"),
        ("[0, 100]", "[100, 0]", "input", "a lower and a higher"),
        ("[0, 100]", "[0, nan]", "input", "a lower and a higher"),
        ("rest = 50", "rest = 150", "input", "from 0 to 100"),
        ("noise =", "nois =", "output", "Did you mean noise"),
        (
            "load = -10",
            "load = -60",
            "job",
            "against the load, the valve would have to stand at 110",
        ),
        ("load = -10", "load = 50", "job", "with room to move"),
        ("setpoint = 90", "setpoint = 900", "job", "Even with the valve at 100.%.* only 52 %"),
        ("(s(8s+1))", "(8s+1)", "job", "would have to stand at 550"),
        (", duration = 900", "", "job", "needs its duration"),
        ("duration = 900", "duration = 0", "job", "above zero"),
        ("setpoint = 90, load = -10", "setpoint = 80", "job", "needs a load, or"),
        ("load = -10, ", "", "requirements", "peak_error needs a job with a load"),
        ("weight = 10", 'time_unit = "min"', "time_unit", "in seconds"),
        ("weight = 10", "sample_time = 0.01", "sample_time", "90,000 samples"),
        (
            "peak_error = 10",
            "peak_error = 2",
            "requirements",
            r"No PI was found .* a limit of about \S+ on largest",
        ),
        ("questions = [", "questions = [1, ", "questions", "a list such as"),
        ("job =", "# job =", "[projects", "needs its job"),
    ],
)
def test_a_mistake_is_named_with_its_line(tmp_path, old, new, key, words):
    text = TANK.replace(old, new, 1)
    line = next(i for i, x in enumerate(text.split("\n"), 1) if x.startswith(key))
    with pytest.raises(PidlabError, match=f"a.toml, line {line}: .*{words}"):
        read(tmp_path, text, is_for_a_page=True)


def test_a_task_and_a_project_cannot_share_a_name(tmp_path):
    task = '[tasks.tank]\nplant = "1/(s+1)^3"\nrequirements = { ms = 2 }\n'
    with pytest.raises(PidlabError, match="'tank' already"):
        read(tmp_path, TANK + task)


@pytest.mark.slow
@pytest.mark.parametrize(
    "text",
    [
        *(path.read_text(encoding="utf-8") for path in sorted(EXAMPLES.glob("*.toml"))),
        TANK.replace('"0.02', '"-0.02').replace("load_iae", "setpoint_iae"),
        TANK.replace("0.02exp(-12s)/(s(8s+1))", "-0.5exp(-9s)/(40s+1)").replace("= 90,", "= 70,"),
        TANK.replace("setpoint = 90, ", "").replace('minimise = "load_iae"', ""),
    ],
    ids=["tank", "exchanger", "falling ramp", "falling lag", "load alone"],
)
def test_every_students_project_can_be_done_and_is_equally_hard(tmp_path, text):
    (name,) = read(tmp_path, text).projects
    projects = [variant(find(name), f"student {i}", 0) for i in range(10)]
    assert len({project.process.plant for project in projects}) > 7
    shares = []
    for project in projects:
        assert project.mark(project.reference()).score == 1
        least, most = project.gains
        assert 3 * least < abs(project.reference()["kc"]) < most / 1.5
        attempt = Attempt(project.apparatus, project.process, project.find_best()[0])
        shares.append([x.measure(attempt) / x.at_most for x in requirements_of(project.apparatus)])
    assert np.array(shares) == pytest.approx(np.array([shares[0]] * 10), rel=0.006)


def test_the_best_is_the_optimisers_where_only_ms_limits_it(tmp_path):
    project = project_of(tmp_path)
    peer = optimal.pi(project.process.plant, 1.8).controller
    least = 10 * Loop(project.process.plant, peer).load_step().iae
    assert project.find_best()[1] == pytest.approx(least, rel=0.06)


def test_the_mark_is_for_the_true_plant(tmp_path):
    project = project_of(tmp_path)
    best = project.reference()

    def marked(**factors):
        return project.mark({key: x * factors.get(key, 1) for key, x in best.items()})

    assert marked(ti=1.15).score == 1
    slow = marked(ti=1.8)
    attempt = project.attempt(best | {"ti": 1.8 * best["ti"]})
    ratio = attempt.figure(MEASURES["load_iae"]) / project.find_best()[1]
    assert 0.5 < slow.score == math.floor(120 / ratio) / 100 < 0.8
    assert marked(kc=1.2)[0] == 0
    assert marked(kc=1.2)[1].startswith("Missed: $M_s$ is ")
    assert marked(kc=-1) == (0, "The loop is unstable, since Kc has the wrong sign.")
    assert "step covered" in marked(kc=0.01, ti=100).feedback


@pytest.mark.parametrize(
    "answer", [None, "1", {"kc": 1}, {"kc": "1", "ti": 9, "td": 0}, {"kc": 1, "ti": 99, "td": 2}]
)
def test_what_is_no_answer_earns_nothing_and_is_reported(tmp_path, answer):
    project_of(tmp_path)
    scores, problems = marks(Answers("Ada", {Key("tank", 0): answer}))
    assert (scores, len(problems)) == ({"tank": 0}, 1)


def test_an_edited_file_cannot_try_a_second_set_of_numbers(tmp_path):
    project_of(tmp_path)
    answer = variant(find("tank"), "Ada", 1).reference()
    scores, (problem,) = marks(Answers("Ada", {Key("tank", 1): answer}))
    assert scores == {"tank": 0}
    assert "one set of numbers" in problem


def test_a_jobs_figures_are_those_of_python_control(tmp_path):
    apparatus, plant, pid = project_of(tmp_path).apparatus, Plant.parse("2/(30s+1)^3"), PID(0.5, 60)
    job, process = apparatus.job, replace(apparatus.simulating(plant), sample_time=0.1)
    attempt, rise = Attempt(apparatus, process, pid), job.setpoint - apparatus.rest[1]
    p, c = plant.to_control(), control.tf([30, 0.5], [60, 0])
    t = np.arange(0, job.duration, 0.1)
    r, load = np.full_like(t, rise), np.where(after := t >= job.load_at, -10.0, 0)

    def response(system, signal):
        return np.array(control.forced_response(system, t, signal).outputs)

    y = response(control.feedback(p * c), r) + response(control.feedback(p, c), load)
    u = response(control.feedback(c, p), r) - response(control.feedback(p * c), load)
    error = np.abs(r - y)
    peer = {
        "overshoot": 100 * (y[~after].max() / rise - 1),
        "settling_time": t[~after][error[~after] > 0.02 * rise][-1],
        "setpoint_iae": 0.1 * error[~after].sum(),
        "load_iae": 0.1 * error[after].sum(),
        "peak_error": error[after].max(),
        "peak_u": np.abs(u).max(),
    }
    assert {key: attempt.figure(MEASURES[key]) for key in peer} == pytest.approx(peer, rel=0.01)


def test_the_examples_are_the_two_that_the_manual_names():
    found = [read_assignment(x, is_for_a_page=True) for x in sorted(EXAMPLES.glob("*.toml"))]
    assert [x.projects for x in found] == [["tank"], ["exchanger"]]


def test_check_prints_a_solution_and_spelling_is_checked_before_any_search(tmp_path, capsys):
    text = '[tasks.mine]\nplant = "exp(-s)/(s+1)"\nrequirements = { ms = 1.01, load_iae = 1 }\n'
    file = tmp_path / "a.toml"
    file.write_text(TANK.replace("minimise", "minimize") + text, encoding="utf-8")
    assert main(["check", str(file)]) == 1
    assert "Did you mean minimise" in capsys.readouterr().err
    file.write_text(TANK + text.replace("1.01", "1.6").replace("= 1 }", "= 9 }"), encoding="utf-8")
    assert not main(["check", str(file)])
    said = capsys.readouterr().out
    kc, ti, ms = re.search(r"best found is PI: Kc = (.*), Ti = (.*)\n.*\n  Ms (.*),", said).groups()
    true_ms = Loop("0.02exp(-12s)/(s(8s+1))", PID(float(kc), float(ti))).ms
    assert true_ms == pytest.approx(float(ms), abs=0.005)
    assert "One answer is PI" in said


@pytest.mark.slow
def test_the_limit_that_a_refusal_suggests_can_be_met(tmp_path):
    with pytest.raises(PidlabError) as raised:
        read(tmp_path, TANK.replace("peak_error = 10", "peak_error = 2"), is_for_a_page=True)
    limit = re.search(r"a limit of about (\S+)", str(raised.value))[1]
    assert read(tmp_path, TANK.replace("error = 10", f"error = {limit}"), is_for_a_page=True)
