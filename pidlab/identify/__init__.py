"""From a plant, or a recorded step test, to the low-order model that a tuning rule needs."""

from pidlab.identify.fitting.fit import Fit, fit
from pidlab.identify.reading.read_record import read_record
from pidlab.identify.record import Record
from pidlab.identify.reduction.half_rule import half_rule
from pidlab.identify.reduction.models import FirstOrder, first_order
from pidlab.identify.reduction.three_point import three_point

__all__ = [
    "FirstOrder",
    "Fit",
    "Record",
    "first_order",
    "fit",
    "half_rule",
    "read_record",
    "three_point",
]
