"""What the browser tests do with a page."""

import os
import re
import shutil

from playwright.sync_api import expect

from pidlab.support.folders import lessons_folder
from tests.commands import eventually

THIS_MACHINE_ONLY = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"


def chromium():
    names = (os.environ.get("PIDLAB_CHROMIUM"), "chromium", "chromium-browser", "google-chrome")
    return next(filter(None, map(shutil.which, filter(None, names))), None)


def enter(place, label, text):
    place.get_by_label(label, exact=True).fill(text)
    place.get_by_label(label, exact=True).press("Enter")


def open_lesson(page, course, name):
    page.goto(course.page(name))
    source = (lessons_folder() / name).read_text(encoding="utf-8")
    panels = page.locator(".pidlab-panel")
    expect(panels).to_have_count(len(re.findall(r"panels\.[A-Z]", source)))
    expect(page.locator("[aria-busy]")).to_have_count(0)
    return panels


def wait_until_still(scroller):
    """Neither grown nor scrolled for 30 frames and a second. Frames are slow on a busy machine."""
    scroller.evaluate("""async (element) => {
        for (let last, frames = 0, since; frames < 30 || Date.now() - since < 1000; frames++) {
            await new Promise(requestAnimationFrame);
            const now = `${element.scrollTop} of ${element.scrollHeight}`;
            if (now !== last) [last, frames, since] = [now, 0, Date.now()];
        }
    }""")


def wait_until_silent(page, sent):
    """Until nothing joins the list `sent` for three of a rig's ticks. It is then empty."""

    def is_silent():
        sent.clear()
        page.wait_for_timeout(800)
        return not sent

    eventually(is_silent, seconds=15)


def drawn(panel):
    return panel.locator("path.line, .object_grp").evaluate_all(
        "marks => marks.map(mark => mark.getAttribute('d') || mark.getAttribute('transform'))"
    )


def assert_a_slider_moves_a_curve(page, panel):
    panel.scroll_into_view_if_needed()
    expect(panel).to_have_attribute("data-ready", "")
    if not panel.locator(".noUi-base:visible").count():  # its first step needs none
        panel.get_by_role("button", name="Show everything").click()
        expect(panel.locator(".noUi-base:visible").first).to_be_visible()
    eventually(lambda: any(drawn(panel)))
    expect(panel.locator("progress")).to_have_count(0)
    numbers = panel.locator(".pidlab-numbers, .pidlab-headline").all_inner_texts()
    before = drawn(panel)
    track = panel.locator(".noUi-base:visible").first
    grip = panel.get_by_role("slider").first
    share = float(grip.get_attribute("aria-valuenow")) / float(grip.get_attribute("aria-valuemax"))
    away = 0.4 if abs(share - 0.7) < 0.08 else 0.7  # a click on the grip moves nothing
    track.click(position={"x": away * track.bounding_box()["width"], "y": 2})
    if any(numbers):  # they may wait for the first explanation
        eventually(
            lambda: panel.locator(".pidlab-numbers, .pidlab-headline").all_inner_texts() != numbers
        )
    eventually(lambda: drawn(panel) != before)
    expect(panel.locator("progress")).to_have_count(0)  # so slow work has reached the page too
    assert not any("NaN" in path for path in drawn(panel) if path)


def assert_it_runs(page, panel):
    panel.get_by_role("button", name="1×", exact=True).click()  # or it might end before the pause
    panel.locator(".pidlab-play").click()
    expect(panel.locator("path.pidlab-live-y").first).to_have_attribute("d", re.compile("L"))
    panel.locator(".pidlab-play").click()
    expect(panel.locator(".pidlab-play")).to_contain_text("Go on")


def assert_all_latex_is_typeset(page, within):
    expect(page.locator(f"{within} mjx-container").first).to_be_visible()
    eventually(
        lambda: not re.search(r"\$|\\[a-z]", "".join(page.locator(within).all_inner_texts()))
    )
    expect(page.locator("mjx-merror")).to_have_count(0)
