"""Read a typed formula by recursive descent. The text is never evaluated.

fraction = sum [bar sum [bar sum]]
sum      = product {("+" | "-") product}
product  = signed {("*" | "/") signed | power}
signed   = {"+" | "-"} power
power    = atom ["^" exponent]
atom     = number | "s" | "pi" | "frac" atom atom | "(" fraction {"," fraction} ")"
         | "exp" "(" sum ")" | "e" "^" exponent
"""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NoReturn, TypeVar

from pidlab.core.notation.tokens import CLOSING, Token, one_line, tokenize
from pidlab.core.notation.value import LARGEST, MAX_ORDER, S, Value
from pidlab.core.polynomials import trimmed
from pidlab.support.errors import ParseError

MAX_NESTING = 20
T = TypeVar("T")
_FACTORS = ("s", "pi", "frac", "tf", "zpk", "conv", *CLOSING)  # may follow without a sign


class Grammar:
    functions: tuple[str, ...] = ()
    operands = "number, s"

    def __init__(self, text: str) -> None:
        self.text, self.tokens = one_line(text), tokenize(text, self.functions)
        self.index = 0
        self.depth = 0

    @property
    def next(self) -> Token:
        return self.tokens[self.index]

    def take(self, *kinds: str) -> Token | None:
        if self.next.kind not in kinds:
            return None
        self.index += 1
        return self.tokens[self.index - 1]

    def fail(self, reason: str, token: Token | None = None) -> NoReturn:
        raise ParseError(reason, self.text, (token or self.next).position)

    def since(self, token: Token) -> str:
        return self.text[token.position : self.next.position].strip()

    def whole(self) -> Value:
        value = self.fraction()
        if self.next.kind in CLOSING.values():
            self.fail("This bracket closes nothing. Remove it, or add its opening bracket.")
        if self.next.kind != "end":
            self.fail("This does not belong to the formula before it.")
        return value

    def fraction(self) -> Value:
        value = self.sum()
        if not (bar := self.take("bar")):
            return value
        below = self.sum()
        if self.take("bar"):  # a printout has its dead time on the middle line
            if below.above or below.below:
                self.fail("There is more than one fraction line. Paste one transfer function.", bar)
            value, below = value.times(below), self.sum()
        return replace(self.divided(value, below, bar), doubt=None)

    def divided(self, above: Value, below: Value, token: Token) -> Value:
        if not below.gain:
            self.fail("This divides by zero.", token)
        return self.checked(above.over(below), token)

    def sum(self) -> Value:
        value = self.product()
        while (sign := self.next).kind in ("+", "-"):
            term = self.product()
            if not math.isclose(term.delay, value.delay):
                self.fail(
                    "These terms have different dead times. A plant has one, which multiplies "
                    "all of it, as in exp(-2s)/(s+1).",
                    sign,
                )
            value = self.checked(value.plus(term), sign)
        return value

    def product(self) -> Value:
        first = self.next
        value = self.signed()
        while True:
            token = self.next
            if self.take("*"):
                value = value.times(self.signed())
            elif self.take("/"):
                value = self.quotient(value, first, token)
            elif token.kind == "number":
                self.fail("A sign is missing before this number: * to multiply, ^ for a power.")
            elif token.kind in ("e", "exp", *_FACTORS, *self.functions):
                value = value.times(self.power())
            else:
                return value
            self.checked(value, token)

    def quotient(self, dividend: Value, first: Token, slash: Token) -> Value:
        start = self.next
        divisor = self.signed()
        # A dead time that follows can only belong above the line; anything else is unclear.
        while self.next.kind in ("e", "exp"):
            dividend = dividend.times(self.power())
        if (follower := self.next).kind in (*_FACTORS, *self.functions):
            top, bottom = self.text[first.position : slash.position].strip(), self.since(start)
            while self.next.kind in (*_FACTORS, *self.functions):
                self.power()
            rest = self.since(follower)
            self.fail(
                f"It is unclear whether “{rest}” is above or below the line. "
                f"Write {top}/({bottom}{rest}) or {top}/{bottom}*{rest}; a sum below the line "
                "needs brackets round all of it.",
                follower,
            )
        return self.divided(dividend, divisor, start)

    def signs(self) -> Value:
        gain = 1.0
        while sign := self.take("+", "-"):
            gain *= -1 if sign.kind == "-" else 1
        return Value(gain)

    def signed(self) -> Value:
        return self.signs().times(self.power())

    def power(self) -> Value:
        base = self.atom()
        if not (caret := self.take("^")):
            return base
        exponent = self.signs().times(self.atom())
        if self.next.kind == "^":
            self.fail("A power of a power needs brackets, as in (s^2)^3.")
        count = exponent.gain
        if base.is_number and exponent.is_number:
            return self.computed(math.pow, base.gain, count, at=caret)
        if not exponent.is_number or count != round(count):
            self.fail("A power must be a whole number. For a dead time, write exp(-2s).", caret)
        if abs(count) > MAX_ORDER:
            self.fail(f"This power is too high: the limit is {MAX_ORDER}.", caret)
        value = Value(1.0)
        for _ in range(abs(round(count))):
            value = self.checked(value.times(base), caret)
        return value if count >= 0 else self.divided(Value(1.0), value, caret)

    def computed(self, function: Callable[..., float], *numbers: float, at: Token) -> Value:
        try:
            return self.checked(Value(function(*numbers)), at)
        except OverflowError:
            self.fail(f"This is too large: the limit is {LARGEST:g}.", at)
        except ValueError as error:
            if isinstance(error, ParseError):
                raise
            self.fail("This has no real value.", at)

    def atom(self) -> Value:
        token = self.next
        if self.take("number"):
            value = Value(float(token.text))
            if not value.gain and token.text.partition("e")[0].strip("0."):
                self.fail(f"This number is too small: the limit is {1 / LARGEST:g}.", token)
            doubtful = "e-" in token.text and self.next.kind == "s"
            return self.checked(replace(value, doubt=token if doubtful else None), token)
        if self.take("s"):
            return Value(1.0, (S,))
        if self.take("pi"):
            return Value(math.pi)
        if self.take("frac"):
            return self.divided(self.nested(self.atom), self.nested(self.atom), token)
        if token.kind in CLOSING:
            return self.bracketed()
        if token.kind in ("e", "exp"):
            return self.dead_time()
        if token.kind == "end":
            self.fail(f"The text stops too early: a {self.operands} or a bracket should follow.")
        self.fail(f"A {self.operands} or an opening bracket should stand here.")

    def nested(self, read: Callable[[], T]) -> T:
        self.depth += 1
        if self.depth > MAX_NESTING:
            self.fail(f"Brackets are nested too deeply: the limit is {MAX_NESTING}.")
        found = read()
        self.depth -= 1
        return found

    def entries(self, read: Callable[[], T]) -> list[T]:
        """What stands in the next bracket, parted by commas."""
        if (opening := self.next).kind not in CLOSING:
            self.fail("An opening bracket should stand here.")

        def inside() -> list[T]:
            self.index += 1
            found: list[T] = []
            while self.next.kind != CLOSING[opening.kind] and (not found or self.take(",")):
                if self.next.kind != CLOSING[opening.kind]:
                    found.append(read())
            return found

        found = self.nested(inside)
        if not self.take(CLOSING[opening.kind]):
            self.fail(f"This bracket is never closed: add “{CLOSING[opening.kind]}”.", opening)
        return found

    def bracketed(self) -> Value:
        """A group, or the polynomial that has the listed coefficients."""
        opening = self.next
        values = self.entries(self.fraction)
        if len(values) == 1:
            return values[0]
        if not values or not all(value.is_number for value in values):
            self.fail("A list of coefficients holds numbers only, as in [10, 1].", opening)
        return self.checked(Value.of(trimmed(value.gain for value in values)), opening)

    def dead_time(self) -> Value:
        name = self.next
        self.index += 1
        advice = "A dead time is written exp(-2s) or e^(-2s): a negative number times s."
        raised = self.take("^")
        exponent = self.signs() if raised else Value(1.0)
        if self.next.kind in CLOSING and (raised or name.kind == "exp"):
            exponent = exponent.times(self.bracketed())
        elif raised:
            if self.next.kind == "number":
                exponent = exponent.times(self.atom())
            if self.take("s"):
                exponent = exponent.times(Value(1.0, (S,)))
        if not exponent.gain:
            return Value(1.0)
        if exponent.above != (S,) or exponent.below or exponent.delay or self.next.kind == "^":
            self.fail(advice, name)
        return Value(1.0, delay=-exponent.gain)

    def checked(self, value: Value, token: Token) -> Value:
        if reason := value.beyond_limits():
            self.fail(reason, token)
        return value
