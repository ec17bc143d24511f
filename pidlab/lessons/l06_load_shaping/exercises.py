"""Exercises for lesson 06."""

from functools import partial

import numpy as np

from pidlab import PID, Loop, Plant
from pidlab.exercises import Calculate, Diagnose, Dice, Knob, Predict, Tune, define
from pidlab.helpers import MEASURES, responses, rounded
from pidlab.helpers import significant as n
from pidlab.lessons.asking import (
    FALLS,
    FORGOT_GAIN,
    LOAD_IAE,
    MS,
    RISES,
    STAYS,
    diagnosis,
    gain,
    ordinary,
    settings,
    trend,
)
from pidlab.methods import load_shaping


def _two_lags(dice: Dice) -> tuple[Plant, float, float]:
    slow, fast = dice.pick(20, 25, 30, 40), dice.pick(1.5, 2, 2.5, 3)
    return Plant([gain(dice)], np.polymul([slow, 1], [fast, 1])), slow, fast


def _shaped(model: Plant, delay: float, tau_q: float) -> Loop:
    return Loop(Plant(model.num, model.den, delay), load_shaping.tune(model, tau_q).controller)


@define("faster-shaping", "The price of speed", lesson=6)
def faster_shaping(dice: Dice) -> Predict:
    plant, _, fast = _two_lags(dice)
    figure, why, replies = dice.pick(
        (
            MEASURES["noise_gain"],
            "Poles that are further from the plant's need far more gain at high frequency.",
            {
                STAYS: "The filter is part of the design, and becomes faster with the rest.",
                FALLS: "The error falls, but it takes more gain to make it fall.",
            },
        ),
        (
            LOAD_IAE,
            "The pulse is both lower and shorter.",
            {
                RISES: "Without dead time nothing rings: all four poles are real.",
                STAYS: "No slow pole is left to hold the response back.",
            },
        ),
    )
    return trend(
        f"You halve $τ_Q$, from {fast:g} to {fast / 2:g}.",
        figure,
        (_shaped(plant, 0, fast), _shaped(plant, 0, fast / 2)),
        why=why,
        replies=replies,
        hints=["Every closed-loop lag is $τ_Q$. What must the controller do to halve them all?"],
        plots=partial(responses, 14 * fast),
        plant=plant,
    )


@define("place-two-poles", "Place the poles yourself", lesson=6)
def place_two_poles(dice: Dice) -> Calculate:
    (k, tau, _), tau_q = ordinary(dice), dice.pick(2, 2.5, 3, 4)
    plant = Plant([k], [tau, 1])
    kc = settings(load_shaping.tune(plant, tau_q, "unit-free")).kc
    return Calculate(
        text=f"Find the PI that gives this plant two closed-loop lags of $τ_Q$ = {tau_q:g}. What "
        "is its $K_c$?",
        plant=plant,
        value=kc,
        unit="",
        slips={
            FORGOT_GAIN: k * kc,
            "The plant adds 1 of its own to the term in $s$.": kc + 1 / k,
            "That PI cancels the lag, which then stays in the load response.": tau / (k * tau_q),
        },
        hints=[
            "Match the powers, as in the lesson. A PI is ($b_0$ + $b_1$·$s$)/($a_1$·$s$), and its "
            "$K_c$ is $b_1$/$a_1$.",
            "The poles are the roots of $τ$·$s$² + (1 + $k$·$K_c$)·$s$ + $k$·$K_c$/$T_i$.",
            "Divide by $τ$, and compare with ($s$ + 1/$τ_Q$)².",
        ],
        solution=f"(1 + $k$·$K_c$)/$τ$ = 2/$τ_Q$, so $K_c$ = (2 × {tau:g}/{tau_q:g} − 1)/{k:g}.",
    )


@define("read-the-tail", "Read a load response", lesson=6)
def read_the_tail(dice: Dice) -> Diagnose:
    plant, slow, fast = _two_lags(dice)
    shaped, kc = _shaped(plant, 0, fast), slow / (2 * plant.gain * fast)
    loops = {
        "Nothing: the response is well shaped": (shaped, "one hump that ends as fast as it began"),
        "The slow lag is cancelled": (
            Loop(plant, PID(kc, slow)),
            f"a quick rise, and a tail with the plant's own lag of {slow:g}",
        ),
        "A dead time was neglected": (_shaped(plant, 0.8 * shaped.delay_margin, fast), "ringing"),
        "There is no integral action": (Loop(plant, PID(kc)), "an error that stays"),
    }
    fault = dice.pick(*loops)
    return diagnosis(
        f"The controller was designed on this model, for closed-loop lags near {fast:g}. What is "
        "wrong?",
        {cause: sign for cause, (_, sign) in loops.items()},
        fault,
        cure=f"Shaping with $τ_Q$ = {fast:g} gives an IAE of {n(shaped.load_step().iae)}, and "
        f"this loop has {n(loops[fault][0].load_step().iae)}.",
        hints=["Compare the time that the error takes to go with each of the plant's lags."],
        plots=lambda: responses(2.5 * slow, loops[fault][0])[1:],
        plant=plant,
    )


@define("put-the-delay-back", "Put the delay back", lesson=6)
def put_the_delay_back(dice: Dice) -> Tune:
    plant, _, fast = _two_lags(dice)
    delay, example = rounded(dice.pick(0.1, 0.15, 0.2) * fast), dice.pick(0.6, 0.7, 0.8) * fast
    loop = _shaped(plant, delay, example)
    return Tune(
        text="The design ignores this plant's dead time. How small may $τ_Q$ be all the same?",
        plant=loop.plant,
        knobs={"tau_q": Knob("$τ_Q$", "closed-loop lag", fast / 8, 2 * fast, fast / 4)},
        build=partial(_shaped, plant, delay),
        requirements=[MS.near(loop, 1.02), LOAD_IAE.near(loop, 1.2)],
        example=[example],
        plots=lambda loop: responses(12 * fast, loop)[1:],
        hints=["Keep $τ_Q$ several times longer than the dead time."],
        solution=f"The IAE falls steeply with $τ_Q$, until the dead time of {delay:g} "
        "raises $M_s$.",
    )
