"""The plants that the lessons open with."""

from pidlab import Plant
from pidlab.kit import TimeChart

HEATER = "2exp(-3s)/(10s+1)"
FOUR_LAGS = "1/(s+1)^4"
TWO_LAGS = "exp(-2s)/((10s+1)(2s+1))"


def name_axes(plant: Plant, *charts: TimeChart) -> None:
    """On the heater, the axes say what the signals are."""
    is_heater = plant == Plant.parse(HEATER)
    for chart in charts:
        thing = "temperature y (°C)" if chart.signal == "y" else "power u"
        chart.y.label = thing if is_heater else chart.signal
        chart.x.label = "time t (s)" if is_heater else "time t"
