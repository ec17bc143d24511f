"""Plants, measures and ways of asking that several lessons use."""

import json
import math
from collections.abc import Callable, Mapping, Sequence
from importlib.resources import files
from typing import Any, NamedTuple

from pidlab import PID, Design, Loop, PidlabError, Plant
from pidlab.exercises import Calculate, Diagnose, Dice, Plot, Predict
from pidlab.helpers import MEASURES, Measure, rounded
from pidlab.helpers import significant as n

FORGOT_GAIN = "You have left out the plant's gain $k$."
RISES, STAYS, FALLS = "It rises", "It stays the same", "It falls"


class Lag(NamedTuple):
    k: float
    tau: float
    theta: float

    @property
    def plant(self) -> Plant:
        return Plant([self.k], [self.tau, 1], self.theta)

    @property
    def cancelling(self) -> PID:
        """SIMC with Ti = τ, to three digits."""
        return PID(rounded(self.tau / (2 * self.k * self.theta)), self.tau)


def gain(dice: Dice) -> float:
    """Never 1, so that leaving it out shows."""
    return dice.pick(0.4, 0.5, 1.5, 2, 2.5, 4)


def ordinary(dice: Dice) -> Lag:
    return Lag(gain(dice), dice.pick(10, 12, 14, 15, 18), dice.pick(2.5, 3, 3.5, 4))


def long_lag(dice: Dice) -> Lag:
    return Lag(gain(dice), dice.pick(30, 35, 40, 45, 50), dice.pick(1, 1.2, 1.5, 2))


def settings(design: Design) -> PID:
    assert isinstance(design.controller, PID)
    return design.controller


def first_optimum(plant: Plant, ms: float) -> list[float]:
    """The best settings as first released, since marks hang on them: tools/freeze_optima.py."""
    optima = json.loads((files(__package__) / "optima.json").read_text(encoding="utf-8"))
    return list(optima[f"{plant}, Ms {ms}"])


MS, OVERSHOOT = MEASURES["ms"], MEASURES["overshoot"]
LOAD_IAE, SERVO_IAE = MEASURES["load_iae"], MEASURES["setpoint_iae"]


def trend(
    change: str,
    measure: Measure,
    pair: tuple[Any, Any],
    *,
    why: str,
    replies: Mapping[str, str],
    hints: Sequence[str],
    plots: Callable[[Mapping[str, Loop]], Sequence[Plot]],
    plant: Plant,
) -> Predict:
    """Ask which way a figure moves. `replies` answers each of the two wrong choices."""
    before, after = map(measure.of, pair)
    right = STAYS if math.isclose(before, after, rel_tol=0.01) else (FALLS, RISES)[after > before]
    moves = (
        f"stays at {n(after)}" if n(before) == n(after) else f"goes from {n(before)} to {n(after)}"
    )
    return Predict(
        text=f"{change} What happens to the {measure.name}?",
        plant=plant,
        replies={
            choice: "" if choice == right else replies[choice] for choice in (RISES, STAYS, FALLS)
        },
        right=right,
        hints=hints,
        solution=f"{why} Here it {moves}.",
        plots=lambda: plots(dict(zip(("before", "after"), pair, strict=True))),
    )


def diagnosis(
    text: str,
    signs: Mapping[str, str],
    fault: str,
    *,
    cure: str,
    hints: Sequence[str],
    plots: Callable[[], Sequence[Plot]],
    plant: Plant | None = None,
) -> Diagnose:
    """`signs` says how each cause shows itself."""
    return Diagnose(
        text=text,
        plant=plant,
        replies={cause: f"With that fault, you would see {sign}." for cause, sign in signs.items()},
        right=fault,
        hints=hints,
        solution=f"The sign is {signs[fault]}. {cure}",
        plots=plots,
    )


def rule_cases(dice: Dice) -> list[dict[str, float]]:
    """Plants with a middling lag, a long one, and a short one with a negative gain."""
    short = Lag(-gain(dice), dice.pick(2, 3, 4), dice.pick(3, 5))
    return [lag._asdict() for lag in (ordinary(dice), long_lag(dice), short)]


def three_point_lines(
    found: Sequence[float],
    gain: float,
    early: float,
    late: float,
    *,
    tolerance: float,
    start: tuple[float, float] = (0, 0),
) -> list[Calculate]:
    """From a step test to a model, and to SIMC's PI. Sums follow the student's own readings.

    `start` has the time of the step, and the level before it divided by the step's size.
    """
    t25, t75 = found[1:3] if len(found) > 2 else (early, late)
    lag, delay = 0.9102 * (t75 - t25), 1.262 * t25 - 0.262 * t75

    def time_at(share: int, value: float) -> Calculate:
        return Calculate(
            text=f"How long after the step has $y$ made {share} % of its rise?",
            value=value,
            tolerance=tolerance,
            slips={"Count from the step, and not from the start.": value + start[0]}
            if start[0]
            else {"That is the height. Read the time at which y has it.": share / 100 * gain},
            solution=f"$t_{share}$ is",
        )

    lines = [
        Calculate(
            text="What is the gain $k$: the whole rise, divided by the size of the step?",
            value=gain,
            tolerance=tolerance,
            slips={"Take away the level before the step.": gain + start[1]} if start[1] else {},
            solution="The gain $k$ is",
        ),
        time_at(25, early),
        time_at(75, late),
        Calculate(
            text="What is the lag, $τ$ = 0.9102 ($t_75$ − $t_25$)?",
            value=lag,
            slips={"That is the time between the two. Multiply it by 0.9102.": t75 - t25},
            solution=f"$τ$ = 0.9102 × ({n(t75)} − {n(t25)}) =",
        ),
        Calculate(
            text="And the dead time, $θ$ = 1.262 $t_25$ − 0.262 $t_75$?",
            value=delay,
            slips={"The second term is taken away.": 1.262 * t25 + 0.262 * t75},
            solution=f"$θ$ = 1.262 × {n(t25)} − 0.262 × {n(t75)} =",
        ),
    ]
    if len(found) > 4 and found[4] <= 0:
        raise PidlabError("Your two times give no dead time. Start again, and read them closely.")
    return [*lines, *_simc_lines([*found, *(line.value for line in lines[len(found) :])])]


def _simc_lines(known: Sequence[float]) -> list[Calculate]:
    gain, lag, delay = known[0], known[3], known[4]
    gain_setting, reset = lag / (2 * gain * delay) if delay else 0.0, min(lag, 8 * delay)
    return [
        Calculate(
            text="Now SIMC, with $τ_c$ = $θ$. What is $K_c$ = $τ$/($k$($τ_c$ + $θ$))?",
            value=gain_setting,
            slips={
                "The bracket holds the dead time twice.": 2 * gain_setting,
                FORGOT_GAIN: gain * gain_setting,
            },
            solution=f"$K_c$ = {n(lag)}/({n(gain)} × 2 × {n(delay)}) =",
        ),
        Calculate(
            text="And $T_i$, the smaller of $τ$ and 4($τ_c$ + $θ$)?",
            value=reset,
            slips={"That is the larger of the two.": max(lag, 8 * delay)},
            solution=f"$T_i$ is the smaller of {n(lag)} and {n(8 * delay)}:",
        ),
    ]
