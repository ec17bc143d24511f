"""The lesson's example for the student to work."""

from pidlab import Plant
from pidlab.exercises import Calculate
from pidlab.helpers import significant as n
from pidlab.kit import WorkedExample
from pidlab.lessons.l06_load_shaping.study import PLATE
from pidlab.methods import load_shaping

_TAU_Q = 0.5


def matching_powers() -> WorkedExample:
    plant = Plant.parse(PLATE)
    law, (square, linear, _) = load_shaping.place_poles(plant, _TAU_Q, None), plant.den
    b2, b1, b0 = (x / law.num[-1] for x in law.num)
    a2, a1, _ = (x / law.num[-1] for x in law.den)
    first, second, third, fourth = 4 * _TAU_Q, 6 * _TAU_Q**2, 4 * _TAU_Q**3, _TAU_Q**4
    lines = [
        Calculate(
            text=f"Expand (1 + {_TAU_Q:g}$s$)⁴. What stands before $s$²?",
            value=second,
            slips={
                "The power of s has the same power of the lag with it.": 6 * _TAU_Q,
                "The factors of a fourth power are 1, 4, 6, 4 and 1.": _TAU_Q**2,
            },
            solution=f"The right side is {b0:g} + {first:g}$s$ + {second:g}$s$² + {third:g}$s$³ + "
            f"{fourth:g}$s$⁴. Before $s$² stands",
        ),
        Calculate(
            text="Match the powers $s$⁴. What is $a_2$?",
            value=a2,
            slips={f"On the left it is multiplied by {square:g}.": fourth},
            solution=f"$a_2$ = {fourth:g}/{square:g} =",
        ),
        Calculate(
            text="Match the powers $s$³. What is $a_1$?",
            value=a1,
            slips={f"The left side has {linear:g} times a₂ as well.": third / square},
            solution=f"$a_1$ = ({third:g} − {linear:g} × {n(a2)})/{square:g} =",
        ),
        Calculate(
            text="Match the powers $s$². What is $b_2$?",
            value=b2,
            slips={"The left side has two more terms in s².": second},
            solution=f"$b_2$ = {second:g} − {n(a2)} − {linear:g} × {n(a1)} =",
        ),
        Calculate(
            text="Match the powers $s$ to find $b_1$. What is then the gain $K_c$?",
            value=b1 / a1,
            slips={
                "That is b₁. The gain is b₁/a₁.": b1,
            },
            solution=f"$b_1$ = {first:g} − {n(a1)} = {n(b1)}, and $K_c$ = {n(b1)}/{n(a1)} =",
        ),
        Calculate(
            text="What is the noise gain, $b_2$/$a_2$?",
            value=b2 / a2,
            slips={"That is divided by a₁. At high frequency the terms in s² count.": b2 / a1},
            solution=f"{n(b2)}/{n(a2)} =",
        ),
    ]
    return WorkedExample(
        "Twice as fast",
        f"Put all four poles at −{1 / _TAU_Q:g}, so that $τ_Q$ = {_TAU_Q:g}. The left side, in "
        "the table above, stays as it is.",
        lines,
        f"The other settings are Ti = {n(b1 / b0)}, Td = {n(b2 / b1)} and Tf = {n(a2 / a1)}. "
        "The next panel shows what that noise gain does.",
    )
