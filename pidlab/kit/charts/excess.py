"""A signal, with what it moves beyond one pulse."""

import math
from dataclasses import replace
from typing import Literal

import numpy as np

from pidlab.core.sampled.shape import one_pulse
from pidlab.kit import styles
from pidlab.kit.charts.chart import Chart
from pidlab.kit.experiments.sampled import SampledRun, thinned

_LOOKS = {"u": replace(styles.EFFORT, width=1.5), "y": replace(styles.PLANT, width=1.5)}
_VISIBLE = 0.1  # of the pulse's height


def show_excess(chart: Chart, run: SampledRun, signal: Literal["u", "y"]) -> None:
    """Draw the `signal` of `run` on `chart`, with its excess shaded. That of y may be magnified."""
    values = getattr(run.response, signal)
    if not np.isfinite(values).all():
        return
    pulse = one_pulse(values)
    excess, height = values - pulse, np.ptp(pulse)
    share = np.abs(excess).max() / height if height else 0.0
    is_faint = signal == "y" and 1e-6 < share < _VISIBLE / 3
    factor = 10 ** math.ceil(math.log10(_VISIBLE / share) - 0.5) if is_faint else 1
    edge = np.append(thinned(pulse + factor * excess), thinned(pulse)[::-1])
    label = "excess" if factor == 1 else f"excess × {factor:,}"
    chart.reference(np.append(run.t, run.t[::-1]), edge, styles.EXCESS, label)
    chart.line(run.t, thinned(values), _LOOKS[signal], name=signal)
    chart.caption = run.caption
