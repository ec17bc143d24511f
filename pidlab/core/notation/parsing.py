"""Read a plant: a formula, with MATLAB's and python-control's ways to write one."""

import math
import re
from dataclasses import replace
from functools import lru_cache

import numpy as np

from pidlab.core.notation.grammar import Grammar
from pidlab.core.notation.pasted import inlined
from pidlab.core.notation.tokens import MAX_LENGTH, Token
from pidlab.core.notation.value import S, Value
from pidlab.core.polynomials import Polynomial, multiply, scaled, trimmed
from pidlab.support.errors import ParseError, PidlabError

_DELAY = re.compile(r"(input|output|io|transport|time)?delay(matrix)?|deadtime|td")
_SAMPLE_TIME = ("dt", "ts")
_LABELS = re.compile(r"name|(in|out)put(s|name|unit)|timeunit|variable|displayformat|notes")
_PARTS = {"tf": ("num", "den"), "zpk": ("zeros", "poles", "gain")}


def parse(text: str) -> tuple[Polynomial, Polynomial, float]:
    """Return the numerator, denominator and dead time that `text` describes."""
    if not isinstance(text, str):
        raise ParseError(f"A plant to parse must be text, such as '1/(s+1)', not {text!r}.")
    return _parsed(text)


@lru_cache(maxsize=64)  # a panel looks at its plant's text on every move
def _parsed(text: str) -> tuple[Polynomial, Polynomial, float]:
    value = _PlantParser(inlined(text, MAX_LENGTH)).whole()
    return scaled(multiply(*value.above), value.gain), multiply(*value.below), value.delay


def check_limits(num: Polynomial, den: Polynomial, delay: float) -> None:
    """Hold a plant that came as numbers to the limits of one that is typed."""
    above, below = Value.of(num), Value.of(den)
    if reason := replace(above.over(below), delay=delay).beyond_limits():
        raise PidlabError(reason)


class _PlantParser(Grammar):
    def whole(self) -> Value:
        if self.next.kind == "end":
            raise ParseError("Nothing was typed. A plant looks like 2exp(-3s)/(10s+1).")
        value = super().whole()
        if value.doubt:
            written = value.doubt.text
            gain, _, exponent = written.partition("e")
            self.fail(
                f"“{written}s” could be a dead time or a small number. "
                f"Write {gain}exp({exponent}s) or {written}*s.",
                value.doubt,
            )
        if value.delay < 0:
            self.fail(
                "The exponent is positive overall, so the plant would answer before it is asked. "
                "A dead time is written exp(-2s), in the numerator.",
                next((token for token in self.tokens if token.kind in ("e", "exp")), None),
            )
        return value

    def atom(self) -> Value:
        if name := self.take("conv"):
            product = Value(1.0)
            for factor in self.entries(self.sum):
                product = self.checked(product.times(factor), name)
            return product
        if name := self.take("tf", "zpk"):
            return self._system(name)
        return super().atom()

    def _system(self, name: Token) -> Value:
        if [token.text for token in self.tokens[self.index + 1 :][:2]] == ["s", ""]:
            self.entries(lambda: self.take("text"))
            return Value(1.0, (S,))
        parts, given = _PARTS[name.kind], {}
        delays: list[float] = []

        def argument() -> None:
            token, key = self.next, next((x for x in parts if x not in given), _SAMPLE_TIME[0])
            if self.take("key") or (self.take("text") and self.take(",")):
                key = token.text.lower().replace("_", "")
            if key in parts:
                given[key] = self._roots() if key in ("zeros", "poles") else self.sum()
            elif _DELAY.fullmatch(key):
                delays.append(self._amount(token))
            elif key in _SAMPLE_TIME:
                if self._amount(token):
                    self.fail(
                        "This makes it a sampled system. For a dead time, write "
                        "'InputDelay', 3 or multiply by exp(-3s).",
                        token,
                    )
            elif _LABELS.fullmatch(key):
                self._label(key)
            else:
                self.fail(f"“{token.text}” is not known. A dead time is 'InputDelay', 3.", token)

        self.entries(argument)
        if missing := [part for part in parts if part not in given]:
            self.fail(f"{name.kind}({', '.join(parts)}) lacks its {missing[0]}.", name)
        above = given[parts[0]].times(given.get("gain", Value(1.0)))
        return self.divided(above.times(Value(1.0, delay=sum(delays))), given[parts[1]], name)

    def _amount(self, token: Token) -> float:
        value = self.sum()
        if not value.is_number or value.gain < 0:
            self.fail("This must be a number, zero or more.", token)
        return value.gain

    def _label(self, key: str) -> None:
        if self.next.kind == "[":
            self.entries(lambda: self._label(key))
        elif not (label := self.take("text", "number")):
            self.fail("A name in quotes should stand here.")
        elif key == "variable" and label.text not in ("s", "p"):
            self.fail("This makes it a sampled system. Give the continuous one, in s.", label)

    def _roots(self) -> Value:
        """The monic polynomial with the listed roots."""
        start = self.next
        roots = self._complex_numbers()
        product = Value(1.0)
        for root in roots:
            if roots.count(root) != roots.count(root.conjugate()):
                self.fail("Each complex root needs its conjugate, as in [-1+2j, -1-2j].", start)
            if root.imag >= 0:
                size = math.hypot(root.real, root.imag)
                factor = (1, -2 * root.real, size**2) if root.imag else (1, -root.real)
                product = self.checked(product.times(Value.of(trimmed(factor))), start)
        return product

    def _complex_numbers(self) -> list[complex]:
        if self.take("conv") or self.next.kind == "[":  # array([...])
            return [root for part in self.entries(self._complex_numbers) for root in part]
        value = self.sum()
        above, below = (np.polyval(multiply(*x), 1j) for x in (value.above, value.below))
        if not below or value.delay:
            self.fail("A root is a real or complex number.")
        return [complex(value.gain * above / below)]
