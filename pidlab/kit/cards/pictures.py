"""An exercise's Plots, drawn."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from pidlab.exercises.plots import Plot
from pidlab.kit import styles
from pidlab.kit.charts.chart import Chart
from pidlab.kit.charts.nyquist import NyquistChart
from pidlab.kit.views.chart import ColumnsView
from pidlab.support.arrays import Floats

_HEIGHT = 230


class Pictures:
    """Charts are made when they are first needed, and used again for other numbers."""

    def __init__(self) -> None:
        self._view = ColumnsView(ask=lambda wanted: None)
        self._charts: dict[tuple[object, ...], Chart] = {}
        self.widget = self._view.widget

    def show(self, plots: Sequence[Plot], frame_like: Sequence[Plot] | None = None) -> None:
        """Fit the axes to these and to `frame_like`; without that, they hold still."""
        charts = [self._chart(index, plot) for index, plot in enumerate(plots)]
        for index, (chart, plot) in enumerate(zip(charts, plots, strict=True)):
            chart.begin(refit=bool(frame_like))
            if isinstance(chart, NyquistChart) and plot.nyquist:
                loop, ms = plot.nyquist
                chart.circle(ms, f"keep out: $M_s$ > {ms:g}")
                chart.show(loop, margins=())
            elif plot.dots:
                _draw_dots(chart, plot)
            else:
                _draw(chart, plot, frame_like[index] if frame_like else None)
            chart.finish()
        columns: list[list[Chart]] = []
        for chart, plot in zip(charts, plots, strict=True):
            if plot.is_input and columns:
                columns[-1].append(chart)
            else:
                columns.append([chart])
        self._view.show(columns)

    def _chart(self, index: int, plot: Plot) -> Chart:
        labels = plot.title, plot.x_label, plot.y_label
        if (key := (index, *labels, plot.log)) not in self._charts:
            self._charts[key] = (
                NyquistChart(height=300)
                if plot.nyquist
                else Chart(*labels, log=plot.log, height=300 if plot.dots else _HEIGHT)
            )
        return self._charts[key]


def _draw(chart: Chart, plot: Plot, frame_like: Plot | None) -> None:
    *others, last = plot.curves
    for name in others:
        style = styles.SETPOINT if name == "set point" else styles.BEFORE
        chart.reference(plot.x, plot.curves[name], style, name)
    main = styles.EFFORT if plot.is_input or plot.y_label == "u" else styles.PLANT
    chart.line(plot.x, plot.curves[last], replace(main, width=2.4), last)
    if frame_like:
        chart.y.fit(_in_view([*frame_like.curves.values(), *plot.curves.values()]))
        chart.frame(y=chart.y.ends)


def _draw_dots(chart: Chart, plot: Plot) -> None:
    x, y = np.array(list(plot.dots.values())).T
    for axis, values in ((chart.x, x), (chart.y, y)):
        axis.span(values)
        axis.show(axis.at_share(-0.12), axis.at_share(1.12))
    chart.frame(chart.x.ends, chart.y.ends)
    chart.points(x, y, size=110)
    chart.labels(x, y, list(plot.dots), offset=(10, -8))


def _in_view(curves: Sequence[ArrayLike]) -> Floats:
    """The values to make room for. A runaway must not flatten its neighbours."""
    values = [np.asarray(y, float) for y in curves]
    peaks = [peak for y in values if (peak := np.nanmax(np.abs(y)))] or [0.0]
    reach = 3 * min(peaks) if max(peaks) > 15 * min(peaks) else np.inf
    return np.concatenate(values).clip(-reach, reach)
