"""The three sliders of a hand-tuned PID."""

from pidlab.core.loop import Loop
from pidlab.core.pid import PID
from pidlab.core.plant import Plant
from pidlab.kit.controls import Slider
from pidlab.kit.parts import Group
from pidlab.methods.search.starting_point import starting_pid
from pidlab.support.rounding import round_up


class PidSliders(Group):
    """The knobs kc, ti and td. Call `suit` in the panel's `prepare`."""

    def __init__(self) -> None:
        self.kc = Slider("$K_c$", "gain", log=True)
        self.ti = Slider("$T_i$", "integral time", log=True)
        self.td = Slider("$T_d$", "derivative time")

    def suit(self, plant: Plant, *, derivative: bool = False) -> Loop:
        """Start at a sound PI for `plant`, and return its loop. `derivative` adds a modest Td."""
        start = starting_pid(plant)
        modest = start.td or min(start.ti / 4, plant.delay / 3 or start.ti / 8)
        self.kc.around(start.kc, 8)
        self.ti.around(start.ti, 10)
        self.td.span(0, round_up(8 * modest), modest if derivative else start.td)
        return Loop(plant, start)

    @property
    def value(self) -> PID:
        """The present settings."""
        return PID(self.kc.value, self.ti.value, self.td.value)
