"""Values from a TOML file, checked. Every mistake is named with its line."""

import difflib
import re
import tomllib
from collections.abc import Collection, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, NoReturn

from pidlab.identify.reading.files.source import text_of
from pidlab.support.errors import PidlabError

_MAX_BYTES, _LONGEST_TITLE = 50_000, 120
_HUGE = 1e12


class _PlacedError(PidlabError):
    """It has its line already."""


class TomlFile:
    """Each method takes the keys that lead to a value. With no default, that must be there."""

    def __init__(self, path: Path) -> None:
        self.path = path
        try:
            with path.open("rb") as file:
                data = file.read(_MAX_BYTES + 1)
            if len(data) > _MAX_BYTES:
                raise PidlabError(f"An assignment has at most {_MAX_BYTES:,} bytes.")
            self._text = text_of(data) + "\n"
            self._found = tomllib.loads(self._text)
        except OSError as error:
            raise PidlabError(f"Cannot read {path}: {error.strerror}.") from None
        except tomllib.TOMLDecodeError as error:
            line = re.search(r"at line (\d+)", str(error))
            number = line[1] if line else self._text.count("\n")
            cause = str(error).partition(" (at ")[0]
            raise PidlabError(f"{path}, line {number}: this is not TOML. {cause}.") from None
        except (ValueError, RecursionError) as error:
            raise PidlabError(f"{path} is no assignment. {error}") from None

    def value(self, *keys: str) -> Any:
        """Unchecked; None if there is none."""
        return _value(self._found, keys, None)

    def table(self, *keys: str, known: Collection[str] = ()) -> dict[str, Any]:
        with self.at(*keys):
            if not isinstance(table := _value(self._found, keys, {}), dict):
                raise PidlabError(f"{keys[-1]} must be a table, headed [{'.'.join(keys)}].")
        for key in table if known else ():
            if key not in known:
                close = difflib.get_close_matches(key.lower(), known, n=1)
                hint = f"Did you mean {close[0]}?" if close else f"There is {', '.join(known)}."
                with self.at(*keys, key):
                    raise PidlabError(f"There is no {key!r} here. {hint}")
        return table

    def number(
        self, *keys: str, low: float = -_HUGE, high: float = _HUGE, default: float | None = None
    ) -> float:
        if (value := _value(self._found, keys, default)) is None:
            self.refuse(*keys[:-1], why=f"{keys[-2]} needs its {keys[-1]}, as a number.")
        if not _is_number(value) or not low <= value <= high:
            span = f" from {low:g} to {high:g}" if high < 1e6 else f" of {low:g} or more"
            span = span if low > -_HUGE else ""
            self.refuse(*keys, why=f"{keys[-1]} takes a number{span}, not {value!r:.40}.")
        return float(value)

    def positive(self, *keys: str, default: float | None = None) -> float:
        if (value := self.number(*keys, default=default)) < 1 / _HUGE:
            self.refuse(*keys, why=f"{keys[-1]} must be above zero, not {value:g}.")
        return value

    def ends(self, *keys: str, default: list[float]) -> tuple[float, float]:
        match value := _value(self._found, keys, default):
            case [low, high] if _is_number(low) and _is_number(high) and low < high:
                return float(low), float(high)
        self.refuse(
            *keys,
            why=f"{keys[-1]} takes a lower and a higher number, as [0, 100], not {value!r:.40}.",
        )

    def texts(self, *keys: str, most: int, longest: int) -> list[str]:
        value = _value(self._found, keys, [])
        is_list = isinstance(value, list) and len(value) <= most
        if not (is_list and all(isinstance(x, str) and 0 < len(x) <= longest for x in value)):
            self.refuse(
                *keys,
                why=f'{keys[-1]} takes a list such as ["Why?", "How?"], with up to {most} texts '
                f"of up to {longest} letters.",
            )
        return [" ".join(text.split()) for text in value]

    def words(
        self,
        *keys: str,
        default: str = "",
        among: Collection[str] = (),
        longest: int = _LONGEST_TITLE,
    ) -> str:
        value = _value(self._found, keys, default)
        with self.at(*keys):
            if not isinstance(value, str) or len(value) > longest:
                raise PidlabError(f"{keys[-1]} takes text in quotes, of up to {longest} letters.")
            value = next((x for x in among if x.lower() == value.lower()), value)
            if among and value not in (default, *among):
                raise PidlabError(f"{keys[-1]} is {' or '.join(among)}, not {value!r}.")
        return " ".join(value.split()) or default

    def refuse(self, *keys: str, why: str) -> NoReturn:
        raise _PlacedError(f"{self.path}, line {self._line_of(keys)}: {why}") from None

    @contextmanager
    def at(self, *keys: str) -> Iterator[None]:
        try:
            yield
        except _PlacedError:
            raise
        except PidlabError as error:
            self.refuse(*keys, why=error.reason)

    def _line_of(self, keys: tuple[str, ...]) -> int:
        """tomllib keeps no places. A key begins after the longest opening that lacks it."""
        lines, lacking = self._text.split("\n"), 0
        for count in range(1, len(lines)):
            with suppress(tomllib.TOMLDecodeError):
                if _value(tomllib.loads("\n".join(lines[:count])), keys, None) is not None:
                    return lacking + 1
                lacking = count
        return 1


def _is_number(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) <= _HUGE


def _value(table: Any, keys: tuple[str, ...], default: Any) -> Any:
    for key in keys:
        if not isinstance(table, dict) or key not in table:
            return default
        table = table[key]
    return table
