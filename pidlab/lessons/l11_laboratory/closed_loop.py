"""Choose a design, close the loop, and hold the run against its prediction."""

import math
from collections.abc import Set
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pidlab import PID, Loop, PidlabError, Plant
from pidlab.kit import (
    Choice,
    InputStep,
    Orders,
    Relay,
    Result,
    Slider,
    Style,
    button,
)
from pidlab.lessons.asking import settings
from pidlab.lessons.l11_laboratory import guides
from pidlab.lessons.l11_laboratory.bench import Bench
from pidlab.lessons.l11_laboratory.findings import Findings, fitted, relayed
from pidlab.lessons.l11_laboratory.heater import ROOM, hidden_heater
from pidlab.lessons.l11_laboratory.outcome import JOB_WORDS, Outcome, show_job
from pidlab.lessons.l11_laboratory.prediction import Prediction, figures, predict
from pidlab.lessons.l11_laboratory.relay_test import SETPOINT
from pidlab.lessons.l11_laboratory.report import report
from pidlab.lessons.l11_laboratory.step_test import STEP_TIME
from pidlab.methods import ultimate_gain
from pidlab.methods.design import BY_HAND, Design
from pidlab.rig.live import Signals, run_through

_DURATION, _DRAUGHT_AT = 800.0, 500.0
_CLOSE_UP = 6.0  # °C below the set point, for reading a run that has ended
_RUNNING = {
    "automatic": "You can change any setting while it runs, or take over with “by hand”.",
    "by hand": "You set the power. Choose “automatic”, and it goes on from there without a jump.",
}
_EARLIER = Style("ghost", width=1)
_FROM_MODEL = "PI from the model"
_RULES = {
    "Ziegler–Nichols PI": ultimate_gain.ziegler_nichols_pi,
    "Ziegler–Nichols PID": ultimate_gain.ziegler_nichols_pid,
    "Tyreus–Luyben PI": ultimate_gain.tyreus_luyben_pi,
    "Tyreus–Luyben PID": ultimate_gain.tyreus_luyben_pid,
}


class _Plan(NamedTuple):
    """What a run began with."""

    design: Design
    orders: Orders


def standard_tests(seed: str) -> Findings:
    """For a reader who comes here first."""
    stepped = run_through(hidden_heater(seed, "step test"), Orders(InputStep(STEP_TIME, 35), 900))
    run = run_through(hidden_heater(seed, "relay test"), Orders(Relay(50, 0, 0.4), 900, SETPOINT))
    return Findings(fitted(stepped), relayed(run))


