"""A process that runs in time, as a part of a panel."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

import numpy as np

from pidlab.core.pid import PID
from pidlab.kit import styles
from pidlab.kit.charts.chart import Chart
from pidlab.kit.markup import Html
from pidlab.kit.parts import Group
from pidlab.rig.board import Board, RealRun
from pidlab.rig.live import Kick, LiveLoop, Orders, Signals, Station
from pidlab.rig.replay import Replay
from pidlab.rig.simulation import MOST_SAMPLES, SimulatedProcess, Simulation
from pidlab.support.arrays import Floats
from pidlab.support.errors import PidlabError

_OUTPUT, _INPUT = (replace(x, width=2) for x in (styles.PLANT, styles.EFFORT))  # noise needs less


class Rig(Group):
    """A drawing that moves, and a strip chart. Declare one in a panel, and `operate` it in `draw`.

    The panel is redrawn when a run starts, pauses or ends. Its guide waits for the end.

    Parameters
    ----------
    scene : Html
        An SVG drawing. The kit's manual says how it moves.
    output, input : Chart
        The strip chart's two halves. A panel may draw more on them.
    hand : str
        What the input is called.
    kick : Kick, optional
    speeds : tuple of float
        Seconds of the process to a second of the reader's. It starts at the first.
    shades : bool
        Whether the error is shaded.

    Attributes
    ----------
    is_running : bool
    ending : str
        Why a real run ended, and whether the heaters are off. It stands under the drawing until
        the next start, whatever the panel says.
    """

    def __init__(
        self,
        scene: Html,
        output: Chart,
        input: Chart,
        hand: str,
        *,
        kick: Kick | None = None,
        speeds: tuple[float, ...] = (1, 4),
        shades: bool = False,
    ) -> None:
        self.scene, self.output, self.input, self.hand = scene, output, input, hand
        self.kick, self.speeds, self.shades = kick, speeds, shades
        self.speed = speeds[0]
        self.is_running = self.is_shown_how = False
        self.ending = ""
        self.runs = 0  # begun so far, so that the browser can tell one from the next
        self.sampled: Callable[[], None] = _nothing  # called from a real run's thread
        self._equipment: Simulation | Board | Replay | None = None
        self._orders = Orders(None, 1.0)
        self._stand_in: PID | Station | None = None
        self._process: SimulatedProcess | None = None
        self._real: RealRun | None = None

    def operate(
        self,
        equipment: Simulation | Board | Replay,
        orders: Orders,
        *,
        name: str = "measured",
        stand_in: PID | Station | None = None,
    ) -> Signals:
        """Say what is to run, draw the run so far under its `name`, and return t, r, y, u and load.

        New `equipment` starts afresh. New `orders` do so too if the run is over, and else take
        effect at once. The `stand_in` works the input when the guide is to show how a hand does.
        Afterwards, `frame` the output, since the curve to fit it to is still to come.
        """
        if orders.duration / equipment.sample_time >= MOST_SAMPLES - 1:
            raise PidlabError(f"A run must have fewer than {MOST_SAMPLES:,} samples.")
        is_new = equipment != self._equipment or (orders != self._orders and self.is_over)
        if is_new and self._real and self.is_running:
            raise PidlabError("Stop the board first.")
        self._equipment, self._orders, self._stand_in = equipment, orders, stand_in
        if is_new:
            self.restart()
        self._pass_on_orders()
        return self._draw(name)

    def play(self, replay: Replay, *, name: str = "measured") -> Signals:
        """As `operate`, with the `name`, for a `replay`. The reader can only start and stop it."""
        return self.operate(replay, Orders(None, replay.duration, replay.setpoint), name=name)

    @property
    def has_hand(self) -> bool:
        """Whether the input is the reader's to set."""
        driver = self._orders.driver
        if isinstance(driver, Station):
            return driver.manual_until == math.inf
        return driver is None and not isinstance(self._equipment, Replay)

    @property
    def more(self) -> Mapping[str, Sequence[float] | Floats]:
        """Further signals for the drawing, by name."""
        if isinstance(self._equipment, Replay):
            return self._equipment.more
        return self.loop.more if isinstance(self._orders.driver, Station) else {}

    @property
    def is_ready(self) -> bool:
        """Whether it has been operated."""
        return self._equipment is not None

    @property
    def is_real(self) -> bool:
        return isinstance(self._equipment, Board)

    @property
    def has_begun(self) -> bool:
        return self.is_ready and (self.is_running or bool(self.loop.rows))

    @property
    def is_over(self) -> bool:
        """Whether it has reached its end. A real run that was stopped cannot go on either."""
        return self.has_begun and not self.is_running and (self.is_real or self.loop.is_over)

    @property
    def is_undisturbed(self) -> bool:
        """Whether the run has had one set of orders, and no kick from the reader."""
        return not self.loop.changes

    def restart(self) -> None:
        """Return to the start, and wait there. A real run is stopped, and keeps its record."""
        if self._real and self.is_running:
            self.pause()
        elif self._equipment:
            self.loop = LiveLoop(self._equipment, self._orders, self.kick)
            self._process, self._real, self._due = None, None, 0.0
            self.is_running = self.is_shown_how = False
            self.runs += 1

    def start(self) -> None:
        """Start or go on. A run that is over starts afresh."""
        if self.is_over:
            self.restart()
        if isinstance(self._equipment, Board) and not self.is_running:
            self._real = RealRun(self._equipment, self.loop, self.sampled)
        self.is_running, self.ending = True, ""

    def pause(self, reason: str = "Stopped.") -> None:
        """A real run ends, for this `reason`, as soon as its heaters are off."""
        if self._real:
            self._real.stop(reason)
        else:
            self.is_running = False

    def advance(self, time: float) -> None:
        """Let this much `time` of the process pass, if it runs. A real one keeps its own time."""
        if self._real:
            self._real.heard()
            if self._real.ending is not None:
                self.is_running, self.ending = False, self._real.ending
        elif self.is_running and isinstance(equipment := self._equipment, Simulation | Replay):
            loop = self.loop
            self._due += time
            while len(loop.rows) * equipment.sample_time <= self._due + 1e-9 and not loop.is_over:
                if isinstance(equipment, Replay):
                    loop.rows.append(equipment.row(len(loop.rows)))
                else:
                    self._process = self._process or equipment.open()
                    loop.step(self._process)
            self.is_running = not loop.is_over

    def show_how(self, *, at_once: bool) -> None:
        """Run it for the reader, and to its end if `at_once`. A real one is theirs to start."""
        if not self.is_real:
            self.restart()
            self.is_shown_how = self.has_hand
            self._pass_on_orders()
            self.start()
            self.advance(math.inf if at_once else 0.0)

    def take_hand(self, u: float) -> None:
        """The reader sets the input to `u`, which starts a simulation that is waiting."""
        if self.has_hand and not self.is_over:
            self.is_shown_how = False
            self._pass_on_orders()
            self.loop.hand = u
            self.is_running = self.is_running or not self.is_real

    def _pass_on_orders(self) -> None:
        driver = self._stand_in if self.is_shown_how and self.has_hand else self._orders.driver
        self.loop.orders = self._orders._replace(driver=driver)

    def _draw(self, name: str) -> Signals:
        run, orders, (low, high) = self.loop.signals, self._orders, self.loop.equipment.limits
        self.drawn = len(run.t)
        for chart in (self.output, self.input):
            chart.refit()
            chart.frame((0, max(orders.duration, self.loop.time)))
        self.input.frame(y=(low - 0.05 * (high - low), high + 0.05 * (high - low)))
        if not math.isnan(orders.setpoint):
            t = np.append(run.t, [self.loop.time, orders.duration])
            r = np.append(run.r, [orders.setpoint] * 2)
            self.output.reference(t, r, styles.SETPOINT, "set point")
        for t in run.t[np.flatnonzero(np.diff(np.abs(run.load), prepend=0) > 0)]:
            self.output.event(t, self.kick.label.lower() if self.kick else "")
        if self.shades and self.drawn:
            edge = np.append(run.t, run.t[::-1]), np.append(run.y, run.r[::-1])
            self.output.area(*edge, style=replace(styles.EXCESS, width=0))
        self.output.line(run.t, run.y, _OUTPUT, name)
        held = np.repeat(run.t, 2)[1:], np.repeat(run.u, 2)[:-1]
        self.input.line(*held, _INPUT, name=self.hand.lower())
        return run


def _nothing() -> None:
    pass
