import json
import re
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import differential_evolution

from pidlab import Loop, PidlabError, Plant
from pidlab.exercises.assignments import search
from pidlab.exercises.assignments.file import read_assignment
from pidlab.exercises.registry import find, variant
from pidlab.kit import SampledTest
from pidlab.methods import compare, optimal

SAMPLES = Path(__file__).parents[1] / "samples"
SAMPLE = (SAMPLES / "week-2.toml").read_text(encoding="utf-8")
pytestmark = pytest.mark.usefixtures("own_exercises_are_forgotten")


def read(tmp_path, text, encoding="utf-8"):
    (tmp_path / "a.toml").write_bytes(text.encode(encoding))
    return read_assignment(tmp_path / "a.toml")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_weights_in_any_editors_encoding(tmp_path, encoding):
    text = 'title = "Übung 2"\r\n[exercises]\r\noffset = 2\r\ndelay-margin = 0.5'
    found = read(tmp_path, text, encoding)
    assert (found.title, found.maximum) == ("Übung 2", 2.5)
    assert found.total({"offset": 0.5, "kick": 1}) == 1


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ('"Week 2"', "Week 2", 1, "not TOML"),
        ("title =", "titel =", 1, "Did you mean title"),
        ("[exercises]", "[exercise]", 3, "Did you mean exercises"),
        ("offset =", "ofset =", 4, "Did you mean 'offset'"),
        ("offset =", "cold-start =", 4, "no longer asked"),
        ("offset =", "oven =", 4, "its own table"),
        *(("margin = 3", f"margin = {x}", 5, "a number") for x in ("-1", '"3"', "nan", "true")),
        ("margin = 3", "margin = [\n3,\n]", 5, "a number"),
        ("longer-pipe", "offset", 6, "not TOML"),
        ("tasks.oven", "tasks.kick", 8, "already"),
        ("tasks.oven", "tasks.Oven", 8, "small letters"),
        ("plant =", "# plant =", 8, "needs its plant"),
        ("(10s+1)", "(10s+1", 11, "bracket"),
        ("2exp(-3s)/(10s+1)", "__import__('os')", 11, ""),
        ('"PI"', '"PD"', 12, "PI or PID"),
        ("vary = 20", "vary = 200", 13, "0 to 50"),
        ("ms =", "Ms =", 14, "Did you mean ms"),
        ("ms = 1.6", "ms = 1.2, load_iae = 3", 14, "No PI was found .* nearest has Ms"),
        ("2exp(-3s)/(10s+1)", "exp(-3s)/(s-1)", 14, "stabilises"),
        ('"load_iae"', '"ms"', 15, "wobbling, not 'ms'"),
    ],
)
def test_a_mistake_is_named_with_its_line(tmp_path, old, new, line, words):
    with pytest.raises(PidlabError, match=f"a.toml, line {line}: .*{words}"):
        read(tmp_path, SAMPLE.replace(old, new, 1))


@pytest.mark.parametrize("text", ["", "title = 'x'", "[exercises]\noffset = 0", "x" * 60_000])
def test_an_assignment_with_nothing_to_count(tmp_path, text):
    with pytest.raises(PidlabError, match=r"Nothing counts|at most"):
        read(tmp_path, text)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("plant", "rest"),
    [
        ("2exp(-3s)/(10s+1)", 'requirements = { ms = 1.6 }\nminimise = "load_iae"'),
        ("-3exp(-s)/((5s+1)(s+1))", "requirements = { overshoot = 0, settling_time = 25 }"),
        ("exp(-s)/s", "requirements = { gain_margin = 3, load_iae = 20 }"),
        ("exp(-0.2s)/(s-1)", 'requirements = { ms = 2.2 }\nminimise = "setpoint_iae"'),
        (
            "1/(s+1)^4",
            'controller = "PID"\nminimise = "load_iae"\n'
            "requirements = { ms = 1.5, noise_gain = 9 }",
        ),
    ],
)
def test_every_students_task_can_be_solved_and_is_equally_hard(tmp_path, plant, rest):
    read(tmp_path, f'[tasks.mine]\nplant = "{plant}"\nvary = 50\n{rest}')
    questions = [variant(find("mine"), f"student {i}", 0) for i in range(12)]
    assert len({question.plant for question in questions}) > 9
    peaks = []
    for question in questions:
        delay = Plant.parse(plant).delay
        assert 0.5 * delay <= question.plant.delay <= 1.5 * delay
        assert question.mark(question.reference()).score == 1
        start = {name: float(f"{knob.start:.3g}") for name, knob in question.knobs.items()}
        assert question.mark(start).score == 0
        assert not re.search("nan|inf", question.worked_solution())
        peaks.append(question.build(*question.example).ms)
    assert peaks == pytest.approx([peaks[0]] * 12, rel=1e-3)


def test_the_best_is_the_optimisers_and_a_lower_limit_reads_as_one(tmp_path):
    read(tmp_path, SAMPLE.replace("= 50", "= 30"))
    question = variant(find("oven"), "Ada", 0)
    least = Loop(question.plant, optimal.pi(question.plant, 1.6).controller).load_step().iae
    assert question.build(*question.reference().values()).load_step().iae == pytest.approx(
        least, rel=0.03
    )
    kc, ti = question.reference().values()
    feedback = question.mark({"kc": round(1.2 * kc, 2), "ti": round(ti / 2, 1)}).feedback
    assert re.search(r"phase margin \(°\) is \d+\.\d, below 30", feedback)


