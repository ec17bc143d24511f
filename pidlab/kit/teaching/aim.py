"""A hand seldom lands on a value, or keeps a dot to one axis. This takes it for what was meant."""

from collections.abc import Mapping
from typing import Any

from pidlab.kit.controls import Control, Slider

# As shares of a slider's track.
_PULL = 0.035  # a drag that comes as near stops at the step's value
_NEAR = 0.015  # a typed value that is as near will do
_DRIFT = 0.08  # of a dot, along an axis that the step leaves alone
_NEAR_OF_THE_WAY = 0.07  # a short move asks for more care


class Aim:
    """The move that one step asks for: from the knobs `start` to the knobs `to`."""

    def __init__(
        self, controls: Mapping[str, Control], start: Mapping[str, Any], to: Mapping[str, Any]
    ) -> None:
        self._controls, self._start, self._to = controls, start, to

    def is_reached(self, name: str) -> bool:
        value, target = self._controls[name].value, self._to[name]
        if value == target or not isinstance(self._controls[name], Slider):
            return bool(value == target)
        reach = min(_NEAR, _NEAR_OF_THE_WAY * self._way(name))
        return abs(self._between(name, value, target)) < reach

    @property
    def is_nearly_reached(self) -> bool:
        """Whether the sliders have come most of the way, and not all of it."""
        sliders = [name for name in self._to if isinstance(self._controls[name], Slider)]
        gaps = [abs(self._between(x, self._controls[x].value, self._to[x])) for x in sliders]
        is_near = sum(gaps) < sum(map(self._way, sliders)) / 3
        return is_near and not all(map(self.is_reached, sliders))

    def without_drift(self, dragged: Mapping[str, Any]) -> dict[str, Any]:
        """A dot moves two knobs, of which the step may want only one."""
        found = dict(dragged)
        for name in dragged.keys() - self._to.keys() if dragged.keys() & self._to.keys() else ():
            control, start = self._controls[name], self._start[name]
            is_slider = isinstance(control, Slider)
            if is_slider and abs(self._between(name, dragged[name], start)) < _DRIFT:
                found[name] = start
            if found[name] == control.value:
                del found[name]
        return found

    def caught(self, dragged: Mapping[str, Any]) -> set[str]:
        """The sliders that this drag brings near their marks, or past them."""
        found = set()
        for name in dragged.keys() & self._to.keys():
            if isinstance(slider := self._controls[name], Slider):
                old, new = (
                    self._between(name, x, self._to[name]) for x in (slider.value, dragged[name])
                )
                if old * new < 0 or abs(new) < min(abs(old), _PULL, self._way(name) / 2):
                    found.add(name)
        return found

    def _way(self, name: str) -> float:
        return abs(self._between(name, self._start[name], self._to[name]))

    def _between(self, name: str, value: float, other: float) -> float:
        slider = self._controls[name]
        assert isinstance(slider, Slider)
        return slider.share_of(value) - slider.share_of(other)
