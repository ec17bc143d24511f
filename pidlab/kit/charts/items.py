"""What a chart holds after a redraw."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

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
    name: str = ""  # for the readout and for an exported file
    number: str = ""  # the name of the number that it shows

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
class Drawing(Item):
    """An annotation. It is laid over the figure, and has no say in the axes."""

    kind: Literal["labels", "arrow", "area", "event", "hint"]
    texts: Sequence[str] = ()
    offset: tuple[int, int] = (0, 0)
    centred: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Targets(Item):
    clicked: Callable[[int], Wanted]
    notes: Sequence[str]


@dataclass(frozen=True, eq=False, kw_only=True)
class Handle(Points):
    moved: Callable[[float, float], Wanted]
    jumps: bool = False
    axes: tuple[str, ...] = ()  # the knobs that are its x and its y, if it has both
    grips: tuple[float, ...] = ()  # the heights at which it can be taken, if it is a whole line
