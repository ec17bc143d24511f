"""The first rows of a file, with buttons that give each column its role."""

from html import escape

import numpy as np

from pidlab.identify import Record
from pidlab.identify.reading.columns import Column
from pidlab.identify.reading.table import Table
from pidlab.identify.record import origin_of
from pidlab.kit import Html, markup

_ROLES, _ROWS, MOST_COLUMNS = ("time", "input", "output"), 3, 40


def key_of(column: Column) -> str:
    """What names it in an option. A name that is a number would be taken before that place."""
    return column.name if column.name.isdigit() else str(column.number)


def preview(table: Table, record: Record | None, given: dict[str, str]) -> Html:
    """`given` has the roles that the reader has set, by role."""
    columns = table.columns[:MOST_COLUMNS]
    head = "".join(f'<th scope="col">{escape(x.name or str(x))}</th>' for x in columns)
    rows = [
        [_buttons(column, record, given) for column in columns],
        [_sketch(column) for column in columns],
        *zip(*map(_first_cells, columns), strict=False),
    ]
    body = "".join(f"<tr>{''.join(f'<td>{cell}</td>' for cell in row)}</tr>" for row in rows)
    return Html(
        '<div class="pidlab-scroll pidlab-preview">'
        "<table><caption>The file's first rows, and what each column is taken for</caption>"
        f"<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table></div>"
    )


def _buttons(column: Column, record: Record | None, given: dict[str, str]) -> str:
    key, buttons = key_of(column), []
    for role in _ROLES if column.kind == "number" else _ROLES[:1]:
        if given[role] == key or (record and origin_of(record, role).number == column.number):
            buttons.append(f"<b>{role}</b>")
        else:  # a column can have one role, and an input column replaces a described step
            freed = {other: "" for other in _ROLES if given[other] == key}
            freed |= {"time": {"dt": ""}, "input": {"step": "", "step_time": ""}}.get(role, {})
            buttons.append(markup.action(role, **freed | {role: key}).markup)
    return " ".join(buttons)


def _sketch(column: Column) -> str:
    values = column.values[:: len(column.values) // 120 + 1]
    if len(values := values[np.isfinite(values)]) < 2:
        return ""
    heights = 23 - 22 * (values - values.min()) / (np.ptp(values) or 1)
    points = zip(np.linspace(0, 120, len(values)), heights, strict=True)
    line = " ".join(f"{x:.0f},{y:.1f}" for x, y in points)
    return f'<svg width="120" height="24" aria-hidden="true"><polyline points="{line}"/></svg>'


def _first_cells(column: Column) -> list[str]:
    if column.text:
        return [escape(cell) for cell in column.text[:400].split("\n")[:_ROWS]]
    return ["" if np.isnan(value) else f"{value:.8g}" for value in column.values[:_ROWS]]
