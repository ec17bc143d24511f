"""What only a static site does. The lessons' own tests run on it too."""

import json
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np
import openpyxl
import pytest
from playwright.sync_api import expect

from pidlab.exercises.registry import find, variant
from pidlab.exercises.trial import task_of
from tests.browser.pages import open_lesson
from tests.browser.projects import TANK_FILE, do_the_job, find_a_model
from tests.browser.test_exercises import card, enter
from tests.commands import build_site, eventually, hosting
from tests.lessons import exercise_facts

SAMPLES = Path(__file__).parents[1] / "samples"
SIMC = "def simc_pi(k, tau, theta):\n    return tau / (2 * k * theta), min(tau, 8 * theta)\n"


def upload(page, panel, path):
    with page.expect_file_chooser() as chooser:
        panel.get_by_role("button", name="Your file").click()
    chooser.value.set_files(path)


def test_every_exercise_has_the_same_numbers_and_marks_under_pyodide(page, site):
    open_lesson(page, site, "index.ipynb")
    expected = exercise_facts.everything()
    source = Path(exercise_facts.__file__).read_text(encoding="utf-8")
    source += f"\nreport(json.loads({json.dumps(expected)!r}))\n{SIMC}"
    task = task_of(variant(find("simc-code"), "", 0), "simc_pi")
    outcome = page.evaluate("trial => pidlabSite.tryCode(...trial).outcome", [source, task])
    assert outcome.get("failure") is None
    assert len(expected) > 100
    assert outcome["printed"] == f"{len(expected)} of {len(expected)} agree on emscripten\n"


def test_code_is_answered_in_the_page_and_an_endless_loop_loses_nothing(page, site):
    open_lesson(page, site, "03-model-to-settings.ipynb")
    exercise = page.locator(".pidlab-exercise", has=page.get_by_label("Your code"))
    box, check = exercise.get_by_label("Your code"), exercise.get_by_role("button", name="Check")
    expect(box).to_have_value('def simc_pi(k, tau, theta):\n    """Return Kc and Ti."""\n')
    box.fill("def simc_pi(k, tau, theta):\n    print('<b>k', k)\n    return tau / kk\n")
    check.click()
    expect(exercise).to_contain_text("your code, line 3: return tau / kk")
    expect(exercise.get_by_label("What it printed")).to_contain_text("<b>k")

    box.fill(endless := "import itertools\nsum(itertools.count())\n")
    check.click()
    enter(card(page, "The half rule"), "Your answer", variant(find("half-rule"), "", 0).reference())
    expect(card(page, "The half rule")).to_contain_text("Right")
    exercise.get_by_role("button", name="Stop").click()
    expect(exercise).to_contain_text("Stopped")
    page.reload()
    expect(box).to_have_value(endless)
    expect(card(page, "The half rule")).to_contain_text("✓ solved")
    box.fill(SIMC)
    box.press("Control+Enter")
    expect(exercise).to_contain_text("Right, in all")
    key = "pidlab-code-1 /some%20one/pid/ simc-code"  # the format: plain text, under this key
    assert page.evaluate("key => localStorage.getItem(key)", key) == SIMC
    page.get_by_role("button", name="Forget me").click()
    page.get_by_role("button", name="Delete them").click()
    expect(box).not_to_have_value(SIMC)


def test_files_are_read_or_refused_in_a_sentence_while_sliders_stay_alive(page, site, tmp_path):
    panels = open_lesson(page, site, "08-step-test.ipynb")
    panel = page.locator(".pidlab-panel", has_text="Open your file")
    t = np.arange(0, 30_000, 0.2)
    rows = np.column_stack([t, t >= 5000, 2 - 2 * np.exp(-(t - 6000).clip(0) / 4000)])
    book = openpyxl.Workbook()
    for row in (["time", "valve", "flow"], *rows[::300].tolist()):
        book.active.append(row)
    book.save(tmp_path / "short.xlsx")
    np.savetxt(tmp_path / "long.csv", rows, "%.4f", ",", header="time,valve,flow")
    (tmp_path / "old.mat").write_bytes(b"MATLAB 5.0 MAT-file".ljust(200))

    upload(page, panel, tmp_path / "short.xlsx")
    expect(panel.locator(".pidlab-headline")).to_contain_text("short.xlsx: Take a PI")
    upload(page, panel, tmp_path / "old.mat")
    expect(panel.locator(".pidlab-headline")).to_contain_text("MAT file cannot be opened here")
    upload(page, panel, tmp_path / "long.csv")
    expect(panel.locator("progress")).to_be_attached()
    enter(nomograms := panels.nth(3), "r", "0.005")
    expect(nomograms.locator(".pidlab-guide")).to_contain_text("rose from")
    assert "long.csv: Take" not in panel.inner_text()
    expect(panel.locator(".pidlab-headline")).to_contain_text("long.csv: Take a PI")


