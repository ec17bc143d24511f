import json
import os
import sys

import numpy as np
import pytest
from playwright.sync_api import expect

from pidlab.support.folders import lessons_folder
from tests.browser.hands import panel_with
from tests.browser.pages import (
    assert_a_slider_moves_a_curve,
    assert_all_latex_is_typeset,
    assert_it_runs,
    open_lesson,
    wait_until_still,
)
from tests.commands import eventually, free_port, running

LESSONS = sorted(path.name for path in lessons_folder().glob("[0-9]*.ipynb"))


@pytest.mark.parametrize("name", LESSONS)
def test_a_lesson_works_on_a_laptop_and_fits_a_phone(page, course, name):
    panels = open_lesson(page, course, name)
    expect(panels.first).to_be_visible()
    page.mouse.move(600, 300)
    page.mouse.wheel(0, 500)
    eventually(lambda: page.evaluate("scrollY") >= 500)
    page.keyboard.press("End")
    expect(page.get_by_role("link", name="Contents").last).to_be_in_viewport()
    page.evaluate("document.querySelectorAll('.course-fold').forEach(fold => fold.open = true)")
    for panel in panels.all():
        is_rig = panel.locator(".pidlab-rig").count()
        (assert_it_runs if is_rig else assert_a_slider_moves_a_curve)(page, panel)
        assert panel.bounding_box()["height"] <= 768
        assert (
            min(chart.bounding_box()["height"] for chart in panel.locator(".bqplot").all()) >= 200
        )
    assert_all_latex_is_typeset(page, "#rendered_cells")
    cut_off = "all => all.filter(e => e.scrollWidth > e.clientWidth + 2).map(e => e.textContent)"
    assert page.locator("mjx-container[display], pre, .pidlab-scroll").evaluate_all(cut_off) == []
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")

    page.set_viewport_size({"width": 390, "height": 844})
    widest = "Math.max(...[...document.querySelectorAll('.bqplot, .pidlab-side, p')]"
    eventually(lambda: page.evaluate(widest + ".map(e => e.getBoundingClientRect().right))") <= 390)
    assert page.evaluate("document.documentElement.scrollWidth") <= 390


def test_the_front_page_leads_to_a_lesson_and_a_closed_tab_ends_its_kernel(page, served):
    page.goto(served.address)
    page.get_by_role("link", name="1. P, I and D by hand").click()
    expect(page.locator(".pidlab-panel path.line").first).to_be_attached()
    kernel = json.loads(page.locator("#jupyter-config-data").text_content())["kernelId"]
    assert kernel in served.kernels
    page.close(run_before_unload=True)
    eventually(lambda: kernel not in served.kernels, seconds=20)


def test_dragging_the_dot_typing_and_the_round_nyquist_circle(page, course):
    panels = open_lesson(page, course, "02-robustness.ipynb")
    circle = panels.nth(2).locator(".pidlab-square").locator("path.line").first
    circle.scroll_into_view_if_needed()
    size = eventually(lambda: (box := circle.bounding_box()) and box["width"] > 100 and box)
    assert size["width"] == pytest.approx(size["height"], rel=0.005)

    panel = panels.nth(5)
    panel.scroll_into_view_if_needed()
    grip, dot = panel.locator("path.dot").all()
    grip.hover()
    start = dot.bounding_box()
    page.mouse.down()
    page.mouse.move(start["x"] + 190, start["y"] - 250, steps=20)
    page.mouse.up()
    expect(panel.get_by_role("status")).to_contain_text("unstable")
    eventually(lambda: abs(dot.bounding_box()["x"] + start["width"] / 2 - start["x"] - 190) < 3)

    gain = panel.get_by_label("kp", exact=True)
    gain.fill("1,2345")
    gain.press("Enter")
    expect(gain).to_have_value("1.2345")
    plant = panel.get_by_label("Plant", exact=True)
    plant.fill("1/2s")
    plant.press("Enter")
    expect(panel.locator("mark")).to_have_text("s")
    expect(gain).to_have_value("1.2345")
    plant.fill("e^-0,2s/(s−1)")
    plant.press("Enter")
    expect(panel.get_by_role("status")).to_contain_text("Simulated")
    expect(panel.locator(".pidlab-math")).to_have_attribute("aria-label", "exp(-0.2s)/(s - 1)")


def test_a_lesson_works_in_jupyterlab(page, tmp_path):
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        (tmp_path / "jupyter_server_config.json").write_text('{"ServerApp": {"allow_root": true}}')
    with running(tmp_path, "lab", "mine", "--no-browser", "--port", "0") as lab:
        page.goto(lab.address.replace("index.ipynb", "01-pid-by-hand.ipynb"))
        expect(page.get_by_text("Python 3 (ipykernel) | Idle")).to_be_visible()
        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.get_by_text("Run All Cells", exact=True).click()
        expect(page.locator(".pidlab-panel")).to_have_count(7)
        # Until the last output has its size, JupyterLab keeps scrolling back to the last cell.
        expect(page.locator(".pidlab-exercise").last).to_be_attached()
        expect(page.locator(".jp-InputPrompt", has_text="*")).to_have_count(0)
        wait_until_still(page.locator(".jp-WindowedPanel-outer"))
        assert_it_runs(page, page.locator(".pidlab-panel").first)
        assert_a_slider_moves_a_curve(page, page.locator(".pidlab-panel").last)
        panel = page.locator(".pidlab-panel").last
        panel.get_by_role("button", name="Show me").click()
        expect(panel.locator(".pidlab-guide")).to_contain_text("from 2.95 to 5.56")
        page.goto("about:blank")
    assert (tmp_path / "mine" / "index.ipynb").is_file()


