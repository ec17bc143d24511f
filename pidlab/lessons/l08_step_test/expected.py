"""A recommendation in words, and the responses to expect from it."""

import numpy as np

from pidlab import Loop
from pidlab.helpers import Floats, round_up
from pidlab.identify import Record
from pidlab.kit import Chart, Html, markup, numbers, show_band, styles
from pidlab.methods import Recommendation


def headline(found: Recommendation, ms: float, record: Record, *, advises: bool) -> Html:
    if not found.design:
        return Html("<b>No settings.</b> ") + markup.text(found.advice)
    values = numbers.settings(found.design.controller, td=False)
    settings = ", ".join(f"{symbol} = {value:.4g}" for symbol, value in values.items())
    assumed = ", if the file's times are seconds" * record.assumes_seconds
    promise = (
        f" $K_c$ is in your units of input per unit of output. It keeps $M_s$ ≤ {ms:.3g} on every "
        f"model that the record allows. {found.advice * advises}"
    )
    return (
        Html("<b>")
        + markup.text(f"Take a PI with {settings} s{assumed}.")
        + Html("</b>")
        + markup.text(promise)
    )


def responses(found: Recommendation) -> tuple[Floats, Floats] | None:
    """To a set-point step, on each of the models."""
    if not found.design:
        return None
    loops = [Loop(plant, found.design.controller) for plant in found.plants]
    t = np.linspace(0, round_up(1.2 * loops[0].setpoint_step().settling_time), 300)
    return t, np.array([loop.setpoint_step(t).y for loop in loops])


def show_responses(chart: Chart, t: Floats, curves: Floats) -> None:
    chart.frame((0, t[-1]), (-0.1, 1.5))
    show_band(chart, t, curves, "")
    chart.line(t, curves[0], styles.PLANT, "after a set-point step")
