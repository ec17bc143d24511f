"""Exercises for lesson 03."""

from dataclasses import astuple, replace
from functools import partial

import numpy as np

from pidlab import Loop, Plant
from pidlab.exercises import Calculate, Code, Dice, Knob, Predict, Tune, define
from pidlab.helpers import responses
from pidlab.helpers import significant as n
from pidlab.identify import half_rule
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
    gain,
    long_lag,
    ordinary,
    rule_cases,
    settings,
    trend,
)
from pidlab.methods import simc


@define("half-rule", "The half rule", lesson=3)
def half(dice: Dice) -> Calculate:
    lags, delay = (dice.pick(12, 15, 20), dice.pick(4, 5, 6), dice.pick(0.8, 1.5)), dice.pick(1, 2)
    den = np.polymul(np.polymul([lags[0], 1], [lags[1], 1]), [lags[2], 1])
    plant = Plant([gain(dice)], den, delay)
    theta = half_rule(plant).delay
    return Calculate(
        text="Reduce this plant to one lag and a dead time. What is that dead time?",
        plant=plant,
        value=theta,
        unit="s",
        slips={
            "Only half of the second lag goes to the dead time.": theta + lags[1] / 2,
            "The plant's own dead time is still there.": theta - delay,
            "The smallest lag goes to the dead time whole.": theta - lags[2] / 2,
            "You have dropped the smallest lag.": theta - lags[2],
        },
        hints=["Keep the largest lag, and split the next.", "Everything smaller is dead time."],
        solution=f"$θ$ = {delay:g} + {lags[1]:g}/2 + {lags[2]:g}.",
    )


@define("shorter-ti", "Why SIMC shortens Ti", lesson=3)
def shorter_ti(dice: Dice) -> Predict:
    lag = long_lag(dice)
    pid = settings(simc.pi(lag.plant))
    figure, why, replies = dice.pick(
        (
            LOAD_IAE,
            "The load IAE is about $T_i$/$K_c$, and the slow tail goes.",
            {
                RISES: "That would need large swings, and SIMC stops short of them.",
                STAYS: "$K_c$ sets the peak, but $T_i$ sets how fast the error dies away.",
            },
        ),
        (
            OVERSHOOT,
            "The lag is no longer cancelled, and the integral gathers more than it needs.",
            {
                STAYS: "Only $T_i$ = $τ$ cancels the lag, and gives the response that SIMC "
                "asked for.",
                FALLS: "A shorter $T_i$ is stronger integral action, not weaker.",
            },
        ),
    )
    return trend(
        f"$K_c$ is {n(pid.kc)}. You change $T_i$ from $τ$ to SIMC's {n(pid.ti)}.",
        figure,
        (Loop(lag.plant, replace(pid, ti=lag.tau)), Loop(lag.plant, pid)),
        why=why,
        replies=replies,
        hints=["A cancelled lag is hidden from the set point, but not from the load."],
        plots=partial(responses, 2 * lag.tau),
        plant=lag.plant,
    )


@define("simc-pid", "A SIMC PID in standard form", lesson=3)
def simc_pid(dice: Dice) -> Calculate:
    (k, tau, theta), second = ordinary(dice), dice.pick(3, 4, 5)
    plant = Plant([k], np.polymul([tau, 1], [second, 1]), theta)
    pid = settings(simc.pid(plant))
    series = pid.to_series()
    return Calculate(
        text="Tune a PID by SIMC, with $τ_c$ = $θ$. What is $K_c$ in the standard form?",
        plant=plant,
        value=pid.kc,
        unit="",
        slips={"That is the series form's gain. Convert it.": series.kc, FORGOT_GAIN: k * pid.kc},
        hints=["Tune a PI on the larger lag; $T_d$ cancels the other.", "That is in series form."],
        solution=f"In series form, $K_c$ = {tau:g}/({k:g} × {2 * theta:g}) = {n(series.kc)}, "
        f"$T_i$ = {n(series.ti)} and $T_d$ = {second:g}. Multiply $K_c$ by 1 + $T_d$/$T_i$.",
    )


@define("one-knob", "One knob, on the true plant", lesson=3)
def one_knob(dice: Dice) -> Tune:
    tau, ms = dice.pick(2, 3, 4, 5, 8), dice.pick(1.3, 1.35, 1.4)
    plant = Plant.parse(f"{gain(dice)}/({tau}s+1)^{dice.pick(3, 4, 5)}")
    model = half_rule(plant)
    example = simc.pi(model, ms=ms - 0.01, true_plant=plant)
    return Tune(
        text="SIMC tunes a PI on the half rule's model. Make it as fast as the true plant allows.",
        plant=plant,
        knobs={"tau_c": Knob("$τ_c$", "closed-loop lag", tau / 2, 20 * tau, model.delay / 2)},
        build=lambda tau_c: Loop(plant, simc.pi(model, tau_c).controller),
        requirements=[MS.at_most(ms), SERVO_IAE.near(Loop(plant, example.controller), 1.12)],
        example=[example.knobs["tau_c"]],
        plots=partial(responses, 35 * tau),
        hints=["A larger $τ_c$ is slower and more robust. Stop as soon as $M_s$ is met."],
        solution=f"The model's dead time is {n(model.delay)}; this $M_s$ needs a longer $τ_c$.",
    )


@define("simc-code", "SIMC as a function", lesson=3)
def simc_code(dice: Dice) -> Code:
    return Code(
        text="Return $K_c$ and $T_i$ of the SIMC PI with $τ_c$ = $θ$.",
        cases=rule_cases(dice),
        rule=lambda *lag: astuple(settings(simc.pi(Lag(*lag).plant)))[:2],
        results=["Kc", "Ti"],
        hints=["$T_i$ is the smaller of two times."],
        solution="return tau / (k * 2 * theta), min(tau, 8 * theta)",
    )
