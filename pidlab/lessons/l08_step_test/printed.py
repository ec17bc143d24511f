"""Bożek and Trybus: their heater, and the points that the text reads off their nomograms."""

HEATER = "1.37exp(-67s)/(230s+1)"
STEP = 2.0  # percent of power
DISTURBANCE_SLOWNESS = 32

# controller, delay ÷ lag, r, κ
GAIN_FACTORS = (("PI", 0.32, 0.01, 0.62), ("PID", 0.32, 0.01, 0.36), ("PI", 0.296, 0.0152, 0.48))

# The worked example of section 6.3. Its lag is misprinted as 266.
EXAMPLE_GAIN, EXAMPLE_LAG, EXAMPLE_DELAY, EXAMPLE_R = 1.37, 226.0, 66.8, 0.0152
EXAMPLE_R_MAX, EXAMPLE_KC, EXAMPLE_FACTOR, EXAMPLE_DETUNED_KC = 0.026, 1.23, 0.48, 0.592
