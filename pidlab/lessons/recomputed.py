"""A paper's table, computed each time that it is shown, beside the printed figures."""

from collections.abc import Iterable, Sequence
from typing import Any

from pidlab.kit import Html, markup


def beside(computed: str, printed: str) -> Html:
    return markup.text(f"{computed} ") + markup.aside(f"({printed})")


def recomputed(
    title: str, header: Sequence[str], rows: Iterable[Sequence[Any]], *, printed: bool = True
) -> Html:
    heading = Html(f"<b>{title}.</b> Recomputed ")
    if printed:
        heading += markup.aside("(and as printed)")
    return heading + markup.table(header, rows)
