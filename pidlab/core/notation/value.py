"""What a part of a typed formula stands for, and how large it may grow."""

from collections import Counter
from dataclasses import dataclass, replace

from pidlab.core.notation.tokens import Token
from pidlab.core.polynomials import ZERO, Polynomial, add, multiply, scaled

MAX_ORDER = 20
LARGEST = 1e100
S: Polynomial = (1.0, 0.0)


@dataclass(frozen=True)
class Value:
    """gain·Π above/Π below·exp(−delay·s), with monic factors.

    Factors stay apart so that 1/s + 1/s² gets the denominator s², and no hidden third pole.
    """

    gain: float
    above: tuple[Polynomial, ...] = ()
    below: tuple[Polynomial, ...] = ()
    delay: float = 0.0
    doubt: Token | None = None  # a "2e-3s" that nothing around it has shown to be 0.002s

    @classmethod
    def of(cls, p: Polynomial) -> "Value":
        monic = [value / p[0] for value in p] if p != ZERO else [1.0]
        factors = []
        while monic[-1] == 0:
            factors.append(S)
            monic.pop()
        if len(monic) > 1:
            factors.append(tuple(monic))
        return cls(p[0], tuple(factors))

    @property
    def is_number(self) -> bool:
        return not (self.above or self.below or self.delay)

    def beyond_limits(self) -> str:
        """Why it is too large to work with, or nothing."""
        for factors, gain in ((self.above, self.gain), (self.below, 1.0)):
            if sum(len(factor) - 1 for factor in factors) > MAX_ORDER:
                return f"The order is too high: the limit is {MAX_ORDER}."
            monic = multiply(*factors)
            sizes = [abs(x) for x in (gain, self.delay, *monic, *scaled(monic, gain)) if x]
            if not all(1 / LARGEST <= size <= LARGEST for size in sizes):
                return (
                    f"The numbers here pass the limits of {1 / LARGEST:g} and {LARGEST:g}. "
                    "Choose other units."
                )
        return ""

    def times(self, other: "Value") -> "Value":
        return Value(
            self.gain * other.gain,
            self.above + other.above,
            self.below + other.below,
            self.delay + other.delay,
            self.doubt or other.doubt,
        )

    def over(self, other: "Value") -> "Value":
        return Value(
            self.gain / other.gain,
            self.above + _without(other.below, self.below),
            other.above + _without(self.below, other.below),
            self.delay - other.delay,
            self.doubt or other.doubt,
        )

    def plus(self, other: "Value") -> "Value":
        missing = _without(other.below, self.below)
        total = add(
            multiply((self.gain,), *self.above, *missing),
            multiply((other.gain,), *other.above, *_without(self.below, other.below)),
        )
        return replace(Value.of(total), below=self.below + missing, delay=self.delay)


def _without(
    these: tuple[Polynomial, ...], those: tuple[Polynomial, ...]
) -> tuple[Polynomial, ...]:
    return tuple((Counter(these) - Counter(those)).elements())
