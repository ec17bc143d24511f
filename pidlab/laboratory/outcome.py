"""A closed loop that has been run, and what there is to say of it."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from pidlab import Loop
from pidlab.exercises import Requirement
from pidlab.helpers import significant
from pidlab.kit import Chart, Kick, Orders, Signals, Style, markup
from pidlab.laboratory.book import Book, ClosedLoop
from pidlab.laboratory.prediction import Prediction
from pidlab.rig.apparatus import Apparatus, Demand

_MOST_EVENTS = 5
_FORBIDDEN = Style("orange", width=0.5, fill=0.14)


def show_job(chart: Chart, apparatus: Apparatus, load_at: float) -> None:
    """Shade where the output must not go. With no load, as on a real heater, fewer zones apply."""
    for start, end, edge, is_ceiling in apparatus.job.zones:
        if not start or load_at < math.inf:
            far = edge + apparatus.reach * (100 if is_ceiling else -100)
            chart.reference([start, end, end, start], [edge, edge, far, far], _FORBIDDEN)
            words = [apparatus.output.amount(edge)]
            chart.labels(end, edge, words, _FORBIDDEN, offset=(-70, -13 if is_ceiling else 13))


class Figure(NamedTuple):
    """What was found for one of the job's demands. NaN if nothing was."""

    apparatus: Apparatus
    demand: Demand
    value: float

    @property
    def label(self) -> str:
        return self.demand.measure.label_in(self.apparatus.units)

    @property
    def heading(self) -> str:
        """With its limit."""
        limit = (
            self._requirement.limit.replace(" ", "\N{NO-BREAK SPACE}") if self._requirement else ""
        )
        return f"{self.label} {limit}".strip()

    @property
    def is_met(self) -> bool | None:
        if not (requirement := self._requirement) or math.isnan(self.value):
            return None
        return requirement.measure(self.value) <= requirement.at_most

    @property
    def text(self) -> str:
        text = significant(self.value)
        if (requirement := self._requirement) and math.isfinite(self.value):
            text = requirement.shown(requirement.measure(self.value))
        return re.sub(r"(\.\d*[1-9])0+$|\.0+$", r"\1", text)

    @property
    def judged(self) -> str:
        return {True: "✓\N{NO-BREAK SPACE}", False: "✗\N{NO-BREAK SPACE}", None: ""}[
            self.is_met
        ] + self.text

    @property
    def fault(self) -> str:
        if own := self.demand.fault:
            return own.format(found=self.text, limit=f"{self.demand.limit:g}")
        return f"✗ The {self.shortfall}."

    @property
    def shortfall(self) -> str:
        """Such as "Ms is 1.9, and must be at most 1.8"."""
        measure, limit, *_ = self.demand
        unit = measure.unit_in(self.apparatus.units)
        found, side = f"{self.text} {unit}".strip(), "least" if measure.is_floor else "most"
        return f"{markup.plain(measure.name)} is {found}, and must be at {side} {limit:g}"

    @property
    def _requirement(self) -> Requirement | None:
        """It measures a bare value."""
        measure, limit, *_ = self.demand
        return None if limit is None else measure.limited(limit, float, self.apparatus.units)


def figures_of(apparatus: Apparatus, run: Signals) -> list[Figure]:
    """A figure of the loop itself, such as Ms, cannot be read from a run."""
    changes = apparatus.changes(run)
    return [
        Figure(apparatus, x, x.measure.of_run(changes) if x.measure.of_run else math.nan)
        for x in apparatus.job.demands
    ]


def predicted_figures(prediction: Prediction, loop: Loop | None = None) -> list[Figure]:
    """With those of the `loop` on the model."""
    apparatus, found = prediction.apparatus, []
    for figure in figures_of(apparatus, prediction.main):
        measure, value = figure.demand.measure, figure.value
        if measure.needs_noise and measure.of_run:
            noisy = prediction.noisy
            value = measure.of_run(apparatus.changes(noisy)) if noisy else math.nan
        elif loop and not measure.of_run:
            value = measure.of(loop)
        found.append(figure._replace(value=value))
    return found


def column(figures: Sequence[Figure], *, is_judged: bool) -> dict[str, float | str]:
    return {x.heading: x.judged if is_judged else x.text for x in figures if x.demand.is_listed}


class Outcome(NamedTuple):
    book: Book
    loop: ClosedLoop
    prediction: Prediction | None = None

    @property
    def is_judged(self) -> bool:
        """Whether it was the job: whole, at the job's set point, and left alone."""
        record, orders = self.loop.record, self.loop.orders
        is_whole = record.t[-1] > orders.duration - self.book.apparatus.sample_time / 2
        return (
            is_whole
            and not self.loop.events
            and orders.setpoint == self.book.apparatus.job.setpoint
        )

    @property
    def figures(self) -> list[Figure]:
        return figures_of(self.book.apparatus, self.book.as_judged(self.loop.record))

    @property
    def faults(self) -> list[str]:
        return [x.fault for x in self.figures if x.is_met is False and self.is_judged]

    @property
    def does_the_job(self) -> bool:
        return self.is_judged and not self.faults

    def verdict(self) -> str:
        if not self.is_judged:
            apparatus = self.book.apparatus
            setpoint = apparatus.output.amount(apparatus.job.setpoint)
            return f"The job is judged only at {setpoint}, on a whole run with no changes."
        return " ".join(self.faults) or self.book.praise

    def sentences(self) -> list[str]:
        """On the prediction."""
        if events := self.loop.events:
            listed = "; ".join(events[:_MOST_EVENTS]) + ("; …" if events[_MOST_EVENTS:] else "")
            return [f"The prediction does not include what happened on the way: {listed}."]
        return self.prediction.explain(self.loop.record) if self.prediction else []

    def judged(self) -> dict[str, float | str]:
        """Its figures, with a tick or a cross on those of the job."""
        hidden = {x.heading: "hidden" for x in self.figures if not x.demand.measure.of_run}
        return column(self.figures, is_judged=self.is_judged) | hidden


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
        return "control by hand"
    return "new settings" if before.driver else "automatic control"
