"""What a chart holds after a redraw."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from pidlab.kit.controls import Control
from pidlab.kit.styles import Style
from pidlab.support.arrays import Floats

Wanted = Mapping[Control, Any]  # the values that a drag or a click asks for


@dataclass(frozen=True, eq=False)
class Item:
    x: Floats
    y: Floats
    style: Style
    label: str = ""  # for the legend
    name: str = ""  # for an exported file

    @property
    def look(self) -> tuple[object, ...]:
        """Two items that look alike can be drawn by the same widget."""
        return type(self), self.style


@dataclass(frozen=True, eq=False, kw_only=True)
class Line(Item):
    pinnable: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Points(Item):
    marker: str = "circle"
    size: int = 64  # square pixels
    outline: Style | None = None

    @property
    def look(self) -> tuple[object, ...]:
        return *super().look, self.marker, self.size, self.outline


@dataclass(frozen=True, eq=False, kw_only=True)
class Labels(Item):
    texts: Sequence[str]
    offset: tuple[int, int]
    centred: bool

    @property
    def look(self) -> tuple[object, ...]:
        return *super().look, self.offset, self.centred


@dataclass(frozen=True, eq=False, kw_only=True)
class Targets(Points):
    clicked: Callable[[int], Wanted]


@dataclass(frozen=True, eq=False, kw_only=True)
class Handle(Points):
    moved: Callable[[float, float], Wanted]
