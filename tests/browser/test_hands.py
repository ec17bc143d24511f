"""The page does what a real pointer meant, and keeps it over a reload and on paper."""

import re

import pytest
from playwright.sync_api import expect

from tests.browser.hands import Finger, Mouse, brought_into_view, middle, panel_with
from tests.browser.pages import open_lesson, wait_until_still
from tests.commands import eventually

pytestmark = pytest.mark.slow
BY_HAND, PHONE = "01-pid-by-hand.ipynb", {"width": 390, "height": 700}
CUT_OFF = """x => [...x.querySelectorAll(".pidlab-head :is(button, input, .pidlab-formula)")]
    .filter((part) => part.scrollWidth > part.clientWidth + 1).map((part) => part.outerHTML)"""


@pytest.fixture
def course(served):
    """A hand meets the same scripts on a site."""
    return served


@pytest.mark.parametrize("kind", [Mouse, Finger])
def test_a_slider_stays_at_its_mark_and_a_dot_may_drift(page, course, kind):
    hand, panel = kind(page), panel_with(page, course, BY_HAND, "stops short")
    panel.get_by_title("Step 3").click()
    panel.get_by_role("button", name="just below 3.1").click()
    expect(panel.locator(".pidlab-guide")).to_contain_text("You guess")

    panel = panel_with(page, course, BY_HAND, "You guess “just below 3.1”")  # a reload
    gain, handle = panel.get_by_label("Kc", exact=True), panel.locator(".noUi-handle").first
    wait_until_still(page.locator("html"))
    start = middle(handle)
    hand.drag(start, -90, 3)
    expect(panel.locator(".pidlab-told")).to_contain_text("As you guessed")
    wait_until_still(page.locator("html"))
    expect(gain).to_have_value("2.94")
    assert start[0] - 8 < middle(handle)[0] < start[0]
    hand.drag(middle(handle), -60, 0)
    expect(panel.locator(".pidlab-guide")).to_contain_text("has changed since")

    panel = brought_into_view(page, "halfway up the pipe")
    panel.get_by_role("button", name="Show everything").click()
    panel.get_by_role("button", name="it halves").click()
    expect(panel.get_by_role("button", name="Unpin")).to_be_visible()
    wait_until_still(page.locator("html"))
    hand.drag(middle(panel.locator(".object_grp").last), -70, 4)
    expect(panel.locator(".pidlab-told")).to_contain_text("from 2.95 to 5.56")

    panel.get_by_role("button", name="Next").click()
    panel.get_by_role("button", name="it swings for ever").click()
    expect(panel.locator(".pidlab-guide")).to_contain_text("You guess")
    wait_until_still(page.locator("html"))
    hand.drag(middle(panel.locator(".object_grp").last), -130, -290)
    expect(panel.locator(".pidlab-told")).to_contain_text("One lag")


@pytest.mark.parametrize("kind", [Mouse, Finger])
def test_a_goal_counts_where_the_hand_lets_go_and_keeps_its_tick(page, course, kind):
    hand, panel = kind(page), panel_with(page, course, "06-load-shaping.ipynb", "power jitter")
    panel.get_by_title("Step 4").click()
    expect(panel.locator(".pidlab-guide")).to_contain_text("Not yet met: “Ms”")
    wait_until_still(page.locator("html"))
    handle, lag = panel.locator(".noUi-handle").first, panel.get_by_label("τQ", exact=True)
    start = middle(handle)
    lag.fill("1.55")  # which is inside the goal
    lag.press("Enter")
    expect(panel.locator(".pidlab-told")).to_be_visible()
    wait_until_still(page.locator("html"))
    way = middle(handle)[0] - start[0]

    panel.get_by_title("Step 4").click()
    expect(panel.locator(".pidlab-guide")).to_contain_text("Not yet met: “Ms”")
    wait_until_still(page.locator("html"))
    hand.drag(middle(handle), way + 25, 0)
    expect(panel.locator(".pidlab-guide")).to_contain_text("Not yet met: “load IAE”")
    wait_until_still(page.locator("html"))
    hand.drag(middle(handle), -25, 0)
    expect(panel.locator(".pidlab-told")).to_contain_text("four times the dead time")

    panel = panel_with(page.context.new_page(), course, "06-load-shaping.ipynb", "power jitter")
    expect(panel.get_by_title("Step 4")).to_have_text("✓")
    expect(panel.get_by_title("Step 1")).to_have_text("1")
    panel.page.goto("about:blank")


def test_a_slider_follows_a_drag_from_its_handle_or_its_track_before_any_guess(page, course):
    panel = panel_with(page, course, BY_HAND, "stops short")
    wait_until_still(page.locator("html"))
    handle = panel.locator(".noUi-handle").first
    x, y = middle(handle)
    for start, right in ((x, -60), (x + 50, 30)):
        Mouse(page).drag((start, y), right, 2)
        eventually(lambda end=start + right: abs(middle(handle)[0] - end) < 6)


