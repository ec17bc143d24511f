"""A response's numbers, drawn where they are."""

import math
from collections.abc import Collection

import numpy as np
from numpy.typing import NDArray

from pidlab.core.measures.table import MEASURES
from pidlab.kit import styles
from pidlab.kit.charts.chart import Chart
from pidlab.kit.experiments.scenario import LoadRun, Run, StepRun
from pidlab.kit.markup import plain
from pidlab.support.arrays import Floats

_BAND = 0.02
_OUTLINE = 70  # points
_SETPOINT_IAE, _LOAD_IAE, _PEAK_ERROR, _PEAK_U, _OVERSHOOT, _SETTLING = (
    plain(MEASURES[key].label)
    for key in ("setpoint_iae", "load_iae", "peak_error", "peak_u", "overshoot", "settling_time")
)


def mark_output(chart: Chart, run: Run, names: Collection[str]) -> None:
    if not np.isfinite(run.y).all() or (
        isinstance(run, LoadRun) and math.isnan(run.load.final_value)
    ):
        return  # an unstable loop has none of these numbers
    r = np.zeros_like(run.y) if run.r is None else run.r
    before, after = (run.t >= 0) & (run.t < run.load_time), run.t >= run.load_time
    for name, part in ((_SETPOINT_IAE, before), (_LOAD_IAE, after), ("IAE", run.t >= 0)):
        if name in names and part.any():
            _shade(chart, run.t[part], run.y[part], r[part], name, _size(run, name))
    if _LOAD_IAE in names and after.any() and not math.isclose(_size(run, _LOAD_IAE), 1):
        chart.caption += " The IAE is for a load of 1."
    if before.any() and r[-1] != r[0]:
        _mark_step(chart, run, before, names)
    if _PEAK_ERROR in names and after.any():
        at = np.abs(run.y - r).argmax()
        chart.arrow(run.t[[at, at]], [r[at], run.y[at]], _PEAK_ERROR, number=_PEAK_ERROR)


def mark_effort(chart: Chart, run: Run, names: Collection[str]) -> None:
    early = run.t < run.load_time
    for name in {"peak u (%)", _PEAK_U}.intersection(names):
        at = np.nanargmax(np.abs(run.u - run.u[0])[early])
        chart.labels(run.t[at], run.u[at], ["◂ peak"], offset=(5, 0), number=name)


def _mark_step(chart: Chart, run: Run, part: NDArray[np.bool_], names: Collection[str]) -> None:
    assert run.r is not None
    t, y, rest, wanted = run.t[part], run.y[part], run.r[0], run.r[-1]
    final = (
        rest + (wanted - rest) * run.setpoint.final_value if isinstance(run, StepRun) else wanted
    )
    rise = final - rest
    if "offset" in names and abs(wanted - final) > 0.005 * abs(wanted - rest):
        chart.arrow([0.9 * t[-1]] * 2, [final, wanted], "offset", number="offset")
    if _OVERSHOOT in names and rise and (y[at := (y / rise).argmax()] - final) / rise > 0.005:
        chart.arrow(t[[at, at]], [final, y[at]], "overshoot", number=_OVERSHOOT)
    if _SETTLING in names and isinstance(run, StepRun):
        band = final + _BAND * rise * np.array([-1, 1, 1, -1])
        chart.area([0, 0, t[-1], t[-1]], band, "", styles.BETTER, number=_SETTLING)
        if (settled := run.setpoint.settling_time) < t[-1]:
            level = [rest + 1.4 * (wanted - rest)] * 2  # above the curve
            chart.arrow([0, settled], level, "settling time, to 2 %", number=_SETTLING)


def _size(run: Run, name: str) -> float:
    """An IAE is for a step of one, and the step that is drawn may have another size."""
    if isinstance(run, StepRun) and run.r is not None and name == _SETPOINT_IAE:
        return float(abs(run.r[-1] - run.r[0]))
    return abs(run.load_size) if isinstance(run, LoadRun) and name == _LOAD_IAE else 1.0


def _shade(chart: Chart, t: Floats, y: Floats, r: Floats, name: str, size: float) -> None:
    stride = max(1, len(t) // _OUTLINE // 2)
    t, y, r = t[::stride], y[::stride], r[::stride]
    words = name if math.isclose(size, 1) else "error"
    chart.area(np.append(t, t[[-1, 0]]), np.append(y, r[[-1, -1]]), words, number=name)
