"""Exercises for lesson 07."""

import math
from collections.abc import Mapping, Sequence
from functools import partial

import numpy as np

from pidlab import Loop, Noise, Plant, SampledResponse, simulate, tv0, tv1
from pidlab.exercises import Calculate, Code, Diagnose, Dice, Knob, Plot, Predict, Tune, define
from pidlab.helpers import Measure
from pidlab.helpers import significant as n
from pidlab.lessons.asking import FALLS, FORGOT_GAIN, LOAD_IAE, MS, RISES, STAYS, trend
from pidlab.methods import higher_order


def _pulse(dice: Dice) -> list[float]:
    """Out to a peak and back, with a wobble on each side."""
    peak, first = dice.pick(8, 9, 10), dice.pick(4, 5, 6)
    dip, rebound = first - dice.pick(1, 2), dice.pick(4, 5, 6)
    return [0, first, dip, peak, dice.pick(1, 2, 3), rebound, dice.pick(1, 2)]


def _ramp(dice: Dice) -> Plant:
    return Plant([dice.pick(0.2, 0.5, 2)], [1, 0], dice.pick(1, 2, 4, 5))


def _cascade(plant: Plant, tau_c: float, tf: float) -> Loop:
    return Loop(plant, higher_order.cascade(plant, tau_c, tf, 3, "PD").controller)


def _noisy(loop: Loop) -> SampledResponse:
    theta = loop.plant.delay
    noise = Noise(0.02 * loop.plant.gain * theta)
    return simulate(loop, theta / 40, 25 * theta, load=1, noise=noise)


def _plots(loops: Mapping[str, Loop]) -> list[Plot]:
    runs = {name: _noisy(loop) for name, loop in loops.items()}
    t = next(iter(runs.values())).t
    return [
        Plot("Load step, with noise", t, {name: run.y for name, run in runs.items()}),
        Plot("Controller output", t, {name: run.u for name, run in runs.items()}, y_label="u"),
    ]


_EFFORT = Measure("effort $TV_1$($u$)", lambda loop: _noisy(loop).tv1_u)


@define("excess", "Excessive movement", lesson=7)
def excess(dice: Dice) -> Calculate:
    samples = _pulse(dice)
    total = float(np.abs(np.diff(samples)).sum())
    return Calculate(
        text=f"After a load, a signal takes the values {', '.join(map(str, samples))}. What is its "
        f"needless travel, which Huba calls $TV_1$?",
        value=tv1(samples),
        unit="",
        slips={
            "That is all its movement. Take away the useful part.": total,
            "That is $TV_0$. After a load, one pulse is useful.": tv0(samples),
            "A wobble costs twice: once away, and once back.": tv1(samples) / 2,
        },
        hints=["Add up all the steps.", "The useful part is up to the peak, and down to the end."],
        solution=f"It moves {total:g} in all, and one pulse needs {total - tv1(samples):g}.",
    )


@define("design-a-stabiliser", "Design a stabiliser", lesson=7)
def design_a_stabiliser(dice: Dice) -> Calculate:
    plant = _ramp(dice)
    k, theta = plant.gain, plant.delay
    tf = dice.pick(0.1, 0.2, 0.3) * theta
    late = theta + 3 * tf / 2
    gain = higher_order.inner_loop(plant, tf, 3, "PD").gains[-1]
    return Calculate(
        text=f"You build a PD cascade for this plant. Its filter is three lags of $T_f$ = {tf:g}. "
        "What is the stabiliser's gain $K_P$?",
        plant=plant,
        value=gain,
        unit="",
        slips={
            "You have left out the filter, which lengthens the dead time.": gain * late / theta,
            "Only half of the filter joins the dead time.": gain * late / (theta + 3 * tf),
            "That is the P cascade's gain. With a D term it is higher.": gain * math.e / 4,
            FORGOT_GAIN: gain * k,
        },
        hints=["Find $θ$′ first.", "The lesson's table has a row for the PD cascade."],
        solution=f"$θ$′ = {theta:g} + 3 × {tf:g}/2 = {late:g}, so $K_P$ = 0.541/({k:g} × "
        f"{late:g}).",
    )


def _five_designs(dice: Dice, excess: Sequence[float]) -> dict[str, tuple[float, float]]:
    """Four on a front, from the calmest on, and last one that the second beats on both counts."""
    scale, first = dice.pick(0.5, 1, 2), dice.pick(*range(5))
    iaes = (24, 15, 11, 8.5, dice.pick(18, 20))
    letters = [chr(ord("A") + (first + 2 * i) % 5) for i in range(5)]
    return {letter: (x, scale * y) for letter, x, y in zip(letters, excess, iaes, strict=True)}


def _speed_chart(measure: str, dots: dict[str, tuple[float, float]]) -> list[Plot]:
    return [Plot(f"Speed–{measure}", [], {}, measure, "load IAE", "xy", dots=dots)]


@define("pick-for-the-valve", "A design for this valve", lesson=7)
def pick_for_the_valve(dice: Dice) -> Diagnose:
    dots = _five_designs(dice, (1.2, 4, 30, 400, 8))
    budget = dice.pick(2, 15, 100)
    right = min((name for name in dots if dots[name][0] <= budget), key=lambda name: dots[name][1])

    def reply(effort: float) -> str:
        if effort > budget:
            return f"Its effort is {effort:g}, which is more than the valve can bear."
        return f"The valve can bear its effort of {effort:g}, but also that of a lower dot."

    return Diagnose(
        text=f"The chart shows five made-up designs with the same $M_s$. Your valve can bear an "
        f"effort of {budget}. Which is the fastest that you can use?",
        replies={f"Design {name}": reply(dots[name][0]) for name in sorted(dots)},
        right=f"Design {right}",
        hints=[f"Imagine an upright line at {budget}. Is a faster design higher, or lower?"],
        solution=f"It is the lowest dot to the left of {budget}.",
        plots=lambda: _speed_chart("effort", dots),
    )