@pytest.mark.parametrize("kind", [Mouse, Finger])
def test_a_shaky_click_chooses_a_design_on_either_speed_chart(page, course, kind):
    hand, panel = kind(page), panel_with(page, course, "07-higher-order.ipynb", "sweep Tf")
    row, designs = panel.locator(".pidlab-main .pidlab-numbers"), ["Huba's PI", "Huba's cascade"]
    for chart, words in [(0, "PI, τc"), (1, "PDA cascade"), (0, "PI, τc")]:
        label = panel.locator(".bqplot").nth(chart).locator("text", has_text=designs[chart])
        expect(label).to_be_visible()
        expect(panel.locator("progress")).to_have_count(0)
        wait_until_still(page.locator("html"))
        box = label.bounding_box()
        beside = box["x"] + (box["width"] + 8 if chart else -10)  # the label keeps to the inside
        hand.shaky_click((beside, box["y"] + box["height"] / 2 + 10))
        expect(row).to_contain_text(words)


def test_a_dot_follows_the_first_drag_after_a_reload(page, course):
    panel = panel_with(page, course, "02-robustness.ipynb", "Higher on the map")
    panel.get_by_title("Step 3").click()
    panel.get_by_role("button", name="an unstable loop").click()
    expect(panel.locator(".pidlab-guide")).to_contain_text("You guess")
    panel = panel_with(page, course, "02-robustness.ipynb", "You guess “an unstable loop”")
    expect(panel.locator("progress")).to_have_count(0)
    wait_until_still(page.locator("html"))
    Mouse(page).drag(middle(panel.locator(".bqplot").first.locator(".object_grp").last), -90, 3)
    expect(panel.locator(".pidlab-told")).to_contain_text("least gain")


def test_a_panel_out_of_view_follows_the_window_for_the_printer(page, course):
    panel = open_lesson(page, course, "03-model-to-settings.ipynb").last
    panel.scroll_into_view_if_needed()
    area, figure = panel.locator(".plotarea_background").first, panel.locator(".bqplot").first
    eventually(lambda: area.bounding_box()["width"] > 300)
    page.evaluate("scrollTo(0, 0)")
    wait_until_still(page.locator("html"))
    page.set_viewport_size({"width": 1000, "height": 768})
    eventually(lambda: 200 < area.bounding_box()["width"] < figure.bounding_box()["width"], 15)


@pytest.mark.parametrize("size", [(1024, 576), (1920, 1080)])
def test_the_full_screen_cuts_nothing_off_and_prints_once(page, course, size):
    page.set_viewport_size(dict(zip(("width", "height"), size, strict=True)))
    panel = panel_with(page, course, "04-art2.ipynb", "All three have")
    panel.get_by_role("button", name="Full screen").click()
    wait_until_still(page.locator("html"))
    assert panel.evaluate(CUT_OFF) == []
    page.emulate_media(media="print")
    assert panel.evaluate("panel => getComputedStyle(panel).position") != "fixed"


def test_on_a_phone_a_rig_runs_beside_its_charts_and_its_scores_survive_a_reload(page, course):
    page.set_viewport_size({"width": 390, "height": 420})
    panel = panel_with(page, course, "index.ipynb", "A simulated shower")
    panel.get_by_role("button", name="PI", exact=True).click()
    panel.get_by_role("button", name="4×").click()
    panel.locator(".pidlab-play").click()
    panel.locator(".bqplot").last.evaluate("chart => chart.scrollIntoView()")
    expect(panel.locator(".pidlab-rig")).not_to_be_in_viewport()
    expect(panel).to_contain_text("This run scored")
    score = re.search(r"scored (\d+)", panel.inner_text())[1]
    panel = panel_with(page, course, "index.ipynb", "A simulated shower")
    expect(panel.locator("tr", has_text="PI's score")).to_contain_text(score)


def test_on_a_phone_what_is_taken_away_comes_into_view(page, course):
    page.set_viewport_size(PHONE)
    panel = panel_with(page, course, "workbench.ipynb", "Take it away")
    panel.get_by_role("button", name="Take it away").click()
    expect(panel.get_by_label("unit of time")).to_be_in_viewport()


def test_a_tuning_exercise_keeps_its_sliders_over_a_reload(page, course):
    open_lesson(page, course, BY_HAND)
    box = page.locator(".pidlab-exercise .pidlab-slider input").first
    box.fill(typed := f"{1.1 * float(box.input_value()):.5g}")
    box.press("Enter")
    eventually(lambda: "draft" in page.evaluate("Object.keys(sessionStorage).join()"))
    open_lesson(page, course, BY_HAND)
    eventually(lambda: float(box.input_value()) == float(typed), 15)
