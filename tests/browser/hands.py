"""A mouse and a finger, which move in many small steps, and never quite straight."""

import re

import numpy as np
from playwright.sync_api import expect

from tests.browser.pages import open_lesson


class Mouse:
    def __init__(self, page):
        self.page = page

    def stroke(self, *places):
        self.page.mouse.move(*places[0])
        self.page.mouse.down()
        for place in places[1:]:
            self.page.mouse.move(*place)
            self.page.wait_for_timeout(15)
        self.page.mouse.up()

    def drag(self, start, right, down):
        self.stroke(*np.linspace(start, np.add(start, (right, down)), 30).tolist())

    def shaky_click(self, place):
        self.stroke(place, (place[0] + 1, place[1]))


class Finger(Mouse):
    def __init__(self, page):
        super().__init__(page)
        self._browser = page.context.new_cdp_session(page)
        self._browser.send("Emulation.setTouchEmulationEnabled", {"enabled": True})

    def stroke(self, *places):
        for kind, (x, y) in zip(["touchStart", *["touchMove"] * 99], places, strict=False):
            self._touch(kind, {"x": x, "y": y})
            self.page.wait_for_timeout(15)
        self._touch("touchEnd")

    def _touch(self, kind, *points):
        self._browser.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": list(points)})


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def panel_with(page, course, lesson, words):
    open_lesson(page, course, lesson)
    return brought_into_view(page, words)


def brought_into_view(page, words):
    """The panel that has these `words` now, whatever it says later."""
    classes = page.locator(".pidlab-panel", has_text=words).first.get_attribute("class")
    panel = page.locator(f".{re.search(r'pidlab-of-[0-9a-f]+', classes)[0]}")
    expect(panel).to_have_attribute("data-ready", "")
    panel.evaluate("x => { x.closest('details')?.setAttribute('open', ''); x.scrollIntoView() }")
    return panel
