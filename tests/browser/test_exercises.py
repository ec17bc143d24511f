import json
import subprocess
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from pidlab.exercises import answers
from pidlab.exercises.marking import marks
from pidlab.exercises.registry import find, variant
from tests.browser.pages import enter
from tests.commands import eventually, running


def card(page, title):
    return page.locator(".pidlab-exercise", has=page.locator(".pidlab-title", has_text=title))


def sign_in_and_solve(page, address):
    page.goto(f"{address}voila/render/03-model-to-settings.ipynb")
    expect(page.locator(".pidlab-exercise")).to_have_count(4)  # and not the code exercise
    enter(page, "Name or student ID", "Zoë")
    expect(page.get_by_role("link", name="Download answers")).to_have_attribute(
        "download", "answers-Zoë.json"
    )
    enter(
        card(page, "The half rule"),
        "Your answer",
        variant(find("half-rule"), "Zoë", 0).reference(),
    )
    expect(card(page, "The half rule")).to_contain_text("Right")


def test_progress_survives_a_restart_and_shows_on_the_front_page(page, tmp_path):
    with running(tmp_path, "--no-browser", "--port", "0") as server:
        sign_in_and_solve(page, server.address)
        tuning = card(page, "One knob")
        expect(tuning.locator(".pidlab-missed").first).to_be_visible()
        enter(tuning, "τc", str(variant(find("one-knob"), "Zoë", 0).reference()["tau_c"]))
        expect(tuning.locator(".pidlab-met")).to_have_count(2)
        tuning.get_by_role("button", name="Check").click()
        expect(tuning).to_contain_text("the whole mark")
        page.goto("about:blank")
    with running(tmp_path, "--no-browser", "--port", "0") as server:
        page.goto(server.address)
        expect(page.locator(".pidlab-dots")).to_contain_text("Lesson 3 ●○○● 2 of 4")
        page.goto("about:blank")


def test_a_shared_server_shows_nobody_the_answers_of_another(page, tmp_path):
    with running(tmp_path, "--no-browser", "--port", "0", "--shared") as server:
        sign_in_and_solve(page, server.address)
        with page.expect_download() as download:
            page.get_by_role("link", name="Download answers").click()
        download.value.save_as(tmp_path / "mine.json")
        assert len(json.loads((tmp_path / "mine.json").read_bytes())["answers"]) == 1

        page.evaluate("localStorage.clear()")  # as another student's browser would be
        page.goto(server.address)
        expect(page.get_by_label("Name or student ID")).to_have_value("")
        enter(page, "Name or student ID", "Zoë")
        expect(page.locator(".pidlab-progress")).not_to_contain_text("enter your name")
        expect(page.locator(".pidlab-dots")).to_contain_text("Lesson 3 ○○○○")
        with page.expect_file_chooser() as chooser:
            page.get_by_role("button", name="Load answers").click()
        chooser.value.set_files(tmp_path / "mine.json")
        expect(page.locator(".pidlab-dots")).to_contain_text("Lesson 3 ●○○○")
        page.goto("about:blank")
    assert not (tmp_path / "progress").exists()


def downloaded(page, press):
    with page.expect_download() as download:
        press()
    return answers.loads(Path(download.value.path()).read_bytes())


@pytest.mark.parametrize("options", [["--shared"], []])
def test_work_outlasts_its_tab_follows_a_new_name_and_can_be_forgotten(page, tmp_path, options):
    with running(tmp_path, "--no-browser", "--port", "0", *options) as server:
        page.goto(server.address)
        expect(page.locator(".pidlab-dots")).to_contain_text("Lesson 3 ○○○○")
        sign_in_and_solve(second := page.context.new_page(), server.address)
        second.close()
        link = page.get_by_role("link", name="Download answers")
        file = downloaded(page, link.click)
        assert (file.student, marks(file)[0]) == ("Zoë", {"half-rule": 1})

        page.reload()
        expect(page.get_by_label("Name or student ID")).to_have_value("Zoë")
        page.get_by_label("Name or student ID").fill("Zoë Roy")
        link.click()
        file = downloaded(page, page.get_by_role("button", name="Take them along").click)
        assert (file.student, marks(file)[0]) == ("Zoë Roy", {"half-rule": 1})

        page.get_by_role("button", name="Forget me on this computer").click()
        page.get_by_role("button", name="Delete them").click()
        expect(page.locator(".pidlab-progress")).to_contain_text("have been deleted")
        stored = [path.read_text() for path in tmp_path.glob("progress/**/*.json")]
        assert "half-rule" not in str([*stored, page.evaluate("JSON.stringify(localStorage)")])
        page.goto("about:blank")


