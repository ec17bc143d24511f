"""A panel that needs no term to be known."""

from pidlab import PID, Loop
from pidlab.helpers import starting_pid
from pidlab.kit import Panel, Result, Scenario, Slider, TimeChart, if_unstable
from pidlab.lessons.examples import HEATER


class FirstLoop(Panel):
    """One slider, from sluggish to unstable."""

    example = HEATER
    has_loop_charts = False
    push = Slider("push", "how hard", 0.1, 4, 0.3, log=True)
    output = TimeChart(title="Temperature")

    def prepare(self) -> None:
        self._sound = starting_pid(self.plant)
        self._scenario = Scenario(Scenario.suiting(Loop(self.plant, self._sound)).load_time, 0)

    def draw(self) -> Result:
        sound = self._sound
        loop = Loop(self.plant, PID(self.push.value * sound.kc, sound.ti, sound.td))
        self.output.frame(y=(-0.3, 2.3))
        self.output.show(self._scenario.run(loop))
        return Result(loop, {}, warnings=if_unstable(loop))
