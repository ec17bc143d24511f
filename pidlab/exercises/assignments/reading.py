"""A task's or a project's table, read from an assignment."""

from typing import Any

from pidlab.core.loop import Loop
from pidlab.core.measures.table import MEASURES
from pidlab.core.plant import Plant
from pidlab.exercises.assignments.brief import LIMITED, MINIMISED
from pidlab.exercises.assignments.project import ProjectBrief
from pidlab.exercises.assignments.task import Task
from pidlab.exercises.assignments.toml_file import TomlFile
from pidlab.methods.search.starting_point import starting_pid
from pidlab.rig.apparatus import PICTURES, Quantity, can_be_tested
from pidlab.support.rounding import round_up

_SHARED_KEYS = (
    *("plant", "requirements", "controller", "minimise", "vary", "weight", "title", "text"),
    *("input", "output", "sample_time", "questions"),
)
_LONGEST_NAME, _LONGEST_UNIT = 24, 12
_FEWEST_SAMPLES, _MOST_SAMPLES = 50, 5000  # of a run, which a search repeats hundreds of times
_USUAL_SAMPLES = 1000  # at most


def read_task(file: TomlFile, name: str) -> Task:
    here = "tasks", name
    file.table(*here, known=(*_SHARED_KEYS, "time_unit", "duration"))
    file.table(*here, "input", known=("name", "unit"))
    file.table(*here, "output", known=("name", "unit", "noise"))
    shared = _shared(file, here, "task", Quantity("u"), Quantity("y"))
    sample_time = duration = 0.0
    noisy = [key for key in _keys_in(shared) if MEASURES[key].needs_noise]
    if noisy:
        if not shared["noise"] or file.value(*here, "sample_time") is None:
            file.refuse(
                *_place_of(file, here, noisy[0]),
                why=f"{noisy[0]} needs a noisy test. Add such as sample_time = 0.1 and "
                "output = { noise = 0.01 }.",
            )
        with file.at(*here, "plant"):
            settled = Loop(shared["plant"], starting_pid(shared["plant"])).load_step().settling_time
        duration = file.positive(*here, "duration", default=round_up(2 * settled))
        sample_time = _sample_time(file, here, duration)
    elif idle := [
        x for x in (("sample_time",), ("duration",), ("output", "noise")) if file.value(*here, *x)
    ]:
        file.refuse(
            *here,
            *idle[0],
            why=f"{idle[0][-1]} is for effort and wobbling, and the task asks for neither.",
        )
    time_unit = file.words(*here, "time_unit", longest=_LONGEST_UNIT)
    return Task(**shared, sample_time=sample_time, duration=duration, time_unit=time_unit)


def read_project(file: TomlFile, name: str) -> ProjectBrief:
    here = "projects", name
    if file.value(*here, "time_unit") is not None:
        why = (
            "A project runs against the clock, so give all its times in seconds, and no time_unit."
        )
        file.refuse(*here, "time_unit", why=why)
    file.table(*here, known=(*_SHARED_KEYS, "picture", "job"))
    file.table(*here, "input", known=("name", "unit", "limits", "rest"))
    file.table(*here, "output", known=("name", "unit", "noise", "rest"))
    shared = _shared(file, here, "project", Quantity("input"), Quantity("output"))
    with file.at(*here, "plant"):
        can_be_tested(shared["plant"])
    low, high = file.ends(*here, "input", "limits", default=[0, 100])
    rest = (
        file.number(*here, "input", "rest", low=low, high=high, default=(low + high) / 2),
        file.number(*here, "output", "rest", default=0),
    )
    job = _job(file, here, rest[1])
    for key in _keys_in(shared):
        step = MEASURES[key].step if key != "peak_u" else ""  # any job moves the input
        if {"set point": job["setpoint"] == rest[1], "load": not job["load"]}.get(step):
            what = "a setpoint other than the output's rest" if step == "set point" else "a load"
            file.refuse(*_place_of(file, here, key), why=f"{key} needs a job with {what}.")
        if MEASURES[key].needs_noise and not shared["noise"]:
            file.refuse(*_place_of(file, here, key), why=f"{key} needs some noise on the output.")
    brief = ProjectBrief(
        **shared,
        **job,
        picture=file.words(*here, "picture", default=PICTURES[0], among=PICTURES),
        input_limits=(low, high),
        rest=rest,
    )
    with file.at(*here, "job"):
        brief.check_the_actuator()
    return brief


