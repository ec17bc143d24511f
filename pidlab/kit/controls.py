"""Sliders and choices, as plain values. `views.controls` has their widgets."""

import math
from collections.abc import Mapping, Sequence
from typing import Any

from pidlab.core.notation.tokens import read_number
from pidlab.kit.markup import plain
from pidlab.kit.parts import Part
from pidlab.support.errors import PidlabError, number
from pidlab.support.rounding import rounded


class Control(Part):
    """One knob of a panel, named after the attribute that holds it.

    Parameters
    ----------
    meaning : str
    default : object

    Attributes
    ----------
    value : object
        A panel's hooks may assign it.
    enabled, visible : bool
    """

    reshapes = False  # whether a change calls `prepare` again
    refits = False  # whether a change sets the axes anew

    def __init__(self, meaning: str, default: Any) -> None:
        self.name, self.meaning = "", meaning
        self.value = self.default = default
        self.enabled = self.visible = True

    def checked(self, value: object) -> Any:
        """Return `value` as this control holds it, or raise PidlabError."""
        return value

    @property
    def holds_own_work(self) -> bool:
        """Whether its value is the reader's own, such as a file, which no guide may replace."""
        return False

    def describe(self) -> str:
        """Its meaning and its range, for `help`."""
        return f"{plain(self.meaning)}."


class Choice(Control):
    """A row of buttons, of which one is down.

    Parameters
    ----------
    meaning : str
    options : sequence of str
    start : str, optional
        By default the first.
    reshapes : bool
        Whether a change calls `prepare` again, and so may change the sliders' ranges.
    refits : bool
        Whether a change sets the axes anew.
    labels : mapping of str to str, optional
        The words for those options whose buttons are to say something else.
    """

    value: str

    def __init__(
        self,
        meaning: str,
        options: Sequence[str],
        start: str = "",
        *,
        reshapes: bool = False,
        refits: bool = False,
        labels: Mapping[str, str] | None = None,
    ) -> None:
        if isinstance(options, str) or not options:
            raise PidlabError(f"A Choice takes its meaning and a list of options, not {options!r}.")
        super().__init__(meaning, start or options[0])
        self.options, self.reshapes, self.refits = tuple(options), reshapes, refits
        self.labels = {option: (labels or {}).get(option, option) for option in options}
        self.checked(self.default)

    def checked(self, value: object) -> str:
        if not isinstance(value, str) or value not in self.options:
            raise PidlabError(f"{self.name or 'start'} must be {self._listed()}, not {value!r}.")
        return value

    def describe(self) -> str:
        return f"{plain(self.meaning)}: {self._listed()}."

    def _listed(self) -> str:
        return " or ".join(map(repr, self.options))


class Slider(Control):
    """A slider with a box to type in.

    Parameters
    ----------
    symbol, meaning : str
        Its label. $K_c$ is set as a symbol.
    low, high, start : float, optional
        Its range and its first value, by default the middle. Leave them out if they depend on
        the plant, and call `span` in the panel's `prepare`.
    log : bool
        Whether equal moves multiply it alike. Its range is then all on one side of zero.
    whole : bool
        Whether it takes whole numbers only.
    divisions : int, optional
        A drag stops only at the ends of this many equal parts of the track. Any value can be typed.
    """

    value: float

    def __init__(
        self,
        symbol: str,
        meaning: str,
        low: float | None = None,
        high: float | None = None,
        start: float | None = None,
        *,
        log: bool = False,
        whole: bool = False,
        divisions: int = 0,
    ) -> None:
        super().__init__(meaning, 1.0)
        self.symbol, self.log, self.whole, self.divisions = symbol, log, whole, divisions
        self.low = self.high = 1.0
        self.follows_plant = low is None and high is None
        if not self.follows_plant:
            self.span(number("low", low), number("high", high), start)

    def span(self, low: float, high: float, start: float | None = None) -> None:
        """Set the range from `low` to `high`, and go to `start`."""
        if self.log and not low * high > 0:
            raise PidlabError(f"A logarithmic slider cannot go from {low:g} to {high:g}.")
        self.low, self.high = sorted((rounded(low), rounded(high)))
        if start is None:
            start = low * (high / low) ** 0.5 if self.log else (low + high) / 2
        self.start_at(start)

    def around(self, start: float, factor: float) -> None:
        """Go to `start`, with room to multiply or divide it by `factor`."""
        self.span(rounded(start / factor, 2), rounded(start * factor, 2), start)

    def start_at(self, start: float) -> None:
        """Go to `start`, and make it the value that Reset returns to."""
        self.value = self.default = self.clamped(start)

    def admit(self, value: float) -> None:
        """Widen the range to hold `value`, if the track's scale allows."""
        if value * self.high > 0 or (value == 0 and not self.log):
            self.low, self.high = min(self.low, value), max(self.high, value)

    def clamped(self, value: float) -> float:
        """The nearest to `value` that the slider can show."""
        near = float(round(value)) if self.whole else rounded(value)
        return min(max(near, self.low), self.high)

    def share_of(self, value: float) -> float:
        """How far along the track `value` lies, from 0 to 1."""
        if self.low == self.high or (self.log and not value):
            return 0.0
        if self.log:
            near, far = sorted((self.low, self.high), key=abs)
            share = math.log(abs(value / near)) / math.log(far / near)
        else:
            share = (value - self.low) / (self.high - self.low)
        return min(max(share, 0.0), 1.0)

    def at_share(self, share: float) -> float:
        """The value that lies this `share` of the way along the track."""
        if self.divisions:
            share = round(share * self.divisions) / self.divisions
        if self.log:
            near, far = sorted((self.low, self.high), key=abs)
            return self.clamped(near * (far / near) ** share)
        return self.clamped(self.low + share * (self.high - self.low))

    def checked(self, value: object) -> float:
        result = read_number(value) if isinstance(value, str) else number(self.name, value)
        symbol = plain(self.symbol)
        if not self.low <= result <= self.high:
            raise PidlabError(
                f"{symbol} goes from {self.low:g} to {self.high:g} here, "
                f"so {result:g} is out of range."
            )
        if self.whole and result != round(result):
            raise PidlabError(f"{symbol} must be a whole number, not {result:g}.")
        return result

    def describe(self) -> str:
        where = " on this plant" if self.follows_plant else ""
        return f"{plain(f'{self.symbol}, {self.meaning}')}: {self.low:g} to {self.high:g}{where}."
