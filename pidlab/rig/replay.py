"""A run that was worked out beforehand, because it has too many samples to be stepped through."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from pidlab.support.arrays import Floats


@dataclass(frozen=True, eq=False)
class Replay:
    """What a rig's `play` takes. Make it once: another one starts the rig afresh.

    Parameters
    ----------
    sample_time : float
        Between the values that are given.
    y, u : ndarray
    setpoint, load : float
        They hold throughout.
    limits : (float, float)
        The range of the input's chart.
    more : mapping of str to ndarray
        Further signals for the drawing, by name.
    """

    sample_time: float
    y: Floats
    u: Floats
    setpoint: float
    load: float
    limits: tuple[float, float]
    more: Mapping[str, Floats] = field(default_factory=dict)

    @property
    def rest(self) -> tuple[float, float]:
        """The first input and output."""
        return self.u.item(0), self.y.item(0)

    @property
    def duration(self) -> float:
        return self.sample_time * (len(self.y) - 1)

    def row(self, index: int) -> tuple[float, float, float, float, float]:
        """t, r, y, u and the load at this `index`."""
        t = index * self.sample_time
        return t, self.setpoint, self.y.item(index), self.u.item(index), self.load
