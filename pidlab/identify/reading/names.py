"""The words in a column's name, and what they hint at."""

import re
import unicodedata
from functools import lru_cache

_GLUED_UNIT = re.compile(
    r"\b(t|time|timestamp|elapsed|zeit|tiempo|tempo|temps)([mun]s|[mu]?secs?|millis|micros|min)\b"
)


def word_set(text: str) -> frozenset[str]:
    return frozenset(text.split())


# “Output” and “y” are in neither list: a controller's output is the plant's input.
INPUT = word_set("u input mv op co cv control heater heat power pwm duty valve q drive cmd step")
OUTPUT = word_set("pv temp temperature temperatur temperatura speed rpm level pressure position")
SET_POINT = word_set("r sp set setpoint ref reference target sollwert")
TAG = word_set("tag tagid tagname id entity sensor channel name topic point variable field")
BYSTANDER = word_set("ambient amb err error humidity battery")


def is_named(name: str, words: frozenset[str]) -> bool:
    return not words.isdisjoint(name_words(name))


@lru_cache(maxsize=4096)
def name_words(name: str) -> list[str]:
    plain = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    words = re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", plain).lower())
    return _GLUED_UNIT.sub(r"\1 \2", " ".join(words)).split()


def channel(name: str) -> str | None:
    """The number that Q2 shares with T2."""
    found = re.search(r"\d+", re.split(r"[(\[]", name)[0])
    return found[0] if found else None
