"""The one family of errors that bad input raises, and the checks that raise it."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from numbers import Real
from typing import Any

from numpy.linalg import LinAlgError

from pidlab.support.causes import Cause


class PidlabError(ValueError):
    """Bad input. The message names the cause and the cure.

    Parameters
    ----------
    *words
        What is wrong, and any cure that is open to every reader.
    in_python : str
        A cure that needs Python. The message ends with it, and a page leaves it out.
    cause : Cause, optional
    about : Plant, optional
        The plant or model of which the `cause` is true.

    Attributes
    ----------
    reason : str
        The message without `in_python`.
    """

    def __init__(
        self, *words: object, in_python: str = "", cause: Cause | None = None, about: Any = None
    ) -> None:
        super().__init__(*words)
        self.reason, self.cause, self.about = str(self), cause, about
        if in_python:
            self.args = (f"{self.reason} {in_python}",)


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
        pointer = "" if position is None else f"\n  {text}\n  {' ' * position}^"
        super().__init__(reason + pointer)
        self.reason, self.text, self.position = reason, text, position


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
