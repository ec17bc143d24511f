"""One look for each meaning, throughout the course. The colours are in views/styles/."""

from dataclasses import dataclass, replace
from typing import Literal, get_args

from pidlab.methods.registry import all_methods, own_methods
from pidlab.support.errors import PidlabError
from pidlab.support.page import current_page
from pidlab.support.stylesheet import stylesheet

__all__ = [
    "ALLOWED",
    "AVERAGE",
    "BEFORE",
    "BETTER",
    "BUNDLE",
    "CLOUD",
    "DERIVATIVE",
    "EFFORT",
    "ESTIMATE",
    "EXCESS",
    "GAIN_MARGIN",
    "GUIDE",
    "INTEGRAL",
    "LEADER",
    "LIMIT",
    "MEASURE",
    "MODEL",
    "MS_LEVEL",
    "MS_REGION",
    "PAPER",
    "PHASE_MARGIN",
    "PHASE_WEDGE",
    "PINNED",
    "PLANT",
    "PROPORTIONAL",
    "RECORDED",
    "REGION",
    "RIVAL",
    "SECOND_RIVAL",
    "SENSITIVITY",
    "SETPOINT",
    "STANDARD",
    "WEIGHT",
    "WORSE",
    "WORST_CASE",
    "of_method",
]

Hue = Literal[
    "blue",
    "vermilion",
    "green",
    "orange",
    "purple",
    "sky",
    "ink",
    "grey",
    "ghost",
    "paper",
    "clear",
]
Dash = Literal["solid", "dashed", "dotted", "dash_dotted"]
_DASHES = {"solid": "none", "dashed": "7 4", "dotted": "2 3", "dash_dotted": "7 3 2 3"}


@dataclass(frozen=True)
class Style:
    """How a line or a region looks, on a light page and on a dark one.

    Parameters
    ----------
    hue : {"blue", "vermilion", "green", "orange", "purple", "sky", "ink", "grey"}
    dash : {"solid", "dashed", "dotted", "dash_dotted"}
    width : float
    fill : float
        The opacity of the inside, for a region.
    opacity : float
        Of a line or a marker, for one that is to stand back.
    """

    hue: Hue
    dash: Dash = "solid"
    width: float = 2.5
    fill: float = 0.0
    opacity: float = 1.0

    def __post_init__(self) -> None:
        for value, allowed in ((self.hue, get_args(Hue)), (self.dash, get_args(Dash))):
            if value not in allowed:
                raise PidlabError(f"A style takes one of {', '.join(allowed)}; not {value!r}.")

    @property
    def colour(self) -> str:
        """As CSS."""
        return f"var(--pidlab-{self.hue})"

    def swatch(self) -> str:
        """A sample for a legend or a table."""
        stroke = f'stroke="{self.colour}" stroke-dasharray="{_DASHES[self.dash]}"'
        if self.fill:
            inside = f'fill="{self.colour}" fill-opacity="{1.5 * self.fill:g}"'
            shape = f'<rect x="1" y="1" width="24" height="10" {stroke} {inside}/>'
        else:
            shape = f'<path d="M0 6H26" {stroke} stroke-width="{self.width}"/>'
            if self.opacity < 1:
                shape = f'<g opacity="{self.opacity:g}">{shape}</g>'
        return f'<svg class="pidlab-swatch" width="26" height="12" aria-hidden="true">{shape}</svg>'


# Blue is the plant's side of the loop, vermilion the controller's, purple a stand-in for the plant.
PLANT = Style("blue", width=3)
RECORDED = Style("blue", width=1.5)
BUNDLE = Style("blue", width=0.8)
CLOUD = Style("blue", width=2.25)
EFFORT = Style("vermilion", width=3)
MODEL = Style("purple", "dashed")
SETPOINT = Style("ink", "dotted", 1.5)
PAPER = Style("paper")
CLEAR = Style("clear")  # the inside of a ring
GUIDE = Style("grey", width=1)
LIMIT = Style("ink", "dashed", 1.5)
BEFORE = Style("grey", "dashed", 2)
PINNED = Style("ghost")
FRONT = Style("green", width=9.5, opacity=0.22)
ESTIMATE = Style("ink", "dash_dotted", 2)

PROPORTIONAL = Style("green", "dashed", 2)
INTEGRAL = Style("purple", "dash_dotted", 2.5)
DERIVATIVE = Style("sky", "solid", 2)

SENSITIVITY = Style("orange", width=3)
MS_REGION = Style("orange", "dash_dotted", 1.5, fill=0.15)
MEASURE = Style("ink", width=1.25)
GAIN_MARGIN = Style("green", width=2.5)
PHASE_MARGIN = Style("purple", width=2.5)
PHASE_WEDGE = Style("purple", width=1, fill=0.12)
MS_LEVEL = Style("orange", "dash_dotted", 2)
WEIGHT = Style("sky")
WORST_CASE = Style("green")
AVERAGE = Style("sky", "dashed")
STANDARD = Style("ink", width=2.5)
# Shading is green for what is allowed or better, and orange for what costs or is forbidden.
EXCESS = Style("orange", width=1, fill=0.3)
BETTER = Style("green", width=0.5, fill=0.14)
WORSE = Style("orange", width=0.5, fill=0.25)
BEYOND = Style("orange", width=0, fill=0.13)
ALLOWED = Style("green", width=1.5, fill=0.12)
REGION = Style("grey", width=1, fill=0.1)  # neither good nor bad

# Rivals on one chart: the lesson's own first, then one that cancels the lag and one that moves it.
LEADER = Style("blue", width=3)
RIVAL = Style("green", "dashed")
SECOND_RIVAL = Style("orange", "dash_dotted")

_FAMILIES = {
    "ART2": LEADER,
    "SIMC": RIVAL,
    "DS-d": SECOND_RIVAL,
    "AMIGO": Style("sky"),
    "Ziegler–Nichols": Style("ink", width=1.25),
    "load shaping": Style("sky", "dashed"),
    "higher order": Style("green", "dotted"),
    "λ-γ regulator": Style("vermilion", "dash_dotted"),
    "λ-γ balanced": Style("vermilion"),
    "P cascade": Style("orange", "dash_dotted"),
    "PD cascade": Style("vermilion", "dashed"),
    "PDA cascade": Style("purple"),
    "best": Style("ink", "dashed"),
    "by hand": Style("grey", width=3.5),
}
_SPARE = (
    Style("vermilion", "dotted", 3.5),
    Style("purple", "dashed", 3),
    Style("orange", "solid", 3),
    Style("blue", "dotted", 3.5),
    Style("green", "solid", 3),
    Style("sky", "dash_dotted", 3),
)


def of_method(name: str) -> Style:
    """The look of the method, or the row of a comparison, called `name`. A PI's line is thinner."""
    method = all_methods().get(name)
    family = method.family if method else name
    own = list(dict.fromkeys(each.family for each in own_methods().values()))
    if family in _FAMILIES and name not in own_methods():
        style = _FAMILIES[family]
    else:
        style = _SPARE[(own.index(family) if family in own else len(own)) % len(_SPARE)]
    return replace(style, width=0.6 * style.width) if method and method.terms == "PI" else style


def carried_stylesheet() -> str:
    """Each panel and table carries the CSS, unless it is on a page of ours, which has it once."""
    return "" if current_page().is_styled else stylesheet()
