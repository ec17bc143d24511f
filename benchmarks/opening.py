"""From the request for a page to the first curve that a slider, or a rig, has moved."""

from statistics import median

from playwright.sync_api import Browser

from benchmarks import stage
from tests.commands import Server, eventually

ROUNDS = 3


def first_use(browser: Browser, server: Server, name: str) -> float:
    with stage.visit(browser, server, name) as page:
        seconds = float(page.evaluate("stopwatch.firstUse()")) / 1000
    eventually(lambda: not server.kernels)
    return seconds


def main() -> None:
    with stage.browser() as browser, stage.course() as course, stage.plain_voila() as voila:
        bare = stage.publish(voila, "bare", "page([[(500, True)]])")
        times: dict[str, list[float]] = {name: [] for name in (bare, *stage.LESSONS)}
        for _ in range(ROUNDS):
            for index, lesson in enumerate(stage.LESSONS):
                if index % 3 == 0:
                    times[bare].append(first_use(browser, voila, bare))
                times[lesson].append(first_use(browser, course, lesson))
    print("| Page | seconds | ÷ bare |\n|---|--:|--:|")
    for name, taken in times.items():
        print(f"| {name} | {median(taken):.2f} | {median(taken) / median(times[bare]):.2f} |")
