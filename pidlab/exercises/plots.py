"""An exercise's pictures, as data."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from pidlab.core.loop import Loop
from pidlab.core.sampled.runs import SampledResponse


@dataclass(frozen=True, eq=False)
class Plot:
    """One chart.

    Parameters
    ----------
    title : str
    x : array_like
    curves : mapping of str to array_like
        The y values under each label. The last curve is the main one, and the others are dashed.
    x_label, y_label : str
    log : {"", "x", "y", "xy"}
        The logarithmic axes.
    nyquist : pair of Loop and float, optional
        In place of the curves: this loop's Nyquist plot, with the circle of this Ms.
    dots : mapping of str to pair of float, optional
        In place of the curves: the x and y of points, each under its label.
    is_input : bool
        Whether it shows the controller's output for the plot before it, and so stands under that.
    """

    title: str
    x: ArrayLike
    curves: Mapping[str, ArrayLike]
    x_label: str = "time t"
    y_label: str = "y"
    log: str = ""
    nyquist: tuple[Loop, float] | None = None
    dots: Mapping[str, tuple[float, float]] = field(default_factory=dict)
    is_input: bool = False


def responses(duration: float, loops: Mapping[str, Loop] | Loop) -> list[Plot]:
    """A set-point step and a load step of one or several named `loops`, for this `duration`."""
    named = {"": loops} if isinstance(loops, Loop) else loops
    t = np.linspace(0, duration, 400)
    steps = {name: loop.setpoint_step(t).y for name, loop in named.items()}
    return [
        Plot("Set-point step", t, {"set point": np.ones_like(t), **steps}),
        Plot("Load step of +1", t, {name: loop.load_step(t).y for name, loop in named.items()}),
    ]


def signals(run: SampledResponse) -> list[Plot]:
    return [
        Plot("Output", run.t, {"set point": run.r, "": run.y}),
        Plot("Controller output", run.t, {"": run.u}, y_label="u"),
    ]
