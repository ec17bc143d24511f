"""Exercises for lesson 02."""

import math
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

import numpy as np

from pidlab import PID, Loop
from pidlab.exercises import Calculate, Dice, Plot, Predict, Tune, define
from pidlab.helpers import pid_knobs, responses, rounded
from pidlab.helpers import significant as n
from pidlab.lessons.asking import (
    FALLS,
    LOAD_IAE,
    MS,
    RISES,
    STAYS,
    first_optimum,
    ordinary,
    settings,
    trend,
)
from pidlab.methods import dsd


@define("promised-margin", "What Ms promises", lesson=2)
def promised_margin(dice: Dice) -> Calculate:
    ms = dice.pick(1.2, 1.25, 1.3, 1.4, 1.5, 1.6, 1.7, 1.8)
    margin = ms / (ms - 1)
    return Calculate(
        text=f"A loop has $M_s$ = {ms:g}. By what factor can its gain surely rise before it goes "
        "unstable?",
        value=margin,
        unit="",
        slips={
            "That is the margin in decibels. Give it as a factor.": 20 * math.log10(margin),
            "That is the largest |$L$| at −180°. The margin is its inverse.": 1 / margin,
        },
        hints=["The curve stays 1/$M_s$ away from −1. How far left can it cross the real axis?"],
        solution=f"It crosses no further left than 1 − 1/{ms:g}, so the factor is "
        f"{ms:g}/{ms - 1:.3g}.",
    )


def _sensitivity(loops: Mapping[str, Loop]) -> list[Plot]:
    omega = loops["before"].gain_crossover * np.geomspace(0.1, 20, 300)
    sizes = {name: np.abs(loop.gang_of_four(omega).s) for name, loop in loops.items()}
    return [Plot("Sensitivity", omega, sizes, "frequency ω", "|S|", log="x")]


@define("ms-moves", "Which way does Ms move?", lesson=2)
def ms_moves(dice: Dice) -> Predict:
    lag = ordinary(dice)
    pid = lag.cancelling
    change, after, why, replies = dice.pick(
        (
            "The dead time doubles.",
            Loop(lag._replace(theta=2 * lag.theta).plant, pid),
            "A delay turns every point of the Nyquist curve clockwise, towards −1.",
            {
                STAYS: "A delay leaves |$L$| alone, but $M_s$ depends on the phase as well.",
                FALLS: "A later response is not a gentler one. Which way does a delay turn $L$?",
            },
        ),
        (
            "The plant's gain halves.",
            Loop(lag._replace(k=lag.k / 2).plant, pid),
            "The whole Nyquist curve shrinks towards the origin, away from −1.",
            {
                RISES: "Not every model error is dangerous. Does the curve grow or shrink?",
                STAYS: "The integral makes up for the gain only at rest. $L$ itself is halved.",
            },
        ),
        (
            "The plant's gain doubles, and you halve $K_c$.",
            Loop(lag._replace(k=2 * lag.k).plant, replace(pid, kc=pid.kc / 2)),
            "Only the product $L$ = $C$·$P$ counts, and it has not changed.",
            {
                RISES: "A plant with more gain is not harder in itself. Write down $L$.",
                FALLS: "The controller is gentler, but the plant makes up for it. Write down $L$.",
            },
        ),
    )
    return trend(
        f"This plant has a {pid}. {change}",
        MS._replace(name="peak $M_s$"),
        (Loop(lag.plant, pid), after),
        why=why,
        replies=replies,
        hints=["1/$M_s$ is the distance from the Nyquist curve to −1. Picture the curve's change."],
        plots=_sensitivity,
        plant=lag.plant,
    )


@define("delay-margin", "From degrees to seconds", lesson=2)
def delay_margin(dice: Dice) -> Calculate:
    lag = ordinary(dice)
    loop = Loop(lag.plant, replace(lag.cancelling, ti=dice.pick(0.5, 0.6, 0.8) * lag.tau))
    margin, omega = rounded(loop.phase_margin), rounded(loop.gain_crossover)
    return Calculate(
        text=f"A loop has a phase margin of {n(margin)}° at its crossover, {n(omega)} rad/s. "
        "How many more seconds of dead time would bring it to the edge of instability?",
        value=math.radians(margin) / omega,
        unit="s",
        slips={
            "The phase margin must be in radians.": margin / omega,
            "The frequency is in rad/s already: no 2π is needed.": loop.delay_margin / math.tau,
        },
        hints=["A delay $θ$ lags a wave by $ω$·$θ$ radians, and leaves the crossover where it is."],
        solution=f"{n(margin)}° is {n(math.radians(margin))} rad. Divide that by {n(omega)} rad/s.",
    )


@define("best-on-the-circle", "The best PI on the circle", lesson=2)
def best_on_the_circle(dice: Dice) -> Tune:
    lag, ms = ordinary(dice), dice.pick(1.5, 1.6, 1.7, 1.8)
    example = settings(dsd.pi(lag.plant, ms=ms - 0.02))
    return Tune(
        text="Spend a fixed amount of robustness on the best load rejection.",
        plant=lag.plant,
        knobs=pid_knobs(example),
        build=lambda kc, ti: Loop(lag.plant, PID(kc, ti)),
        requirements=[MS.at_most(ms), LOAD_IAE.near(Loop(lag.plant, example), 1.1)],
        example=(example.kc, example.ti),
        optimum=partial(first_optimum, lag.plant, ms),
        plots=lambda loop: [
            Plot("Nyquist", [], {}, nyquist=(loop, ms)),
            responses(7 * lag.tau, loop)[1],
        ],
        hints=[
            "Raise $K_c$ until $M_s$ reaches its limit.",
            "Then trade: shorten $T_i$, lower $K_c$ back to the limit, and see if the IAE gains.",
        ],
        solution="The best PI lies near the top of the $M_s$ region on the map of gains.",
    )
