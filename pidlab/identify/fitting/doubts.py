"""Say in plain words what is wrong with a record and the model fitted to it."""

import math
from collections.abc import Iterator

import numpy as np

from pidlab.core.notation.formatting import significant
from pidlab.identify.fitting import sensor_faults
from pidlab.identify.fitting.held_input import HeldInput
from pidlab.identify.fitting.least_squares import Solution
from pidlab.identify.record import Record
from pidlab.support.arrays import Floats


def doubts(record: Record, held: HeldInput, found: Solution, step: float) -> Iterator[str]:
    residual, swing, dt = record.y - found.fitted, float(np.ptp(found.fitted)), record.sample_time
    poor = residual.var() > 0.3 * record.y.var()
    if poor:
        yield "The model explains little of the output. Check the columns, or try another model."
    # A large burst in the last rows can pass for the whole response, and so leave no residual.
    captured = poor and (record.t > step + found.delay).sum() <= sensor_faults.LONGEST_BURST
    if outliers := sensor_faults.outliers(record.y, record.y if captured else residual, swing):
        yield (
            f"The output has outliers, which can distort the fit: {len(outliers)}, the first at "
            f"{record.t[outliers[0]]:.6g} s. Crop the record, or remove them."
        )
    if (row := sensor_faults.first_clipped(record.y, residual)) is not None:
        yield (
            f"The output stops dead at {record.y[row]:.6g} from {record.t[row]:.6g} s, as if the "
            "sensor were at its limit; the gain and the lag would then be too small. "
            "Test again with a smaller step."
        )
    if found.lags:
        yield from _unsettled(record, held, found, swing)
    if _was_moving(record, found, step, swing):
        yield "The output was not at rest before the step. Wait until it is steady, and test again."
    if found.lags and found.lags[0] < dt:
        yield f"The fitted lag is under one sample ({dt:.3g} s), so it means little. Sample faster."
    if found.delay < dt:
        yield f"The fitted delay is under one sample ({dt:.3g} s), so it is not really known."


def _unsettled(record: Record, held: HeldInput, found: Solution, swing: float) -> Iterator[str]:
    steps, end = held.times[np.abs(held.jumps) >= 0.2 * np.abs(held.jumps).max()], record.t[-1]
    # The dead time shifts the answer to each step, and shortens only those that the end cuts off.
    starts = np.minimum(steps + found.delay, end)
    answers = np.diff(starts, append=end)
    best = int(answers.argmax())
    settling = 3 * found.lags[0] + 1.7 * sum(found.lags[1:])
    if answers[best] < settling:
        longest, needed = np.diff(steps, append=end).max(), found.delay + settling
        yield (
            f"The output has not settled: the input is held for {significant(longest)} s, and "
            f"the model needs {significant(needed)} s. The gain and the lag are uncertain; "
            "record for longer."
        )
        explained = np.var(record.y - found.fitted) < 0.3 * record.y.var()
        if explained and found.lags[0] > 3 * (end - starts[0]):
            yield "The output moves like a ramp. If it never levels off, use the integrator model."
        return
    stop = starts[best] + answers[best]
    tail = (record.t >= stop - answers[best] / 3) & (record.t <= stop)
    signals = (record.y, record.y - found.fitted)
    drift = min(clear_drift(record.t[tail], signal[tail]) for signal in signals)
    if drift > 0.03 * swing:
        yield (
            f"The output has not settled: it still drifts at {stop:.6g} s, when the model is at "
            "rest. There is a slower lag or a disturbance; record for longer, or try two lags."
        )


def _was_moving(record: Record, found: Solution, step: float, swing: float) -> bool:
    """Whether y drifts before the step can have reached it."""
    # Lags that the model lacks pass for dead time, so only rows before the step prove anything.
    rows = record.t <= step
    drift = clear_drift(record.t[rows], record.y[rows])
    if drift <= 0.005 * swing:
        return False
    span = float(np.ptp(record.t[rows]))
    return drift / span * max([span, *found.lags]) > 0.03 * swing


def clear_drift(t: Floats, y: Floats) -> float:
    """How far the trend of y moves, or 0 if its noise could explain that."""
    if len(t) < 6 or not np.ptp(t):
        return 0
    centred = t - t.mean()
    slope = float(centred @ y / (centred @ centred))
    scatter = float(np.std(y - slope * t))
    drift = abs(slope) * float(np.ptp(t))
    return drift if drift > 3 * scatter + 12 * scatter / math.sqrt(len(t)) else 0
