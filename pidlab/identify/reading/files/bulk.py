"""Let pandas read a large file whose rows are all as plain as its first ones."""

import io
from collections.abc import Sequence

import numpy as np

from pidlab.identify.reading.layout import TextLayout
from pidlab.support.arrays import Floats, read_only
from pidlab.support.errors import PidlabError
from pidlab.support.progress import checkpoint

_CHUNK, _MAX_ROWS = 50_000, 30_000_000


def read(
    data: bytes, shape: TextLayout, decimal: str, numeric: Sequence[int]
) -> tuple[dict[int, Floats], dict[int, str]] | None:
    """The `numeric` columns, and the text of the others. None unless every row is regular."""
    try:
        import pandas
    except ImportError:  # as in a browser, where our own slower reader will do
        return None

    source, is_spaced = io.BytesIO(data), shape.separator == " "
    for _ in range(shape.first):
        source.readline()
    start, end = source.tell(), data.rfind(b"\n")
    has_last_row = (
        data.count(shape.separator.encode(), end) >= shape.width - 1 and data[end:].strip()
    )
    rows = data.count(b"\n", start) + bool(has_last_row)  # a logger is often stopped in mid-row
    if rows > _MAX_ROWS:
        raise PidlabError(f"The file has over {_MAX_ROWS:,} rows. Export only the test.")
    if decimal == "," and len(numeric) == len(shape.kinds) and data.find(b".", start) >= 0:
        return None
    values = {i: np.empty(rows) for i in numeric}
    texts: dict[int, list[str]] = {i: [] for i in {*shape.kinds, *shape.words} - {*values}}
    done = 0
    try:
        for chunk in pandas.read_csv(
            source,
            sep=r"\s+" if is_spaced else shape.separator,
            decimal=decimal,
            names=range(shape.width),
            dtype={i: float if i in values else object for i in range(shape.width)},
            nrows=rows,
            chunksize=_CHUNK,
            encoding_errors="replace",
        ):
            if chunk.index[0] != done or (chunk[shape.dense[-1]].isna().any() and is_spaced):
                return None
            for i, column in values.items():
                column[done : done + len(chunk)] = chunk[i].to_numpy()
            for i, parts in texts.items():
                parts.append(
                    "\n".join((chunk[i] if i in shape.kinds else chunk[i].fillna("")).to_numpy())
                )
            checkpoint((done := done + len(chunk)) / rows)
    except PidlabError:  # nobody waits any more
        raise
    except (ValueError, TypeError, IndexError):
        return None
    # A row that lacks a cell would have shifted the rest.
    gaps = not is_spaced and np.isnan(values[numeric[-1]][:done]).any()
    if gaps and data.count(shape.separator.encode(), start, end) % max(shape.width - 1, 1):
        return None
    for column in values.values():
        if not -1e100 < np.fmin.reduce(column[:done]) <= np.fmax.reduce(column[:done]) < 1e100:
            return None
        read_only(column)
    return {i: x[:done] for i, x in values.items()}, {i: "\n".join(x) for i, x in texts.items()}
