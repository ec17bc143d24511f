"""Take the manual's screenshots: python -m tools.make_pictures. It needs Chromium."""

import tempfile
from pathlib import Path

from playwright.sync_api import expect, sync_playwright

from tests.browser.hands import brought_into_view
from tests.browser.pages import THIS_MACHINE_ONLY, chromium, enter, open_lesson
from tests.browser.projects import TANK_FILE, do_the_job, find_a_model
from tests.commands import running

PICTURES = Path(__file__).parents[1] / "docs" / "pictures"
WEEK = """title = "Week 2"
[tasks.oven]
title = "The oven"
weight = 4
plant = "2exp(-3s)/(10s+1)"
requirements = { ms = 1.6, phase_margin = 50 }
minimise = "load_iae"
"""


def save(page, part, name):
    expect(page.locator("progress")).to_have_count(0)
    part.scroll_into_view_if_needed()
    page.mouse.move(0, 0)
    page.wait_for_timeout(2000)
    part.screenshot(path=PICTURES / f"{name}.png", style="#sections { display: none }")


def take(page, server):
    save(page, open_lesson(page, server, "workbench.ipynb").first, "workbench")

    open_lesson(page, server, "08-step-test.ipynb")
    record = brought_into_view(page, "Open your file")
    record.get_by_role("button", name="a lower gain").click()
    record.get_by_role("button", name="Show me").click()
    expect(record.get_by_role("button", name="Next")).to_be_visible()
    save(page, record, "fitted-record")

    page.set_viewport_size({"width": 1366, "height": 1200})
    page.goto(server.page("week2.toml"))
    enter(page, "Name or student ID", "1001")
    for label, value in (("Kc", "0.6"), ("Ti", "8")):
        page.wait_for_timeout(2000)
        enter(page, label, value)
    page.get_by_role("button", name="Check").click()
    save(page, page.locator(".pidlab-assignment"), "assignment")

    page.goto(server.page(TANK_FILE.name))
    find_a_model(page)
    do_the_job(page)
    save(page, page.locator(".pidlab-panel").last, "project")


if __name__ == "__main__":
    expect.set_options(timeout=120_000)
    with tempfile.TemporaryDirectory() as name, sync_playwright() as playwright:
        (folder := Path(name)).joinpath("week2.toml").write_text(WEEK, encoding="utf-8")
        files = "--assignment", "week2.toml", "--assignment", str(TANK_FILE)
        with running(folder, "serve", "--shared", "--no-browser", "--port", "0", *files) as server:
            browser = playwright.chromium.launch(
                executable_path=chromium(), args=[THIS_MACHINE_ONLY]
            )
            page = browser.new_page(viewport={"width": 1366, "height": 768})
            page.set_default_timeout(120_000)
            take(page, server)
