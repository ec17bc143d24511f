"""Charts against frequency: Bode's gain and phase."""

import math
from collections.abc import Collection

import numpy as np

from pidlab.core.controller import Controller
from pidlab.core.frequency.open_loop import OpenLoop
from pidlab.core.loop import Loop
from pidlab.core.notation.formatting import significant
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
MARGINS = ("gain", "phase", "Ms")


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
        self.gain.role, self.phase.role = "gain", "phase"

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
        omega = self.gain.held(lambda: usual_band(loop)) if omega is None else omega
        phases = degrees(omega, loop.plant, loop.controller)
        if not self.phase.items:
            self.gain.frame((omega[0], omega[-1]), (0.04, 25))
            self.phase.reach(
                300 if phases[0] > -290 else 660, max(0, 90 * math.ceil(phases.max() / 90))
            )
            self.gain.reference(omega[[0, -1]], 1)
            self.phase.reference(omega[[0, -1]], -180)
        if margins is None:
            margins = () if style else MARGINS
        self._mark_margins(loop, margins)
        gains, style = np.abs(loop.frequency_response(omega)), style or styles.PLANT
        self.gain.line(omega, gains, style, label, name=label or "|L|")
        self.phase.line(omega, phases, style, name=label or "∠L")

    def _mark_margins(self, loop: Loop, margins: Collection[str]) -> None:
        if "gain" in margins and 0 < (at := loop.phase_crossover) < math.inf:
            text, gap = f"gain margin {significant(loop.gain_margin)}", [1 / loop.gain_margin, 1]
            self.gain.arrow([at, at], gap, text, styles.GAIN_MARGIN, number="gain margin")
            self.phase.event(at, "−180°", number="gain margin")
        if "phase" in margins and 0 < (at := loop.gain_crossover) < math.inf:
            phase = degrees(np.array([at]), loop.plant, loop.controller)[0]
            text = f"phase margin {significant(loop.phase_margin)}°"
            gap = [phase - loop.phase_margin, phase]
            self.phase.arrow([at, at], gap, text, styles.PHASE_MARGIN, number="phase margin (°)")
            self.gain.event(at, "crossover", number="phase margin (°)")


class SensitivityChart(GainChart):
    """|S| against frequency, with its peak marked."""

    def __init__(self) -> None:
        super().__init__("Sensitivity", "|S|")

    def show(
        self,
        loop: Loop,
        style: Style | None = None,
        label: str = "",
        *,
        omega: Floats | None = None,
        margins: Collection[str] | None = None,
    ) -> None:
        """Draw `loop`. `style`, `label`, `omega` and `margins` are as for `Bode.show`."""
        omega = self.held(lambda: usual_band(loop)) if omega is None else omega
        if not self.items:
            self.frame((omega[0], omega[-1]), (0.04, 7))
            self.reference(omega[[0, -1]], 1)
        if ("Ms" in margins if margins is not None else not style) and loop.is_stable:
            at = min(max(loop.ms_frequency, omega[0]), omega[-1])
            self.arrow([at, at], [1, loop.ms], f"peak: Ms = {significant(loop.ms)}", number="Ms")
        gains = np.abs(loop.gang_of_four(omega).s)
        if not style and not loop.is_stable:
            peak = omega[gains.argmax()], min(gains.max(), 6)
            self.labels(*peak, ["unstable, so this peak is not Ms"], offset=(8, 0))
        self.line(omega, gains, style or styles.SENSITIVITY, label)
