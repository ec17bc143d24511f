"""From a slider to the drawn curve, in Chromium."""

import math
import re
from statistics import median

from playwright.sync_api import Browser, Locator, Page

from benchmarks import stage
from pidlab.support.folders import lessons_folder
from tests.commands import Server

SURVEY_MOVES, MOVES, FINALISTS = 3, 60, 5
_ENABLED = ".pidlab-slider:not(:has(input:disabled)):visible"


def move(handle: Locator) -> float:
    return float(handle.evaluate("handle => stopwatch.move(handle)"))


def panels_of(lesson: str) -> list[str]:
    source = (lessons_folder() / lesson).read_text(encoding="utf-8")
    return re.findall(r"panels\.([A-Z]\w+)", source)


def handle_of(page: Page, panel: int, slider: int) -> Locator:
    found = page.locator(".pidlab-panel").nth(panel)
    found.evaluate(
        "panel => { panel.closest('details')?.setAttribute('open', ''); panel.scrollIntoView() }"
    )
    found.locator(".bqplot").first.wait_for()  # a panel is drawn once it is in view
    if (everything := found.locator("[data-do=everything]:not([aria-pressed=true])")).count():
        everything.click()
        found.locator("[data-do=everything][aria-pressed=true]").wait_for()
        stage.finish_loading(page)
    return found.locator(_ENABLED).nth(slider).locator(".noUi-handle")


def survey(browser: Browser, course: Server) -> list[tuple[float, str, str, int, int]]:
    """Each panel's slowest slider: its time, the panel's name, and where to find it."""
    found = []
    for lesson in stage.LESSONS:
        with stage.visit(browser, course, lesson) as page:
            stage.finish_loading(page)
            for panel, name in enumerate(panels_of(lesson)):
                handle_of(page, panel, 0)
                count = page.locator(".pidlab-panel").nth(panel).locator(_ENABLED).count()
                times = []
                for slider in range(count):
                    handle = handle_of(page, panel, slider)
                    taken = median(move(handle) for _ in range(SURVEY_MOVES))
                    times += [(taken, name, lesson, panel, slider)] * (not math.isnan(taken))
                    stage.finish_loading(page)
                found += sorted(times)[-1:]
    return sorted(found, reverse=True)


def race(ours: Locator, peer: Page) -> tuple[float, float]:
    """The two take turns, in blocks, and each starts with the other at rest."""
    theirs = peer.locator(".noUi-handle")
    times: dict[Locator, list[float]] = {ours: [], theirs: []}
    for _ in range(3):
        for handle, taken in times.items():
            stage.finish_loading(ours.page)
            taken += [move(handle) for _ in range(MOVES // 3)]
    return median(times[ours]), median(times[theirs])


def main() -> None:
    with stage.browser() as browser, stage.course() as course, stage.plain_voila() as voila:
        print("| Panel | Peer | pidlab, ms | peer, ms | pidlab ÷ peer |\n|---|---|--:|--:|--:|")

        def report(name: str, lesson: str, panel: int, slider: int, *, usual: bool) -> None:
            with stage.visit(browser, course, lesson) as page:
                stage.finish_loading(page)
                handle = handle_of(page, panel, slider)
                curves = handle.evaluate("handle => stopwatch.curves(handle)")
                peer, call = ("usual", "page()") if usual else ("bare", f"page({curves})")
                with stage.visit(browser, voila, stage.publish(voila, peer, call)) as other:
                    other.wait_for_selector("img, path.line", state="attached")
                    ours, theirs = race(handle, other)
            count = sum(map(len, curves))
            label = "python-control and matplotlib" if usual else f"bare bqplot, {count} curves"
            print(f"| {name} | {label} | {ours:.0f} | {theirs:.0f} | {ours / theirs:.2f} |")

        robustness = panels_of(stage.LESSONS[1]).index("Robustness")
        report("Robustness", stage.LESSONS[1], robustness, 0, usual=True)
        panels = survey(browser, course)
        for _, *where in panels[:FINALISTS]:
            report(*where, usual=False)
        print("\nEach panel's slowest slider, ms:")
        print(", ".join(f"{name} {taken:.0f}" for taken, name, *_ in panels))
