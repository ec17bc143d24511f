"""From a slider to the drawn curve, in Chromium."""

import math
import re
from statistics import median

from playwright.sync_api import Browser, Locator, Page

from benchmarks import stage
from pidlab.support.folders import lessons_folder
from tests.commands import Server

PROBES, SURVEY_MOVES, MOVES, FINALISTS = 3, 12, 90, 5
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
        page.wait_for_timeout(400)  # for its sliders to appear
        stage.finish_loading(page)
    return found.locator(_ENABLED).nth(slider).locator(".noUi-handle")


def slowest_slider(page: Page, panel: int) -> int | None:
    """None if no slider moves a curve."""
    handle_of(page, panel, 0)
    times = {}
    for slider in range(page.locator(".pidlab-panel").nth(panel).locator(_ENABLED).count()):
        handle = handle_of(page, panel, slider)
        if not math.isnan(taken := median(move(handle) for _ in range(PROBES))):
            times[slider] = taken
        stage.finish_loading(page)
    return max(times, key=times.__getitem__, default=None)


def race(ours: Locator, voila: Server, moves: int, *, usual: bool = False) -> tuple[float, float]:
    """The two take turns, in blocks, and each starts with the other at rest."""
    curves = ours.evaluate("handle => stopwatch.curves(handle)")
    name = stage.publish(voila, *(("usual", "page()") if usual else ("bare", f"page({curves})")))
    with stage.visit(ours.page.context.browser, voila, name) as peer:
        peer.wait_for_selector("img, path.line", state="attached")
        theirs = peer.locator(".noUi-handle")
        times: dict[Locator, list[float]] = {ours: [], theirs: []}
        for _ in range(3):
            for handle, taken in times.items():
                stage.finish_loading(ours.page)
                taken += [move(handle) for _ in range(moves // 3)]
    return median(times[ours]), median(times[theirs])


def survey(browser: Browser, course: Server, voila: Server) -> list[tuple[float, str, str, int]]:
    """Each panel's slowest slider against its bare peer: the ratio, and where to find it."""
    found = []
    for lesson in stage.LESSONS:
        with stage.visit(browser, course, lesson) as page:
            stage.finish_loading(page)
            for panel, name in enumerate(panels_of(lesson)):
                if (slider := slowest_slider(page, panel)) is not None:
                    ours, theirs = race(handle_of(page, panel, slider), voila, SURVEY_MOVES)
                    found += [(ours / theirs, name, lesson, slider)] * (not math.isnan(theirs))
    return sorted(found, reverse=True)


def main() -> None:
    with stage.browser() as browser, stage.course() as course, stage.plain_voila() as voila:
        print("| Panel | Peer | pidlab, ms | peer, ms | pidlab ÷ peer |\n|---|---|--:|--:|--:|")

        def report(name: str, lesson: str, slider: int, *, usual: bool = False) -> None:
            with stage.visit(browser, course, lesson) as page:
                stage.finish_loading(page)
                handle = handle_of(page, panels_of(lesson).index(name), slider)
                ours, theirs = race(handle, voila, MOVES, usual=usual)
            label = "python-control and matplotlib" if usual else "bare bqplot"
            print(f"| {name} | {label} | {ours:.0f} | {theirs:.0f} | {ours / theirs:.2f} |")

        report("Robustness", stage.LESSONS[1], 0, usual=True)
        panels = survey(browser, course, voila)
        for _, *where in panels[:FINALISTS]:
            report(*where)
        print(f"\nThe survey's median is {median(ratio for ratio, *_ in panels):.2f}:")
        print(", ".join(f"{name} {ratio:.2f}" for ratio, name, *_ in panels))
