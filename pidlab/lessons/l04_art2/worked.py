"""The lesson's example for the student to work."""

from pidlab import Plant
from pidlab.exercises import Calculate
from pidlab.helpers import significant as n
from pidlab.kit import WorkedExample
from pidlab.lessons.asking import settings
from pidlab.lessons.examples import HEATER
from pidlab.methods import art2


def from_ms_to_settings() -> WorkedExample:
    plant = Plant.parse(HEATER)
    k, lag, ratio = plant.gain, plant.den[0], plant.delay / plant.den[0]
    alpha = art2.estimate_tau_c(plant, 1.6)
    pid, top = settings(art2.pi(plant, alpha)), 2 * alpha - alpha**2 + ratio
    lines = [
        Calculate(
            text="What is its relative dead time, $τ_o$?",
            value=ratio,
            slips={"It is the dead time divided by the lag.": 1 / ratio},
            solution=f"$τ_o$ = {plant.delay:g}/{lag:g} =",
        ),
        Calculate(
            text="Which $α$ does the authors' line give for $M_s$ = 1.6?",
            value=alpha,
            slips={"The line takes the relative dead time.": 0.3441 + 0.6659 * plant.delay},
            solution=f"$α$ = 0.3441 + 0.6659 × {ratio:g} =",
        ),
        Calculate(
            text="What is $X$ = 2$α$ − $α$² + $τ_o$?",
            value=top,
            slips={"The square is taken away.": top + 2 * alpha**2},
            solution=f"$X$ = 2 × {n(alpha)} − {n(alpha)}² + {ratio:g} =",
        ),
        Calculate(
            text="What is $K_c$?",
            value=pid.kc,
            slips={
                "You have left out the plant's gain k.": k * pid.kc,
                "The bracket below is squared.": pid.kc * (alpha + ratio),
            },
            solution=f"$K_c$ = {n(top)}/({k:g} × {n(alpha + ratio)}²) =",
        ),
        Calculate(
            text="What is $T_i$, in seconds?",
            value=pid.ti,
            slips={"That is still in units of the plant's lag. Multiply by it.": pid.ti / lag},
            solution=f"$T_i$ = {lag:g} × {n(top)}/{1 + ratio:g} =",
        ),
        Calculate(
            text="And the weight $β$?",
            value=pid.beta,
            slips={"That is one of the three candidates, but not the least.": 1.0},
            solution=f"$β$ is the least of 1/{n(pid.kc)}, {n(alpha * lag)}/{n(pid.ti)} and 1:",
        ),
    ]
    return WorkedExample(
        "From a wanted Ms to settings",
        f"Lesson 1's heater has $k$ = {k:g}, $τ$ = {lag:g} and $θ$ = {plant.delay:g}. Give it an "
        "ART2 PI with $M_s$ = 1.6.",
        lines,
        f"Type {HEATER} into the panel above, set its target to 1.6, and compare. The panel "
        "searches for α, so its settings differ a little.",
    )
