"""A closed loop that has been run, and what there is to say of it."""

from collections.abc import Iterator
from typing import NamedTuple

from pidlab import Design
from pidlab.kit import Kick, Orders
from pidlab.lessons.l11_laboratory.book import Findings
from pidlab.lessons.l11_laboratory.prediction import DIP, OVERSHOOT, Prediction, figures
from pidlab.lessons.l11_laboratory.relay_test import SETPOINT
from pidlab.rig.live import Signals

JOB = {OVERSHOOT: 1.5, DIP: 2.5}  # at most
_MOST_EVENTS = 5


class Outcome(NamedTuple):
    port: str
    findings: Findings
    design: Design
    orders: Orders  # that it began with
    prediction: Prediction | None
    run: Signals
    changes: list[tuple[float, Orders | Kick]]

    def sentences(self) -> list[str]:
        if self.changes:
            events = list(self._events())
            listed = "; ".join(events[:_MOST_EVENTS]) + ("; …" if events[_MOST_EVENTS:] else "")
            return [f"The prediction does not include what happened on the way: {listed}."]
        return [*self._verdict(), *(self.prediction.explain(self.run) if self.prediction else ())]

    def _verdict(self) -> Iterator[str]:
        found = figures(self.run)
        if self.orders.setpoint == SETPOINT and self.run.t[-1] >= self.orders.duration:
            missed = [
                f"the {name.split()[0]} is over {most:g} °C"
                for name, most in JOB.items()
                if found[name] != "–" and float(found[name]) > most
            ]
            yield f"✗ Not yet the job: {' and '.join(missed)}." if missed else "✓ The job is done."

    def _events(self) -> Iterator[str]:
        """A slider that is dragged makes many changes, which count as one."""
        before, last = self.orders, ""
        for time, change in self.changes:
            if isinstance(change, Kick):
                what = f"a {change.label.lower()}"
            else:
                what, before = _difference(before, change), change
            if what != last or isinstance(change, Kick):
                yield f"{what} at {time:.0f} s"
            last = what


def _difference(before: Orders, after: Orders) -> str:
    if after.setpoint != before.setpoint:
        return "a new set point"
    if after.driver is None:
        return "power by hand"
    return "new settings" if before.driver else "automatic control"
