"""Read a typed amount: arithmetic, and perhaps a unit."""

import math
import re
from collections.abc import Callable
from typing import NamedTuple

from pidlab.core.notation.grammar import Grammar
from pidlab.core.notation.value import Value
from pidlab.support.errors import ParseError


class Unit(NamedTuple):
    measures: str
    size: float  # in the first unit of its kind


_SPELLINGS = {
    Unit("a plain number", 1): ("", "x", "×", "times"),
    Unit("a plain number", 0.01): ("%", "percent", "per cent", "pct"),
    Unit("a time", 1): ("s", "sec", "secs", "second", "seconds"),
    Unit("a time", 1e-3): ("ms", "msec", "milliseconds"),
    Unit("a time", 60): ("min", "mins", "minute", "minutes"),
    Unit("a time", 3600): ("h", "hr", "hour", "hours"),
    Unit("an angle", 1): ("rad", "radian", "radians"),
    Unit("an angle", math.pi / 180): ("°", "º", "deg", "degree", "degrees"),
    Unit("a frequency", 1): ("rad/s", "rad/sec"),
    Unit("a frequency", math.tau): ("hz",),
    Unit("a level in decibels", 1): ("db",),
}
UNITS = {name: unit for unit, names in _SPELLINGS.items() for name in names}
_FUNCTIONS: dict[str, Callable[[float], float]] = {
    "sqrt": math.sqrt,
    "ln": math.log,
    "log10": math.log10,
    "lg": math.log10,
}
_LETTERS = r"(?:(?![πe](?![^\W\d_])|pi\b)(?:[^\W\d_]|[%°º×])+)"
_ENDING = re.compile(rf"(?<![^\W\d_π])({_LETTERS}(?:[/ ]{_LETTERS})*)\.?\s*$", re.IGNORECASE)


class NumberWithUnit(NamedTuple):
    number: float
    unit: str  # as it was written


def read_quantity(text: str) -> NumberWithUnit:
    """Read 0,5 or 2+3+1.5 or 42.1*pi/180/0.149 s."""
    text = re.sub(r"^\s*[=≈~]", "", text.replace("≈", "="))
    ending = _ENDING.search(text)
    formula, unit = (text[: ending.start()], ending[1]) if ending else (text, "")
    if not re.search(r"\d|pi|π", formula, re.IGNORECASE):
        raise ParseError(f"“{text[:30]}” is not a number.")
    formula = re.sub(r"([\d.,]+)\s*°", r"(\1*pi/180)", formula)  # as in a calculator
    if re.search("[%°]", formula):
        raise ParseError("A unit goes once, at the very end.")
    formula = re.sub(r"(?<=[\d)\s])[xX](?=[\s\d(])", "*", formula)
    natural, decimal = (_Calculator(formula, log).whole().gain for log in (math.log, math.log10))
    if not math.isclose(natural, decimal, rel_tol=1e-9):
        raise ParseError("“log” could have the base e or 10. Write ln or log10.")
    return NumberWithUnit(natural, unit)


class _Calculator(Grammar):
    functions = (*_FUNCTIONS, "log")
    operands = "number"

    def __init__(self, text: str, log: Callable[[float], float]) -> None:
        super().__init__(text)
        self._known = {**_FUNCTIONS, "log": log, "exp": math.exp}

    def atom(self) -> Value:
        if name := self.take(*self._known):
            return self.computed(self._known[name.kind], self.nested(self.atom).gain, at=name)
        if self.take("e"):
            return Value(math.e)
        if self.next.kind == "s":
            self.fail("A unit goes once, at the very end.")
        return super().atom()
