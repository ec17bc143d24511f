"""The lesson's example for the student to work."""

from pidlab import Plant
from pidlab.exercises import Calculate
from pidlab.helpers import significant as n
from pidlab.kit import WorkedExample
from pidlab.lessons.asking import settings
from pidlab.lessons.l05_lambda_gamma.printed import EXAMPLE
from pidlab.methods import lambda_gamma

_LAG = 2.5  # both λ and γ


def the_regulator() -> WorkedExample:
    plant = Plant.parse(EXAMPLE)
    k, tau, theta = plant.gain, plant.den[0], plant.delay
    pid, top = settings(lambda_gamma.tune(plant, _LAG, _LAG)), tau * (2 * _LAG + theta) - _LAG**2
    lines = [
        Calculate(
            text="What is $X$?",
            value=top,
            slips={
                "The product λγ is taken away.": top + 2 * _LAG**2,
                "You have left the product λγ out.": top + _LAG**2,
                "The dead time belongs in the bracket too.": top - tau * theta,
            },
            solution=f"$X$ = {tau:g} × ({_LAG:g} + {_LAG:g} + {theta:g}) − {_LAG:g} × {_LAG:g} =",
        ),
        Calculate(
            text="What is $K_c$?",
            value=pid.kc,
            slips={"You have left out the plant's gain k.": k * pid.kc},
            solution=f"$K_c$ = {n(top)}/({k:g} × {_LAG + theta:g} × {_LAG + theta:g}) =",
        ),
        Calculate(
            text="And $T_i$?",
            value=pid.ti,
            slips={"That is the servo's, which cancels the lag.": tau},
            solution=f"$T_i$ = {n(top)}/{tau + theta:g} =",
        ),
    ]
    return WorkedExample(
        "A regulator for the oven",
        f"Put both poles in one place, with $λ$ = $γ$ = {_LAG:g}.",
        lines,
        "Its integral time is far shorter than the oven's lag, so nothing is cancelled.",
    )
