"""A question whose answer is one number."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pidlab.core.notation.formatting import significant
from pidlab.core.notation.quantities import UNITS, NumberWithUnit, read_quantity
from pidlab.exercises.question import Mark, Question
from pidlab.support.errors import PidlabError

_LONGEST = 100
_SIGN = "Check the sign."
_FACTORS = {
    "Check the decimal point, and any percent.": (10, 100, 1000),
    "Have degrees and radians been mixed?": (180 / math.pi,),
    "A frequency ω is in radians, not in cycles: look for a 2π.": (math.tau,),
}
_PLAIN_NUMBER = re.compile(r"\s*[-−+]?[\d.,]+([eE][-+]?\d+)?\s*")


@dataclass(frozen=True, kw_only=True, eq=False)
class Calculate(Question):
    """Work out a number.

    Parameters
    ----------
    text, hints, solution, plant
        As for every kind: see `define`.
    value : float
        The answer.
    tolerance : float
        As a share of `value`.
    slips : mapping of str to float
        The reply to each usual mistake, and the number that it leads to.
    unit : str, optional
        The unit of `value`, such as "s" or "%", or "" for a plain number. An answer in another
        unit of the same kind is converted. By default, any unit in an answer is passed over.
    """

    kind = "Calculate"
    value: float
    tolerance: float = 0.02
    slips: Mapping[str, float] = field(default_factory=dict)
    unit: str | None = None

    def mark(self, answer: Any) -> Mark:
        if not isinstance(answer, str) or not answer.strip() or len(answer) > _LONGEST:
            raise PidlabError("Type a number or a short calculation, such as 0.5 or 2*pi/3.")
        typed = read_quantity(answer)
        given = self._in_own_unit(typed)
        if given is None or (
            not self._near(given, self.value) and self._near(typed.number, self.value)
        ):
            return Mark(0.0, self._wrong_unit(typed))
        mark = self._judge(given)
        if mark.score or _PLAIN_NUMBER.fullmatch(answer):
            return mark
        return Mark(0.0, f"Yours comes to {significant(given)}. {mark.feedback}")

    def _in_own_unit(self, typed: NumberWithUnit) -> float | None:
        if self.unit is None:
            is_share = UNITS.get(typed.unit.lower()) == UNITS["%"]
            as_share = is_share and self._near(typed.number / 100, self.value)
            return typed.number / 100 if as_share else typed.number
        if typed.unit.lower() in ("", self.unit.lower()):
            return typed.number
        theirs, ours = UNITS.get(typed.unit.lower()), UNITS.get(self.unit.lower())
        if not theirs or not ours or theirs.measures != ours.measures:
            return None
        return typed.number * theirs.size / ours.size

    def _wrong_unit(self, typed: NumberWithUnit) -> str:
        wanted = f"is in {self.unit}" if self.unit else "is a plain number"
        opening = "The number fits, but not" if self._near(typed.number, self.value) else "Check"
        cure = " x dB is a factor of 10^(x/20)." if typed.unit.lower() == "db" else ""
        return f"{opening} the unit: the answer {wanted}, and you wrote “{typed.unit}”.{cure}"

    def _judge(self, given: float) -> Mark:
        if self._near(given, self.value):
            return Mark(1.0, f"Right: {significant(self.value)}.")
        for reply, slip in {**self.slips, _SIGN: -self.value}.items():
            if self._near(given, slip):
                return Mark(0.0, reply)
        way = "high" if given > self.value else "low"
        for reply, factors in _FACTORS.items():
            if any(self._near(given, self.value * x**power) for x in factors for power in (1, -1)):
                return Mark(0.0, f"That is too {way}. {reply}")
        if abs(given - self.value) < 4 * self.tolerance * abs(self.value):
            return Mark(
                0.0, f"A little too {way}. Check the formula, and keep three digits in every step."
            )
        if self.value and self._near(given, 1 / self.value):
            return Mark(0.0, f"That is too {way}. Is a fraction upside down?")
        return Mark(0.0, f"That is too {way}.")

    def _near(self, given: float, value: float) -> bool:
        return abs(given - value) <= self.tolerance * abs(value) + 1e-12 * (not value)

    def slip_in(self, answer: Any) -> str:
        feedback = self.mark(answer).feedback
        return next((x for x in (*self.slips, _SIGN) if feedback.endswith(x)), "")

    def reference(self) -> str:
        return f"{self.value:.4g}"

    def worked_solution(self) -> str:
        return f"{self.solution} The answer is {significant(self.value)}.".strip()