def test_the_laboratorys_report_needs_no_matplotlib(page, site):
    page.emulate_media(reduced_motion="reduce")
    panel = open_lesson(page, site, "11-laboratory.ipynb").last
    panel.get_by_role("button", name="Show me").click()
    expect(panel.locator(".pidlab-told")).to_be_visible()
    with page.expect_download() as download:
        panel.get_by_role("button", name="Download the report").click()
    assert "data:image/svg+xml" in download.value.path().read_text(encoding="utf-8")


def test_the_text_comes_first_and_a_failed_download_is_tried_again(page, site):
    page.context.route("**/*-libraries.bin", lambda route: route.fulfill(body=b"\x1f\x8b cut"))
    page.goto(site.page("05-lambda-gamma.ipynb"))
    expect(page.get_by_role("alert").filter(has_text="did not finish")).to_be_visible()
    expect(page.locator("#rendered_cells mjx-container").first).to_be_visible()
    page.context.unroute("**/*-libraries.bin")
    page.get_by_role("button", name="Try again").click()
    expect(page.locator(".pidlab-panel[data-ready]").first).to_be_visible()


def test_an_old_browser_is_told_so(page, site):
    page.add_init_script("delete window.DecompressionStream")
    page.goto(site.page("05-lambda-gamma.ipynb"))
    expect(page.get_by_text("This browser is too old")).to_be_visible()
    expect(page.get_by_text("A slow oven")).to_be_visible()


@pytest.mark.offline
def test_a_lecturers_site_from_its_build_to_its_marks_and_offline(page, built_site, tmp_path):
    own, host = tmp_path / "own", tmp_path / "host"
    subprocess.run([sys.executable, "-m", "pidlab", "new", own], check=True)
    cells = ["print(open('data.txt').read())", "import seaborn"]
    code = [{"cell_type": "code", "source": source, "outputs": ["OUTPUT"]} for source in cells]
    (own / "extra.ipynb").write_text(json.dumps({"cells": code}))
    (own / "data.txt").write_text("first edition")
    (own / "marks.csv").write_text("SECRET")
    shutil.copytree(built_site, host / "b")
    options = "--course", own, "--assignment", SAMPLES / "week-2.toml"
    said = build_site(host / "a", *options, "--assignment", TANK_FILE)
    assert "can find its hidden plants" in said
    assert "extra.ipynb imports seaborn" in said
    assert "can read: week-2.toml, buffer-tank.toml, course.py, data.txt." in said

    with hosting(host, "a/") as site:
        page.goto(site.address)
        page.get_by_role("link", name="Week 2").click()
        enter(page, "Name or student ID", "Zoë")
        exercise = page.locator(".pidlab-exercise").first
        expect(page.get_by_role("link", name="Download the file to hand in")).to_be_visible()
        enter(exercise, "Your answer", variant(find("offset"), "Zoë", 0).reference())
        expect(page.get_by_role("row", name="Total")).to_have_text("Total210")
        with page.expect_download() as download:
            page.get_by_role("link", name="Download the file to hand in").click()
        download.value.save_as(tmp_path / "mine.json")
        page.goto(site.address)
        page.get_by_role("link", name="the buffer tank").click()
        find_a_model(page)
        page.reload()
        do_the_job(page)  # which needs the model, for its prediction
        page.wait_for_function("navigator.serviceWorker.controller")
        page.goto(site.page("../b/index.ipynb"))
        expect(page.get_by_label("Name or student ID")).to_have_value("")

        (own / "data.txt").write_text("second edition")
        build_site(host / "a", *options)
        page.goto(site.page("extra.ipynb"))
        expect(page.get_by_text("second edition")).to_be_visible()
        expect(page.get_by_text("seaborn cannot be used on this site")).to_be_visible()
        kept = """async () => {
            const { active, installing, waiting } = await navigator.serviceWorker.ready;
            const own = (await caches.keys()).filter(name => name.includes("/a/"));
            return own.length === 2 && !installing && !waiting && active.state === "activated";
        }"""
        eventually(lambda: page.evaluate(kept))
    page.reload()  # with the server gone
    expect(page.get_by_text("second edition")).to_be_visible()
    page.goto(site.page("cohen-coon.ipynb"))
    expect(page.locator(".pidlab-panel[data-ready]").first).to_be_visible()
    expect(page.get_by_label("Name or student ID")).to_have_value("Zoë")
    page.problems[:] = [x for x in page.problems if "pidlab:" not in x and "seaborn" not in x]

    mark = sys.executable, "-m", "pidlab", "mark", "mine.json", *map(str, options[2:])
    assert "2.00" in subprocess.check_output(mark, cwd=tmp_path, text=True)
