"""The drawing of the water heater, for a rig."""

from importlib.resources import files
from string import Template

from pidlab.kit import Html

_DRAWING = Template((files(__package__) / "water_heater.svg").read_text(encoding="utf-8"))

# Its signals are changes from a steady start.
FROM_REST = Html(
    _DRAWING.substitute(
        warmth="var(--y) / 2", power="var(--u)", sign="+", digits=1, unit="", gauge="none"
    )
)
# They are degrees and percent, and the controller's integral stands beside it.
WITH_INTEGRAL = Html(
    _DRAWING.substitute(
        warmth="(var(--y) - 20) / 50",
        power="var(--u) / 100",
        sign="",
        digits=0,
        unit=" %",
        gauge="inline",
    )
)
