"""A loop's poles in the complex plane."""

from collections.abc import Sequence

import numpy as np

from pidlab.core.loop import Loop
from pidlab.core.notation.formatting import significant
from pidlab.core.pid import as_rational
from pidlab.core.poles import Pole, closed_loop_poles, gathered, part_of_load_step
from pidlab.core.polynomials import roots
from pidlab.kit import styles
from pidlab.kit.charts.chart import Chart
from pidlab.kit.experiments.scenario import LoadRun
from pidlab.support.arrays import Floats

_GAP = "\N{EM SPACE}" * 2
_POINTS = 70


class PoleChart(Chart):
    """The closed loop's poles, with the plant's poles and the controller's zeros.

    Call `frame` first. The dead time is exact, and poles beyond |s| = 12/θ are left out.

    Parameters
    ----------
    title : str, optional
    """

    def __init__(self, title: str = "Poles") -> None:
        super().__init__(title, f"← faster{_GAP}real part{_GAP}slower →", "imaginary part")

    def show(self, loop: Loop, response: tuple[Chart, LoadRun] | None = None) -> list[Pole]:
        """Draw the poles of `loop`, and return those on or above the axis, the slowest first.

        Given the chart and the run of a load `response`, pointing at a pole lights up its part.
        """
        poles = gathered(closed_loop_poles(loop))
        low, high = self.y.ends
        self.area([0, self.x.high, self.x.high, 0], [low, low, high, high], style=styles.BEYOND)
        self.reference([0, 0], [low, high])
        self.points(
            *_parts(loop.plant.poles), styles.PINNED, "plant's poles", marker="square", size=190
        )
        zeros = roots(as_rational(loop.controller).num)
        self.points(
            *_parts(zeros), styles.CLEAR, "controller's zeros", size=330, outline=styles.EFFORT
        )
        both = [(pole, x) for pole in poles for x in {pole.place, pole.place.conjugate()}]
        x, y = _parts([place for _, place in both])
        self.points(x, y, styles.PLANT, "loop's poles", marker="cross", size=130)
        self.targets(x, y, [_note(pole) for pole, _ in both], lambda _: {})
        for pole in poles:
            if pole.multiplicity > 1:
                words = [f"{pole.multiplicity} poles"]
                self.labels(
                    pole.place.real,
                    pole.place.imag,
                    words,
                    styles.PLANT,
                    offset=(0, -24),
                    centred=True,
                )
        if beyond := sum(pole.place.real < self.x.low for pole in poles):
            more = "more" if beyond > 1 else "one more"
            words = [f"◂ {'the dead time adds more' if loop.plant.delay else more}, out of sight"]
            self.labels(self.x.low, self.y.at_share(0.04), words, styles.GUIDE, offset=(4, 0))
        if response and loop.is_stable:
            chart, run = response
            t = np.linspace(0, 1, _POINTS) ** 1.5 * (run.span[1] - run.load_time - loop.plant.delay)
            t += loop.plant.delay
            rest = 0.0 if run.r is None else run.r[-1]
            for pole in (each for each in poles if each.place.real >= self.x.low):
                part = rest + run.load_size * part_of_load_step(loop, pole, poles, t)
                chart.hint(run.load_time + t, part, _name(pole))
        return poles


def _parts(places: Sequence[complex]) -> tuple[Floats, Floats]:
    return np.real(places), np.imag(places)


def _name(pole: Pole) -> str:
    place = significant(pole.place.real)
    if pole.place.imag:
        return f"poles at {place} ± {significant(pole.place.imag)}j"
    return f"{pole.multiplicity} poles at {place}" if pole.multiplicity > 1 else f"pole at {place}"


def _note(pole: Pole) -> str:
    rate = pole.place.real
    fate = f"fades with a lag of {significant(-1 / rate)}" if rate < 0 else "never fades"
    swing = (
        f"\nand swings every {significant(2 * np.pi / pole.place.imag)}" if pole.place.imag else ""
    )
    return f"{_name(pole)}\n{fate}{swing}"
