"""Read lines such as “Stats 12.3: hotend: temp=22.2 pwm=0.5” by their labels, as ordinary rows."""

import re
from collections import Counter
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from pidlab.identify.reading import cells, header, layout
from pidlab.support.progress import checkpoint

_LONGEST_LINE = 5000
_ALIKE = 0.6  # of their labels that two lines share, if they are of one kind
_NUMBER = r"[-+−]?(?:\d{1,3}(?:,\d{3})+\.\d+|\d+(?:[.,]\d+)?|\.\d+)(?:[eE][-+]?\d+)?(?!\d|\.\d)"
_IN_A_LABEL = r"\s*[:=]\s*[-+\d]|\s?[^\W\d]{1,8}[)\]]\s*[:=]"  # as in “Heater 1: 20”
_VALUE = re.compile(
    rf"(?<![\w.])(?:(?P<clock>{cells.STAMP.pattern}|\d+:\d\d:\d\d(?:[.,:]\d+)?)"
    rf"|{_NUMBER}(?!{_IN_A_LABEL})|(?:(?<=[:=])|(?<=[:=] ))(?i:on|off|true|false|nan)\b)"
)
_UNIT = re.compile(rf" ?({header.UNIT.pattern})(?=[,;|\t]| (?! *[:=(\[]|\d+ *[:=])|$)", re.I)
_LABEL = re.compile(r"([\w@°%.]+(?: \d+)?(?: ?[(\[][^()\[\]]*[)\]])?)\"? *[:=]\s*\"?$")
_TIME, _TARGET = "time", "target"


class _Key(NamedTuple):
    section: str  # as “hotend” above
    label: str  # "" for a bare number
    place: int  # among the line's values that have the same section and label


class _LabelledLine(NamedTuple):
    head: str  # any words before its first label
    values: dict[_Key, str]
    names: dict[_Key, str]  # with all their words


def as_rows(lines: list[str]) -> tuple[str, list[str]] | None:
    """A table with tabs, and any warning. None unless the usual line has labels."""
    sample = Counter(frozenset(_parsed(line).values) for line in layout.spread(lines))
    usual = max(sample, key=lambda keys: sample[keys] * bool(keys))
    labelled = sum(key.label not in ("", _TIME) for key in usual)
    if sample[usual] < 2 or labelled <= sum(not key.label for key in usual):
        return None
    names: dict[_Key, str] = {}
    heads, records = [], []
    for count, text in enumerate(layout.data_lines(lines)):
        if not count % 5000:
            checkpoint(count / len(lines))
        if (line := _parsed(text)).values:
            names |= line.names
            heads.append(line.head)
            records.append(line.values)
    # Words in front that seldom change tell a state, as “IDLE” does. Others tell whose line it is.
    if sum(a != b for a, b in pairwise(heads)) > len(heads) / 50:
        records = [_under(head, record) for head, record in zip(heads, records, strict=True)]
    keys, rows, passed_over = _rows(records)
    table = [_titles(keys, names), *([row.get(key, "") for key in keys] for row in rows)]
    notes = [f"{passed_over} lines with other labels were passed over."] * bool(passed_over)
    return "\n".join("\t".join(row) for row in table), notes


def _rows(records: list[dict[_Key, str]]) -> tuple[list[_Key], list[dict[_Key, str]], int]:
    """The keys of the usual kinds of line, the rows, and how many lines were of another kind.

    Lines of different kinds make one row, until a label comes round again.
    """
    counts = Counter(tuple(record) for record in records)
    kinds = [keys for keys, count in counts.items() if count >= max(counts.values()) / 2]
    wanted = {
        keys: any(len({*keys} & {*kind}) >= _ALIKE * len({*keys, *kind}) for kind in kinds[:50])
        for keys in counts
    }
    rows: list[dict[_Key, str]] = []
    for record in (record for record in records if wanted[tuple(record)]):
        if not rows or not rows[-1].keys().isdisjoint(record):
            rows.append({})
        rows[-1] |= record
    passed_over = sum(count for keys, count in counts.items() if not wanted[keys])
    return list(dict.fromkeys(key for kind in kinds[:50] for key in kind)), rows, passed_over


def _titles(keys: list[_Key], names: dict[_Key, str]) -> list[str]:
    """A section is named only where a label alone would not tell two columns apart."""
    plain = [names.get(key, key.label) for key in keys]
    return [
        f"{key.section} {name}".strip() if plain.count(name) > 1 else name
        for key, name in zip(keys, plain, strict=True)
    ]


def _under(head: str, record: dict[_Key, str]) -> dict[_Key, str]:
    return {
        key if key.section or key.label == _TIME else key._replace(section=head): value
        for key, value in record.items()
    }


def _parsed(text: str) -> _LabelledLine:
    found = list(_VALUE.finditer(text := text[:_LONGEST_LINE]))
    ends, starts = [0, *(x.end() for x in found)], [*(x.start() for x in found), len(text)]
    between = tuple(text[end:start] for end, start in zip(ends, starts, strict=True))
    is_stamped = bool(found and (found[0]["clock"] or _is_a_stamp(found[0][0], between[1])))
    head, names, units = _labels(between, is_stamped=is_stamped)
    values = (f"{x[0]} {unit}".strip() for x, unit in zip(found, units, strict=True))
    return _LabelledLine(head, dict(zip(names, values, strict=True)), names)


def _is_a_stamp(number: str, following: str) -> bool:
    """Seconds, as in “Stats 12.3:” or “[12.345]”. A whole number there may only count lines."""
    return "." in number and following.startswith((":", "]"))


@lru_cache(maxsize=256)
def _labels(
    between: tuple[str, ...], *, is_stamped: bool
) -> tuple[str, dict[_Key, str], list[str]]:
    """From the text round a line's values: its head, and each value's key, name and unit."""
    head = section = name = ""
    names: dict[_Key, str] = {}
    units, seen = [], Counter[tuple[str, str]]()
    for i, text in enumerate(between):
        if i:
            unit = _UNIT.match(text)
            units.append(unit[1] if unit else "")
            text = text[unit.end() if unit else 0 :]
        if i == len(between) - 1:
            break
        if found := _LABEL.search(text := text[-200:]):
            before = text[: found.start()]
            if "=" in found[0] and (sections := re.findall(r"(\w+): ", before)):
                section = sections[-1]
            label, words = found[1], _words_in_front(before, is_a_section="=" in found[0])
            if not any(key.label not in ("", _TIME) for key in names):
                head, words = words, ""
            name = f"{words} {label}".strip()
        elif text.strip() == "/" and name:  # Marlin's “T:22.1 /200.0”
            label = name = f"{name} {_TARGET}"
        else:
            label = name = _TIME if is_stamped and not i else ""
        names[_Key(section, label, seen[section, label])] = name
        seen[section, label] += 1
    return head, names, units


def _words_in_front(text: str, *, is_a_section: bool) -> str:
    """Those of a label, without what belongs to an earlier one, such as “mode: auto”."""
    earlier = r".*(?:[,;|\t>\]{\"]|[:=]\S+|: " + (")" if is_a_section else r"+(?:\S+ )?)")
    words = re.findall(r"[^\W\d]\w*", re.sub(earlier, "", text))
    return " ".join(word for word in words[-2:] if word != "ok")
