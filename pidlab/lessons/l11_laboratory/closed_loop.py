"""Choose a design for the lesson's heater, and close its loop."""

import math
from collections.abc import Set
from dataclasses import replace

from pidlab import PID, Design, Loop, PidlabError
from pidlab.helpers import BY_HAND
from pidlab.kit import (
    Choice,
    InputStep,
    Orders,
    Relay,
    Result,
    Signals,
    Slider,
    button,
    run_through,
)
from pidlab.laboratory.book import STEP_TEST, ClosedLoop, Findings, FittedTest
from pidlab.laboratory.closed_loop import ClosedLoopPanel, with_warnings
from pidlab.laboratory.outcome import Outcome
from pidlab.laboratory.prediction import Prediction, predict
from pidlab.lessons.asking import settings
from pidlab.lessons.l11_laboratory import guides
from pidlab.lessons.l11_laboratory.bench import HeaterPanel
from pidlab.lessons.l11_laboratory.findings import relayed
from pidlab.lessons.l11_laboratory.heater import APPARATUS, ROOM, SETPOINT, hidden_heater
from pidlab.lessons.l11_laboratory.report import report
from pidlab.lessons.l11_laboratory.step_test import STEP_TIME, doubts_about
from pidlab.methods import ultimate_gain

_CLOSE_UP = 6.0  # °C below the set point, for reading a run that has ended
_RUNNING = {
    "automatic": "You can change any setting while it runs, or take over with “by hand”.",
    "by hand": "You set the power. Choose “automatic”, and it goes on from there without a jump.",
}
_FROM_MODEL = "PI from the model"
_RULES = {
    "Ziegler–Nichols PI": ultimate_gain.ziegler_nichols_pi,
    "Ziegler–Nichols PID": ultimate_gain.ziegler_nichols_pid,
    "Tyreus–Luyben PI": ultimate_gain.tyreus_luyben_pi,
    "Tyreus–Luyben PID": ultimate_gain.tyreus_luyben_pid,
}


def standard_tests(seed: str) -> Findings:
    """For a reader who comes here first."""
    stepped = run_through(hidden_heater(seed, STEP_TEST), Orders(InputStep(STEP_TIME, 35), 900))
    run = run_through(hidden_heater(seed, "relay test"), Orders(Relay(50, 0, 0.4), 900, SETPOINT))
    return Findings(FittedTest.of(stepped), relayed(run))


class HeaterLoop(HeaterPanel, ClosedLoopPanel):
    """The laboratory's heater under control, against what its model predicts."""

    steps = guides.CLOSED_LOOP
    extras = ("tools", "setpoint")
    aim = APPARATUS.job.words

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

    _tests = Findings()  # that the present redraw rests on

    @button("Download the report", "One page on the last run, with its record, model and settings")
    def download_report(self) -> None:
        """Send the report of the last run to the browser."""
        if not (loop := self.book.findings.loop):
            raise PidlabError("The report needs a run. Press Start, and let it end.")
        truth = None if self.book.is_real else hidden_heater(self.book.seed, "").plant
        prediction = self._predict(loop.step_test, loop.orders, loop.record)
        page = report(Outcome(self.book, loop, prediction), truth, self.book.port)
        self.download("laboratory-report.html", page.encode())

    def follow(self, moved: Set[str]) -> None:
        if moved & {"kc", "ti", "td"} and "rule" not in moved:
            self.rule.value = BY_HAND

    def draw(self) -> Result:
        findings = self._findings()
        self._tests = findings or Findings()
        design, warnings = self._chosen(self._tests)
        orders = APPARATUS.job.orders(settings(design) if self.mode.value == "automatic" else None)
        orders = orders._replace(setpoint=self.setpoint.value)
        if self.book.is_real:  # nobody can order a draught
            orders = orders._replace(kick_at=math.inf)
        test = self._tests.step_test
        on_model = Loop(test.model, design.controller) if test and test.model else None
        result, outcome = self._do_the_job(design, orders, on_model, _RUNNING[self.mode.value])
        if test and on_model:
            warnings += doubts_about(test)
        elif findings:
            warnings.append("There is no prediction without a model. Fit a step test above.")

        quotable: dict[str, float | str] = {"does the job": False, "gap": "?"}
        if outcome:
            quotable |= {figure.label: figure.text for figure in outcome.figures}
            quotable["does the job"] = outcome.does_the_job
            if outcome.prediction:
                quotable["gap"] = f"{outcome.prediction.gaps(outcome.loop.record)[0]:.1f}"
        caption = " ".join([result.caption, *self._borrowed(design)])
        result = replace(
            result,
            caption=caption if findings else "Running standard tests on your heater.",
            quotable={"run": quotable},
        )
        return with_warnings(result, warnings, has_ended=bool(outcome))

    def _prediction(self, orders: Orders, run: Signals) -> Prediction | None:
        return self._predict(self._tests.step_test, orders, run)

    def _frame_the_job(self, orders: Orders, curves: list[Signals]) -> None:
        y, setpoint = curves[0].y, orders.setpoint
        bottom, top = ROOM - 2, 1.6 * setpoint - 0.6 * ROOM
        if self.rig.is_over and y[len(y) // 2 :].min() > setpoint - _CLOSE_UP:
            bottom, top = setpoint - _CLOSE_UP, setpoint + _CLOSE_UP
        self.rig.output.frame(y=(bottom, max(top, y.max(initial=0) + 0.5)))

    def _annotated(self, loop: ClosedLoop) -> ClosedLoop:
        tests, notes = self._tests, self._borrowed(loop.design)
        return loop._replace(step_test=tests.step_test, relay_test=tests.relay_test, notes=notes)

    def _predict(self, test: FittedTest | None, orders: Orders, run: Signals) -> Prediction | None:
        """A real heater starts from whatever temperature it has."""
        if not (test and test.model and orders.driver):
            return None
        start = float(run.y[:3].mean()) if self.book.is_real and run.t.size else ROOM
        return predict(APPARATUS._replace(rest=(0, start)), test.model, orders, is_linear=True)

    def _findings(self) -> Findings | None:
        """The reader's own, and standard tests for any that they lack. None while those run."""
        self.book.begin()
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
