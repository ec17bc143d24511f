"""How a browser keeps what the tests have found: as their records."""

import json
from collections.abc import Mapping
from dataclasses import astuple
from typing import Any

import numpy as np

from pidlab import PID, Design, PidlabError
from pidlab.kit import Orders, Signals
from pidlab.laboratory.book import ClosedLoop, Findings, FittedTest, RelayedTest
from pidlab.lessons.asking import settings
from pidlab.rig.relay import last_cycle
from pidlab.support.versioned import read_versioned

FORMAT, VERSION, MAX_BYTES = "pidlab-laboratory", 2, 4_000_000  # version 1 has no loop


def relayed(run: Signals) -> RelayedTest | None:
    cycle = last_cycle(run.t, run.u, run.y)
    return RelayedTest(run, cycle) if cycle else None


def dumps(seed: str, by_port: Mapping[str, Findings]) -> str:
    heaters = {
        port: _tests_written(x) | {"step": x.last_step[:], "loop": x.loop and _loop_written(x.loop)}
        for port, x in by_port.items()
    }
    return json.dumps({"format": FORMAT, "version": VERSION, "seed": seed, "heaters": heaters})


def _rows(test: FittedTest | RelayedTest | ClosedLoop | None) -> object:
    return np.transpose(test.record).tolist() if test else []


def _tests_written(owner: Findings | ClosedLoop) -> dict[str, object]:
    return {"fitted": _rows(owner.step_test), "relay": _rows(owner.relay_test)}


def _loop_written(loop: ClosedLoop) -> dict[str, object]:
    return _tests_written(loop) | {
        "record": _rows(loop),
        "method": loop.design.method,
        "pid": astuple(settings(loop.design)),
        "automatic": loop.orders.driver is not None,
        "orders": loop.orders[1:],
        "events": loop.events,
        "notes": loop.notes,
    }


def loads(text: str) -> tuple[str, dict[str, Findings]]:
    found = read_versioned(text, "laboratory book", FORMAT, VERSION, MAX_BYTES)
    try:
        return str(found["seed"]), {port: _findings(x) for port, x in found["heaters"].items()}
    except (AttributeError, LookupError, TypeError, ValueError):
        raise PidlabError("This browser's laboratory book is damaged.") from None


def _findings(found: Mapping[str, Any]) -> Findings:
    step, loop = np.transpose(Signals.of(found["step"])).tolist(), found.get("loop")
    return Findings(*_tests(found), step, _loop(loop) if loop else None)


def _tests(found: Mapping[str, Any]) -> tuple[FittedTest | None, RelayedTest | None]:
    to_fit, relay = Signals.of(found["fitted"]), Signals.of(found["relay"])
    return FittedTest.of(to_fit) if to_fit.t.size else None, relayed(relay)


def _loop(found: Mapping[str, Any]) -> ClosedLoop:
    pid = PID(*found["pid"])
    return ClosedLoop(
        Signals.of(found["record"]),
        Design(str(found["method"]), pid),
        Orders(pid if found["automatic"] else None, *map(float, found["orders"])),
        [str(event) for event in found["events"]],
        *_tests(found),
        [str(note) for note in found["notes"]],
    )
