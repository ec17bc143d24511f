"""The range that several curves cover."""

import numpy as np

from pidlab.kit.charts.chart import Chart
from pidlab.kit.styles import Style
from pidlab.support.arrays import Floats

_BAND = Style("purple", width=0.5, fill=0.25)


def show_band(chart: Chart, t: Floats, curves: Floats, label: str = "") -> None:
    """Shade `chart` between the lowest and the highest of `curves`, which are rows over `t`.

    The `label` is for the legend.
    """
    rows = slice(None, None, len(t) // 400 + 1)
    t, low, high = t[rows], curves.min(axis=0)[rows], curves.max(axis=0)[rows]
    chart.reference(np.append(t, t[::-1]), np.append(low, high[::-1]), _BAND, label)
