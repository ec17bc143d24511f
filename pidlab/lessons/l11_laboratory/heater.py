"""Each student's own simulated heater. Its numbers are those of measured TCLab boards."""

from dataclasses import replace

from pidlab import Noise, Plant
from pidlab.exercises import Dice
from pidlab.exercises.registry import identity
from pidlab.kit import Simulation

ROOM = 21.0  # °C


def hidden_heater(student: str, test: str) -> Simulation:
    """The same heater for every `test`, each of which has its own noise and its own room."""
    dice = Dice(f"heater\n{identity(student)}")
    gain = dice.pick(*range(62, 86)) / 100
    lags = Plant([gain], [dice.pick(*range(130, 200)), 1], dice.pick(*range(5, 11)))
    plant = lags * Plant([1], [dice.pick(*range(14, 28)), 1])
    heater = Simulation(plant, 1.0, rest=(0, ROOM), resolution=0.32, droop=0.15)
    dice = Dice(f"{test}\n{identity(student)}")
    drift = dice.pick(-0.9, -0.6, 0.6, 0.9), dice.pick(*range(1500, 2600))
    return replace(heater, noise=Noise(0.12, "gaussian", dice.pick(*range(2**16))), drift=drift)
