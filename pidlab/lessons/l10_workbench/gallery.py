"""Plants to start from. The physical ones are textbook models with plausible figures."""

from typing import NamedTuple

from pidlab.lessons import examples
from pidlab.lessons.l04_art2 import printed as art2
from pidlab.lessons.l05_lambda_gamma import printed as lambda_gamma
from pidlab.lessons.l06_load_shaping import printed as load_shaping
from pidlab.lessons.l07_higher_order import printed as higher_order
from pidlab.lessons.l08_step_test import printed as detuning


class GalleryPlant(NamedTuple):
    text: str
    time_unit: str = ""
    input_unit: str = ""
    output_unit: str = ""
    ms: float = 1.6
    ticks: str = ""  # the rows to open with, if not the usual ones


GALLERY = {
    "Two tanks and a pipe": GalleryPlant(examples.TWO_LAGS, "min", "%", "cm"),
    "Water heater": GalleryPlant(examples.HEATER, "s", "%", "°C"),
    "Conveyor: mostly dead time": GalleryPlant("0.8exp(-12s)/(2s+1)", "s", "%", "kg/min"),
    "Surge tank: integrating": GalleryPlant("0.05exp(-2s)/(s(4s+1))", "s", "%", "cm"),
    "Motor shaft: very fast": GalleryPlant("40exp(-0.002s)/(s(0.05s+1))", "s", "V", "rad"),
    "Cooler: negative gain": GalleryPlant("-0.3exp(-20s)/((180s+1)(30s+1))", "s", "%", "°C"),
    "Mass on a spring": GalleryPlant("2exp(-0.05s)/(0.25s^2+0.3s+1)", "s", "N", "mm"),
    "Reactor: unstable": GalleryPlant("exp(-0.2s)/((4s-1)(0.5s+1))", "min", "%", "°C"),
    "ART2's four lags": GalleryPlant(str(art2.PLANT).replace(" ", "")),
    "Vilanova's long lag": GalleryPlant(lambda_gamma.EXAMPLE),
    "Leva's inverse response": GalleryPlant(load_shaping.B1),
    "Huba's integrator": GalleryPlant(
        higher_order.EXAMPLE_1, ms=2.3, ticks="PDA cascade, best PI, best PID"
    ),
    "Bożek's heater": GalleryPlant(detuning.HEATER, "s", "%", "%"),
}


def gallery_entry(text: str) -> GalleryPlant:
    """The gallery's entry for this plant, or a blank one."""
    return next((entry for entry in GALLERY.values() if entry.text == text), GalleryPlant(text))


def is_in_gallery(text: str) -> bool:
    return any(entry.text == text for entry in GALLERY.values())
