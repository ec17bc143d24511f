import pytest
from playwright.sync_api import expect

from tests.browser.pages import enter, open_lesson, wait_until_silent
from tests.commands import eventually, running
from tests.rig.stand_in import StandIn

HIDE = """hidden => {
    Object.defineProperty(document, "hidden", { value: hidden, configurable: true });
    document.dispatchEvent(new Event("visibilitychange"));
}"""


def time_of(rig):
    return float(rig.get_attribute("data-time"))


def test_the_shower_answers_keys_and_fingers_and_is_silent_unless_seen_running(page, course):
    sent = []
    page.expose_function("noteSent", lambda: sent.append(None))
    page.emulate_media(reduced_motion="reduce")
    rig = open_lesson(page, course, "index.ipynb").locator(".pidlab-rig")
    page.evaluate("""void jupyterapp.widgetManager.kernel.anyMessage.connect(
        (_, { direction }) => direction === "send" && noteSent())""")

    def assert_running():
        before = time_of(rig)
        eventually(lambda: time_of(rig) > before + 0.3)

    wait_until_silent(page, sent)
    rig.get_by_label("Tap", exact=True).press("End")
    expect(rig).to_have_attribute("data-input", "100")
    dial = rig.locator("[data-dial]").bounding_box()
    finger = {"x": dial["x"] + dial["width"] / 2, "y": dial["y"] + 5}
    touch = page.context.new_cdp_session(page)
    touch.send("Input.dispatchTouchEvent", {"type": "touchStart", "touchPoints": [finger]})
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
    expect(rig).to_have_attribute("data-input", "50")
    assert rig.locator("svg").evaluate("svg => +svg.style.getPropertyValue('--t')") == 0
    for stop, resume in [
        (lambda: page.evaluate(HIDE, True), lambda: page.evaluate(HIDE, False)),
        (lambda: page.evaluate("scrollTo(0, 1e4)"), lambda: page.evaluate("scrollTo(0, 0)")),
        (rig.locator(".pidlab-play").click,) * 2,
    ]:
        stop()
        wait_until_silent(page, sent)
        resume()
        assert_running()
    page.get_by_role("button", name="long pipe").click()  # which abandons the run
    eventually(lambda: time_of(rig) == 0)
    expect(page.locator(".pidlab-live path[d^=M]")).to_have_count(0)


@pytest.fixture
def board():
    yield (board := StandIn())
    board.unplug()


def test_a_real_run_goes_on_in_a_hidden_tab_and_ends_with_the_page(page, board, tmp_path):
    with running(tmp_path, "--no-browser", "--port", "0", PIDLAB_PORT=board.port) as course:
        panels = open_lesson(page, course, "11-laboratory.ipynb")
        panels.last.scroll_into_view_if_needed()
        expect(panels.last.get_by_role("status")).to_contain_text("Press Start")
        panels.last.locator(".pidlab-play").click()
        panels.last.get_by_role("button", name="120×").click()
        expect(panels.last.get_by_role("status")).to_contain_text("from its prediction")
        with page.expect_download() as download:
            panels.last.get_by_role("button", name="Download the report").click()
        download.value.save_as(tmp_path / "report.html")
        report = page.context.new_page()
        report.set_content((tmp_path / "report.html").read_text(encoding="utf-8"))
        for paper in ("A4", "Letter"):
            assert report.pdf(format=paper).count(b"/Type /Page\n") == 1
        report.close()

        panel = panels.nth(2)
        panel.locator("select").select_option(label=f"TCLab on {board.port}")
        expect(panel.get_by_role("button", name="120×")).to_be_hidden()
        panel.locator(".pidlab-play").click()
        eventually(lambda: page.wait_for_timeout(1) or board.is_heating)
        page.evaluate(HIDE, True)
        eventually(lambda: time_of(panel.locator(".pidlab-rig")) >= 3)
        page.close(run_before_unload=True)
        eventually(lambda: not board.is_heating, 10)


def fit_a_model_and_reload(page, course):
    page.emulate_media(reduced_motion="reduce")
    panel = open_lesson(page, course, "11-laboratory.ipynb").first
    panel.locator('[data-do="guess"]').first.click()
    panel.get_by_role("button", name="Show me").click()
    expect(panel.get_by_role("status")).to_contain_text("Fit a model")
    panel.get_by_role("button", name="Fit a model").click()
    model = panel.locator("table").first.inner_text()
    assert "dead time" in model
    page.reload()
    expect(panel.locator("table").first).to_have_text(model, use_inner_text=True)
    return model


def test_a_reload_keeps_the_laboratorys_record_and_its_model_without_a_name(page, course):
    fit_a_model_and_reload(page, course)


def test_a_named_students_record_and_model_last_until_they_are_forgotten(page, course):
    page.goto(course.page("index.ipynb"))
    enter(page, "Name or student ID", "Ada")
    expect(page.get_by_role("button", name="Forget me")).to_be_visible()
    model = fit_a_model_and_reload(page, course)

    next_day = page.context.new_page()
    panel = open_lesson(next_day, course, "11-laboratory.ipynb").first
    expect(panel.locator("table").first).to_have_text(model, use_inner_text=True)
    next_day.get_by_role("button", name="Forget me").click()
    next_day.get_by_role("button", name="Delete them").click()
    eventually(lambda: "pidlab-laboratory" not in next_day.evaluate("JSON.stringify(localStorage)"))
    next_day.goto("about:blank")
