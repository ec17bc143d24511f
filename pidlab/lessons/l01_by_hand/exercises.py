"""Exercises for lesson 01."""

import math
from functools import partial

from pidlab import PID, Loop
from pidlab.exercises import Calculate, Diagnose, Dice, Predict, Tune, define
from pidlab.helpers import pid_knobs, responses, rounded
from pidlab.helpers import significant as n
from pidlab.lessons.asking import FORGOT_GAIN, LOAD_IAE, OVERSHOOT, diagnosis, ordinary


@define("offset", "The offset of a P controller", lesson=1)
def offset(dice: Dice) -> Calculate:
    k, _, _ = lag = ordinary(dice)
    kc = rounded(dice.pick(1.5, 2, 2.5, 3) / k, 2)
    reached = Loop(lag.plant, PID(kc)).setpoint_step().final_value
    return Calculate(
        text=f"A P controller has $K_c$ = {kc:g}. What error remains after a set-point step of 1?",
        plant=lag.plant,
        value=1 - reached,
        unit="",
        slips={
            FORGOT_GAIN: 1 / (1 + kc),
            "That is where $y$ ends. The error is what it still lacks.": reached,
            "Give it as a share of the step, not in percent.": 100 * (1 - reached),
        },
        hints=[
            "At rest, the lag and the dead time play no part.",
            "With the plant's gain $k$ = $P$(0), solve $y$ = $k$·$K_c$·(1 − $y$).",
        ],
        solution=f"$e$ = 1/(1 + $k$·$K_c$) = 1/(1 + {k:g} × {kc:g}).",
    )


@define("longer-pipe", "A longer pipe", lesson=1)
def longer_pipe(dice: Dice) -> Predict:
    lag, share = ordinary(dice), dice.pick(0.3, 0.35, 0.8, 0.85)
    longer = lag._replace(theta=2 * lag.theta).plant
    limits = [Loop(plant, PID(0.01)).gain_margin / 100 for plant in (lag.plant, longer)]
    pid = PID(rounded(share * limits[0]))
    loops = {"before": Loop(lag.plant, pid), "after": Loop(longer, pid)}
    rings, runs = "It swings more, but settles", "It goes unstable"
    return Predict(
        text=f"This plant's ultimate gain is {n(limits[0])}, and its P controller has $K_c$ = "
        f"{pid.kc:g}. Now the dead time doubles. What becomes of the set-point response?",
        plant=lag.plant,
        replies={
            "It is the same, only later": "That holds without feedback. In a loop, every "
            "correction is late as well.",
            rings: "The ultimate gain nearly halves. Is $K_c$ still below it?",
            runs: "The ultimate gain falls by less than half. Is $K_c$ above it then?",
        },
        right=rings if loops["after"].is_stable else runs,
        hints=["While the lag is the longer of the two, $K_u$ is roughly proportional to 1/$θ$."],
        solution=f"The ultimate gain falls to {n(limits[1])}, against $K_c$ = {pid.kc:g}.",
        plots=lambda: responses(25 * lag.theta, loops)[:1],
    )


@define("which-term", "Which term is wrong?", lesson=1)
def which_term(dice: Dice) -> Diagnose:
    lag = ordinary(dice)
    kc, ti, probe = lag.cancelling.kc, lag.tau, Loop(lag.plant, PID(0.01))
    period = math.tau / probe.phase_crossover
    faults = {
        "There is no integral action": (PID(kc), "an error that stays", "Add an integral term."),
        "Ti is too long": (PID(kc, 4 * ti), "a slow creep, without swings", "Shorten $T_i$."),
        "Kc is too high": (
            PID(0.008 * probe.gain_margin, 2 * ti),
            f"swings with a period near $T_u$ = {n(period)}",
            "Lower $K_c$.",
        ),
        "Ti is too short": (
            PID(kc / 3, ti / 6),
            "swings that are much slower than $T_u$",
            "Lengthen $T_i$.",
        ),
    }
    fault = dice.pick(*faults)
    pid, _, cure = faults[fault]
    return diagnosis(
        f"This plant's ultimate period is $T_u$ = {n(period)}. What is wrong with its controller?",
        {cause: sign for cause, (_, sign, _) in faults.items()},
        fault,
        cure=f"{cure} The controller was a {pid}.",
        hints=["Does the load's effect return to zero?", "If it swings, measure the period."],
        plots=lambda: responses(12 * period, Loop(lag.plant, pid)),
        plant=lag.plant,
    )


@define("tune-by-hand", "A PI by hand", lesson=1)
def tune_by_hand(dice: Dice) -> Tune:
    lag, overshoot = ordinary(dice), dice.pick(8, 10, 15)
    example = lag.cancelling
    return Tune(
        text="Reject loads as well as you can, with little overshoot.",
        plant=lag.plant,
        knobs=pid_knobs(example),
        build=lambda kc, ti: Loop(lag.plant, PID(kc, ti)),
        requirements=[OVERSHOOT.at_most(overshoot), LOAD_IAE.near(Loop(lag.plant, example), 1.15)],
        example=(example.kc, example.ti),
        plots=partial(responses, 7 * lag.tau),
        hints=[
            "While nothing swings, the load IAE is $T_i$/$K_c$.",
            "Put $T_i$ near the lag. Then raise $K_c$ until the overshoot reaches its limit.",
        ],
        solution=f"Start from $T_i$ = $τ$ = {lag.tau:g}, and spend the overshoot on gain.",
    )
