"""Exercises for lesson 09."""

import math
from collections.abc import Callable
from dataclasses import replace
from functools import partial

import numpy as np

from pidlab import PID, DiscretePID, Loop, Noise, SampledResponse, simulate, simulate_pid
from pidlab.exercises import Calculate, Code, Diagnose, Dice, Knob, Plot, Tune, define
from pidlab.exercises.plots import signals
from pidlab.helpers import MEASURES, Measure, noise_gain, rounded
from pidlab.helpers import significant as n
from pidlab.lessons.asking import Lag, diagnosis, gain, ordinary


@define("kick", "The derivative kick", lesson=9)
def kick(dice: Dice) -> Calculate:
    pid = PID(
        dice.pick(1.5, 2, 3, 4), 20, dice.pick(2, 3), dice.pick(5, 8, 10), derivative_weight=1
    )
    step = dice.pick(2, 3, 5)
    return Calculate(
        text=f"A {pid} is sampled very fast. By how much does $u$ leap when the set point steps "
        f"by {step}?",
        value=step * noise_gain(pid),
        unit="",
        slips={
            "That is the derivative's share. P leaps too.": step * pid.kc * pid.n,
            "That is P alone. With $c$ = 1, the derivative sees the step.": step * pid.kc,
            "That is for a step of 1.": noise_gain(pid),
        },
        hints=["At very high frequencies, the filtered derivative is a plain gain of $N$."],
        solution=f"$K_c$·(1 + $N$) × {step} = {pid.kc:g} × {1 + pid.n:g} × {step}.",
    )


@define("sample-time", "How slowly may it sample?", lesson=9)
def sample_time(dice: Dice) -> Calculate:
    lag, loss = ordinary(dice), dice.pick(3, 4, 6, 8)
    omega = Loop(lag.plant, lag.cancelling).gain_crossover
    longest = 2 * math.radians(loss) / omega
    return Calculate(
        text=f"A loop's crossover is at {n(omega)} rad/s. What sample time, in seconds, costs it "
        f"{loss}° of phase margin?",
        value=longest,
        unit="s",
        slips={
            "The angle must be in radians.": 2 * loss / omega,
            "A held output is only half a sample old, on average.": longest / 2,
        },
        hints=["Sampling acts like a dead time of $T_s$/2."],
        solution=f"{loss}° is {n(math.radians(loss))} rad, which must equal {n(omega)} × $T_s$/2.",
    )


@define("real-trouble", "Fine on paper", lesson=9)
def real_trouble(dice: Dice) -> Diagnose:
    k, tau, theta = lag = ordinary(dice)
    pid, dt, limit = lag.cancelling, tau / 40, 1.15 / k
    run = partial(simulate_pid, lag.plant, duration=12 * tau, setpoint=1)
    faults: dict[str, tuple[Callable[[], SampledResponse], str, str]] = {
        "Windup": (
            lambda: run(DiscretePID(pid, dt, (-limit, limit), anti_windup="none")),
            "$u$ staying at a limit long after $y$ has passed the set point",
            "Add clamping or back-calculation.",
        ),
        "A coarse sensor": (
            lambda: run(DiscretePID(pid, dt), resolution=0.3),
            "$u$ hunting between two levels for ever",
            "No tuning helps. It needs a finer sensor, or a set point that it can read.",
        ),
        "Slow sampling": (
            lambda: run(DiscretePID(pid, 2 * theta)),
            "$u$ changing only now and then, and swings that die away",
            "Sample faster, or tune for half a sample more dead time.",
        ),
        "Noise through the derivative": (
            lambda: run(DiscretePID(replace(pid, td=theta / 2), dt), noise=Noise(0.02)),
            "a band of fast jitter on $u$, and a calm $y$",
            "Lower $N$, or do without the derivative.",
        ),
    }
    fault = dice.pick(*faults)

    def plots() -> list[Plot]:
        found = faults[fault][0]()
        held = np.repeat(found.t, 2)[1:], {"": np.repeat(found.u, 2)[:-1]}
        # The loop gives y only at its samples, and lines between slow ones would hide the delay.
        between = math.ceil(400 / len(found.t))
        u, fine = np.repeat(found.u, between), found.t[1] / between
        true = simulate(Loop(lag.plant, PID(0)), fine, (len(u) - 1) * fine, setpoint=1, load=u)
        return [signals(true)[0], Plot("Controller output", *held, y_label="u")]

    return diagnosis(
        "On paper this loop overshoots by 4 % and comes to rest. What spoils it?",
        {cause: sign for cause, (_, sign, _) in faults.items()},
        fault,
        cure=f"{faults[fault][2]} To hold the set point, $u$ need only be {n(1 / k)}.",
        hints=["The output alone will not tell you. Look at $u$."],
        plots=plots,
        plant=lag.plant,
    )


