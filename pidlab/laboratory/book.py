"""The laboratory book, which a process's panels share: what its tests and runs have found."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from pidlab import Design, Plant
from pidlab.identify import Record
from pidlab.kit import Orders, Signals, Simulation
from pidlab.methods import Recommendation, recommend
from pidlab.rig.apparatus import Apparatus
from pidlab.rig.board import Board
from pidlab.rig.relay import Cycle

STEP_TEST, CLOSED_LOOP = "step test", "closed loop"


class FittedTest(NamedTuple):
    record: Signals
    found: Recommendation

    @classmethod
    def of(cls, run: Signals) -> "FittedTest":
        return cls(run, recommend(Record(run.t, run.u, run.y)))

    @property
    def model(self) -> Plant | None:
        """If the record is good enough to design on."""
        return self.found.plants[0] if self.found.design else None


class RelayedTest(NamedTuple):
    record: Signals
    cycle: Cycle


class ClosedLoop(NamedTuple):
    """A run that has ended, with the tests on which its design and its prediction rested."""

    record: Signals
    design: Design
    orders: Orders  # that it began with
    events: Sequence[str] = ()  # that the reader caused on the way
    step_test: FittedTest | None = None
    relay_test: RelayedTest | None = None
    notes: Sequence[str] = ()  # on tests that were not the reader's own


@dataclass
class Findings:
    """About one process."""

    step_test: FittedTest | None = None
    relay_test: RelayedTest | None = None
    last_step: Sequence[Sequence[float]] = ()  # fitted or not; its rows grow while it runs
    loop: ClosedLoop | None = None


class Book:
    """A kind of book says what the process is, and where the findings are kept."""

    def __init__(self, apparatus: Apparatus) -> None:
        self.apparatus = apparatus
        self.listeners: dict[object, Callable[[], None]] = {}  # by panel

    @property
    def findings(self) -> Findings:
        raise NotImplementedError

    @property
    def is_real(self) -> bool:
        return False

    @property
    def praise(self) -> str:
        """For a run with no fault."""
        return "✓ The job is done."

    def equipment(self, test: str) -> Simulation | Board:
        raise NotImplementedError

    def write_down(self) -> None:
        """Keep the findings for a later visit."""
        raise NotImplementedError

    def begin(self) -> None:
        """The work on this process has begun."""

    def as_judged(self, run: Signals) -> Signals:
        """What the job's figures are taken from. A real process has only its readings."""
        return run

    def announce(self, but: object = None) -> None:
        for panel, listener in self.listeners.items():
            if panel is not but:
                listener()
