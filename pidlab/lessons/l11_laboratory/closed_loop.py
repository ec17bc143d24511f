"""Choose a design, close the loop, and hold the run against its prediction."""

import math
from collections.abc import Set
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from pidlab import PID, Loop, PidlabError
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
from pidlab.lessons.l11_laboratory.findings import ClosedLoop, Findings, fitted, relayed
from pidlab.lessons.l11_laboratory.heater import ROOM, hidden_heater
from pidlab.lessons.l11_laboratory.outcome import JOB_WORDS, Outcome, events_in, show_job
from pidlab.lessons.l11_laboratory.prediction import figures, predicted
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
_EARLIER = Style("grey", width=1)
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
    extras = ("tools", "setpoint")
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

    _earlier: Outcome | None = None
    _plan: _Plan | None = None

    @button("Download the report", "One page on the last run, with its record, model and settings")
    def download_report(self) -> None:
        """Send the report of the last run to the browser."""
        if not (outcome := self._last):
            raise PidlabError("The report needs a run. Press Start, and let it end.")
        truth = None if outcome.port else hidden_heater(self.book.seed, "").plant
        page = report(outcome, truth)
        self.download("laboratory-report.html", page.encode())

    @property
    def _last(self) -> Outcome | None:
        """Of the last run that ended, before or after a reload."""
        loop = self.book.findings.loop
        return Outcome(self.book.port, loop) if loop else None

    def follow(self, moved: Set[str]) -> None:
        if moved & {"kc", "ti", "td"} and "rule" not in moved:
            self.rule.value = BY_HAND

    def draw(self) -> Result:
        rig, findings = self.rig, self._findings()
        design, warnings = self._chosen(findings or Findings())
        run, plan = self._operate(design)
        test = findings.step_test if findings else None
        model = test.found.plants[0] if test and test.found.design else None
        prediction, columns = predicted(test, plan.orders, run, self.book.port), {}
        if test and prediction:
            prediction.show(rig.output, rig.input)
            warnings += test.doubts
            columns["predicted"] = prediction.figures
            columns["measured"] = dict.fromkeys(columns["predicted"], "–")
        elif findings and not model:
            warnings.append("There is no prediction without a model. Fit a step test above.")

        told, earlier = [], self._last
        quotable: dict[str, float | str] = {"does the job": False, "gap": "?"}
        if rig.is_over and run.t.size > 1 and findings:
            events, tests = (
                list(events_in(plan.orders, rig.loop.changes)),
                (test, findings.relay_test),
            )
            loop = ClosedLoop(run, *plan, events, *tests, self._borrowed(plan.design))
            outcome = Outcome(self.book.port, loop)
            told, earlier = [outcome.verdict(), *outcome.sentences()], self._keep(outcome)
            warnings += told if outcome.has_failed or warnings else []
            columns["measured"] = outcome.judged()
            quotable |= {**figures(run), "does the job": outcome.does_the_job}
            if prediction:
                quotable["gap"] = f"{prediction.gaps(run)[0]:.1f}"
        if earlier:
            rig.output.reference(
                earlier.loop.record.t, earlier.loop.record.y, _EARLIER, "run before"
            )
            if not rig.has_begun:  # under a run, two noisy curves could not be told apart
                rig.input.reference(earlier.loop.record.t, earlier.loop.record.u, _EARLIER)
            columns["before"] = earlier.judged()
        waiting = _RUNNING[self.mode.value] if rig.has_begun else "Press Start."
        if earlier and not rig.has_begun:
            waiting = (
                f"The run before is in grey, and its report is ready. {earlier.verdict()} {waiting}"
            )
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

    def _keep(self, outcome: Outcome) -> Outcome | None:
        """Return the last run before it that went otherwise."""
        last = self._last
        if not last or not np.array_equal(last.loop.record.u, outcome.loop.record.u):
            self._earlier = last
        self.book.findings.loop = outcome.loop
        self.book.write_down()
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
        own, notes = self.book.findings, []
        if not own.step_test:
            lack = "not fitted" if own.last_step else "not made"
            notes.append(f"A standard step test stood in for your own, which you have {lack}.")
        if design.method in _RULES and not own.relay_test:
            notes.append("A standard relay test stood in, as no swings of your own were measured.")
        return [] if self.book.port else notes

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