class HeaterLoop(Bench):
    """The laboratory's heater under control, against what its model predicts."""

    steps = guides.CLOSED_LOOP
    aim = JOB_WORDS

    rule = Choice(
        "where the settings come from",
        [_FROM_MODEL, *_RULES, BY_HAND],
        labels={_FROM_MODEL: "model PI", BY_HAND: "my own"}
        | {x: x.replace("Ziegler–Nichols", "ZN").replace("Tyreus–Luyben", "TL") for x in _RULES},
    )
    kc = Slider("$K_c$", "gain (% per °C)", 0.2, 100, 5, log=True)
    ti = Slider("$T_i$", "integral time (s)", 10, 1000, 150, log=True)
    td = Slider("$T_d$", "derivative time (s)", 0, 50, 0)
    setpoint = Slider("$r$", "set point (°C)", 25, 55, SETPOINT, whole=True)
    mode = Choice("who sets the power", list(_RUNNING))

    _outcome: Outcome | None = None  # of the last run that ended
    _earlier: Outcome | None = None
    _plan: _Plan | None = None

    @button("Download the report", "One page on the last run, with its record, model and settings")
    def download_report(self) -> None:
        """Send the report of the last run to the browser."""
        if not (outcome := self._outcome):
            raise PidlabError("The report needs a run. Press Start, and let it end.")
        truth = None if outcome.port else hidden_heater(self.book.seed, "").plant
        page = report(outcome, self._borrowed(outcome.design), truth)
        self.download("laboratory-report.html", page.encode())

    def follow(self, moved: Set[str]) -> None:
        if moved & {"kc", "ti", "td"} and "rule" not in moved:
            self.rule.value = BY_HAND

    def draw(self) -> Result:
        rig, findings = self.rig, self._findings()
        design, warnings = self._chosen(findings or Findings())
        run, plan = self._operate(design)
        test = findings.step_test if findings else None
        model = test.found.plants[0] if test and test.found.design else None
        prediction, columns = self._predicted(model, plan.orders, run), {}
        if test and prediction:
            warnings += test.doubts
            columns["predicted"] = prediction.figures
            columns["measured"] = dict.fromkeys(columns["predicted"], "–")
        elif findings and not model:
            warnings.append("There is no prediction without a model. Fit a step test above.")

        told, earlier = [], self._outcome
        quotable: dict[str, float | str] = {"does the job": False, "gap": "?"}
        if rig.is_over and run.t.size > 1 and findings:
            changes = rig.loop.changes
            outcome = Outcome(self.book.port, replace(findings), *plan, prediction, run, changes)
            told, earlier = [outcome.verdict(), *outcome.sentences()], self._keep(outcome)
            warnings += told if outcome.has_failed or warnings else []
            columns["measured"] = outcome.judged()
            quotable |= {**figures(run), "does the job": outcome.does_the_job}
            if prediction:
                quotable["gap"] = f"{prediction.gaps(run)[0]:.1f}"
        if earlier:
            rig.output.reference(earlier.run.t, earlier.run.y, _EARLIER, "run before")
            columns["before"] = earlier.judged()
        waiting = _RUNNING[self.mode.value] if rig.has_begun else "Press Start."
        caption = " ".join([*(told or [waiting]), *self._borrowed(design)])
        return Result(
            Loop(model, design.controller) if model else None,
            columns,
            design=design,
            caption=caption if findings else "Running standard tests on your heater.",
            warnings=warnings,
            quotable={"run": quotable},
        )

    def _operate(self, design: Design) -> tuple[Signals, _Plan]:
        driver = settings(design) if self.mode.value == "automatic" else None
        draught_at = math.inf if self.book.port else _DRAUGHT_AT
        orders = Orders(driver, _DURATION, self.setpoint.value, draught_at)
        run = self.rig.operate(self.book.equipment("closed loop"), orders)
        bottom, top = ROOM - 2, 1.6 * orders.setpoint - 0.6 * ROOM
        if self.rig.is_over and run.y[len(run.y) // 2 :].min() > orders.setpoint - _CLOSE_UP:
            bottom, top = orders.setpoint - _CLOSE_UP, orders.setpoint + _CLOSE_UP
        self.rig.output.frame(y=(bottom, max(top, run.y.max(initial=0) + 0.5)))
        if orders.setpoint == SETPOINT:
            show_job(self.rig.output, _DURATION, draught_at)
        if not run.t.size or not self._plan:
            self._plan = _Plan(design, orders)
        return run, self._plan

    def _predicted(self, model: Plant | None, orders: Orders, run: Signals) -> Prediction | None:
        if not model or not orders.driver:
            return None
        start = float(np.mean(run.y[:3])) if self.rig.is_real and run.t.size else ROOM
        prediction = predict(model, start, orders)
        prediction.show(self.rig.output, self.rig.input)
        return prediction

    def _keep(self, outcome: Outcome) -> Outcome | None:
        """Return the last run before it that went otherwise."""
        if self._outcome and not np.array_equal(self._outcome.run.u, outcome.run.u):
            self._earlier = self._outcome
        self._outcome = outcome
        return self._earlier

    def _findings(self) -> Findings | None:
        """The reader's own, and standard tests for any that they lack. None while those run."""
        self.book.keep_this_heater()
        own, seed = self.book.findings, self.book.seed
        if self.book.port or (own.step_test and own.relay_test):
            return own
        if not (spare := self.background.result(seed, lambda: standard_tests(seed))):
            return None
        relay_test = own.relay_test or (spare.relay_test if self.rule.value in _RULES else None)
        return Findings(own.step_test or spare.step_test, relay_test)

    def _borrowed(self, design: Design) -> list[str]:
        own = self.book.findings
        lacking = [] if own.step_test else ["step test"]
        if design.method in _RULES and not own.relay_test:
            lacking.append("relay test")
        if self.book.port or not lacking:
            return []
        return [
            f"A standard {' and '.join(lacking)} stood in for your own, which you have not made."
        ]

    def _chosen(self, findings: Findings) -> tuple[Design, list[str]]:
        """The sliders go to the rule's settings. Without its test, they stay as they are."""
        rule, sliders, design = self.rule.value, (self.kc, self.ti, self.td), None
        if rule in _RULES and (swung := findings.relay_test):
            design = _RULES[rule](swung.cycle.ultimate_gain, swung.cycle.period)
        elif rule == _FROM_MODEL and findings.step_test:
            design = findings.step_test.found.design
        if design:
            pid = settings(design)
            for slider, value in zip(sliders, (pid.kc, pid.ti, pid.td), strict=True):
                slider.value = slider.clamped(value)
        test = "relay" if rule in _RULES else "step"
        is_lacking = not design and rule != BY_HAND and not self.background.busy
        warnings = [f"That design needs a good {test} test, so the sliders' settings are used."]
        pid = PID(*(slider.value for slider in sliders))
        design = replace(design, method=rule, controller=pid) if design else Design(BY_HAND, pid)
        return design, warnings if is_lacking else []
