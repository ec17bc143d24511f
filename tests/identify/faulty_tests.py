"""Random tests on rigs with one fault each, and sound tests that look much like those."""

import math

import numpy as np

from pidlab import PID, DiscretePID, Noise, Plant, methods, simulate_pid
from pidlab.core.sampled.discrete import SteppedPlant
from pidlab.identify import Record

ROWS = 600
T = np.arange(float(ROWS))


class Rig:
    """Two lags and a dead time, sampled every second."""

    def __init__(self, seed):
        self.rng = rng = np.random.default_rng(seed)
        self.lag = rng.uniform(25, 70)
        self.delay = self.lag * 10 ** rng.uniform(-1, -0.3)
        self.gain = rng.choice([-1, 1]) * 10 ** rng.uniform(-0.4, 0.5)
        den = np.convolve([self.lag, 1], [self.lag * rng.uniform(0.03, 0.2), 1])
        self.plant = Plant([self.gain], den, self.delay)
        self.noise = abs(self.gain) * 10 * 10 ** rng.uniform(-2.8, -1.7)

    def steps(self):
        return 10.0 * (T >= 50) - 10.0 * (T >= 330) * (self.rng.random() < 0.5)

    def answer(self, u, t=T):
        jumps = np.fft.rfft(np.diff(u, prepend=0), 2 * len(t))
        y = np.fft.irfft(jumps * np.fft.rfft(self.plant.step(t).y, 2 * len(t)))[: len(t)]
        return 150 + y + self.rng.normal(0, self.noise, len(t))

    def record(self, u, y, rows=slice(None)):
        return Record(T[rows], 40 + u[rows], y.round(3)[rows])

    def wandering(self, memory):
        slow = np.convolve(self.rng.normal(size=ROWS), np.exp(-T / memory))[:ROWS]
        return slow / slow.std()

    def in_a_loop(self, setpoint, load):
        pi = methods.simc.pi(Plant([self.gain], [self.lag, 1], self.delay + 5)).controller
        pid = PID(pi.kc * self.rng.uniform(0.4, 1), pi.ti, self.rng.choice([0, 0, 3]), 3)
        controller, noise = DiscretePID(pid, 1, (-40, 60)), Noise(self.noise, "gaussian", 1)
        run = simulate_pid(
            self.plant, controller, ROWS - 1, setpoint=setpoint, load=load, noise=noise
        )
        return self.record(run.u, 150 + run.measured)

    def switched(self, cycle, parts=20):
        """Between 0 and 100, with a duty that steps from 30 to 70 %."""
        t = np.arange(ROWS * parts) / parts
        u = 100.0 * (t % cycle < cycle * np.where(t < 150, 0.3, 0.7))
        return Record(T, u[::parts], self.answer(u - 30, t)[::parts])


def _with_gap(rig, start, length):
    u = rig.steps()
    return rig.record(u, rig.answer(u), (start > T) | (start + length <= T))


def gap_at_the_step(rig):
    length = rig.rng.uniform(0.3, 2) * rig.delay + 6
    return _with_gap(rig, 50 - min(length * rig.rng.uniform(0.05, 0.95), 35), length)


def gap_after_the_step(rig):
    return _with_gap(rig, 52 + rig.rng.uniform(0, 2) * rig.delay, rig.rng.uniform(0.3, 3) * rig.lag)


def sensor_sticks(rig):
    y, start = rig.answer(u := rig.steps()), int(rig.rng.uniform(30, 200))
    y[start : start + rig.rng.choice([60, ROWS])] = rig.rng.choice([y[start], 0])
    return rig.record(u, y)


def sensor_clips(rig):
    y, reach = rig.answer(u := rig.steps()), abs(rig.gain) * rig.rng.uniform(3, 9)
    return rig.record(u, y.clip(150 - reach, 150 + reach))


def fast_on_off_input(rig):
    return rig.switched(10 ** rig.rng.uniform(-0.3, 1.6))


def on_off_input_read_by_chance(rig):
    duty = np.where(T < 150, rig.rng.choice([0, 0.2]), rig.rng.uniform(0.5, 0.8))
    return Record(T, 100.0 * (rig.rng.random(ROWS) < duty), rig.answer(100 * (duty - duty[0])))


def loop_only_disturbed(rig):
    wandering = rig.rng.random() < 0.7
    return rig.in_a_loop(
        0, 4 * rig.wandering(rig.rng.uniform(10, 100)) if wandering else rig.steps()
    )


def gain_falls_by_three(rig):
    steps = np.array([row <= T for row in (30, 220, 410)])
    shares = np.array([1, 0.55, 0.33])[:: rig.rng.choice([-1, 1])]
    return rig.record(10.0 * steps.sum(axis=0), rig.answer(10 * shares @ steps))


def backlash(rig):
    play = rig.rng.uniform(1, 5)
    return rig.record(u := rig.steps(), rig.answer(u * (1 - play / 10)))


def load_with_the_step(rig):
    u, load = rig.steps(), rig.rng.uniform(-6, 6) * (rig.rng.uniform(50, 80) <= T)
    return rig.record(u, rig.answer(u + load))


def gap_after_settling(rig):
    return _with_gap(rig, 540, 40)


def uneven_rows(rig):
    u = rig.steps()
    return rig.record(u, rig.answer(u), rig.rng.random(ROWS) < 0.7)


def set_point_steps(rig):
    setpoint = rig.gain * (8 * (T >= 30) - 5 * (T >= 300))
    return rig.in_a_loop(setpoint, rig.rng.uniform(0, 0.6) * rig.wandering(60))


def random_on_off_input(rig):
    u = 20.0 * rig.rng.integers(0, 2, ROWS).repeat(rig.rng.choice([1, 3, 10]))[:ROWS] * (T > 20)
    return rig.record(u, rig.answer(u))


def gradual_input(rig):
    u = 10 * np.convolve(rig.wandering(30) * (T > 20), np.ones(15) / 15)[:ROWS]
    return rig.record(u, rig.answer(u))


def relay_from_cold(rig):
    process, u, y = SteppedPlant(rig.plant, 1, ROWS), np.zeros(ROWS), np.zeros(ROWS)
    for row in range(10, ROWS):
        y[row], error = process.y, 6 - process.y / rig.gain
        u[row] = u[row - 1] if abs(error) < 0.2 else 5 + math.copysign(5, error)
        process.step(u[row])
    return rig.record(u, 150 + y + rig.rng.normal(0, rig.noise, ROWS))


SEEN = (
    gap_at_the_step,
    gap_after_the_step,
    sensor_sticks,
    sensor_clips,
    fast_on_off_input,
    on_off_input_read_by_chance,
    loop_only_disturbed,
    gain_falls_by_three,
)
UNSEEN = backlash, load_with_the_step  # they leave a record that a sound rig could have made
SOUND = (
    gap_after_settling,
    uneven_rows,
    set_point_steps,
    random_on_off_input,
    gradual_input,
    relay_from_cold,
)


def faulty_test(kind, seed):
    """The plant and the record."""
    rig = Rig(seed)
    return rig.plant, kind(rig)
