"""Close the loop, do the job, and hold the run against its prediction."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pidlab import Design, Loop
from pidlab.kit import Orders, Result, Signals, Style
from pidlab.laboratory.bench import ProcessPanel
from pidlab.laboratory.book import CLOSED_LOOP, ClosedLoop
from pidlab.laboratory.outcome import Outcome, column, events_in, predicted_figures, show_job
from pidlab.laboratory.prediction import Prediction

_EARLIER = Style("grey", width=1)


class _Plan(NamedTuple):
    """What a run began with."""

    design: Design
    orders: Orders


class ClosedLoopPanel(ProcessPanel):
    """A kind of it has the controls that choose a design, and calls `_do_the_job` in its `draw`."""

    _earlier: ClosedLoop | None = None
    _plan: _Plan | None = None

    def _prediction(self, orders: Orders, run: Signals) -> Prediction | None:
        """For the `run` that began with these `orders`, if there is a model."""
        raise NotImplementedError

    def _frame_the_job(self, orders: Orders, curves: list[Signals]) -> None:
        """Make room for the run, which is the first of the `curves` and may be still to come."""
        raise NotImplementedError

    def _annotated(self, loop: ClosedLoop) -> ClosedLoop:
        """With what else the book is to keep of a run."""
        return loop

    def _do_the_job(
        self, design: Design, orders: Orders, on_model: Loop | None, running: str
    ) -> tuple[Result, Outcome | None]:
        """And the outcome, once the run has ended. `running` is the caption until then."""
        rig, book = self.rig, self.book
        run = rig.operate(book.equipment(CLOSED_LOOP), orders)
        if not run.t.size or not self._plan:
            self._plan = _Plan(design, orders)
        if is_job := orders.setpoint == book.apparatus.job.setpoint:
            show_job(rig.output, book.apparatus, orders.kick_at)
        columns = {}
        if prediction := self._prediction(self._plan.orders, run):
            prediction.show(rig.output, rig.input, is_over=rig.is_over)
            columns["predicted"] = column(predicted_figures(prediction, on_model), is_judged=is_job)
            columns["measured"] = dict.fromkeys(columns["predicted"], "–")

        outcome, earlier = None, book.findings.loop
        told = [running if rig.has_begun else "Press Start."]
        if rig.is_over and run.t.size > 1:
            events = list(events_in(self._plan.orders, rig.loop.changes))
            outcome = Outcome(
                book, self._annotated(ClosedLoop(run, *self._plan, events)), prediction
            )
            told, earlier = [outcome.verdict(), *outcome.sentences()], self._keep(outcome.loop)
            columns["measured"] = outcome.judged()
        if earlier:
            self._show_earlier(earlier.record)
            columns["before"] = Outcome(book, earlier).judged()
            if not rig.has_begun:
                told = ["The run before is in grey, and its figures are under “before”.", *told]
        others = [
            *([prediction.limited] if prediction else []),
            *([earlier.record] if earlier else []),
        ]
        self._frame_the_job(orders, [run, *others])
        warnings = told if outcome and outcome.faults else []
        result = Result(on_model, columns, design=design, caption=" ".join(told), warnings=warnings)
        return result, outcome

    def _show_earlier(self, record: Signals) -> None:
        self.rig.output.reference(record.t, record.y, _EARLIER, "run before")
        if not self.rig.has_begun:  # under a run, two noisy curves could not be told apart
            self.rig.input.reference(record.t, record.u, _EARLIER)

    def _keep(self, loop: ClosedLoop) -> ClosedLoop | None:
        """Return the last run before it that went otherwise."""
        last = self.book.findings.loop
        if not last or not np.array_equal(last.record.u, loop.record.u):
            self._earlier = last
        self.book.findings.loop = loop
        self.book.write_down()
        return self._earlier


def with_warnings(result: Result, warnings: list[str], *, has_ended: bool) -> Result:
    """Warnings take a caption's place, and must not hide what was said of a run that has ended."""
    if not warnings:
        return result
    return replace(result, warnings=[*warnings, *[result.caption] * has_ended])
