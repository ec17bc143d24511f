"""The Nyquist chart, with the Ms circle and the margins drawn on it."""

import math

import numpy as np

from pidlab.core.loop import Loop
from pidlab.kit import styles
from pidlab.kit.charts.chart import Chart
from pidlab.kit.charts.frequency import usual_band
from pidlab.kit.styles import Style
from pidlab.support.arrays import Floats

_CIRCLE = np.exp(1j * np.linspace(0, math.tau, 91))


class NyquistChart(Chart):
    """The open loop in the complex plane.

    Parameters
    ----------
    height : int
    """

    def __init__(self, *, height: int = 345) -> None:
        super().__init__("Nyquist", "real part of L", "imaginary part", height=height, square=True)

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
        omega = self.held(lambda: usual_band(loop)) if omega is None else omega
        self._set_the_scene()
        if style is None:
            self._mark_margins(loop)
        values = loop.frequency_response(_smooth(loop, omega))
        self.line(values.real, values.imag, style or styles.PLANT, label)

    def circle(self, ms: float, label: str) -> None:
        """Draw the circle round −1 that a loop with this `ms` touches, with a `label`."""
        self._set_the_scene()
        self.reference(_CIRCLE.real / ms - 1, _CIRCLE.imag / ms, styles.MS_REGION, label)

    def _set_the_scene(self) -> None:
        if not self.items:
            self.frame((-2, 1.1), (-1.8, 1.3))
            self.reference(_CIRCLE.real, _CIRCLE.imag)
            self.points(-1, 0, styles.LIMIT, marker="cross")

    def _mark_margins(self, loop: Loop) -> None:
        if loop.is_stable:
            self.circle(loop.ms, "radius 1/$M_s$")
        if math.isfinite(loop.gain_margin):
            self.reference([-1, -1 / loop.gain_margin], 0, styles.GAIN_MARGIN, "room for gain")
        if math.isfinite(loop.phase_margin):
            arc = -np.exp(1j * np.radians(np.linspace(0, loop.phase_margin, 30)))
            self.reference(arc.real, arc.imag, styles.PHASE_MARGIN, "for phase")


def _smooth(loop: Loop, omega: Floats) -> Floats:
    """Frequencies that start the curve from afar, and leave no corner in view."""
    omega = np.concatenate([omega[0] * np.geomspace(1e-4, 0.8, 40), omega])
    values = loop.frequency_response(omega)
    in_view = np.minimum(abs(values[1:]), abs(values[:-1])) < 3
    pieces = np.where(in_view, np.ceil(abs(np.diff(values)) / 0.04).clip(1, 12), 1)
    knots = np.append(0, np.cumsum(pieces))
    return np.asarray(np.interp(np.arange(knots[-1] + 1), knots, omega))