def _shared(
    file: TomlFile, here: tuple[str, str], kind: str, input: Quantity, output: Quantity
) -> dict[str, Any]:
    for key in ("plant", "requirements"):
        if not file.value(*here, key):
            file.refuse(*here, why=f"The {kind} needs its {key}.")
    text = file.words(*here, "plant", longest=500)
    with file.at(*here, "plant"):
        plant = Plant.parse(text)
    return {
        "plant": plant,
        "terms": file.words(*here, "controller", default="PI", among=("PI", "PID")),
        "limits": {
            key: file.number(*here, "requirements", key, low=0)
            for key in file.table(*here, "requirements", known=LIMITED)
        },
        "minimise": file.words(*here, "minimise", among=MINIMISED),
        "vary": file.number(*here, "vary", low=0, high=50, default=20),
        "text": file.words(*here, "text", longest=2000),
        "input": _quantity(file, (*here, "input"), input),
        "output": _quantity(file, (*here, "output"), output),
        "noise": file.number(*here, "output", "noise", low=0, default=0),
    }


def _quantity(file: TomlFile, here: tuple[str, ...], usual: Quantity) -> Quantity:
    return Quantity(
        file.words(*here, "name", default=usual.name, longest=_LONGEST_NAME),
        file.words(*here, "unit", longest=_LONGEST_UNIT),
    )


def _job(file: TomlFile, project: tuple[str, str], rest: float) -> dict[str, Any]:
    here = *project, "job"
    if not file.table(*here, known=("setpoint", "load", "load_at", "duration")):
        file.refuse(
            *project,
            why="The project needs its job, such as job = { setpoint = 90, duration = 900 }.",
        )
    setpoint = file.number(*here, "setpoint", default=rest)
    load, duration = file.number(*here, "load", default=0), file.positive(*here, "duration")
    if setpoint == rest and not load:
        file.refuse(*here, why="The job needs a load, or a setpoint other than the output's rest.")
    usual = duration / (10 if setpoint == rest else 2)
    load_at = file.number(*here, "load_at", low=0.05 * duration, high=0.9 * duration, default=usual)
    return {
        "setpoint": setpoint,
        "load": load,
        "load_at": load_at,
        "duration": duration,
        "sample_time": _sample_time(file, project, duration),
    }


def _sample_time(file: TomlFile, here: tuple[str, str], duration: float) -> float:
    usual = round_up(duration / _USUAL_SAMPLES, (1, 2, 5, 10))
    sample_time = file.positive(*here, "sample_time", default=usual)
    if not _FEWEST_SAMPLES <= (count := duration / sample_time) <= _MOST_SAMPLES * (1 + 1e-9):
        file.refuse(
            *here,
            "sample_time",
            why=f"A duration of {duration:g} would have {count:,.0f} samples. Choose a sample_time "
            f"from {duration / _MOST_SAMPLES:g} to {duration / _FEWEST_SAMPLES:g}, or another "
            "duration.",
        )
    return sample_time


def _keys_in(shared: dict[str, Any]) -> list[str]:
    return [*shared["limits"], *filter(None, [shared["minimise"]])]


def _place_of(file: TomlFile, here: tuple[str, str], key: str) -> tuple[str, ...]:
    is_limited = file.value(*here, "requirements", key) is not None
    return (*here, "requirements", key) if is_limited else (*here, "minimise")
