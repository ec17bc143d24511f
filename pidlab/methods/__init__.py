"""Tuning methods: a plant and knobs go in, a `Design` comes out."""

from pidlab.methods import (
    amigo,
    art2,
    detuning,
    dsd,
    higher_order,
    horn,
    lambda_gamma,
    load_shaping,
    optimal,
    simc,
    ultimate_gain,
    ziegler_nichols,
)
from pidlab.methods.recommendation import Recommendation, recommend
from pidlab.methods.registry import register
from pidlab.methods.search.comparison import Comparison, Row, compare

__all__ = [
    "Comparison",
    "Recommendation",
    "Row",
    "amigo",
    "art2",
    "compare",
    "detuning",
    "dsd",
    "higher_order",
    "horn",
    "lambda_gamma",
    "load_shaping",
    "optimal",
    "recommend",
    "register",
    "simc",
    "ultimate_gain",
    "ziegler_nichols",
]
