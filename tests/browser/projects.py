"""A student's way through the example project, wherever it is served."""

import re

from playwright.sync_api import expect

from tests.browser.pages import enter
from tests.homework.projects import EXAMPLES

TANK_FILE = EXAMPLES / "buffer-tank.toml"


def run(panel):
    panel.scroll_into_view_if_needed()
    panel.get_by_role("group", name="Speed").get_by_role("button").last.click()
    panel.locator(".pidlab-play").click()
    expect(panel.locator(".pidlab-play")).to_contain_text("Run again")


def find_a_model(page):
    run(test := page.locator(".pidlab-panel").first)
    test.get_by_role("button", name="Fit a model").click()
    expect(test.get_by_label("Your model")).to_have_value(re.compile("exp.*/s"))


def do_the_job(page):
    loop = page.locator(".pidlab-panel").last
    enter(loop, "Kc", "1.05")
    enter(loop, "Ti", "130")
    expect(loop.locator(".pidlab-status")).to_have_text("Press Start.")
    run(loop)
    expect(loop).to_contain_text("Your file has these settings.")
    page.get_by_label("What did you give up?").fill("Speed.")
