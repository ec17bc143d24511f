"""Huba's two examples: the plants, and the tunings (30) and (31) as (tau_c, tf, n)."""

EXAMPLE_1 = "exp(-s)/s"
EXAMPLE_1_PI = (1.0, 0.01, 3)
EXAMPLE_1_CASCADE = (0.4, 0.1, 3)
EXAMPLE_1_SAMPLE_TIME = 0.001
EXAMPLE_1_DURATION = 30.0
EXAMPLE_1_NOISE = 0.25

# A slope of 0.011 and a lag of 20 s. The designs ignore the lag.
EXAMPLE_2 = "0.22exp(-1.3s)/(20s+1)"
EXAMPLE_2_PI = (1.7, 0.4, 2)
EXAMPLE_2_CASCADE = (0.5, 0.4, 4)
EXAMPLE_2_SAMPLE_TIME = 0.02
