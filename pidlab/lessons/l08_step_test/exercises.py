"""Exercises for lesson 08."""

import math
from functools import partial

import numpy as np

from pidlab import Loop, Noise
from pidlab.exercises import Calculate, Diagnose, Dice, Plot, Predict, define
from pidlab.helpers import MEASURES, responses
from pidlab.helpers import significant as n
from pidlab.lessons.asking import (
    FALLS,
    FORGOT_GAIN,
    RISES,
    STAYS,
    diagnosis,
    ordinary,
    trend,
)
from pidlab.methods import detuning

_NOMINAL_DB = 20 * math.log10(math.pi)


@define("wrong-fit", "A fit that is wrong", lesson=8)
def wrong_fit(dice: Dice) -> Predict:
    lag = ordinary(dice)
    name, field = dice.pick(("gain", "k"), ("dead time", "theta"))
    word, factor = dice.pick(("small", 0.7), ("large", 1.3))
    fit = lag._replace(**{field: factor * getattr(lag, field)})
    way = "larger" if factor < 1 else "smaller"
    return trend(
        f"A drift makes the fitted {name} 30 % too {word}, and you tune SIMC on the fit.",
        MEASURES["gain_margin"]._replace(name="gain margin on the true plant"),
        (Loop(lag.plant, lag.cancelling), Loop(lag.plant, fit.cancelling)),
        why=f"$K_c$ = $τ$/(2·$k$·$θ$) comes out {way}, and the plant has not changed.",
        replies={
            RISES: f"The {name} is below the line in SIMC's $K_c$, so $K_c$ is too large.",
            STAYS: "It stays at π on the model. But the controller runs on the plant.",
            FALLS: f"Not every error is dangerous. Too large a {name} makes SIMC timid.",
        },
        hints=["Which way does $K_c$ = $τ$/(2·$k$·$θ$) move?"],
        plots=partial(responses, 6 * lag.tau),
        plant=lag.plant,
    )


@define("kappa", "From decibels to κ", lesson=8)
def kappa(dice: Dice) -> Calculate:
    worst = dice.pick(2, 2.5, 3, 3.5, 4, 4.5)
    factor = 10 ** ((worst - _NOMINAL_DB) / 20)
    return Calculate(
        text=f"For tests like yours, the worst gain margin is {worst:g} dB. By which factor $κ$ "
        "must $K_c$ be multiplied to restore SIMC's margin of π?",
        value=factor,
        unit="",
        slips={
            "A gain has 20 dB to a decade, not 10.": factor**2,
            "Decibels are subtracted, not divided.": worst / _NOMINAL_DB,
            "That is what to divide by. $κ$ is below 1.": 1 / factor,
            "That is $κ$ in decibels. Give it as a factor.": worst - _NOMINAL_DB,
        },
        hints=["π is 9.94 dB. How many decibels are missing?"],
        solution=f"{n(_NOMINAL_DB - worst)} dB are missing, so $κ$ = "
        f"10^(−{n(_NOMINAL_DB - worst)}/20).",
    )


@define("judge-a-record", "Judge a record", lesson=8)
def judge_a_record(dice: Dice) -> Diagnose:
    k, tau, theta = ordinary(dice)
    signs = {
        "Nothing: it is a good test": "a level start, one smooth rise, and a level end",
        "It did not start at rest": "the output moving before the step",
        "It was stopped too early": "the output still rising steeply at the end",
        "A slow load disturbed it": "the output wandering after it should have settled",
    }
    good, moving, short, drifting = signs
    fault = dice.pick(*signs)
    t = np.linspace(-1.5 * tau, theta + (0.9 if fault == short else 8) * tau, 400)
    y = k * -np.expm1(-(t - theta).clip(0) / tau) + Noise(0.015 * k).samples(len(t))
    y += (fault == moving) * 0.5 * k * np.exp(-(t - t[0]) / tau)
    y += (fault == drifting) * 0.2 * k * np.sin(t.clip(0) / (1.1 * tau)) * (t / t[-1]).clip(0)
    cures = {
        good: "Fast noise averages out in the fit.",
        moving: "The fit would take the old movement for the plant's. Wait, and test again.",
        short: "Gain and lag cannot be told apart yet. Record for at least five lags.",
        drifting: "Test again with a larger step, or at a quieter time.",
    }
    return diagnosis(
        "In this simulated test, the input steps at $t$ = 0. What is wrong with the record?",
        signs,
        fault,
        cure=f"{cures[fault]} The plant's lag was {tau:g}.",
        hints=["Look at the part before the step, and then at the last third."],
        plots=lambda: [Plot("Recorded output", t, {"": y})],
    )


@define("safe-gain", "The whole procedure", lesson=8)
def safe_gain(dice: Dice) -> Calculate:
    (k, tau, theta), r = (lag := ordinary(dice)), dice.pick(0.008, 0.01, 0.012, 0.014)
    factor, plain = detuning.gain_factor(r, theta / tau), tau / (2 * k * theta)
    return Calculate(
        text=f"A step test gives this fit, with $r$ = {r:g}. Use the panel under “Read off the "
        "factor”. What is the detuned $K_c$ of the PI?",
        plant=lag.plant,
        value=factor * plain,
        unit="",
        tolerance=0.03,
        slips={
            "That is SIMC's own gain. Now lower it.": plain,
            FORGOT_GAIN: k * factor * plain,
            "That is $κ$. Multiply SIMC's gain by it.": factor,
            "Multiply by $κ$, do not divide.": plain / factor,
        },
        hints=["The nomogram needs $r$ and $θ$/$τ$.", "SIMC's gain is $τ$/(2·$k$·$θ$)."],
        solution=f"$θ$/$τ$ = {n(theta / tau)} gives $κ$ = {n(factor)}, and SIMC's gain is "
        f"{n(plain)}.",
    )
