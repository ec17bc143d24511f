"""Step responses with the exact delay, marched as far as they are asked for.

The march starts with strides of one dead time. It refines their mesh if a signal is not
resolved, and doubles them once the signals are smooth, so neither a stiff filter nor a tiny
delay costs more than a logarithm.
"""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from pidlab.core.polynomials import ZERO, Polynomial, add, multiply
from pidlab.core.state_space import pole_rates
from pidlab.core.time.collocation import Stride, across_delay
from pidlab.core.time.piecewise import NODES, SIZE, TO_COEFFICIENTS, Piecewise, basis
from pidlab.support.arrays import Floats
from pidlab.support.errors import PidlabError

_TOLERANCE = 2e-9  # of a signal's peak
_SETTLED = 1e-8
_RESOLVED_SPAN = 5.0  # time constants that one piece is sure to resolve
_FIRST_BATCH = 16
_CHEAP_BATCH = 128
_LONGEST_BATCH = 2048
_MAX_MESH = 96
_MAX_PIECES = 60_000
_OVERFLOW = 1e100


class MethodOfSteps:
    """The step responses of N(s)/(den(s) + num(s)·exp(−delay·s)) for several numerators N.

    Each is stored as its distance from `offsets`, which are the final values if the loop is
    stable. A tail then keeps its relative accuracy however small it gets. den is given as its
    `factors`, whose roots are far quicker to find than their product's.
    """

    def __init__(
        self,
        num: Polynomial,
        factors: Sequence[Polynomial],
        delay: float,
        signals: Sequence[Polynomial],
    ) -> None:
        if not delay or num == ZERO:
            num, factors, delay = ZERO, [add(multiply(*factors), num)], 0.0
        den = multiply(*factors)
        if den == ZERO or len(num) > len(den):
            raise PidlabError(
                "This loop has no step response: its gain at high frequency makes the signals "
                "infinite. Filter the derivative, lower the gain, or add a lag to the plant."
            )
        self._num, self._den, self._signals = num, den, signals
        static = add(den, num)[-1]
        self._rest = 1 / static if static else 0.0
        self.offsets = [signal[-1] * self._rest for signal in signals]
        self.has_impulses = [len(signal) > len(den) for signal in signals]
        self._watched: Any = slice(None)  # far quicker than a mask
        if any(self.has_impulses):
            self._watched = np.logical_not(self.has_impulses)

        self._rates = pole_rates(*factors)
        fastest = max(self._rates, default=0.0)
        finest = _RESOLVED_SPAN / fastest if fastest else math.inf
        span = delay or (finest / 2 if fastest else 1.0)
        # A fast mode is kicked at the start of each dead time, so the mesh is finest there.
        halvings = math.ceil(math.log2(span / finest)) if finest < span else 0
        self._restart(np.array([0, *(span / 2**k for k in range(halvings, -1, -1))]))

    def until(self, time: float) -> list[Piecewise]:
        """The signals up to `time` at least, or up to where they overflow."""
        while self._end <= time * (1 + 1e-13) and not self._overflowed:
            if self._pieces > _MAX_PIECES:
                raise PidlabError(
                    f"The response swings too often to follow beyond t = {self._end:.3g}. "
                    "Ask for a shorter time."
                )
            self._advance(time)
        return self._signals_so_far()

    def until_settled(self) -> tuple[list[Piecewise], bool]:
        """The signals of a stable loop, and whether they have died out.

        If they have not, they ring on for very long, and their envelope tells the rest.
        """
        while not self._settled and not self._overflowed and self._pieces <= _MAX_PIECES:
            if self._pieces > 500 and self._decays_evenly():
                break
            self._advance()
        return self._signals_so_far(), self._settled

    def until_grown(self) -> list[Piecewise]:
        """The signals of an unstable loop, far enough to show that it is."""
        for _ in range(40):
            grown = self._batches and self._peaks[0] > 1e3 * np.abs(self._batches[0][0, :16]).max()
            if grown or self._pieces > 500 or self._overflowed:
                break
            self._advance()
        return self._signals_so_far()

    def _restart(self, mesh: Floats) -> None:
        if len(mesh) - 1 > _MAX_MESH:
            raise PidlabError(
                "The loop swings too often within one dead time to simulate. "
                "Shorten the dead time, or remove the fastest oscillating poles."
            )
        self._use(across_delay(self._num, self._den, self._rates, self._signals, mesh))
        order = len(self._den) - 1
        self._state = np.zeros(len(self._stride.change))
        self._state[: min(order, 1)] = -self._rest
        self._state[order:-1] = -self._num[-1] * self._rest
        self._state[-1] = 0.0 if self._rest else 1.0
        self._on_first_mesh = True
        self._starts: list[Floats] = []
        self._batches: list[Floats] = []
        self._peaks = np.zeros(len(self._signals))
        self._cached: list[Piecewise] = []
        self._end, self._pieces, self._overflowed = 0.0, 0, False

    def _use(self, stride: Stride, changes: Sequence[Floats] = ()) -> None:
        self._stride = stride
        self._changes = list(changes) or [stride.change]  # over 1, 2, 4, ... strides
        self._count = _FIRST_BATCH

    def _change(self, doublings: int) -> Floats:
        while len(self._changes) <= doublings:
            last = self._changes[-1]
            self._changes.append(last + last + last.dot(last))
        return self._changes[doublings]

    def _advance(self, wanted: float = 0.0) -> None:
        """March one batch of strides; a longer one, if that reaches the `wanted` time cheaply."""
        if self._batches and not self._double_stride():
            self._count = min(2 * self._count, _LONGEST_BATCH)
        mesh, readout = self._stride.mesh, self._stride.readout
        strides = (wanted - self._end) / mesh[-1]
        needed = self._count
        if self._count <= strides < _CHEAP_BATCH and len(self._state) < _CHEAP_BATCH:
            self._count, needed = 1 << int(strides).bit_length(), int(strides) + 2

        states = np.empty((self._count, len(self._state)))
        states[0] = self._state
        with np.errstate(over="ignore", invalid="ignore"):
            for doublings in range(self._count.bit_length() - 1):
                known, new = states[: 1 << doublings], states[1 << doublings : 2 << doublings]
                np.add(known, known.dot(self._change(doublings).T), out=new)
            states = states[:needed]
            batch = states @ readout.reshape(len(readout), -1, states.shape[1]).transpose(0, 2, 1)
            sizes = np.abs(batch).max(axis=2)  # [signal, stride]
            following = states[-1] + self._stride.change.dot(states[-1])
        if overflowed := not sizes.max() < _OVERFLOW:
            count = max(1, int((sizes < _OVERFLOW).all(axis=0).argmin()))
            states, batch, sizes = states[:count], batch[:, :count], sizes[:, :count]
        batch = batch.reshape(*sizes.shape, -1, SIZE)  # [signal, stride, piece, coefficient]
        if self._on_first_mesh and (rough := self._rough_pieces(batch, sizes)).any():
            self._restart(np.union1d(mesh, (mesh[1:] + mesh[:-1])[rough] / 2))
            return

        self._overflowed, self._recent = overflowed, (states[-4:], sizes[:, -4:])
        self._peaks = np.maximum(self._peaks, sizes.max(axis=1))
        starts = self._end + mesh[-1] * np.arange(len(states))[:, None] + mesh[:-1]
        self._starts.append(starts.ravel())
        self._batches.append(batch.reshape(len(batch), -1, SIZE))
        self._end += mesh[-1] * len(states)
        self._pieces += starts.size
        self._cached = []
        self._state = following

    def _rough_pieces(self, batch: Floats, sizes: Floats) -> NDArray[np.bool_]:
        """The pieces of the mesh in which some signal's last coefficients are not negligible."""
        # A growing signal is held to its size so far, not to the size that it will reach.
        so_far = np.maximum(self._peaks[:, None], np.maximum.accumulate(sizes, axis=1))
        yardstick = np.minimum(so_far[:, -1:], 100 * np.maximum(so_far, so_far[:, :2][:, -1:]))
        tails = np.abs(batch[..., -1]) + np.abs(batch[..., -2])
        rough = tails > _TOLERANCE * yardstick[..., None]
        return np.asarray(rough[self._watched].any(axis=(0, 1)))

    @property
    def _settled(self) -> bool:
        if not self._batches:
            return False
        states, sizes = self._recent
        # ξ holds the slowest mode in full, even where a zero nearly hides it from the signals.
        if len(self._den) > 1 and np.abs(states[:, 0]).max() > _SETTLED * abs(self._rest):
            return False
        return bool((sizes.max(axis=1) <= _SETTLED * self._peaks)[self._watched].all())

    def _double_stride(self) -> bool:
        """Merge two strides into one piece, if one polynomial could have held the last two."""
        mesh, readout = self._stride.mesh, self._stride.readout
        merge, split = _ONE_PIECE if len(mesh) == 2 else _merging(mesh / mesh[-1])
        recent = self._batches[-1][self._watched, -4 * (len(mesh) - 1) :].reshape(-1, 2, len(split))
        error = np.abs(recent - recent @ merge.T @ split.T).max(axis=(1, 2))
        if (error > 0.1 * _TOLERANCE * self._peaks[self._watched]).any():
            return False
        first = readout.reshape(len(readout), -1, readout.shape[-1])
        both = np.concatenate([first, first + first @ self._stride.change], axis=1)
        doubled = Stride(np.array([0, 2 * mesh[-1]]), self._change(1), (merge @ both)[:, None])
        self._use(doubled, self._changes[1:])
        self._on_first_mesh = False
        return True

    def _decays_evenly(self) -> bool:
        for signal, peak in zip(self._signals_so_far(), self._peaks, strict=True):
            if np.abs(signal.coefficients[-self._pieces // 8 :]).max() > _SETTLED * peak:
                earlier, later = signal.decay_rate(2), signal.decay_rate(3)
                if not abs(later - earlier) < 1e-4 * later:
                    return False
        return True

    def _signals_so_far(self) -> list[Piecewise]:
        if not self._cached:
            edges = np.concatenate([*self._starts, [self._end]])
            batches = self._batches
            joined = np.concatenate(batches, axis=1) if batches[1:] else batches[0]
            self._cached = [Piecewise(edges, c) for c in joined]
        return self._cached


def _merging(mesh: Floats) -> tuple[Floats, Floats]:
    """Matrices from the coefficients on two copies of `mesh` to one polynomial's, and back."""
    edges = np.concatenate([mesh, 1 + mesh[1:]]) / 2
    widths = np.diff(edges)
    piece = np.searchsorted(edges[1:-1], NODES)
    sample = np.zeros((SIZE, len(widths), SIZE))
    sample[np.arange(SIZE), piece] = basis((NODES - edges[piece]) / widths[piece])
    split = TO_COEFFICIENTS @ basis(edges[:-1, None] + widths[:, None] * NODES)
    return TO_COEFFICIENTS @ sample.reshape(SIZE, -1), split.reshape(-1, SIZE)


_ONE_PIECE = _merging(np.array([0.0, 1.0]))
