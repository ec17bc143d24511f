"""Exercises for lesson 10."""

import math
from dataclasses import astuple
from functools import partial

import numpy as np

from pidlab import PID, Loop, Plant
from pidlab.exercises import Calculate, Dice, Predict, Tune, define
from pidlab.helpers import pid_knobs, responses
from pidlab.helpers import significant as n
from pidlab.lessons.asking import (
    LOAD_IAE,
    MS,
    Lag,
    first_optimum,
    gain,
    ordinary,
    settings,
)
from pidlab.methods import dsd
from pidlab.methods.search.catalogue import COURSE_METHODS
from pidlab.methods.search.comparison import tuned


def _loop(name: str, plant: Plant, ms: float) -> Loop:
    loop = tuned(next(method for method in COURSE_METHODS if method.name == name), plant, ms).loop
    assert loop
    return loop


@define("other-form", "Another maker's form", lesson=10)
def other_form(dice: Dice) -> Calculate:
    pid = PID(dice.pick(1.5, 2, 3, 4), dice.pick(10, 12, 15), dice.pick(1.6, 2, 2.4))
    kc = pid.to_series().kc
    return Calculate(
        text=f"The workbench gives $K_c$ = {pid.kc:g}, $T_i$ = {pid.ti:g} and $T_d$ = "
        f"{pid.td:g} in "
        "standard form. Your controller has the series form. What gain do you enter?",
        value=kc,
        unit="",
        slips={
            "That is the standard form's gain. The two forms differ.": pid.kc,
            "You have converted from series to standard.": pid.kc * (1 + pid.td / pid.ti),
            "That is the other root, which has $T_d$ above $T_i$.": pid.kc - kc,
        },
        hints=[
            "Both forms must have the same zeros, and the same $K_c$/$T_i$.",
            "The series $T_i$ and $T_d$ have the sum $T_i$ and the product $T_i$·$T_d$.",
        ],
        solution=f"The gain is multiplied by (1 + √(1 − 4·$T_d$/$T_i$))/2 = {n(kc / pid.kc)}.",
    )


@define("who-wins", "Who wins?", lesson=10)
def who_wins(dice: Dice) -> Predict:
    theta = dice.pick(1, 2, 3)
    lag, ms = Lag(gain(dice), theta * dice.pick(0.5, 1, 6, 8), theta), dice.pick(1.4, 1.5)
    loops = {name: _loop(f"{name} PI", lag.plant, ms) for name in ("SIMC", "λ-γ regulator")}
    first, second = (loop.load_step().iae for loop in loops.values())
    tie = "They are equal"
    return Predict(
        text=f"Two PIs are tuned to $M_s$ = {ms:g}. Which has the lower load IAE?",
        plant=lag.plant,
        replies={
            "SIMC": "SIMC cancels the lag here. That serves set points, and never helps a load.",
            "λ-γ regulator": "It gains by moving a slow lag. Is this lag slower than the loop?",
            tie: "Equal $M_s$ is not equal speed. One cancels this slow lag, and one moves it.",
        },
        right=tie if math.isclose(first, second, rel_tol=0.01) else [*loops][first > second],
        hints=["Compare the lag with the dead time, which sets the closed loop's speed."],
        solution="Moving the lag pays only if it is slower than the closed loop. SIMC has "
        f"{n(first)}, and the regulator {n(second)}.",
        plots=lambda: responses(4 * lag.tau + 12 * theta, loops),
    )


@define("cost-of-safety", "The cost of safety", lesson=10)
def cost_of_safety(dice: Dice) -> Calculate:
    plant, safe, bold = ordinary(dice).plant, dice.pick(1.25, 1.3), dice.pick(1.8, 1.9, 2)
    slow, fast = (_loop("SIMC PI", plant, ms).load_step().iae for ms in (safe, bold))
    return Calculate(
        text=f"Type this plant into the workbench. By how many percent does SIMC PI's load IAE "
        f"grow when the target $M_s$ is lowered from {bold:g} to {safe:g}?",
        plant=plant,
        value=100 * (slow / fast - 1),
        unit="%",
        tolerance=0.03,
        slips={
            "That is the ratio. Give the growth, in percent.": slow / fast,
            "Take away the 100 % that it had.": 100 * slow / fast,
            f"Divide by the IAE that you start from, at {bold:g}.": 100 * (1 - fast / slow),
        },
        hints=["Choose PI, and read the row's load IAE at each of the two targets."],
        solution=f"It grows from {n(fast)} to {n(slow)}.",
    )


@define("beat-the-rule", "Beat the rule", lesson=10)
def beat_the_rule(dice: Dice) -> Tune:
    tau, second, ms = dice.pick(15, 18, 20), dice.pick(3, 4, 5), dice.pick(1.6, 1.7, 1.8)
    plant = Plant([gain(dice)], np.polymul([tau, 1], [second, 1]), dice.pick(1.5, 2))
    example = settings(dsd.pid(plant, ms=ms - 0.02))
    rule = _loop("SIMC PID", plant, ms)
    return Tune(
        text=f"At $M_s$ = {ms:g}, SIMC's PID has a load IAE of {n(rule.load_step().iae)}. "
        "Beat it by a fifth, by hand.",
        plant=plant,
        knobs=pid_knobs(example),
        build=lambda kc, ti, td: Loop(plant, PID(kc, ti, td)),
        requirements=[MS.at_most(ms), LOAD_IAE.near(rule, 0.8)],
        example=astuple(example)[:3],
        optimum=partial(first_optimum, plant, ms),
        plots=partial(responses, 5 * tau),
        hints=[
            f"Start from SIMC's {rule.controller}.",
            "Shorten $T_i$ step by step. When $M_s$ rises, try a little more $T_d$.",
        ],
        solution="The best PID has about SIMC's gain, and a much shorter $T_i$.",
    )
