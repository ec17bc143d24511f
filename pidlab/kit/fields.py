"""Compact controls for a form. In each, "" means that nothing was given."""

from collections.abc import Sequence

from pidlab.core.notation.tokens import read_number
from pidlab.kit.controls import Control
from pidlab.support.errors import PidlabError, number

_LONGEST = 16


class Menu(Control):
    """A drop-down list.

    Parameters
    ----------
    meaning : str
        Its label.
    options : sequence of pairs
        The words and the value of each option. A panel's hooks may assign others.
    blank : str
        The words for "".
    """

    def __init__(
        self, meaning: str, options: Sequence[tuple[str, str]] = (), blank: str = "guess"
    ) -> None:
        super().__init__(meaning, "")
        self.options, self.blank = options, blank

    def checked(self, value: object) -> str:
        if isinstance(value, bool) or not isinstance(value, str | int):
            raise PidlabError(f"{self.name} must be a name or a number, not {value!r}.")
        return str(value)

    def describe(self) -> str:
        values = " or ".join(repr(value) for _, value in self.options) or "a name or a number"
        return f"{self.meaning}: {values}; or '' for {self.blank}."


class NumberField(Control):
    """A box for a number, which may be left empty.

    Parameters
    ----------
    meaning : str
        Its label.
    default : float, optional
    """

    def __init__(self, meaning: str, default: float | str = "") -> None:
        super().__init__(meaning, default)

    def checked(self, value: object) -> float | str:
        if isinstance(value, str):
            return read_number(value) if value.strip() else ""
        return number(self.name, value)

    def describe(self) -> str:
        return f"{self.meaning}: any number, or '' for none."


class TextField(Control):
    """A box for a few letters.

    Parameters
    ----------
    meaning : str
        Its label.
    """

    def __init__(self, meaning: str) -> None:
        super().__init__(meaning, "")

    def checked(self, value: object) -> str:
        if not isinstance(value, str) or len(value) > _LONGEST or not value.isprintable():
            raise PidlabError(f"{self.name} must be plain text of at most {_LONGEST} characters.")
        return value.strip()

    def describe(self) -> str:
        return f"{self.meaning}: up to {_LONGEST} characters."
