"""Recognise a historian's export in which the signals take turns in one column."""

from itertools import islice

import numpy as np

from pidlab.identify.reading import layout, numbers
from pidlab.support.errors import PidlabError

_ROWS, _MOST_TAGS = 600, 50


def refuse_one_row_per_tag(body: list[str], shape: layout.Layout) -> None:
    rows = [layout.split(line, shape.separator) for line in islice(layout.data_lines(body), _ROWS)]
    columns = list(zip(*(row for row in rows if len(row) == shape.width), strict=True))
    for i, column in enumerate(columns):
        tags = list(dict.fromkeys(column))
        if i in shape.kinds or not 2 <= len(tags) <= min(_MOST_TAGS, len(column) / 4):
            continue
        by_tag = np.argsort(column, kind="stable")
        for j in (j for j in shape.dense if shape.kinds[j] == "number" and j < len(columns)):
            values = np.nan_to_num(numbers.read("\n".join(columns[j]), set(), None).values)
            mixed, apart = (np.median(np.abs(np.diff(v))) for v in (values, values[by_tag]))
            if mixed > 5 * apart and all(tag.strip() for tag in tags):
                raise PidlabError(
                    f"The file has one row per tag: “{tags[0][:30]}” and “{tags[1][:30]}” take "
                    f"turns in column {i + 1}. Export or pivot it with one column per tag."
                )