def test_an_old_tabs_answers_are_taken_over_and_a_browser_that_refuses_asks(page, tmp_path):
    sample = (Path(__file__).parents[1] / "samples" / "answers-v2.json").read_text(encoding="utf-8")
    with running(tmp_path, "--no-browser", "--port", "0", "--shared") as server:
        page.goto(server.address)
        expect(page.locator(".pidlab-progress")).to_contain_text("kept in this browser")
        page.evaluate("text => sessionStorage.setItem('pidlab-answers', text)", sample)
        page.reload()
        expect(page.get_by_label("Name or student ID")).to_have_value("student 2")
        eventually(lambda: page.evaluate("sessionStorage['pidlab-answers']") is None)
        assert "delay-margin" in page.evaluate("JSON.stringify(localStorage)")

        page.add_init_script("Storage.prototype.setItem = () => { throw new Error('full') }")
        page.evaluate("localStorage.clear()")
        sign_in_and_solve(page, server.address)
        expect(page.locator(".pidlab-progress")).to_contain_text("refuses to keep")
        with page.expect_event("dialog") as dialog:
            page.close(run_before_unload=True)
        dialog.value.dismiss()
        card(page, "The half rule").get_by_role("button", name="Hint").click()
        expect(card(page, "The half rule")).to_contain_text("Hint 1")  # the kernel is still there
        downloaded(page, page.get_by_role("link", name="Download answers").click)
        page.goto("about:blank")


def test_an_assignment_from_its_page_to_its_marks(page, tmp_path):
    text = (Path(__file__).parents[1] / "samples" / "week-2.toml").read_text(encoding="utf-8")
    title = "<i>Week</i> *2* $x$ [a](b)"
    (tmp_path / "week 2.toml").write_text(text.replace("Week 2", title), encoding="utf-8")
    serve = "--no-browser", "--port", "0", "--shared", "--assignment", "week 2.toml"
    with running(tmp_path, *serve) as server:
        page.goto(server.address)
        page.get_by_role("link", name=title).click()
        expect(page.locator(".pidlab-exercise")).to_have_count(4)
        expect(page.locator("h1")).to_contain_text(title)
        enter(page, "Name or student ID", "Zoë")
        hand_in = page.get_by_role("link", name="Download the file to hand in")
        expect(hand_in).to_be_visible()
        offset, margin, pipe, _ = page.locator(".pidlab-exercise").all()
        enter(offset, "Your answer", variant(find("offset"), "Zoë", 0).reference())
        margin.get_by_role("button", name="Hint").click()
        expect(margin).to_contain_text("Hint 1")
        eventually(lambda: "hints" in page.evaluate("JSON.stringify(localStorage)"))
        page.reload()
        expect(margin).to_contain_text("Hint 1")
        expect(page.get_by_role("row", name="Total")).to_have_text("Total210")
        pipe.get_by_role("radio").first.focus()
        page.keyboard.press("Tab")
        expect(pipe.get_by_role("button", name="Check")).to_be_focused()
        with page.expect_download() as download:
            hand_in.click()
        download.value.save_as(tmp_path / "mine.json")
        page.goto("about:blank")
    mark = sys.executable, "-m", "pidlab", "mark", "mine.json", "--assignment", "week 2.toml"
    assert subprocess.check_output(mark, cwd=tmp_path, text=True).split()[4:8] == [
        "Zoë",
        "1",
        "2.00",
        "10",
    ]
