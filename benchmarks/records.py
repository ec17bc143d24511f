"""How safe and how good the recommended settings are, on records that were never seen."""

import sys
import time

import numpy as np

from pidlab import Loop, methods
from tests.identify.simulated_tests import random_test


def main(first: int = 10_000, count: int = 200) -> None:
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


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
