"""What the charts show, as columns of numbers."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import zip_longest

from pidlab.kit.charts.chart import Chart
from pidlab.support.spreadsheet import csv_text


def curves_csv(charts: Sequence[Chart]) -> str:
    """Two columns for each named curve of `charts`, and for each that is pinned."""
    columns = [
        [f"{item.name}: {axis.label}", *values.tolist()]
        for chart in charts
        for item in (
            *chart.items,
            *(replace(x, name=f"pinned {x.name}") for x in chart.ghost or ()),
        )
        if item.name and item.x.size
        for axis, values in ((chart.x, item.x), (chart.y, item.y))
    ]
    return csv_text(zip_longest(*columns))
