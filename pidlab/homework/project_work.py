"""A student's work on a project, as their file of answers holds it.

The process is a simulation with fixed noise, so a test is stored as what was done, and run again.
"""

from contextlib import suppress
from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from pidlab import PID, PidlabError, Plant
from pidlab.exercises.answers import Answers, Key, saved_at
from pidlab.exercises.assignments.project import Project
from pidlab.rig.apparatus import can_be_tested
from pidlab.rig.live import LiveLoop, Orders, Signals
from pidlab.rig.simulation import MOST_SAMPLES, Simulation
from pidlab.support.errors import number

TEST, MODEL, RUN, CHOSEN = "test", "model", "run", "chosen"  # the names of its notes
LONGEST_MODEL = 200  # letters


class Work(NamedTuple):
    """As plain data, which may be anything that a file holds. None where there is nothing yet."""

    test: Any = None  # the input's moves
    model: Any = None  # as text
    run: Any = None  # the settings of the last whole run
    chosen: Any = None  # whether the answer was chosen, and no longer follows the last run
    answer: Any = None  # the settings that are marked

    @classmethod
    def of(cls, found: Answers, key: Key) -> "Work":
        notes = found.notes.get(key, {})
        values = (notes[x].value if x in notes else None for x in (TEST, MODEL, RUN, CHOSEN))
        return cls._make([*values, found.given.get(key)])


def last_worked_on(found: Answers, project: str) -> Key:
    """Work that came along from an earlier name goes on with that name's process."""

    def time(key: Key) -> float:
        notes = found.notes.get(key, {})
        times = [notes[x].saved for x in (TEST, MODEL, RUN) if x in notes]
        return max([*times, saved_at(found.given.get(key)) or 0.0])

    keys = (x for x in (*found.given, *found.notes) if x.exercise == project and not x.variant)
    return max([Key(project, 0), *keys], key=time)


def settings_of(pid: PID) -> dict[str, float]:
    return {"kc": pid.kc, "ti": pid.ti, "td": pid.td}


def settings_in(project: Project, stored: Any) -> PID | None:
    with suppress(PidlabError):
        return project.settings_in(stored)
    return None


def read_model(text: str) -> Plant:
    if len(text) > LONGEST_MODEL:
        raise PidlabError(f"A model has at most {LONGEST_MODEL} letters.")
    return can_be_tested(Plant.parse(text))


def model_in(stored: Any) -> Plant | None:
    with suppress(PidlabError):
        return read_model(stored) if isinstance(stored, str) else None
    return None


def process_under_test(project: Project) -> Simulation:
    return replace(project.process, noise=project.test_noise)


def moves_in(record: Signals) -> dict[str, Any] | None:
    """Each move is the number of a sample, and the input from there on."""
    if not record.t.size:
        return None
    moved = np.flatnonzero(np.diff(record.u, prepend=np.nan) != 0)
    return {"moves": [[int(i), record.u.item(i)] for i in moved], "samples": len(record.t)}


def run_again(process: Simulation, test: Any) -> list[tuple[float, ...]]:
    """The rows of a stored `test`; none if it is no test."""
    with suppress(PidlabError, LookupError, TypeError, ValueError, OverflowError):
        moves = {int(sample): number("input", u) for sample, u in test["moves"]}
        loop, running = LiveLoop(process, Orders(None, np.inf)), process.open()
        for sample in range(min(int(test["samples"]), MOST_SAMPLES)):
            loop.hand = moves.get(sample, loop.hand)
            loop.step(running)
        return list(loop.rows)
    return []
