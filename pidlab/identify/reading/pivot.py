"""Turn a file with one row for each tag, as historians write, into one with a column for each."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from pidlab.identify.reading.columns import Column
from pidlab.identify.reading.names import TAG, is_named
from pidlab.identify.reading.times.time_axis import column_seconds
from pidlab.identify.reading.times.time_column import is_index, time_column
from pidlab.support.arrays import Floats
from pidlab.support.errors import PidlabError

_MOST_TAGS = 200
_SAMPLE_ROWS = 2000
_MOST_CELLS = 50_000_000
Codes = NDArray[np.intp]


def pivoted(columns: Sequence[Column], words: Sequence[Column]) -> tuple[Column, ...]:
    """`words` are the columns of text. Any other file is returned as it is."""
    keys = [(c.name, c.text.split("\n")) for c in words]
    numbered = [c for c in columns if c.kind == "number" and _may_number_tags(c)]
    keys += [(c.name, [f"{c.name or 'tag'} {x:g}" for x in c.values]) for c in numbered]
    keys = [(name, cells) for name, cells in keys if 1 < len(set(cells)) <= _MOST_TAGS]
    if not keys or not (time := time_column(columns) or _time_of_any_order(columns)):
        return tuple(columns)
    try:
        seconds = column_seconds(time, "s" if time.kind == "number" else None)[0]
    except PidlabError:  # it is raised again when the time is read
        return tuple(columns)
    order = np.argsort(seconds, kind="stable")[: np.isfinite(seconds).sum()]
    others = [c for c in columns if c is not time and c.kind == "number" and not is_index(c)]
    for name, cells in sorted(keys, key=lambda key: -len(set(key[1]))):
        tags, codes = np.unique([cell.strip(' "') for cell in cells], return_inverse=True)
        by_tag = order[np.argsort(codes[order], kind="stable")]
        varying = [c for c in others if _movement(c.values[by_tag], codes[by_tag])]
        mixed = [
            c
            for c in varying
            if _movement(c.values[by_tag], codes[by_tag]) < _movement(c.values[order]) / 2
        ]
        # Runs one after the other also overlap in time, but then each has several signals.
        is_in_blocks = np.count_nonzero(np.diff(codes)) < len(tags)
        is_plausible = not is_in_blocks or (len(varying) == 1 or is_named(name, TAG))
        if mixed and is_plausible and not is_named(name, frozenset({"run", "trial"})):
            shared = [c for c in varying if c not in mixed]
            return _by_tag(time, seconds, order, tags.tolist(), codes, mixed, shared)
    return tuple(columns)


def _may_number_tags(column: Column) -> bool:
    """Whole numbers that are named so, or that keep changing among a few values."""
    values = column.values[:_SAMPLE_ROWS]
    if (values % 1).any():
        return False
    is_restless = (np.diff(values) != 0).mean() > 0.9 if len(values) > 1 else False
    return is_named(column.name, TAG) or bool(is_restless and len(set(values)) < len(values) / 8)


def _time_of_any_order(columns: Sequence[Column]) -> Column | None:
    """Without a name, times that repeat for each tag look like a time only once each is alone."""
    distinct = (
        replace(c, values=c.values[np.append(True, np.diff(c.values) != 0)]) for c in columns
    )
    found = time_column(
        [c for c in distinct if len(c.values) > len(columns[0].values) / _MOST_TAGS]
    )
    return next((c for c in columns if found and c.number == found.number), None)


def _movement(values: Floats, codes: Codes | None = None) -> float:
    """From row to row, but not from one tag to the next."""
    known = np.isfinite(values)
    changes = np.diff(values[known])
    if codes is not None:
        changes = changes[np.diff(codes[known]) == 0]
    return float(changes @ changes)


def _by_tag(
    time: Column,
    seconds: Floats,
    order: Codes,
    tags: Sequence[str],
    codes: Codes,
    mixed: Sequence[Column],
    shared: Sequence[Column],
) -> tuple[Column, ...]:
    _, first, rows = np.unique(seconds[order], return_index=True, return_inverse=True)
    if len(first) * len(tags) * len(mixed) > _MOST_CELLS:
        raise PidlabError(f"The file has {len(tags)} tags. Export only those of the loop.")

    def gathered(column: Column, name: str, wanted: NDArray[np.bool_]) -> Column:
        values = np.full(len(first), np.nan)
        wanted = wanted & np.isfinite(column.values[order])
        values[rows[wanted]] = column.values[order][wanted]
        name = "".join(c for c in name if c.isprintable())[:80]
        return replace(column, name=name, values=values, has_own_times=True)

    found = [time.at(order[first])]
    for code in dict.fromkeys(codes.tolist()):
        for column in mixed:
            name = f"{tags[code]} {column.name}" if len(mixed) > 1 else tags[code]
            found.append(gathered(column, name, codes[order] == code))
    found += [gathered(column, column.name, np.ones(len(order), bool)) for column in shared]
    kept = [c for c in found if c.kind != "number" or np.isfinite(c.values).any()]
    return tuple(replace(column, number=number) for number, column in enumerate(kept, 1))
