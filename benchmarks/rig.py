"""What a rig costs its server, and how soon it answers the hand."""

import time
from statistics import median, quantiles

from playwright.sync_api import Locator

from benchmarks import stage
from tests.commands import Server

SECONDS, MOVES = 15, 40


def load(server: Server, rig: Locator) -> float:
    """Percent of a core, for the server and its kernel together."""
    processes = server.processes

    def used() -> float:
        return sum(sum(process.cpu_times()[:2]) for process in processes)

    rig.page.wait_for_timeout(1000)
    before, start = used(), time.perf_counter()
    rig.page.wait_for_timeout(1000 * SECONDS)
    return 100 * (used() - before) / (time.perf_counter() - start)


def main() -> None:
    with stage.browser() as browser, stage.course() as server:
        print("| Rig | % of a core |\n|---|--:|")
        with stage.visit(browser, server, stage.LESSONS[-1]) as page:
            stage.finish_loading(page)
            rig = page.locator(".pidlab-rig").last
            print(f"| Waiting | {load(server, rig):.1f} |")
            rig.locator(".pidlab-play").click()
            print(f"| The heater's loop, at 30× | {load(server, rig):.1f} |")
        with stage.visit(browser, server, "index.ipynb") as page:
            stage.finish_loading(page)
            rig = page.locator(".pidlab-rig")
            rig.locator(".pidlab-play").click()
            print(f"| The shower | {load(server, rig):.1f} |")
            frames = rig.evaluate("rig => stopwatch.framesInASecond(rig)")
            times = [rig.evaluate("rig => stopwatch.turn(rig)") for _ in range(MOVES)]
            page.evaluate("scrollTo(0, 1e4)")
            print(f"| The shower, off screen | {load(server, rig):.1f} |")
    print(f"\nThe shower is drawn {frames} times a second.")
    slow = quantiles(times, n=10)[-1]
    print(f"The hand is answered in {median(times):.0f} ms, nine times in ten within {slow:.0f}.")
