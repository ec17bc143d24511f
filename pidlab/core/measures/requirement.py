"""A limit on a figure, from above or from below."""

import math
from collections.abc import Callable
from typing import Any, NamedTuple

from pidlab.core.notation.formatting import significant
from pidlab.support.rounding import rounded


class Requirement(NamedTuple):
    """An upper limit on a figure.

    Parameters
    ----------
    name : str
    measure : callable
        Gives the figure from what `build` returns.
    at_most : float
    """

    name: str
    measure: Callable[[Any], float]
    at_most: float

    @property
    def limit(self) -> str:
        """In words, such as "≤ 1.6"."""
        return f"≤ {self.at_most:g}"

    def shown(self, figure: float) -> str:
        """The `figure`, with enough digits to show that it misses the limit, if it does."""
        limit = self.at_most
        digits = (n for n in range(3, 8) if figure <= limit or rounded(figure, n) > limit)
        return significant(figure, next(digits, 8))

    def missed_by(self, figure: float) -> str:
        """The words for a `figure` that misses the limit."""
        return f"{self.name} is {self.shown(figure)}, above {self.at_most:g}"


class Floor(Requirement):
    """A lower limit, which is an upper limit on the figure's negative."""

    @classmethod
    def of(cls, name: str, measure: Callable[[Any], float], at_least: float) -> "Floor":
        return cls(name, lambda built: -measure(built), -at_least)

    @property
    def limit(self) -> str:
        return f"≥ {-self.at_most:g}"

    def shown(self, figure: float) -> str:
        return "none" if figure == math.inf else super().shown(figure).lstrip("−-")

    def missed_by(self, figure: float) -> str:
        return f"{self.name} is {self.shown(figure)}, below {-self.at_most:g}"
