"""The plants that the lessons open with."""

HEATER = "2exp(-3s)/(10s+1)"
FOUR_LAGS = "1/(s+1)^4"
TWO_LAGS = "exp(-2s)/((10s+1)(2s+1))"
