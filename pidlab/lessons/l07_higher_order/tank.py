"""A tank and its valve, running: speed can be seen in the one, and its price in the other."""

from functools import cache
from typing import NamedTuple

import numpy as np

from pidlab import Design, Loop, Plant
from pidlab.kit import Chart, Choice, Panel, Replay, Result, Rig, Style, Trial, widgets
from pidlab.laboratory.drawing import filled
from pidlab.lessons.l07_higher_order import designs, guides, printed
from pidlab.lessons.l07_higher_order.design_chart import OPEN_AT_REST
from pidlab.lessons.l07_higher_order.study import DURATION, NAMES

_PLANT = Plant.parse(printed.EXAMPLE_1)
_MS = designs.TARGETS[0]
_STRIDE = 50  # samples of the test to one of the picture. The counter misses none of them.
_SHOWN = ("PI", "PD", "PDA")
_DRAWING = filled(
    "tank",
    turns="var(--u)",
    poured="(2 + var(--arriving))",
    stream="clamp(0, var(--load), 1)",
    stream_name="the extra stream",
    rise="var(--y)",
    chute="1 s down the chute",
    gauge="the wheel's travel",
    gauged="travel",
    gauge_digits=1,
    gauge_unit="turns",
    clock=f"of {DURATION} s",
    digits=1,
    unit="cm",
)


class _Run(NamedTuple):
    design: Design
    replay: Replay
    figures: dict[str, float]


@cache
def _run(family: str) -> _Run:
    study = designs.study_of(_PLANT)
    design, test = designs.tuned(_PLANT, family, _MS, study.tf), study.test(study.noise)
    assert isinstance(design, Design)
    loop = Loop(_PLANT, design.controller)
    run = test.run(loop, remember=False)
    trial, signals = Trial.of_run(loop, run, family, _MS, ""), run.response
    travel = np.abs(np.diff(signals.u, prepend=0)).cumsum()
    y, u, noise, travel = (
        x[::_STRIDE].copy() for x in (signals.y, signals.u, signals.measured - signals.y, travel)
    )
    dt = _STRIDE * test.sample_time
    second = round(1 / dt)  # which is also the dead time
    more = {
        "noise": noise,
        "travel": travel,
        "buzz": travel - np.pad(travel, (second, 0))[:-second],
        "arriving": np.pad(u + test.load, (second, 0))[:-second],
    }
    figures = {"load IAE": trial.iae, "travel": travel.item(-1), "effort": trial.effort}
    figures["needed"] = figures["travel"] - trial.effort
    return _Run(design, Replay(dt, y, OPEN_AT_REST + u, 0, test.load, (0.3, 2.2), more), figures)


class Tank(Panel):
    """One load and one noisy sensor, under a PI and under two cascades with the same Ms."""

    example = printed.EXAMPLE_1
    has_loop_charts = False
    steps = guides.TANK
    family = Choice("the controller", _SHOWN, labels=NAMES)
    rig = Rig(
        _DRAWING,
        Chart("The level", "time (s)", "cm above the mark"),
        Chart("The valve", "time (s)", "turns open"),
        "Valve",
        speeds=(4, 1, 20),
        shades=True,
    )

    def arrange(self, layout: widgets.Layout) -> None:
        layout.title.value = (
            f"<b>A simulated tank.</b> An extra stream pours in for {DURATION} s. "
            "The controller must bring the level back to its mark."
        )

    def draw(self) -> Result:
        rig, chosen = self.rig, self.family.value
        run = _run(chosen)
        rig.play(run.replay, name=NAMES[chosen])
        rig.output.frame(y=(-0.3, 2.9))
        known = [
            family
            for family in _SHOWN
            if self.shows(f"{NAMES[family]}'s run") or (family == chosen and rig.is_over)
        ]
        if "PI" in known and chosen != "PI":
            pi, style = _run("PI").replay, Style("grey", width=2)
            t = pi.sample_time * np.arange(len(pi.y))
            rig.output.reference(t, pi.y, style, "PI")
            rig.input.reference(t, pi.u, style)
        table = {
            heading: {NAMES[x]: _run(x).figures[heading] if x in known else "–" for x in _SHOWN}
            for heading in ("load IAE", "travel", "effort")
        }
        return Result(
            Loop(_PLANT, run.design.controller),
            table,
            design=run.design,
            caption=f"Each controller has Ms = {_MS:g}. The shaded area is the load IAE, in cm·s.",
            warnings=[],
            quotable={NAMES[family]: _run(family).figures for family in {*known, chosen}},
        )
