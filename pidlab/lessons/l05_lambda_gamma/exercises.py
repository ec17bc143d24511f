"""Exercises for lesson 05."""

from functools import partial

from pidlab import Loop
from pidlab.exercises import Calculate, Diagnose, Dice, Knob, Predict, Tune, define
from pidlab.helpers import responses
from pidlab.helpers import significant as n
from pidlab.lessons.asking import (
    FALLS,
    LOAD_IAE,
    MS,
    OVERSHOOT,
    RISES,
    STAYS,
    Lag,
    diagnosis,
    long_lag,
    settings,
    trend,
)
from pidlab.methods import lambda_gamma


def _loop(lag: Lag, lam: float, gamma: float) -> Loop:
    return Loop(lag.plant, lambda_gamma.tune(lag.plant, lam, gamma).controller)


@define("lambda-gamma-ti", "The integral time", lesson=5)
def integral_time(dice: Dice) -> Calculate:
    _, tau, theta = lag = long_lag(dice)
    lam, gamma = dice.pick(3, 4), dice.pick(8, 10, 12)
    ti = settings(lambda_gamma.tune(lag.plant, lam, gamma)).ti
    return Calculate(
        text=f"What is $T_i$ for $λ$ = {lam} and $γ$ = {gamma}?",
        plant=lag.plant,
        value=ti,
        unit="s",
        slips={
            "$T_i$ = $τ$ holds only for the servo, with $γ$ = $τ$.": tau,
            "You have left $λ$·$γ$ out of $X$.": ti + lam * gamma / (tau + theta),
        },
        hints=["Work out $X$ first. The plant's gain plays no part in $T_i$."],
        solution=f"$X$ = {tau:g} × {lam + gamma + theta:g} − {lam * gamma} = "
        f"{ti * (tau + theta):.4g}. "
        f"Divide by $τ$ + $θ$ = {tau + theta:g}.",
    )


@define("gamma-moves", "From servo to regulator", lesson=5)
def gamma_moves(dice: Dice) -> Predict:
    lag = long_lag(dice)
    lam = 2 * lag.theta
    figure, why, replies = dice.pick(
        (
            MS._replace(name="peak $M_s$"),
            "At the same $λ$, the regulator has more gain and a shorter $T_i$.",
            {
                STAYS: "$λ$ is the main knob for robustness, but $γ$ is in $K_c$ too.",
                FALLS: "A smaller $γ$ makes a slow closed-loop lag fast. Is that free?",
            },
        ),
        (
            LOAD_IAE,
            "The slow lag is moved to $γ$, and the load's tail goes with it.",
            {
                RISES: "It is the set-point response that pays. $γ$ is the lag of the load's tail.",
                STAYS: "The closed loop has the lags $λ$ and $γ$, and a load meets both.",
            },
        ),
    )
    return trend(
        f"You keep $λ$ = {lam:g}, and lower $γ$ from $τ$ to $λ$.",
        figure,
        (_loop(lag, lam, lag.tau), _loop(lag, lam, lam)),
        why=why,
        replies=replies,
        hints=["$γ$ is where the plant's slow lag ends up."],
        plots=partial(responses, 1.5 * lag.tau),
        plant=lag.plant,
    )


@define("servo-or-regulator", "Which design is this?", lesson=5)
def servo_or_regulator(dice: Dice) -> Diagnose:
    _, tau, theta = lag = long_lag(dice)
    designs = {
        "A sound servo": (2 * theta, tau, "no overshoot, and a long tail after the load"),
        "A sound regulator": (2.5 * theta, 2.5 * theta, "one overshoot, and a load that goes fast"),
        "A servo with too small a λ": (theta / 8, tau, "ringing, and a long tail after the load"),
        "A regulator with too small a λ": (0.7 * theta, 0.7 * theta, "ringing, but no tail"),
    }
    fault = dice.pick(*designs)
    lam, gamma, _ = designs[fault]
    return diagnosis(
        "This loop was tuned by λ and γ. Which design is it?",
        {name: sign for name, (_, _, sign) in designs.items()},
        fault,
        cure=f"It has $λ$ = {n(lam)} and $γ$ = {n(gamma)}.",
        hints=["The load's tail tells you $γ$.", "Ringing tells you $λ$."],
        plots=lambda: responses(1.5 * tau, _loop(lag, lam, gamma)),
        plant=lag.plant,
    )


@define("strike-a-balance", "Strike a balance", lesson=5)
def strike_a_balance(dice: Dice) -> Tune:
    _, tau, theta = lag = long_lag(dice)
    example = dice.pick(1.4, 1.6, 1.8) * theta, dice.pick(6, 7, 8) * theta
    loop = _loop(lag, *example)
    return Tune(
        text="Reject loads as well as you can, but keep the set-point response civil.",
        plant=lag.plant,
        knobs={
            "lam": Knob("$λ$", "robustness", theta / 2, 5 * theta, 3 * theta),
            "gamma": Knob("$γ$", "regulator ↔ servo", 2 * theta, tau, tau),
        },
        build=partial(_loop, lag),
        requirements=[MS.near(loop, 1.02), OVERSHOOT.near(loop, 1.1), LOAD_IAE.near(loop, 1.1)],
        example=example,
        plots=partial(responses, 1.5 * tau),
        hints=[
            "Hold $M_s$ with $λ$.",
            "Lower $γ$ until the overshoot is at its limit, and repeat.",
        ],
        solution="Follow the curve of equal $M_s$ from the servo, until the overshoot stops you.",
    )
