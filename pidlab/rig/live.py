"""A loop that is stepped through time, and whose orders may change on the way."""

import math
from collections.abc import Sequence
from typing import NamedTuple, Protocol

import numpy as np

from pidlab.core.pid import PID
from pidlab.core.sampled.discrete_pid import AntiWindup, DiscretePID
from pidlab.core.sampled.noise import Noise
from pidlab.rig.relay import Relay
from pidlab.rig.simulation import Simulation
from pidlab.support.arrays import Floats
from pidlab.support.errors import number


class InputStep(NamedTuple):
    """The input leaves its rest.

    Parameters
    ----------
    time, size : float
    """

    time: float
    size: float


class Station(NamedTuple):
    """A PID as an operator meets it. The drawing gets its `integral`, and 1 for `manual`.

    Parameters
    ----------
    pid : PID
    anti_windup : {"back-calculation", "clamping", "none"}
    manual_until : float
        It is in manual before this time. Give inf, and later 0, to leave that to the reader.
    held : float, optional
        The input while in manual, if that is not the reader's hand.
    """

    pid: PID
    anti_windup: AntiWindup = "back-calculation"
    manual_until: float = 0.0
    held: float | None = None


Driver = PID | Station | Relay | InputStep | None


class Orders(NamedTuple):
    """What a run is to do.

    Parameters
    ----------
    driver : PID, Station, Relay, InputStep or None
        What sets the input. With None it is the reader's hand.
    duration : float
    setpoint : float
        NaN for none.
    kick_at : float
        When the load comes by itself.
    """

    driver: Driver
    duration: float
    setpoint: float = math.nan
    kick_at: float = math.inf


class Kick(NamedTuple):
    """A load, added to the input for a while.

    Parameters
    ----------
    label : str
        For its button.
    size, lasts : float
    """

    label: str
    size: float
    lasts: float


class Signals(NamedTuple):
    """A rig's run, with one value for each sample.

    Attributes
    ----------
    t, r, y, u, load : ndarray
        The time, the set point, the reading, the input and the load.
    """

    t: Floats
    r: Floats
    y: Floats
    u: Floats
    load: Floats

    @classmethod
    def of(cls, rows: Sequence[Sequence[float]]) -> "Signals":
        """From `rows`, one for each sample. Another thread may be adding to them."""
        return cls(*np.array(rows[:], float).reshape(-1, 5).T)

    @property
    def iae(self) -> float:
        """The area between the set point and the readings."""
        return float(np.trapezoid(np.abs(self.r - self.y), self.t))


class Process(Protocol):
    def read(self) -> float: ...

    def apply(self, u: float, load: float) -> None: ...


class Equipment(Protocol):
    @property
    def sample_time(self) -> float: ...

    @property
    def limits(self) -> tuple[float, float]: ...

    @property
    def rest(self) -> tuple[float, float]: ...


class LiveLoop:
    """Assign `orders` or `hand` at any time, from any thread. No change of driver has a bump."""

    def __init__(self, equipment: Equipment, orders: Orders, kick: Kick | None = None) -> None:
        self.equipment, self.orders, self._kick = equipment, orders, kick
        self.hand = equipment.rest[0]
        self.rows: list[tuple[float, float, float, float, float]] = []  # as in Signals
        self.changes: list[tuple[float, Orders | Kick]] = []  # that the reader made on the way
        self.more: dict[str, list[float]] = {"integral": [], "manual": []}  # of a Station
        self._obeyed: Orders | None = None
        self._controller: DiscretePID | None = None
        self._is_on = True
        self._kicked_at = math.inf

    @property
    def time(self) -> float:
        return self.rows[-1][0] if self.rows else 0.0

    @property
    def is_over(self) -> bool:
        return self.time > self.orders.duration - self.equipment.sample_time / 2

    @property
    def signals(self) -> Signals:
        return Signals.of(self.rows)

    def kick(self) -> None:
        if self._kick:
            self._kicked_at = self.time
            self.changes.append((self.time, self._kick))

    def step(self, process: Process, time: float | None = None) -> None:
        """Take one sample. A real process gives its own `time`."""
        orders, (low, high) = self.orders, self.equipment.limits
        t = len(self.rows) * self.equipment.sample_time if time is None else time
        y = number("The reading", process.read())
        u = min(max(number("The input", self._decide(orders, t, y)), low), high)
        if orders.driver is not None:
            self.hand = u
        load = 0.0
        if kick := self._kick:
            since = (t - start + 1e-9 for start in (orders.kick_at, self._kicked_at))
            load = kick.size if any(0 <= x < kick.lasts for x in since) else 0.0
        process.apply(u, load)
        if self._obeyed and self._obeyed != orders:
            self.changes.append((t, orders))
        self._obeyed = orders
        self.rows.append((t, orders.setpoint, y, u, load))

    def _decide(self, orders: Orders, t: float, y: float) -> float:
        driver = orders.driver
        if isinstance(driver, PID):
            if not (self._controller and self._obeyed and self._obeyed.driver == driver):
                self._controller = self._taking_over(driver, setpoint=orders.setpoint)
            return self._controller.step(orders.setpoint, y)
        if isinstance(driver, Station):
            return self._as_station(driver, orders.setpoint, t, y)
        if isinstance(driver, Relay):
            self._is_on = driver.is_on(orders.setpoint - y, self._is_on)
            return driver.high if self._is_on else driver.low
        if isinstance(driver, InputStep):
            return self.equipment.rest[0] + (driver.size if t >= driver.time else 0.0)
        return self.hand

    def _as_station(self, station: Station, setpoint: float, t: float, y: float) -> float:
        controller = self._controller
        if not controller or (controller.pid, controller.anti_windup) != station[:2]:
            controller = self._controller = self._taking_over(*station[:2], setpoint=setpoint)
        is_manual = t < station.manual_until
        held = self.hand if station.held is None else station.held
        u = controller.step(setpoint, y, held if is_manual else None)
        for name, value in (("integral", controller.integral), ("manual", float(is_manual))):
            self.more[name] += [0.0] * (len(self.rows) - len(self.more[name])) + [value]
        return u

    def _taking_over(
        self, pid: PID, anti_windup: AntiWindup = "back-calculation", *, setpoint: float
    ) -> DiscretePID:
        """It is shown the last sample as if it had been in manual then."""
        dt, limits = self.equipment.sample_time, self.equipment.limits
        controller = DiscretePID(pid, dt, limits, anti_windup=anti_windup)
        controller.reset(output=self.equipment.rest[0])
        if self.rows:
            _, r, y, u, _ = self.rows[-1]
            controller.step(setpoint if math.isnan(r) else r, y, manual=u)
        return controller


def run_through(simulation: Simulation, orders: Orders, kick: Kick | None = None) -> Signals:
    """Run a `simulation` to the end of its `orders`, with any `kick`, and show nothing."""
    loop, process = LiveLoop(simulation, orders, kick), simulation.open()
    while not loop.is_over:
        loop.step(process)
    return loop.signals


def without_noise(run: Signals, process: Simulation) -> Signals:
    """With the output itself in place of its readings, if noise is the sensor's only fault."""
    return run._replace(y=run.y - (process.noise or Noise(0)).samples(len(run.t)))
