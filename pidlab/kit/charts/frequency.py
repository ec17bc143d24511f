"""Charts against frequency: Bode's gain and phase."""

import math

import numpy as np

from pidlab.core.controller import Controller
from pidlab.core.frequency.open_loop import OpenLoop
from pidlab.core.loop import Loop
from pidlab.core.pid import PID, as_rational
from pidlab.core.plant import Plant
from pidlab.kit import styles
from pidlab.kit.charts.chart import Chart
from pidlab.kit.parts import Group
from pidlab.kit.styles import Style
from pidlab.support.arrays import Floats

__all__ = ["band", "centre", "degrees"]

_OMEGA = "frequency ω (rad per unit of time)"
_NO_CONTROLLER = PID(1)


def centre(loop: Loop) -> float:
    """The frequency at which `loop` is decided."""
    candidates = (loop.gain_crossover, loop.ms_frequency, *_open_loop(loop.plant).corners, 1.0)
    return next(omega for omega in candidates if 0 < omega < math.inf)


def band(plant: Plant, low: float, high: float, count: int = 300) -> Floats:
    """`count` frequencies from `low` to `high`, and more at the resonances of `plant`."""
    peaks = _open_loop(plant).resonances()
    return np.union1d(np.geomspace(low, high, count), peaks[(low < peaks) & (peaks < high)])


def degrees(omega: Floats, plant: Plant, controller: PID | Controller = _NO_CONTROLLER) -> Floats:
    """The continuous phase of `controller` times `plant`, at each `omega`."""
    return np.degrees(_open_loop(plant, controller).phases(omega))


def usual_band(loop: Loop) -> Floats:
    return band(loop.plant, centre(loop) / 30, centre(loop) * 30)


def _open_loop(plant: Plant, controller: PID | Controller = _NO_CONTROLLER) -> OpenLoop:
    law = as_rational(controller)
    return OpenLoop((plant.num, law.num), (plant.den, law.den), plant.delay)


class GainChart(Chart):
    """Gains against frequency, on logarithmic axes.

    Parameters
    ----------
    title, y_label : str
    height : int, optional
    """

    def __init__(self, title: str, y_label: str = "gain", *, height: int | None = None) -> None:
        super().__init__(title, _OMEGA, y_label, log="xy", height=height)


class PhaseChart(Chart):
    """Phases against frequency, with ticks at the right angles.

    Parameters
    ----------
    title : str
    height : int, optional
    """

    def __init__(self, title: str, *, height: int | None = None) -> None:
        super().__init__(title, _OMEGA, "degrees", log="x", height=height)

    def reach(self, depth: float, top: float = 0) -> None:
        """Frame `depth` degrees, down from `top`."""
        if self._refitting:
            self.frame(y=(top - depth, top + 0.04 * depth))
            self.y.show(*self.y.ends, tick=90 * math.ceil(depth / 400))


class Bode(Group):
    """The open loop's gain above its phase, with the margins marked.

    Parameters
    ----------
    height : int, optional
        Of each chart.

    Attributes
    ----------
    gain, phase : Chart
    """

    def __init__(self, *, height: int | None = None) -> None:
        self.gain = GainChart("Bode gain", height=height)
        self.phase = PhaseChart("Bode phase", height=height)

    def show(
        self,
        loop: Loop,
        style: Style | None = None,
        label: str = "",
        *,
        omega: Floats | None = None,
    ) -> None:
        """Draw a loop.

        Parameters
        ----------
        loop : Loop
        style : Style, optional
            For one of several loops. Without it, this is the main one, and its margins are marked.
        label : str
        omega : ndarray, optional
            By default, three decades round the first loop's crossover.
        """
        omega = self.gain.held(lambda: usual_band(loop)) if omega is None else omega
        phases = degrees(omega, loop.plant, loop.controller)
        if not self.phase.items:
            self.gain.frame((omega[0], omega[-1]), (0.05, 20))
            self.phase.reach(
                300 if phases[0] > -290 else 660, max(0, 90 * math.ceil(phases.max() / 90))
            )
            self.gain.reference(omega[[0, -1]], 1)
            self.phase.reference(omega[[0, -1]], -180)
        labels = label, label
        if style is None:
            self._mark_margins(loop)
            style, labels = styles.PLANT, (label or "|$L$|", label or "∠$L$")
        self.gain.line(omega, np.abs(loop.frequency_response(omega)), style, labels[0])
        self.phase.line(omega, phases, style, labels[1])

    def _mark_margins(self, loop: Loop) -> None:
        if 0 < (at := loop.phase_crossover) < math.inf:
            self.gain.reference(
                [at, at], [1 / loop.gain_margin, 1], styles.GAIN_MARGIN, "gain margin"
            )
        if 0 < (at := loop.gain_crossover) < math.inf:
            phase = degrees(np.array([at]), loop.plant, loop.controller)[0]
            gap = [phase - loop.phase_margin, phase]
            self.phase.reference([at, at], gap, styles.PHASE_MARGIN, "phase margin")
