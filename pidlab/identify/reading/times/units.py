"""Units of time in a column's name, and units that change from cell to cell."""

import re

from pidlab.identify.reading.names import name_words
from pidlab.support.errors import PidlabError

UNITS = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1.0, "min": 60.0, "h": 3600.0, "d": 86400.0}
_SPELLINGS = {
    "ns": "nanos nanoseconds nsec",
    "us": "μs micros microseconds usec usecs",
    "ms": "msec msecs millis millisec millisecond milliseconds millisekunden milisegundos мс",
    "s": "sec secs second seconds sek sekunden seg segundos secondes secondi с",
    "min": "mn mins minute minutes minuten minutos minuti мин",
    "h": "hr hrs hour hours std stunden horas heures",
    "d": "day days tage",
}
_UNIT_OF = {word: unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split())}
_PREFIXES = {"": 1, "n": 1e-9, "u": 1e-6, "µ": 1e-6, "μ": 1e-6, "m": 1e-3, "c": 1e-2}
_PREFIXES |= {"h": 1e2, "k": 1e3, "M": 1e6, "G": 1e9}
_MULTIPLE = re.compile(
    r"(?:in )?(?:[x×*]? ?(?:10\^|1e)(?P<power>[-−]\d\d?)|1/(?P<parts>[1-9]\d*)"
    r"|(?P<factor>(?:[1-9]\d{0,2}|\d+[.,]\d+(?=e)|0[.,]\d*[1-9]\d*|[1-9]\d*[.,]\d\d?|10+)"
    r"(?:e[-+]?\d\d?)?)) ?[x×*]? ?[^\W\d_]+",
    re.IGNORECASE,
)


def spelled(text: str) -> str | None:
    """The unit of time that `text` spells, such as “min” for “Minutes”."""
    return _UNIT_OF.get(text.strip(" .").casefold())


def time_unit(name: str) -> tuple[float, str] | None:
    """The seconds in the unit that a name gives, such as “10 ms”, and how to write that unit."""
    unit = _named_unit(name)
    if not unit:
        return None
    brackets = re.findall(r"[(\[]([^)\]]*)", name)
    written = next((text.strip() for text in reversed(brackets) if _named_unit(text)), "")
    if multiple := _MULTIPLE.fullmatch(written):
        factor = _factor(multiple)
        if factor:
            return factor * UNITS[unit], f"units of {factor:g} {unit}"
    loose = re.findall(r"[\s_/]\d[\d.,]* ?([^\W\d_]+)", name)
    if (
        re.search(r"\d", re.sub(r"(?i)(?:since|from|utc|gmt).*", "", written))
        or re.search(r"(?:(?<![^\W_])x|[×*]) ?\d|10\^|/ ?10", name)
        or any(map(_named_unit, loose))
    ):
        raise PidlabError(
            f"The time unit in “{name}” has a multiplier that is not clear. "
            "Give the time unit, or the sample time (dt)."
        )
    return UNITS[unit], unit


def ratio(unit: str, to: str) -> float | None:
    """How many of `to` make one `unit`, if they differ by a prefix or are both times."""
    times = [_UNIT_OF.get(name.replace("µ", "μ")) for name in (unit, to)]
    if times[0] and times[1]:
        return UNITS[times[0]] / UNITS[times[1]]
    for prefix, size in _PREFIXES.items():
        for other, other_size in _PREFIXES.items():
            if unit.startswith(prefix) and to == other + unit.removeprefix(prefix):
                return size / other_size
    return None


def _named_unit(name: str) -> str | None:
    words = name_words(re.sub(r"(?i)(?<![a-z])mS\b", "ms", re.sub(r"(?i)of.?(the )?day", "", name)))
    return next((_UNIT_OF[word] for word in reversed(words) if word in _UNIT_OF), None)


def _factor(multiple: re.Match[str]) -> float:
    if multiple["power"]:
        return float("1e" + multiple["power"].replace("−", "-"))
    if multiple["parts"]:
        return 1 / int(multiple["parts"])
    return float(multiple["factor"].replace(",", "."))
