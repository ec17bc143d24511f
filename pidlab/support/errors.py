"""The one family of errors that bad input raises, and the checks that raise it."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Real

from numpy.linalg import LinAlgError


class PidlabError(ValueError):
    """Bad input. The message names the cause and the cure."""


class ParseError(PidlabError):
    """A mistake in a typed plant.

    Attributes
    ----------
    reason : str
        What is wrong, as a sentence.
    text : str
        What was typed.
    position : int or None
        The index in `text` of the mistake, if it has one place.
    """

    def __init__(self, reason: str, text: str = "", position: int | None = None) -> None:
        self.reason, self.text, self.position = reason, text, position
        pointer = "" if position is None else f"\n  {text}\n  {' ' * position}^"
        super().__init__(reason + pointer)


@contextmanager
def floating_point() -> Iterator[None]:
    """Round a computation that numbers of very different sizes can defeat."""
    try:
        yield
    except (ArithmeticError, LinAlgError) as error:
        raise PidlabError(
            "These gains and time constants are too far apart to compute with. "
            "Leave out what is negligible, or choose other units."
        ) from error


def number(name: str, value: object, *, infinite: bool = False) -> float:
    """Return `value` as a float, refusing anything but a real number."""
    if isinstance(value, bool) or not isinstance(value, float | int | Real):
        raise PidlabError(f"{name} must be a real number, not {value!r}.")
    result = float(value)
    if math.isnan(result) or (math.isinf(result) and not infinite):
        raise PidlabError(f"{name} must be a finite number, not {result}.")
    return result


def positive(name: str, value: object, *, infinite: bool = False) -> float:
    """Return `value` as a float above zero."""
    result = number(name, value, infinite=infinite)
    if result <= 0:
        raise PidlabError(f"{name} must be greater than zero, not {result:g}.")
    return result


def non_negative(name: str, value: object) -> float:
    """Return `value` as a finite float of zero or more."""
    result = number(name, value)
    if result < 0:
        raise PidlabError(f"{name} must be zero or more, not {result:g}.")
    return result + 0.0  # turns -0.0 into 0.0
