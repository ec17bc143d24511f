"""Exercises for lesson 11."""

import math
from dataclasses import replace

from pidlab import PID, Plant
from pidlab.exercises import Calculate, Diagnose, Dice, Plot, define
from pidlab.helpers import significant as n
from pidlab.lessons.asking import diagnosis
from pidlab.methods.ultimate_gain import tyreus_luyben_pi, ziegler_nichols_pi
from pidlab.rig.live import Orders, run_through
from pidlab.rig.simulation import Simulation


@define("plan-the-step", "How large a step?", lesson=11)
def plan_the_step(dice: Dice) -> Calculate:
    gain, stair = dice.pick(0.4, 0.6, 0.7, 0.8), dice.pick(0.2, 0.25, 0.32)
    drift, times = dice.pick(0.5, 0.6, 0.9), dice.pick(15, 20)
    return Calculate(
        text=f"A heater warms by about {gain:g} °C for each percent of power. A reading may be "
        f"off by {stair:g} °C, and the room may drift by {drift:g} °C more. What step, in percent, "
        f"makes the rise {times} times those two together?",
        value=times * (stair + drift) / gain,
        unit="%",
        slips={
            "That is the rise in °C. The step is in percent of power.": times * (stair + drift),
            "The drift counts too.": times * stair / gain,
            "Divide by the gain: a weak heater needs a larger step.": times
            * (stair + drift)
            * gain,
        },
        hints=["First find the rise that you need, in °C."],
        solution=f"The rise must be {times} × ({stair:g} + {drift:g}) °C, and each percent gives "
        f"{gain:g} °C.",
    )


@define("read-the-relay", "Read a relay test", lesson=11)
def read_the_relay(dice: Dice) -> Calculate:
    low, d, swing = dice.pick(0, 10, 20), dice.pick(15, 20, 25, 30), dice.pick(1.6, 2.4, 3, 3.6)
    bottom, ku = dice.pick(33.2, 38.5, 41.1), 8 * d / (math.pi * swing)
    return Calculate(
        text=f"A relay switches between {low} % and {low + 2 * d} %, and is as long on as off. The "
        f"temperature swings between {bottom:g} and {bottom + swing:g} °C. Estimate $K_u$, in "
        "percent per °C.",
        value=ku,
        slips={
            "$d$ is half the distance between the two levels.": 2 * ku,
            "$a$ is half the distance from trough to crest.": ku / 2,
            "The sine in a square wave is 4/π times as high as the square.": ku * math.pi / 4,
        },
        hints=["$K_u$ = 4$d$/(π$a$), where $d$ and $a$ are both measured from the middle."],
        solution=f"$d$ = {d} and $a$ = {swing / 2:g}, so $K_u$ = 4 × {d}/(π × {swing / 2:g}).",
    )


@define("two-rules", "From a relay test to an IAE", lesson=11)
def two_rules(dice: Dice) -> Calculate:
    ku, tu = dice.pick(18, 22, 26, 32), dice.pick(70, 85, 100, 120)
    calm, bold = (rule(ku, tu).controller for rule in (tyreus_luyben_pi, ziegler_nichols_pi))
    assert isinstance(calm, PID)
    assert isinstance(bold, PID)
    load = dice.pick(5, 10, 15)
    return Calculate(
        text=f"A relay test gives $K_u$ = {ku} % per °C and $T_u$ = {tu} s. You take Tyreus and "
        f"Luyben's PI. A lasting draught costs {load} % of power, and the temperature returns "
        "without overshoot. What is the IAE, in °C·s?",
        value=load * calm.ti / calm.kc,
        slips={
            "That is Ziegler and Nichols's PI.": load * bold.ti / bold.kc,
            "That is for a load of 1 %.": calm.ti / calm.kc,
            "$K_u$ and $T_u$ are not yet the settings.": load * tu / ku,
        },
        hints=["Lesson 1: a load of one leaves an IAE of $T_i$/$K_c$."],
        solution=f"$K_c$ = {ku}/3.2 = {n(calm.kc)} and $T_i$ = 2.2 × {tu} = {n(calm.ti)}, and the "
        f"IAE is {load} × $T_i$/$K_c$.",
    )


@define("not-as-predicted", "Not as predicted", lesson=11)
def not_as_predicted(dice: Dice) -> Diagnose:
    gain, lag, delay = dice.pick(0.6, 0.7, 0.8), dice.pick(140, 160, 180), dice.pick(16, 20)
    pid = PID(lag / (2 * gain * delay), lag)
    model = Simulation(Plant([gain], [lag, 1], delay), 1.0, (-100, 100), rest=(0, 21))
    faults = {
        "The power reached a limit": (
            replace(model, limits=(0, 22)),
            "the power lying flat at first, and then ending where it was predicted to",
            "Predict with the limits, or ask for a smaller step.",
        ),
        "The heater's gain is lower": (
            replace(model, plant=0.6 * model.plant),
            "a slower rise, and the power ending above its prediction",
            "Fit again, near this temperature.",
        ),
        "The dead time is longer": (
            replace(model, plant=Plant([gain], [lag, 1], 2 * delay)),
            "a later start and swings, with the power ending where it was predicted to",
            "Fit again, and lower the gain.",
        ),
        "The room is drifting": (
            replace(model, drift=(2.5, 1400)),
            "a start as predicted, and then the power wandering off while the temperature holds",
            "Nothing is wrong: this is what feedback is for.",
        ),
    }
    fault = dice.pick(*faults)

    def plots() -> list[Plot]:
        predicted, run = (run_through(x, Orders(pid, 600, 27)) for x in (model, faults[fault][0]))
        return [
            Plot("Temperature", run.t, {"predicted": predicted.y, "measured": run.y}, y_label="°C"),
            Plot("Power", run.t, {"predicted": predicted.u, "measured": run.u}, y_label="%"),
        ]

    return diagnosis(
        "Another simulated heater, with a power supply of its own, does not follow its "
        "prediction. Why not?",
        {cause: sign for cause, (_, sign, _) in faults.items()},
        fault,
        cure=f"{faults[fault][2]} By the model, the power should end at {6 / gain:.1f} %.",
        hints=["Compare where the two curves of power begin, and where they end."],
        plots=plots,
    )