# Its limit on time is so near the best that nearly every answer earns all or nothing.
@define("cold-start", "A cold start", lesson=9, retired=True)
def cold_start(dice: Dice) -> Tune:
    k, tau, _ = lag = ordinary(dice)
    pid, limit = replace(lag.cancelling, ti=rounded(0.7 * tau)), rounded(dice.pick(1.2, 1.3) / k)

    def build(tracking_time: float) -> SampledResponse:
        controller = DiscretePID(pid, tau / 30, (-limit, limit), tracking_time=tracking_time)
        return simulate_pid(lag.plant, controller, 9 * tau, setpoint=1)

    def arrival(run: SampledResponse) -> float:
        """When y reaches 0.98, between two samples."""
        return float(np.interp(0.98, np.maximum.accumulate(run.y), run.t))

    example = build(0.6 * pid.ti)
    overshoot = MEASURES["overshoot"]._replace(of=lambda run: 100 * max(run.y.max() - 1, 0))
    return Tune(
        text=f"A PI with $K_c$ = {pid.kc:g} and $T_i$ = {pid.ti:g} has back-calculation, and $u$ "
        f"cannot pass {limit:g}. Arrive soon, with little overshoot.",
        plant=lag.plant,
        knobs={"tracking_time": Knob("$T_t$", "tracking time", tau / 20, 10 * tau, 8 * tau)},
        build=build,
        requirements=[
            overshoot.at_most(math.ceil(overshoot.of(example) + 1)),
            Measure("time to 0.98", arrival).near(example, 1.03),
        ],
        example=[0.6 * pid.ti],
        plots=signals,
        hints=[
            "A long $T_t$ lets the integral wind up; a short one takes $u$ off the limit early."
        ],
        solution="Take the longest tracking time that the overshoot allows.",
    )


@define("clean-start", "A clean start", lesson=9)
def clean_start(dice: Dice) -> Tune:
    k, tau, theta = lag = Lag(gain(dice), dice.pick(18, 20, 24, 28), dice.pick(2, 2.5, 3))
    pid, limit = replace(lag.cancelling, ti=rounded(0.7 * tau)), rounded(dice.pick(1.3, 1.4) / k)
    earliest = math.ceil(theta - tau * math.log(1 - 0.87 / (k * limit)))

    def build(tracking_time: float) -> SampledResponse:
        controller = DiscretePID(pid, 0.5, (-limit, limit), tracking_time=tracking_time)
        return simulate_pid(lag.plant, controller, 6 * tau, setpoint=1)

    def late_error(run: SampledResponse) -> float:
        late = run.t >= earliest
        return float(np.trapezoid(np.abs(run.r - run.y)[late], run.t[late]))

    def plots(run: SampledResponse) -> list[Plot]:
        late = run.t >= earliest
        error = {"set point": 0 * run.t[late], "": (run.y - run.r)[late]}
        return [*signals(run), Plot("What is scored", run.t[late], error, y_label="y − r")]

    example = min((rounded(x * tau) for x in (0.4, 0.5, 0.6)), key=lambda x: late_error(build(x)))
    return Tune(
        text=f"A PI with $K_c$ = {pid.kc:g} and $T_i$ = {pid.ti:g} has back-calculation, and $u$ "
        f"cannot pass {limit:g}. Even at full power, $y$ is short of the set point until after "
        f"$t$ = {earliest}. Leave as little error as you can from then on: the late IAE.",
        plant=lag.plant,
        knobs={"tracking_time": Knob("$T_t$", "tracking time", tau / 20, 10 * tau, 8 * tau)},
        build=build,
        requirements=[Measure("late IAE", late_error).near(build(example), 2.5)],
        example=[example],
        plots=plots,
        hints=[
            "A long $T_t$ lets the integral wind up; a short one takes $u$ off the limit early."
        ],
        solution="The best tracking time leaves the integral just where it must end up.",
    )


@define("clamping-code", "Clamping as a function", lesson=9)
def clamping_code(dice: Dice) -> Code:
    def rule(errors: list[float], kc: float, ti: float, limit: float) -> list[float]:
        controller = DiscretePID(PID(kc, ti), 1, (-limit, limit), anti_windup="clamping")
        return [controller.step(error, 0) for error in errors]

    runs = [1, 1, 0.5, 0, -1], [9, 9, 1, -1, 0], [-9, -1, -9, 1, 0]
    return Code(
        text="Return a PI's five outputs for five errors, with a sample time of 1. The integral "
        "starts at 0, and is updated after each output. Keep $u$ within ±limit, with clamping.",
        cases=[
            {"errors": errors, "kc": dice.pick(1, 2), "ti": dice.pick(4, 5, 8), "limit": 5}
            for errors in runs
        ],
        rule=rule,
        results=[f"u[{index}]" for index in range(5)],
        hints=["Skip the integral's update if it has the same sign as wanted − u."],
        solution="integral, outputs = 0, []\nfor e in errors:\n    wanted = kc * e + integral\n"
        "    outputs.append(min(max(wanted, -limit), limit))\n"
        "    if kc * e * (wanted - outputs[-1]) <= 0:\n        integral += kc * e / ti\n"
        "return outputs",
    )