def test_a_click_on_a_speed_chart_loads_that_design(page, course):
    panel = panel_with(page, course, "07-higher-order.ipynb", "sweep Tf")
    effort = panel.locator(".bqplot").first
    name = effort.locator(".pidlab-layer text", has_text="Huba's PI")
    expect(name).to_be_visible()
    expect(panel.locator("progress")).to_have_count(0)
    box = name.bounding_box()
    page.mouse.move(box["x"], box["y"] + box["height"] / 2)
    expect(panel.locator(".pidlab-readout")).to_contain_text("PI, τc = 1, Tf = 0.01")
    expect(panel.locator(".pidlab-layer circle")).to_have_count(2)
    page.mouse.down()
    page.mouse.up()
    expect(panel.get_by_label("Tf", exact=True)).to_have_value("0.0100")


def test_a_chart_that_stays_while_its_neighbour_changes_has_its_names_once(page, course):
    panel = panel_with(page, course, "05-lambda-gamma.ipynb", "the price of Ms")
    names = panel.locator(".pidlab-layer text")
    expect(names.filter(has_text="servo")).to_have_count(1)
    panel.get_by_role("button", name="the price of Ms").click()
    expect(names.filter(has_text="Jmax*")).to_have_count(1)
    expect(names.filter(has_text="servo")).to_have_count(1)


@pytest.fixture
def plain_jupyter_server(tmp_path):
    program = (sys.executable, "-m", "jupyter_server")
    options = ("--allow-root", "--ip=127.0.0.1", f"--port={free_port()}")
    with running(tmp_path, *options, program=program) as server:
        yield server


def test_uploading_cropping_and_a_file_that_is_too_large(plain_jupyter_server, page, tmp_path):
    def upload(path):
        with page.expect_file_chooser() as chooser:
            panel.get_by_role("button", name="Your file").click()
        chooser.value.set_files(path)

    # Over the 10 MB at which a Jupyter server drops a message by default.
    t = np.arange(0, 60_000, 0.1)
    rows = np.column_stack([t, t >= 5000, 2 - 2 * np.exp(-(t - 6000).clip(0) / 4000)])
    np.savetxt(tmp_path / "long.csv", rows, "%.4f", ",", header="time,valve,flow")
    assert (tmp_path / "long.csv").stat().st_size > 11e6
    page.goto(plain_jupyter_server.address.replace("/?", "/course/08-step-test.ipynb?"))
    panel = page.locator(".pidlab-panel", has_text="Open your file")
    upload(tmp_path / "long.csv")
    expect(panel.locator(".pidlab-preview")).to_contain_text("valve")
    expect(panel.locator(".pidlab-headline")).to_contain_text("long.csv: Take a PI")

    dots = panel.locator(".bqplot").first.locator("path.dot")  # the two grips come first
    dots.nth(1).hover()
    start, end = (dots.nth(index).bounding_box() for index in (0, 1))
    page.mouse.down()
    page.mouse.move(0.85 * start["x"] + 0.15 * end["x"] + start["width"] / 2, end["y"], steps=10)
    page.mouse.up()
    panel.get_by_role("button", name="Bożek and Trybus").click()
    expect(panel.locator(".pidlab-headline")).to_contain_text("against a limit of")
    expect(panel).to_contain_text("has not settled")

    with (tmp_path / "huge.csv").open("wb") as huge:
        huge.truncate(200_000_001)
    upload(tmp_path / "huge.csv")
    expect(panel.get_by_role("alert")).to_contain_text("limit of 200 MB")
    expect(panel).to_contain_text("has not settled")


def test_the_workbench_ticks_sorts_saves_and_opens_its_link(page, course, tmp_path):
    page.goto(course.page("workbench.ipynb") if course.is_site else f"{course.address}workbench")
    panel = page.locator(".pidlab-panel[data-ready]")
    expect(panel).to_contain_text("For loads, take DS-d PID")
    assert page.evaluate("document.documentElement.scrollHeight <= innerHeight")
    panel.get_by_role("button", name="all methods").click()
    panel.get_by_label("AMIGO PID").check()
    expect(panel.locator(".pidlab-legend").first).to_contain_text("AMIGO PID")
    panel.get_by_role("button", name="load IAE").click()
    expect(panel.locator(".widget-checkbox").first).to_contain_text("Ziegler–Nichols PID")
    panel.get_by_role("button", name="frequency").click()
    panel.get_by_role("button", name="Take it away").click()
    with page.expect_download() as download:
        panel.get_by_role("button", name="Save", exact=True).click()
    download.value.save_as(tmp_path / "saved.json")

    panel.get_by_role("button", name="Reset").click()
    expect(panel.get_by_role("checkbox", name="AMIGO PID", checked=True)).to_have_count(0)
    panel.get_by_role("button", name="take away").click()
    with page.expect_file_chooser() as chooser:
        panel.get_by_role("button", name="Open saved").click()
    chooser.value.set_files(tmp_path / "saved.json")
    expect(panel).to_contain_text("Nyquist")
    panel.get_by_role("button", name="table", exact=True).click()
    expect(panel.get_by_role("checkbox", name="AMIGO PID", checked=True)).to_have_count(1)

    panel.get_by_role("button", name="Link", exact=True).click()
    link = panel.get_by_label("The link").input_value()
    assert link.startswith(course.address)
    page.evaluate("sessionStorage.clear()")
    page.goto("about:blank")
    page.goto(link)
    expect(panel.get_by_role("checkbox", name="AMIGO PID", checked=True)).to_have_count(1)
    expect(panel).to_contain_text("Nyquist")
