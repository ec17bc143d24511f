"""What a sensor's noise does to the controller's output."""

from dataclasses import replace

from pidlab import Loop, Noise, simulate
from pidlab.kit import Chart, styles

_SAMPLES = 250


class JitterChart(Chart):
    def __init__(self) -> None:
        super().__init__("The power, with a noisy sensor", "time t", "change in power u")

    def show(self, loop: Loop, duration: float, noise: float) -> None:
        """A load of 1 arrives at the start, so u has to end at −1."""
        run = simulate(loop, duration / _SAMPLES, duration, load=1, noise=Noise(noise))
        self.frame((0, duration), (-3, 1.5))
        self.reference(run.t, run.u, replace(styles.EFFORT, width=1))
