"""How safe and how good the recommended settings are, and how fast a record is read."""

import tempfile
import time
import timeit
import tracemalloc
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas

from pidlab import Loop, methods
from pidlab.identify import read_record
from tests.identify.faulty_tests import SEEN, SOUND, UNSEEN, faulty_test
from tests.identify.simulated_tests import random_test


def settings(first: int = 10_000, count: int = 200) -> None:
    peaks, ratios, times = [], [], []
    for seed in range(first, first + count):
        _, plant, record = random_test(seed)
        start = time.perf_counter()
        design = methods.recommend(record).design
        times += [time.perf_counter() - start] * (len(record.t) == 1000)
        if design:
            loop, best = (Loop(plant, x.controller) for x in (design, methods.optimal.pi(plant)))
            peaks.append(loop.ms)
            ratios.append(loop.load_step().iae / best.load_step().iae)
    print(
        "| Records | With settings | Ms ≤ 2 | Worst Ms | Median IAE ÷ best PI's | 1,000 rows, s |"
    )
    print("|--:|--:|--:|--:|--:|--:|")
    safe = sum(peak <= 2 for peak in peaks)
    figures = f"{max(peaks):.2f} | {np.median(ratios):.2f} | {np.median(times):.2f}"
    print(f"| {count} | {len(peaks)} | {safe} | {figures} |")


def faults(first: int = 10_000, count: int = 20) -> None:
    print("\n| Rig | Records | With settings | Ms above 2 | Worst Ms |")
    print("|---|--:|--:|--:|--:|")
    for kind in (*SEEN, *UNSEEN, *SOUND):
        tests = (faulty_test(kind, seed) for seed in range(first, first + count))
        designs = ((plant, methods.recommend(record).design) for plant, record in tests)
        peaks = [Loop(plant, design.controller).ms for plant, design in designs if design]
        worst = f"{max(peaks):.2f}" if peaks else ""
        figures = f"{count} | {len(peaks)} | {sum(peak > 2 for peak in peaks)} | {worst}"
        print(f"| {kind.__name__.replace('_', ' ')} | {figures} |")


def reading() -> None:
    print("\n| File | MB | pidlab, s | pandas, s | pidlab ÷ pandas | Memory ÷ file |")
    print("|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for kind, rows in (("numbers", 200_000), ("stamps", 110_000), ("numbers", 9_000_000)):
            _write(path := Path(folder, "record.csv"), rows, kind)
            ours, theirs = (_least_time(read, path) for read in (read_record, pandas.read_csv))
            tracemalloc.start()
            read_record(path)
            peak, size = tracemalloc.get_traced_memory()[1], path.stat().st_size
            tracemalloc.stop()
            figures = f"{ours:.3f} | {theirs:.3f} | {ours / theirs:.1f} | {peak / size:.1f}"
            print(f"| {kind} | {size / 1e6:.0f} | {figures} |")


def _write(path: Path, rows: int, kind: str) -> None:
    t = np.arange(rows)
    y = 20 - 30 * np.expm1(-(t / rows - 0.11).clip(0) * 8) + np.random.default_rng(0).random(rows)
    times = np.datetime64("2024-03-05T12:00:00") + t if kind == "stamps" else t / 10
    columns = {"time": times, "power": 40.5 * (t > rows / 10), "temperature": y.round(3)}
    pandas.DataFrame(columns).to_csv(path, index=False)


def _least_time(read: Callable[[Path], object], path: Path) -> float:
    return min(timeit.repeat(partial(read, path), number=1, repeat=3))


def main() -> None:
    settings()
    faults()
    reading()
