"""Exercises for lesson 04."""

from dataclasses import replace
from functools import partial

import numpy as np

from pidlab import Loop
from pidlab.exercises import Calculate, Code, Dice, Knob, Plot, Predict, Tune, define
from pidlab.helpers import MEASURES, responses, rounded
from pidlab.helpers import significant as n
from pidlab.lessons.asking import (
    FALLS,
    FORGOT_GAIN,
    LOAD_IAE,
    MS,
    OVERSHOOT,
    RISES,
    SERVO_IAE,
    STAYS,
    Lag,
    ordinary,
    rule_cases,
    settings,
    trend,
)
from pidlab.methods import art2


@define("weight-moves", "What β can change", lesson=4)
def weight_moves(dice: Dice) -> Predict:
    lag = ordinary(dice)
    pid = replace(settings(art2.pi(lag.plant, 0.5)), beta=1)
    figure, why, replies = dice.pick(
        (
            MS._replace(name="peak $M_s$"),
            "$β$ multiplies the set point only, which is outside the loop.",
            {
                RISES: "$M_s$ depends on $L$ alone. Does $β$ appear in the path from $y$ to $u$?",
                FALLS: "The response looks calmer, but is the path from $y$ to $u$ any weaker?",
            },
        ),
        (
            LOAD_IAE,
            "During a load the set point is still, so its weight does not matter.",
            {
                RISES: "That is the price of lowering $K_c$. But $β$ multiplies only the "
                "set point.",
                FALLS: "A load reaches the controller through $y$, which $β$ does not touch.",
            },
        ),
        (
            OVERSHOOT,
            "The numerator $β$·$T_i$·$s$ + 1 causes the overshoot, and it is now weaker.",
            {
                RISES: "A smaller $β$ gives $u$ a smaller first push.",
                STAYS: "The poles stay, but overshoot also comes from the numerator.",
            },
        ),
    )
    return trend(
        f"This plant has a {pid}. You lower $β$ from 1 to 0.5.",
        figure,
        (Loop(lag.plant, pid), Loop(lag.plant, replace(pid, beta=0.5))),
        why=why,
        replies=replies,
        hints=["Write $u$ as one part that comes from $r$ and one that comes from $y$."],
        plots=partial(responses, 6 * lag.tau),
        plant=lag.plant,
    )


@define("art2-gain", "The ART2 gain", lesson=4)
def art2_gain(dice: Dice) -> Calculate:
    (k, tau, theta), tau_c = (lag := ordinary(dice)), dice.pick(0.5, 0.6, 0.7, 0.8)
    kc, ratio = settings(art2.pi(lag.plant, tau_c)).kc, theta / tau
    above = 2 * tau_c - tau_c**2
    return Calculate(
        text=f"Tune a PI by ART2, with $α$ = {tau_c:g}. What is $K_c$?",
        plant=lag.plant,
        value=kc,
        unit="",
        slips={
            FORGOT_GAIN: k * kc,
            "$τ_o$ is $θ$/$τ$, not $θ$.": (above + theta) / (tau_c + theta) ** 2 / k,
        },
        hints=["First find $τ_o$ = $θ$/$τ$.", "The lesson's formula gives $k$·$K_c$."],
        solution=f"$τ_o$ = {n(ratio)}, so $K_c$ = {n(above + ratio)}/({k:g} × "
        f"{n(tau_c + ratio)}²).",
    )


@define("art2-weight", "The rule for β", lesson=4)
def art2_weight(dice: Dice) -> Calculate:
    lag, tau_c = ordinary(dice), dice.pick(0.5, 0.55, 0.6)
    pid = settings(art2.pi(lag.plant, tau_c))
    jump, cancel = 1 / rounded(pid.kc), tau_c * lag.tau / rounded(pid.ti)
    return Calculate(
        text=f"With $α$ = {tau_c:g}, ART2 gives $K_c$ = {n(pid.kc)} and $T_i$ = {n(pid.ti)}. "
        "All signals are in percent of span. Which $β$ does it choose?",
        plant=lag.plant,
        value=min(jump, cancel, 1),
        unit="",
        slips={
            "That limits the jump in $u$, but another term is smaller.": jump,
            "That cancels a pole, but another term is smaller.": cancel,
            "$α$ has no unit: the closed loop's lag is $α$·$τ$.": tau_c / pid.ti,
        },
        hints=[
            "It is the least of three terms.",
            "One bounds the jump in $u$; one cancels a pole.",
        ],
        solution=f"The terms are 1/$K_c$ = {n(jump)}, $α$·$τ$/$T_i$ = {n(cancel)}, and 1.",
    )


@define("two-steps", "Both degrees of freedom", lesson=4)
def two_steps(dice: Dice) -> Tune:
    lag = ordinary(dice)
    example = dice.pick(0.55, 0.6, 0.65), dice.pick(0.5, 0.6)

    def build(tau_c: float, beta: float) -> Loop:
        return Loop(lag.plant, replace(settings(art2.pi(lag.plant, tau_c)), beta=beta))

    def plots(loop: Loop) -> list[Plot]:
        step = loop.setpoint_step(np.linspace(0, 6 * lag.tau, 300))
        effort = Plot("Controller output", step.t, {"": step.u}, y_label="u")
        output = Plot("Set-point step", step.t, {"set point": np.ones_like(step.t), "": step.y})
        return [output, effort]

    loop, peak = build(*example), MEASURES["peak_u"]
    return Tune(
        text="Follow a set-point step quickly, without asking too much of the valve.",
        plant=lag.plant,
        knobs={
            "tau_c": Knob("$α$", "relative lag", 0.5, 1.5, 1.2),
            "beta": Knob("$β$", "set-point weight", 0.1, 1, 1),
        },
        build=build,
        requirements=[MS.near(loop, 1.02), peak.near(loop, 1.03), SERVO_IAE.near(loop, 1.05)],
        example=example,
        plots=plots,
        hints=[
            "Only one of the knobs moves $M_s$.",
            "For each $α$, raise $β$ to the limit on $u$.",
        ],
        solution="$M_s$ bounds $α$ from below, and the peak of $u$ then bounds $β$.",
    )


@define("art2-code", "ART2 as a function", lesson=4)
def art2_code(dice: Dice) -> Code:
    def rule(k: float, tau: float, theta: float, tau_c: float) -> tuple[float, ...]:
        pid = settings(art2.pi(Lag(k, tau, theta).plant, tau_c))
        return pid.kc, pid.ti, pid.beta

    return Code(
        text="Return $K_c$, $T_i$ and $β$ of the ART2 PI.",
        cases=[case | {"tau_c": dice.pick(0.5, 0.7, 0.9)} for case in rule_cases(dice)],
        rule=rule,
        results=["Kc", "Ti", "beta"],
        hints=["The two settings share a numerator.", "The gain may be negative."],
        solution="x = 2 * tau_c - tau_c**2 + theta / tau\n"
        "kc, ti = x / (k * (tau_c + theta / tau) ** 2), tau * x / (1 + theta / tau)\n"
        "return kc, ti, min(1 / abs(kc), tau_c * tau / ti, 1)",
    )
