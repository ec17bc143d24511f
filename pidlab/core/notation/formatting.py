"""Numbers and transfer functions as text and as LaTeX."""

import math
from dataclasses import dataclass
from itertools import groupby

from pidlab.core.polynomials import Polynomial, lowest_term, roots
from pidlab.support.rounding import rounded


def significant(value: float, digits: int = 3) -> str:
    """Write `value` to so many `digits`: 0.500, 12.0, 1230, ∞, or a dash for NaN."""
    if math.isnan(value):
        return "–"
    if math.isinf(value):
        return "∞" if value > 0 else "−∞"
    shown = rounded(value, digits)
    if shown == 0:
        return "0"
    if not 1e-4 <= abs(shown) < 1e6:
        mantissa, exponent = f"{shown:.{digits - 1}e}".split("e")
        return f"{mantissa}e{int(exponent)}".replace("-", "−")
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(shown))))
    return f"{shown:.{decimals}f}".replace("-", "−")


def latex_number(value: float) -> str:
    if math.isinf(value):
        return r"\infty"
    mantissa, _, exponent = f"{rounded(value, 4):g}".partition("e")
    if not exponent:
        return mantissa
    return rf"{mantissa}{{\cdot}}10^{{{int(exponent)}}}"


def transfer_function(
    num: Polynomial, den: Polynomial, delay: float = 0.0, *, latex: bool = False, digits: int = 6
) -> str:
    """Write num/den·exp(−delay·s) in time-constant form. The plain form parses back."""
    writer = _Writer(latex, digits)
    gain = lowest_term(num) / lowest_term(den)
    # An unstable pole reads better as (τs − 1) than as (1 − τs).
    gain *= (-1) ** sum(pole.real > 0 and not pole.imag for pole in roots(den))
    above, below = writer.factors(num, poles=False), writer.factors(den, poles=True)
    if delay:
        exponent = writer.term(delay, 1)
        above.append(f"e^{{-{exponent}}}" if latex else f"exp(-{exponent})")
    size = writer.term(abs(gain), 0)
    if size != "1" or not above:
        above.insert(0, size)
    sign = "-" if gain < 0 else ""
    if not below:
        return sign + (r"\," if latex else " ").join(above)
    if latex:
        top, bottom = (r"\,".join(_unwrapped(part)) for part in (above, below))
        return rf"{sign}\frac{{{top}}}{{{bottom}}}"
    bottom = below[0] if len(below) == 1 else f"({' '.join(below)})"
    return f"{sign}{' '.join(above)}/{bottom}"


def _unwrapped(factors: list[str]) -> list[str]:
    alone = len(factors) == 1 and factors[0].startswith("(") and factors[0].endswith(")")
    return [factors[0][1:-1]] if alone else factors


@dataclass(frozen=True)
class _Writer:
    latex: bool
    digits: int

    def factors(self, p: Polynomial, *, poles: bool) -> list[str]:
        single = [self.factor(root, poles) for root in roots(p) if root.imag >= 0]
        return [self.power(text, len(list(run))) for text, run in groupby(single)]

    def factor(self, root: complex, pole: bool) -> str:
        if not root:
            return "s"
        if root.imag:
            square, linear = 1 / abs(root) ** 2, -2 * root.real / abs(root) ** 2
            middle = f" {'+' if linear > 0 else '-'} {self.term(abs(linear), 1)}" if linear else ""
            return f"({self.term(square, 2)}{middle} + 1)"
        lag = self.term(1 / abs(root), 1)
        if root.real < 0:
            return f"({lag} + 1)"
        return f"({lag} - 1)" if pole else f"(1 - {lag})"

    def term(self, coefficient: float, power: int) -> str:
        size = latex_number(coefficient) if self.latex else f"{rounded(coefficient, self.digits):g}"
        if not power:
            return size
        return ("" if size == "1" else size) + self.power("s", power)

    def power(self, base: str, power: int) -> str:
        if power == 1:
            return base
        return f"{base}^{{{power}}}" if self.latex else f"{base}^{power}"
