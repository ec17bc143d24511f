"""The guide, the readout, and what a lecturer does with a panel."""

import re
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import expect

from tests.browser.hands import Mouse, brought_into_view, middle, panel_with
from tests.browser.pages import open_lesson, wait_until_silent
from tests.commands import eventually

LESSON = "01-pid-by-hand.ipynb"


def first_panel(page, course):
    return panel_with(page, course, LESSON, "stops short")


def test_a_step_is_shown_and_its_state_survives_a_reload_and_travels_in_a_link(page, course):
    panel = first_panel(page, course)
    panel.get_by_role("button", name="shrink it").click()
    panel.get_by_role("button", name="Show me").click()
    expect(panel.locator(".pidlab-guide")).to_contain_text("from 0.376 to 0.200")
    panel.get_by_role("button", name="Link").click()
    link = panel.get_by_label("The link").input_value()

    panel = first_panel(page, course)
    expect(panel.get_by_label("Kc", exact=True)).to_have_value("2.00")
    panel.get_by_role("button", name="Reset").click()
    expect(panel.get_by_label("Kc", exact=True)).to_have_value("0.830")
    page.evaluate("sessionStorage.clear()")
    page.goto("about:blank")
    page.goto(link)
    linked = page.locator(".pidlab-panel", has_text="stops short").first  # a later one says so too
    gain = linked.get_by_label("Kc", exact=True)
    expect(gain).to_have_value("2.00")
    expect(gain).to_be_in_viewport()


def test_pointing_reads_the_curves_without_the_kernel_and_a_plant_can_be_carried(page, course):
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", sent.append))
    panel = first_panel(page, course)
    chart, readout = panel.locator(".bqplot").first, panel.locator(".pidlab-readout")
    expect(chart.locator(".pidlab-layer")).to_contain_text("offset")
    chart.click(position={"x": 500, "y": 100})  # which bqplot itself reports
    wait_until_silent(page, sent)
    chart.hover(position={"x": 800, "y": 100})
    expect(readout).to_contain_text("y: 0.624")
    expect(readout).to_contain_text("from the first point")
    before = readout.inner_text()
    page.keyboard.press("Shift+ArrowLeft")
    expect(readout).not_to_have_text(before)
    assert sent == []

    panel.get_by_role("button", name="Show everything").click()
    panel.get_by_role("button", name="Bode and Nyquist").click()
    expect(panel.locator(".bqplot")).to_have_count(3)
    expect(panel.locator(".pidlab-layer").last).to_contain_text("−1")
    panel.locator(".bqplot").first.hover(position={"x": 250, "y": 80})
    expect(panel.locator(".pidlab-layer circle")).to_have_count(3)

    panel.get_by_label("Plant", exact=True).fill("1/(s+1)^3")
    page.keyboard.press("Enter")
    other = page.locator(".pidlab-panel").last
    other.get_by_role("button", name="Show everything").click()
    other.get_by_role("button", name="Use my plant").click()
    expect(other.get_by_label("Plant", exact=True)).to_have_value("1/(s+1)^3")


def test_files_and_the_full_screen(page, course):
    panel = first_panel(page, course)
    panel.get_by_role("button", name="Show everything").click()
    for button, start in (("Picture", b"\x89PNG"), ("Data", "\ufeffset point".encode())):
        with page.expect_download() as download:
            panel.get_by_role("button", name=button).click()
        assert download.value.path().read_bytes().startswith(start)

    page.set_viewport_size({"width": 1024, "height": 576})
    page.evaluate("Element.prototype.requestFullscreen = undefined")  # so that it fills the window
    panel.get_by_role("button", name="Full screen").click()
    eventually(lambda: panel.bounding_box() == {"x": 0, "y": 0, "width": 1024, "height": 576})
    eventually(lambda: panel.evaluate("e => e.scrollHeight <= e.clientHeight + 1"))
    assert panel.evaluate("e => parseFloat(getComputedStyle(e).fontSize)") > 15


