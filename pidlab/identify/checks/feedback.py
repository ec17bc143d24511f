"""Recognise a loop that was only ever disturbed. Its log shows the controller, not the plant."""

from typing import NamedTuple

import numpy as np

from pidlab.identify.fitting.held_input import HeldInput
from pidlab.identify.fitting.least_squares import solve
from pidlab.identify.record import Record
from pidlab.support.arrays import Floats

DISTURBED_LOOP = (
    "as in a closed loop with a steady set point. Such a log shows the controller, and says "
    "nothing of the plant. Step the set point, or switch to manual and step the input."
)
_MOST_ROWS = 4000
_DELIBERATE = 0.2  # of the input's range, in one change that the output does not explain


class Law(NamedTuple):
    """How well a PID with a steady set point would make the input of the output."""

    unexplained: float = 1.0  # the share of the input's changes
    largest: float = 1.0  # of the unexplained changes, as a share of the input's range
    gain: float = 0.0  # from the output to the input

    @property
    def is_plain(self) -> bool:
        return self.unexplained < 0.08 and self.largest < _DELIBERATE


def is_only_feedback(record: Record) -> bool:
    """Whether a controller explains the input, while no plant explains the output."""
    law, u, y = control_law(record.t, record.u, record.y), record.u, record.y
    echo = _echo_of_noise(u, y)
    begins_with_a_step = abs(u[0] - record.input_before) > _DELIBERATE * np.ptp(u)
    if begins_with_a_step or (law.unexplained > 0.5 and not echo):
        return False
    # Feedback is negative, so a model with the controller's sign is only that controller reversed.
    plant = solve(record, HeldInput(record), "two-lag")
    if plant.gain * echo > 0:
        return True
    has_lag = plant.delay + sum(plant.lags) > 2 * record.sample_time
    if has_lag and np.var(y - plant.fitted) < 0.1 * np.var(y):
        return False
    return law.is_plain or (law.unexplained < 0.5 and plant.gain * law.gain > 0)


def _echo_of_noise(u: Floats, y: Floats) -> float:
    """The sign with which y's noise reaches u in the same row, as no plant passes it on; or 0."""
    bends = np.diff([u[:_MOST_ROWS], y[:_MOST_ROWS]], 2)
    if (np.diff(u[:_MOST_ROWS]) != 0).mean() < 0.1 or len(np.unique(u[:_MOST_ROWS])) < 4:
        return 0.0
    agreement = np.sign(bends[0] * bends[1])  # signs alone, so that a few steps cannot decide it
    is_clear = abs(agreement.sum()) > max(
        5 * np.linalg.norm(agreement), np.abs(agreement).sum() / 5
    )
    return float(np.sign(agreement.sum()) * is_clear)


def control_law(t: Floats, u: Floats, y: Floats) -> Law:
    area = np.append(0, np.cumsum((y[1:] + y[:-1] - 2 * y.mean()) / 2 * np.diff(t)))
    t, u, y, area = (x[:: len(t) // _MOST_ROWS + 1] for x in (t, u, y, area))
    if np.count_nonzero(np.diff(u)) < 16:
        return Law()
    signals = np.array([y, area, t, np.diff(y, prepend=y[0])])
    spans = {max(2, len(t) // parts) for parts in (300, 100, 30, 10)}
    law, span = min((_fitted(u, signals, span), span) for span in spans)
    # A plant that follows a slow input looks much the same, but its output comes after that input.
    leads = np.geomspace(1, len(t) // 8, 10).astype(int)
    later = min(_fitted(u[:-lead], signals[:, lead:], span) for lead in leads)
    return law if law.unexplained < 1.5 * later.unexplained else Law()


def _fitted(u: Floats, signals: Floats, span: int) -> Law:
    """To the changes over `span` rows, so that a stay at a limit spoils only its own rows."""
    at_limit = np.append(0, np.cumsum((u == u.min()) | (u == u.max())))
    is_free = at_limit[span + 1 :] == at_limit[: -span - 1]
    if is_free.sum() < max(30, len(u) / 20):
        return Law()
    terms, changes = (signals[:, span:] - signals[:, :-span]).T, u[span:] - u[:-span]
    sizes = np.abs(terms).max(axis=0) + 1e-300
    gains = np.linalg.lstsq(terms[is_free] / sizes, changes[is_free])[0] / sizes
    left = changes - terms @ gains
    # A limit can cut a change short, and stop the integral.
    allowed = np.array([0 * changes, terms @ gains, terms[:, 0] * gains[0]])
    beyond = changes - changes.clip(allowed.min(axis=0), allowed.max(axis=0))
    return Law(
        float(np.mean(left[is_free] ** 2) / (np.var(changes[is_free]) + 1e-300)),
        float(np.abs(np.where(is_free, left, beyond)).max() / np.ptp(u)),
        float(gains[0]),
    )
