"""A closed loop that has been run, and what there is to say of it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pidlab.kit import Chart, Kick, Orders, Style
from pidlab.lessons.l11_laboratory.findings import ClosedLoop
from pidlab.lessons.l11_laboratory.prediction import (
    DIP,
    OVERSHOOT,
    SHAKE,
    Prediction,
    figures,
    predicted,
)
from pidlab.lessons.l11_laboratory.relay_test import SETPOINT

JOB = {OVERSHOOT: 1.5, DIP: 2.5, SHAKE: 8}  # at most
JOB_WORDS = (
    f"The job: reach {SETPOINT:g} °C, never pass {SETPOINT + JOB[OVERSHOOT]:g}, stay above "
    f"{SETPOINT - JOB[DIP]:g} in a draught, and let the power shake by {JOB[SHAKE]} % a second at "
    "most."
)
_FAULTS = {
    OVERSHOOT: "✗ It overshot by {} °C, and {} is allowed: try a longer Ti, or a little more Td.",
    DIP: "✗ It dipped by {} °C, and {} is allowed: try more Kc.",
    SHAKE: "✗ The power shook by {} %, and {} is allowed: try less Td or Kc.",
}
_REACHED = "reached"
_FELL_SHORT = f"✗ It reached only {{:.1f}} °C, and not {SETPOINT:g}: try a shorter Ti, or more Kc."
_MOST_EVENTS = 5
_FORBIDDEN = Style("orange", width=0.5, fill=0.14)


def show_job(chart: Chart, end: float, draught_at: float) -> None:
    zones = [(0.0, SETPOINT + JOB[OVERSHOOT], 100.0), (draught_at, SETPOINT - JOB[DIP], 0.0)]
    for start, edge, far in zones:
        if start < end:
            chart.reference([start, end, end, start], [edge, edge, far, far], _FORBIDDEN)
            below = 10 if far < edge else -10
            chart.labels(end, edge, [f"{edge:g} °C"], _FORBIDDEN, offset=(-60, below))


class Outcome(NamedTuple):
    port: str
    loop: ClosedLoop

    @property
    def prediction(self) -> Prediction | None:
        return predicted(self.loop.step_test, self.loop.orders, self.loop.record, self.port)

    @property
    def has_failed(self) -> bool:
        return not all(self._met().values())

    @property
    def does_the_job(self) -> bool:
        return bool(self._met()) and not self.has_failed

    def verdict(self) -> str:
        if not (met := self._met()):
            return f"The job is judged only at {SETPOINT:g} °C, on a whole run with no changes."
        found = figures(self.loop.record)
        faults = [_FAULTS[x].format(found[x], JOB[x]) for x in JOB if not met.get(x, True)]
        if not met[_REACHED]:
            faults.insert(0, _FELL_SHORT.format(self.loop.record.y.max()))
        return " ".join(faults) or "✓ The job is done."

    def sentences(self) -> list[str]:
        """On the prediction."""
        if events := self.loop.events:
            listed = "; ".join(events[:_MOST_EVENTS]) + ("; …" if events[_MOST_EVENTS:] else "")
            return [f"The prediction does not include what happened on the way: {listed}."]
        return self.prediction.explain(self.loop.record) if self.prediction else []

    def judged(self) -> dict[str, float | str]:
        """Its figures, with a tick or a cross on those of the job."""
        met = self._met()
        signs = {name: "✓ " if is_met else "✗ " for name, is_met in met.items()}
        return {name: f"{signs.get(name, '')}{x}" for name, x in figures(self.loop.record).items()}

    def _met(self) -> dict[str, bool]:
        is_whole = self.loop.record.t[-1] >= self.loop.orders.duration and not self.loop.events
        if not is_whole or self.loop.orders.setpoint != SETPOINT:
            return {}
        found = figures(self.loop.record)
        met = {x: float(found[x]) <= most for x, most in JOB.items() if found[x] != "–"}
        return met | {_REACHED: bool(self.loop.record.y.max() >= SETPOINT)}


def events_in(before: Orders, changes: Sequence[tuple[float, Orders | Kick]]) -> Iterator[str]:
    """A slider that is dragged makes many changes, which count as one."""
    last = ""
    for time, change in changes:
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
