"""Regenerate the simulated step tests in notebooks/records: python tools/make_sample_records.py"""

from pathlib import Path

import numpy as np

from pidlab import PID, Loop, Noise, Plant, simulate
from pidlab.lessons.l08_step_test.printed import HEATER
from pidlab.support.arrays import Floats

FOLDER = Path(__file__).parents[1] / "notebooks" / "records"


def step_test(
    plant: str, dt: float, end: float, step: float, drift: float, noise: float, seed: int
) -> Floats:
    """Rows of time, input and output, as changes from rest. The step comes after a tenth."""
    t = dt * np.arange(round(end / dt) + 1)
    u = step * (t >= end / 10)
    white = np.random.default_rng(seed).normal(size=len(t))
    load = drift * np.cumsum(white) / np.sqrt(len(t))
    run = simulate(
        Loop(Plant.parse(plant), PID(0)),
        dt,
        end,
        load=u + load,
        noise=Noise(noise, "gaussian", seed + 1),
    )
    return np.column_stack([t, u, run.measured])


def write(name: str, plant: str, header: str, rows: list[str]) -> None:
    lines = [f"# Simulated, not measured: the plant is {plant}, in seconds.", header, *rows]
    (FOLDER / f"simulated-{name}.csv").write_text("\n".join(lines) + "\n", encoding="utf-8")


def main() -> None:
    FOLDER.mkdir(exist_ok=True)
    for name, step, drift in (("quiet-heater", 5, 0.25), ("draughty-heater", 2, 0.45)):
        rows = [
            f"{t:g},{25 + u:g},{76 + y:.2f}"
            for t, u, y in step_test(HEATER, 5, 2000, step, drift, 0.01, 3)
        ]
        write(name, HEATER, "time (s),power (%),temperature (°C)", rows)

    plant = "0.8exp(-20s)/(40s+1)^2"
    rows = [
        f"14:{t // 60:02.0f}:{t % 60:02.0f};{60 + u:.1f};{48 + y:.3f}".replace(".", ",")
        for t, u, y in step_test(plant, 2, 600, -10, 0.1, 0.01, 5)
    ]
    write("two-tanks", plant, "Time;Valve (%);Level (cm)", rows)


if __name__ == "__main__":
    main()
