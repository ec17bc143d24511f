"""What the numbers alone say about which signal drives which. Time is counted in rows."""

from typing import NamedTuple

import numpy as np

from pidlab.support.arrays import Floats

_ROWS = 400
# Lags and delays are shares of the record's length.
_LAGS = np.append(np.geomspace(0.001, 0.01, 3), np.geomspace(0.02, 2, 16))
_DELAYS = np.append(0, np.geomspace(0.004, 0.45, 11))


class ColumnTraits(NamedTuple):
    values: Floats  # a few hundred means
    held: float  # the share of rows that repeat the last
    abruptness: float  # 1 for clean steps, 0.5 for noisy ones, 0 for a gradual signal
    filled: float  # the share of rows that have a value

    @classmethod
    def of(cls, values: Floats, filled: float = 1.0) -> "ColumnTraits":
        jumps = np.abs(np.diff(values))
        padded = np.pad(values, 2, mode="edge")
        calm = np.median(np.lib.stride_tricks.sliding_window_view(padded, 5), axis=1)
        held = float((jumps == 0).mean())
        if held < 0.9 or len(np.unique(values)) > 3:  # or else a spike is a short pulse
            values = calm
        size = 2 * np.abs(np.diff(values)).max() / (np.ptp(values) or 1)
        return cls(_means(values, _ROWS), held, min(float(size), 1) * (1 + held) / 2, filled)

    @property
    def swings(self) -> bool:
        """Whether it goes to and fro, as a response to one step does not."""
        return bool(np.abs(np.diff(self.values[::4])).sum() > 2.5 * np.ptp(self.values))


def carried_on(values: Floats) -> Floats:
    """With each gap filled from the row above."""
    if (known := np.isfinite(values)).all() or not known.any():
        return values if known.any() else np.zeros(len(values))
    return np.asarray(values[known][(np.cumsum(known) - 1).clip(0)])


def explained(u: Floats, outputs: Floats) -> tuple[Floats, Floats, Floats]:
    """For each output: the share that lags and a dead time make of `u`, their time and their sign.

    Such a model cannot answer before it is asked, so an effect explains its cause badly.
    """
    rows = len(u)
    since = np.arange(1, rows + 1) / (rows * _LAGS[:, None])
    decays = np.tile(np.exp(-since), (2, 1))
    steps = 1 - decays * np.vstack([np.ones_like(since), 1 + since])  # one lag, and two
    spectra = np.fft.rfft(steps, 2 * rows) * np.fft.rfft(np.diff(u, prepend=u[0]), 2 * rows)
    shifts = np.arange(rows) - np.ceil(rows * _DELAYS)[:, None].astype(int)
    bank = np.fft.irfft(spectra)[:, shifts.clip(0)]
    levels = _shares(bank, decays, outputs)
    # Any slow curve is much like a drift, but its changes are not.
    changes = _shares(*(np.diff(_means(x, 40)) for x in (bank, decays, outputs)))
    shares = (levels + np.minimum(changes / 0.65, levels)) / 2  # noise costs the changes more
    times = (np.append(_LAGS, 2 * _LAGS)[:, None] + _DELAYS).ravel()
    best = shares.argmax(axis=0)
    signs = np.sign((_unit(bank.reshape(-1, rows)[best]) * _unit(outputs)).sum(axis=1))
    return shares.max(axis=0), times[best], signs


def _shares(bank: Floats, decays: Floats, outputs: Floats) -> Floats:
    bank, decays, outputs = _unit(bank), _unit(decays), _unit(outputs)
    plain, with_u = bank @ outputs.T, bank @ decays[..., None]
    with_y = (decays @ outputs.T)[:, None]
    # The same with the plant's own decay left out, for a record that does not start at rest.
    moving = (plain - with_u * with_y) ** 2 / ((1 - with_u**2) * (1 - with_y**2)).clip(0.02)
    return np.asarray(np.maximum(plain**2, 0.9 * moving).reshape(-1, len(outputs)))


def follows(y: Floats, r: Floats) -> bool:
    return bool(np.median(np.abs(r - y)) < 0.15 * np.ptp(y))


def settles_at(y: Floats, r: Floats) -> bool:
    """Whether y reaches both the low and the high values of r. One of them may be chance."""
    is_high, distance = r > (r.min() + r.max()) / 2, np.abs(r - y)
    sides = [distance[is_high], distance[~is_high]]
    return all(side.size and np.percentile(side, 25) < 0.05 * np.ptp(y) for side in sides)


def is_control_law(u: Floats, r: Floats, y: Floats) -> bool:
    """Whether u is what a PI makes of r − y, and not just a copy of either."""
    terms = _unit(np.array([r - y, np.cumsum(r - y), np.arange(len(u))]))
    residual = _unit(u) - np.linalg.lstsq(terms.T, _unit(u))[0] @ terms
    likeness = np.abs(_unit(np.diff([r, y])) @ _unit(np.diff(u))).max()
    return bool(residual @ residual < 0.01 and likeness < 0.999)


def _means(signals: Floats, most: int) -> Floats:
    block = -(-signals.shape[-1] // most)
    whole = signals[..., : signals.shape[-1] // block * block]
    return np.asarray(whole.reshape(*signals.shape[:-1], -1, block) @ np.full(block, 1 / block))


def _unit(signals: Floats) -> Floats:
    centred = signals - signals.mean(axis=-1, keepdims=True)
    return np.asarray(centred / np.linalg.norm(centred, axis=-1, keepdims=True).clip(1e-150))
