"""Vilanova's slides: the example, and the guidelines for balanced tuning at Ms = 1.6."""

from pidlab.lessons.examples import OVEN

EXAMPLE = OVEN

# θ/τ: (λ/θ, γ/λ) for Jmax, then for Javg
GUIDELINES = {
    1: ((1, 1), (1, 1)),
    0.2: ((1.1887, 3.1125), (2, 1)),
    0.1: ((1.2406, 4.5947), (2.4, 1)),
    0.05: ((1.2718, 6.1329), (2.693, 1.0026)),
    0.02: ((1.2840, 7.9437), (2.9, 1)),
    0: ((1.3085, 9.1708), (3.0213, 1.026)),
}

AUTOMATIC_EXAMPLES = (
    EXAMPLE,
    "exp(-s)/s",
    "exp(-s)/(20s-1)",
    "exp(-s)/(5s-1)",
    "exp(-s)/(2s-1)",
    "exp(-s)/(5s+1)^2",
    "exp(-s)/(50s+1)^2",
    "exp(-s)/s^2",
    "50exp(-s)/(20s-1)^2",
)
