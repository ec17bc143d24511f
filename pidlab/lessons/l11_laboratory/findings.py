"""What the tests have found, and how a browser's tab keeps that: as their records."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from pidlab import PidlabError
from pidlab.identify import Record
from pidlab.methods import Recommendation, recommend
from pidlab.rig.live import Signals
from pidlab.rig.relay import Cycle, last_cycle
from pidlab.support.versioned import read_versioned

FORMAT, VERSION, MAX_BYTES = "pidlab-laboratory", 1, 4_000_000
_LEAST_RISE = 5.0  # °C
_MAY_BE_DRIFT = (
    "The step test's rise may be half drift, which no fit can tell from heating. Trust neither "
    "its model nor its PI: test again with a larger step."
)


class FittedTest(NamedTuple):
    record: Signals
    found: Recommendation

    @property
    def doubts(self) -> list[str]:
        return [_MAY_BE_DRIFT] if np.ptp(self.record.y) < _LEAST_RISE else []


class RelayedTest(NamedTuple):
    record: Signals
    cycle: Cycle


@dataclass
class Findings:
    """About one heater."""

    step_test: FittedTest | None = None
    relay_test: RelayedTest | None = None
    last_step: Sequence[Sequence[float]] = ()  # fitted or not; its rows grow while it runs


def fitted(run: Signals) -> FittedTest:
    return FittedTest(run, recommend(Record(run.t, run.u, run.y)))


def relayed(run: Signals) -> RelayedTest | None:
    cycle = last_cycle(run.t, run.u, run.y)
    return RelayedTest(run, cycle) if cycle else None


def dumps(seed: str, by_port: Mapping[str, Findings]) -> str:
    def rows(test: FittedTest | RelayedTest | None) -> object:
        return np.transpose(test.record).tolist() if test else []

    heaters = {
        port: {"fitted": rows(x.step_test), "relay": rows(x.relay_test), "step": x.last_step[:]}
        for port, x in by_port.items()
    }
    return json.dumps({"format": FORMAT, "version": VERSION, "seed": seed, "heaters": heaters})


def loads(text: str) -> tuple[str, dict[str, Findings]]:
    found = read_versioned(text, "laboratory book", FORMAT, VERSION, MAX_BYTES)
    try:
        return str(found["seed"]), {port: _findings(x) for port, x in found["heaters"].items()}
    except (AttributeError, LookupError, TypeError, ValueError):
        raise PidlabError("This tab's laboratory book is damaged.") from None


def _findings(records: Mapping[str, Sequence[Sequence[float]]]) -> Findings:
    to_fit, relay, step = (Signals.of(records[name]) for name in ("fitted", "relay", "step"))
    return Findings(
        fitted(to_fit) if to_fit.t.size else None, relayed(relay), np.transpose(step).tolist()
    )