@pytest.mark.parametrize("paper", ["A4", "Letter"])
def test_a_handout_has_the_steps_as_a_list_and_no_panel_wider_than_the_page(page, course, paper):
    panel = first_panel(page, course)
    assert page.pdf(format=paper).startswith(b"%PDF")
    page.emulate_media(media="print")
    expect(panel.locator(".pidlab-printed li")).to_have_count(3)
    expect(page.get_by_text("A wave of period")).to_be_visible()
    assert panel.bounding_box()["width"] <= 686  # A4's, inside the margins


def test_the_menu_of_sections_and_the_glossary(page, course):
    open_lesson(page, course, "03-model-to-settings.ipynb")
    page.get_by_title("Sections").click()
    page.get_by_role("link", name="Other rules").click()
    expect(page.get_by_role("heading", name="Other rules")).to_be_in_viewport()
    term = page.locator(".pidlab-term", has_text="dead time").first
    expect(term).to_have_attribute("data-meaning", re.compile("The wait before"))


def test_a_click_is_a_guess_a_line_is_dragged_and_a_clicker_goes_on_to_the_next_panel(page, course):
    panel = panel_with(page, course, "07-higher-order.ipynb", "Where does it belong")
    expect(panel.locator("progress")).to_have_count(0)
    chart = panel.locator(".bqplot").first
    assert chart.bounding_box()["width"] >= 560
    chart.click(position={"x": 450, "y": 250})
    expect(panel.locator(".pidlab-guide")).to_contain_text("too far right")
    expect(chart.locator(".pidlab-layer")).to_contain_text("✕your guess")
    panel.get_by_role("button", name="Enlarge this chart").first.click()
    eventually(lambda: chart.bounding_box()["width"] > 900)

    # The new winner brings a new mark, which must not end the drag.
    panel = brought_into_view(page, "upright line")
    expect(panel.locator("progress")).to_have_count(0)
    panel.get_by_role("button", name="the PD cascade").click()
    expect(panel.locator(".pidlab-guide")).to_contain_text("Drag the line")
    x, y = middle(panel.locator(".object_grp").last)
    Mouse(page).drag((x, y + 200), -300, 5)
    expect(panel.locator(".pidlab-guide")).to_contain_text("The PD cascade wins")

    panel.get_by_title("Step 3").click()
    panel.get_by_role("button", name="Full screen").click()
    for words in ("What has happened", "That is it", "magnifying glass"):
        page.keyboard.press("PageDown")
        expect(page.locator(".pidlab-full .pidlab-words")).to_contain_text(words)


def test_a_pole_lights_up_its_part_and_the_front_page_reviews_a_wrong_guess(page, course):
    sample = Path(__file__).parents[1] / "samples" / "guides-v1.json"
    panel = panel_with(page, course, "06-load-shaping.ipynb", "three poles at")
    key = f"pidlab-guides {urlsplit(course.address).path}" if course.is_site else "pidlab-guides"
    page.evaluate("entry => localStorage.setItem(...entry)", [key, sample.read_text("utf-8")])
    panel.get_by_role("button", name="all four alike").click()
    expect(panel.locator(".pidlab-guide")).to_contain_text("The answer is")
    expect(panel.locator(".pidlab-hint-curve:visible")).to_have_count(0)
    page.mouse.move(*middle(panel.locator(".bqplot").first.locator(".object_grp").nth(-2)))
    expect(panel.locator(".pidlab-hint-curve:visible")).to_have_count(1)

    open_lesson(page, course, "index.ipynb")
    review = page.locator(".pidlab-review")
    expect(review).to_contain_text("by hand✓ guides finished")
    expect(review).to_contain_text("load response1 of")
    review.get_by_role("button", name="Review wrong guesses (2)").click()
    expect(review).to_contain_text("Which <b>way</b>?")
    for name in ("down", "Go on", "all four alike"):
        review.get_by_role("button", name=name).click()
    expect(review).to_contain_text("Not so. Each fades")