@pytest.mark.slow
def test_the_best_pid_is_near_that_of_differential_evolution(tmp_path):
    plant, limits = "3exp(-2s)/((8s+1)(2s+1))", "ms = 1.6, overshoot = 10, settling_time = 30"
    task = f'plant = "{plant}"\nvary = 0\ncontroller = "pid"\nminimise = "load_iae"'
    read(tmp_path, f"[tasks.mine]\n{task}\nrequirements = {{ {limits} }}")
    question = variant(find("mine"), "", 0)

    def cost(values):
        missed, figure = question._shortfall(tuple(values))
        return 100 + min(missed, 1e3) if missed else figure

    bounds = [(0.2, 3), (3, 30), (0.1, 5)]
    peer = differential_evolution(cost, bounds, seed=1, maxiter=35, tol=0, polish=False)
    assert question._best[0] <= 1.03 * peer.fun < 100


def test_a_page_asks_the_same_from_the_servers_solution_without_a_search(tmp_path, monkeypatch):
    def asked():
        read(tmp_path, SAMPLE)
        question = variant(find("oven"), "Ada", 0)
        return question.plant, question.knobs, question.reference()

    searched = asked()
    monkeypatch.setattr(search, "SOLVED", json.loads(json.dumps(search.SOLVED)))
    monkeypatch.setattr("scipy.optimize.minimize", None)
    assert asked() == searched


def test_tasks_keep_the_limits_and_marks_that_they_were_released_with():
    read_assignment(SAMPLES / "tasks.toml")
    for name, student, limits, answer, score in json.loads(
        (SAMPLES / "task-marks.json").read_text(encoding="utf-8")
    ):
        question = variant(find(name), student, 0)
        assert [f"{x.name} {x.limit}" for x in question.requirements] == limits
        assert question.mark(answer).score == score


NOISY = """[tasks.mine]
plant = "2exp(-3s)/((10s+1)(2s+1))"
controller = "PID"
input = { name = "steam", unit = "%" }
output = { name = "temperature", unit = "°C", noise = 0.02 }
time_unit = "min"
sample_time = 0.1
requirements = { ms = 1.8, effort = 40, wobbling = 0.3, peak_u = 2.5, peak_error = 1 }
minimise = "load_iae"
"""


@pytest.mark.slow
def test_a_task_can_limit_the_valves_work_as_lesson_7_measures_it(tmp_path):
    read(tmp_path, NOISY)
    shares = []
    for student in "abcd":
        question = variant(find("mine"), student, 0)
        assert question.mark(question.reference()).score == 1
        loop = question.build(*question.example)
        found = {x.name: x.measure(loop) for x in question.requirements}
        shares.append([found[x.name] / x.at_most for x in question.requirements])
        noise, sample_time, duration = re.search(
            r"±(\S+)\s°C, the sample time is (\S+)\smin, .* for (\S+)\smin", question.text
        ).groups()
        run = SampledTest(float(sample_time), float(duration), float(noise)).run(loop)
        assert [found["effort (%)"], found["wobbling (°C)"]] == pytest.approx(
            [run.effort, run.wobbling]
        )
        _, u, y, _ = question.plots(loop)
        assert (u.y_label, u.x_label) == ("steam (%)", "time (min)")
        assert found["peak of $u$ (%)"] == pytest.approx(max(u.curves[""]), rel=0.01)
        assert found["largest error (°C)"] == pytest.approx(max(y.curves[""]), rel=0.03)
    assert np.array(shares) == pytest.approx(np.array([shares[0]] * 4), rel=0.006)
    assert re.search("falling further is .*effort", question.worked_solution())


@pytest.mark.parametrize(
    ("old", "new", "line", "words"),
    [
        ("sample_time = 0.1", "", 8, "effort needs a noisy test"),
        (", noise = 0.02", "", 8, "effort needs a noisy test"),
        ("0.1", "0.0001", 7, "Choose a sample_time from"),
        ("effort = 40, wobbling = 0.3, ", "", 7, "asks for neither"),
    ],
)
def test_a_noisy_test_must_be_stated_and_used(tmp_path, old, new, line, words):
    with pytest.raises(PidlabError, match=f"line {line}: .*{words}"):
        read(tmp_path, NOISY.replace(old, new))


def test_the_solution_starts_from_a_real_rule_and_names_the_limit_that_stops_it(tmp_path):
    read(tmp_path, SAMPLE)
    question = variant(find("oven"), "Ada", 0)
    words = question.worked_solution()
    rule, ms, kc, ti = re.search(
        r"rules, (.*), tuned to .* = (\S+), gets nearest, with .* = (\S+), \S+ = (\S+)\. ", words
    ).groups()
    pid = compare(question.plant, float(ms), search=False)[rule].design.controller
    assert [float(kc), float(ti)] == pytest.approx([pid.kc, pid.ti], rel=0.005)
    stops = re.search(r"falling further is (.*?)\. The best", words)[1]
    loop = question.build(*question.reference().values())
    for each in question.requirements[:-1]:
        assert (each.name in stops) == (each.measure(loop) == pytest.approx(each.at_most, rel=0.04))
