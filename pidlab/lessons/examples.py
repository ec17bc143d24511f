"""The plants that the lessons open with."""

from pidlab import Plant
from pidlab.kit import TimeChart

HEATER = "2exp(-3s)/(10s+1)"
OVEN = "5exp(-s)/(20s+1)"
FOUR_LAGS = "1/(s+1)^4"
TWO_LAGS = "exp(-2s)/((10s+1)(2s+1))"
_TIME_UNITS = {Plant.parse(HEATER): "s", Plant.parse(OVEN): "min"}


def name_axes(plant: Plant, *charts: TimeChart) -> None:
    """On the heater and the oven, the axes say what the signals are."""
    unit = _TIME_UNITS.get(plant)
    names = (
        {"y": "temperature y (°C more)", "u": "power u"}
        if unit
        else {"y": "output y", "u": "input u"}
    )
    for chart in charts:
        chart.y.label = names[chart.signal]
        chart.x.label = f"time t ({unit})" if unit else "time t"
