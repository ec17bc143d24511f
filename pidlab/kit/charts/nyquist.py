"""The Nyquist chart, with the Ms circle and the margins drawn on it."""

import math
from collections.abc import Collection

import numpy as np

from pidlab.core.loop import Loop
from pidlab.core.notation.formatting import significant
from pidlab.kit import styles
from pidlab.kit.charts.chart import Chart
from pidlab.kit.charts.frequency import MARGINS, usual_band
from pidlab.kit.styles import Style
from pidlab.support.arrays import Floats

_CIRCLE = np.exp(1j * np.linspace(0, math.tau, 91))


class NyquistChart(Chart):
    """The open loop in the complex plane.

    Parameters
    ----------
    height : int, optional
    """

    role = "nyquist"

    def __init__(self, *, height: int | None = None) -> None:
        super().__init__("Nyquist", "real part of L", "imaginary part", height=height, square=True)

    def show(
        self,
        loop: Loop,
        style: Style | None = None,
        label: str = "",
        *,
        omega: Floats | None = None,
        margins: Collection[str] | None = None,
    ) -> None:
        """Draw a loop.

        Parameters
        ----------
        loop : Loop
        style : Style, optional
            For one of several loops. Without it, every margin is marked.
        label : str
        omega : ndarray, optional
            By default, three decades round the first loop's crossover.
        margins : collection of "gain", "phase" and "Ms", optional
            Those to mark.
        """
        omega = self.held(lambda: usual_band(loop)) if omega is None else omega
        self._set_the_scene()
        if margins is None:
            margins = () if style else MARGINS
        self._mark_margins(loop, margins)
        values = loop.frequency_response(_smooth(loop, omega))
        if margins:  # which says the way in which the curve runs
            slow = values[(abs(values) < 1.7).argmax()]
            self.labels(slow.real, slow.imag, ["slow waves"], styles.GUIDE, offset=(8, 0))
        self.line(values.real, values.imag, style or styles.PLANT, label, name=label or "L")

    def circle(self, ms: float, label: str) -> None:
        """Draw the circle round −1 that a loop with this `ms` touches, with a `label`."""
        self._set_the_scene()
        self.reference(_CIRCLE.real / ms - 1, _CIRCLE.imag / ms, styles.MS_REGION, label)

    def _set_the_scene(self) -> None:
        if not self.items:
            self.frame((-2, 1.1), (-1.8, 1.3))
            self.reference(_CIRCLE.real, _CIRCLE.imag)
            self.points(-1, 0, styles.LIMIT, marker="cross")
            self.labels(-1, 0, ["−1"], offset=(-30, -2))

    def _mark_margins(self, loop: Loop, margins: Collection[str]) -> None:
        if "Ms" in margins and loop.is_stable:
            rim = _CIRCLE / loop.ms - 1
            self.area(rim.real, rim.imag, "", styles.MS_REGION, number="Ms")
            if 0 < loop.ms_frequency < math.inf:
                near = loop.frequency_response([loop.ms_frequency])[0]
                self.arrow([-1, near.real], [0, near.imag], "1/Ms", number="Ms")
        if "gain" in margins and 0 < loop.phase_crossover < math.inf:
            text, gap = f"may swell ×{significant(loop.gain_margin)}", [-1, -1 / loop.gain_margin]
            self.arrow(gap, 0, text, styles.GAIN_MARGIN, number="gain margin")
        if "phase" in margins and math.isfinite(loop.phase_margin):
            arc = np.append(0, -np.exp(1j * np.radians(np.linspace(0, loop.phase_margin, 30))))
            name = "phase margin (°)"
            self.area(arc.real, arc.imag, "", styles.PHASE_WEDGE, number=name)
            text = f"may turn {significant(loop.phase_margin)}°"
            self.labels(arc[-8].real, arc[-8].imag, [text], offset=(-104, 14), number=name)


def _smooth(loop: Loop, omega: Floats) -> Floats:
    """Frequencies that start the curve from afar, and leave no corner in view."""
    omega = np.concatenate([omega[0] * np.geomspace(1e-4, 0.8, 40), omega])
    values = loop.frequency_response(omega)
    in_view = np.minimum(abs(values[1:]), abs(values[:-1])) < 3
    pieces = np.where(in_view, np.ceil(abs(np.diff(values)) / 0.04).clip(1, 12), 1)
    knots = np.append(0, np.cumsum(pieces))
    return np.asarray(np.interp(np.arange(knots[-1] + 1), knots, omega))