@define("never-worth-it", "Off the front", lesson=7)
def never_worth_it(dice: Dice) -> Diagnose:
    dots = _five_designs(dice, (0.1, 0.2, 0.6, 2, dice.pick(0.3, 0.4)))
    *front, beaten = dots
    replies = {
        name: f"It wins if the product can bear a wobbling of {dots[name][0]:g}, and no more."
        for name in front
    }
    return Diagnose(
        text="The chart shows five made-up designs with the same $M_s$. Which would you never "
        "choose, however much or little wobbling the product can bear?",
        replies={f"Design {name}": replies.get(name, "") for name in sorted(dots)},
        right=f"Design {beaten}",
        hints=["Look for a dot that has another both below it and to its left."],
        solution=f"Design {front[1]} is faster, and its wobbling is only {dots[front[1]][0]:g}. So "
        f"this one is off the front.",
        plots=lambda: _speed_chart("wobbling", dots),
    )


@define("heavier-filter", "A heavier filter", lesson=7)
def heavier_filter(dice: Dice) -> Predict:
    plant = _ramp(dice)
    theta = plant.delay
    figure, why, replies = dice.pick(
        (
            _EFFORT,
            "Less noise gets through the derivatives.",
            {
                RISES: "The design allows for the filter, so the loop does not start to swing.",
                STAYS: "Most of the effort is noise, and the filter stands in its way.",
            },
        ),
        (
            LOAD_IAE,
            "The modified half rule counts the filter as dead time, so the gains fall.",
            {
                STAYS: "A filter is not free: it delays the signal as well as the noise.",
                FALLS: "The IAE comes from the load, and hardly from the noise.",
            },
        ),
    )
    return trend(
        f"A PD cascade has a noisy sensor. You raise $T_f$ from {theta / 10:g} to {theta * 0.3:g}, "
        "and design it anew.",
        figure,
        (_cascade(plant, theta, theta / 10), _cascade(plant, theta, 0.3 * theta)),
        why=why,
        replies=replies,
        hints=["Which way along its curve does a design move on the speed–effort chart?"],
        plots=_plots,
        plant=plant,
    )


@define("break-even", "Where the winner changes", lesson=7)
def break_even(dice: Dice) -> Calculate:
    slow, fast = dice.pick(12, 16, 20), dice.pick(5, 6, 7)
    calm, busy = dice.pick(2, 3, 4), dice.pick(60, 90, 150)
    k = math.log(busy / calm) / math.log(slow / fast)
    return Calculate(
        text=f"A PI has an IAE of {slow} and an effort of {calm}. A cascade has {fast} and {busy}. "
        "At which weight $w$ do they have the same $J$($u$)?",
        value=k,
        unit="",
        slips={
            "You have the two ratios the wrong way up.": 1 / k,
            "$w$ is an exponent, not a factor. Take logarithms.": busy / calm * fast / slow,
        },
        hints=["Set the two products equal, and gather the IAEs on one side."],
        solution=f"({slow}/{fast})ʷ = {busy}/{calm}, so $w$ = ln {n(busy / calm)} / ln "
        f"{n(slow / fast)}.",
    )


@define("effort-budget", "Speed on a budget", lesson=7)
def effort_budget(dice: Dice) -> Tune:
    plant = _ramp(dice)
    theta = plant.delay
    example = dice.pick(0.7, 0.8, 1) * theta, dice.pick(0.15, 0.2, 0.25) * theta
    loop = _cascade(plant, *example)
    return Tune(
        text="Make this PD cascade as fast as you can, within the valve's budget of movement.",
        plant=plant,
        knobs={
            "tau_c": Knob("$τ_c$", "closed-loop lag", 0.3 * theta, 4 * theta, 3 * theta),
            "tf": Knob("$T_f$", "filter lag", 0.03 * theta, 0.6 * theta, 0.05 * theta),
        },
        build=partial(_cascade, plant),
        requirements=[MS.near(loop, 1.03), _EFFORT.near(loop, 1.1), LOAD_IAE.near(loop, 1.08)],
        example=example,
        plots=lambda loop: _plots({"": loop}),
        hints=[
            "A longer $T_f$ cuts the effort, but too much filter raises both $M_s$ and the IAE."
        ],
        solution="Take the lightest filter that the budget allows. Then lower $τ_c$ until a limit "
        "stops you.",
    )


@define("tv1-code", "TV1 as a function", lesson=7)
def tv1_code(dice: Dice) -> Code:
    signals = _pulse(dice), [-x for x in _pulse(dice)], [0, 2, 5, 3, 1]
    return Code(
        text="Return $TV_1$ of a list of samples.",
        cases=[{"x": signal} for signal in signals],
        rule=tv1,
        results=["TV1"],
        hints=["zip(x, x[1:]) pairs each sample with the next.", "The pulse may point down."],
        solution="total = sum(abs(b - a) for a, b in zip(x, x[1:]))\n"
        "return total - max(abs(2 * peak - x[0] - x[-1]) for peak in x)",
    )
