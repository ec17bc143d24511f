"""The library against python-control, in one process."""

import io
import statistics
import time
from collections.abc import Callable

import control
import numpy as np

from pidlab import PID, Loop, Noise, Plant, identify, methods, simulate
from pidlab.methods.parts import disturbed_tests

ROUNDS = 200
TIMES = np.linspace(0, 12, 1000)
CASES = {
    "PI, one lag": (Plant([1], [1.149, 1], 0.517), PID(1.33, 0.951)),
    "PID, two lags": (Plant([1], [0.516, 1.459, 1], 0.147), PID(4.03, 1.85, 0.471, 10, 1, 1)),
}


def medians(*tasks: Callable[[float], object], rounds: int = ROUNDS) -> list[float]:
    """Milliseconds for each task. They take turns, call by call, each with a new input."""
    times: list[list[float]] = [[] for _ in tasks]
    for share in np.linspace(0, 1, rounds).tolist():
        for task, taken in zip(tasks, times, strict=True):
            start = time.perf_counter()
            task(share)
            taken.append(1e3 * (time.perf_counter() - start))
    return [statistics.median(taken) for taken in times]


def ours(plant: Plant, pid: PID, *, new_poles: bool = False) -> Callable[[float], object]:
    def respond(share: float) -> object:
        td = pid.td * (1 - share / 10) if new_poles else pid.td
        varied = PID(pid.kc * (1 - share / 10), pid.ti, td, derivative_weight=1)
        return Loop(plant, varied).setpoint_step(TIMES).y

    return respond


def peer(plant: Plant, pid: PID) -> Callable[[float], object]:
    law, rational = pid.to_controller(), plant.to_control(pade=5)

    def respond(share: float) -> object:
        controller = control.tf(np.array(law.num) * (1 - share / 10), law.den)
        return control.step_response(control.feedback(controller * rational), TIMES).outputs

    return respond


def example_1(share: float) -> object:
    plant = Plant([1], [1, 0], 1)
    loop = Loop(plant, methods.higher_order.cascade(plant, 0.4 + share / 10, 0.1).controller)
    return simulate(loop, 0.001, 30, load=1, noise=Noise(0.25))


def balance(share: float) -> object:
    return methods.lambda_gamma.balance(Plant([5], [20 + share, 1], 1))


def step_test(rows: int) -> Callable[[float], object]:
    t = np.arange(rows) / 10
    y = 20 + 3 * (1 - np.exp(-(t - t[-1] / 8).clip(0) / (t[-1] / 8)))
    y += np.random.default_rng(0).normal(0, 0.02, rows)
    text = io.BytesIO()
    np.savetxt(text, np.column_stack([t, t > t[-1] / 10, y]), "%.3f", ",", header="time,u,y")
    return lambda _: identify.fit(identify.read_record(text.getvalue()))


def best(tune: Callable[..., object]) -> Callable[[float], object]:
    return lambda share: tune(Plant([1], [20 + share, 12, 1], 2), ms=1.6)


LONG_TASKS = {
    "`optimal.pi`": best(methods.optimal.pi),
    "`optimal.pid`": best(methods.optimal.pid),
    "Read and fit 86,400 rows": step_test(86_400),
    "Read and fit 864,000 rows: a day at 10 Hz": step_test(864_000),
    "Detuning study, 10,000 tests, PI": lambda _: disturbed_tests.run(0.32, 1, 10_000, 0),
    "Detuning study, 10,000 tests, PID": lambda _: disturbed_tests.run(0.32, 2, 10_000, 0),
}
TASKS = {
    "Read and fit 1,000 rows": step_test(1000),
    "Huba's example 1: 30,000 noisy samples": example_1,
    "`lambda_gamma.balance`": balance,
}


def report(name: str, task: Callable[[float], object], rounds: int) -> None:
    mine, theirs = medians(task, peer(*CASES["PI, one lag"]), rounds=rounds)
    print(f"| {name} | {mine:.1f} | {mine / theirs:.1f} |")


def main() -> None:
    print("| Loop | pidlab, ms | python-control, ms | times faster |\n|---|--:|--:|--:|")
    pid = CASES["PID, two lags"]
    rows = {f"{name}, new Kc": (ours(*case), peer(*case)) for name, case in CASES.items()}
    rows["PID, two lags, new Kc and Td"] = ours(*pid, new_poles=True), peer(*pid)
    for name, tasks in rows.items():
        mine, theirs = medians(*tasks)
        print(f"| {name} | {mine:.2f} | {theirs:.2f} | {theirs / mine:.1f} |")

    print("\n| Task | ms | in python-control responses |\n|---|--:|--:|")
    for name, task in TASKS.items():
        report(name, task, rounds=30)
    for name, task in LONG_TASKS.items():
        report(name, task, rounds=3)
