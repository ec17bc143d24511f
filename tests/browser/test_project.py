import subprocess
import sys

from playwright.sync_api import expect

from tests.browser.pages import enter
from tests.browser.projects import TANK_FILE, do_the_job, find_a_model
from tests.commands import running


def test_a_project_is_done_in_one_tab_handed_in_from_another_and_marked(page, tmp_path):
    heard = []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda x: heard.append(str(x))))
    options = "--assignment", str(TANK_FILE)
    with running(tmp_path, "serve", "--shared", "--no-browser", "--port", "0", *options) as server:
        page.goto(server.page(TANK_FILE.name))
        enter(page, "Name or student ID", "Ada")
        find_a_model(page)
        do_the_job(page)
        assert "(8s+1)" not in page.content() + "".join(heard)
        assert '"delay": 12' not in "".join(heard).replace('":1', '": 1')
        for route in ("voila/files", "files", "api/contents"):
            assert not page.request.get(f"{server.address}{route}/{TANK_FILE.name}").ok

        other = page.context.new_page()
        other.goto(page.url)
        expect(other.get_by_label("What did you give up?")).to_have_value("Speed.")
        page.goto("about:blank")
        expect(other.get_by_label("Ti", exact=True)).to_have_value("130")
        expect(other.locator(".pidlab-panel").first).to_contain_text("last record")
        with other.expect_download() as download:
            other.get_by_role("link", name="Download the file to hand in").click()
        download.value.save_as(tmp_path / "ada.json")
        other.close()

    mark = sys.executable, "-m", "pidlab", "mark", "ada.json", *options, "--reports", "all.html"
    subprocess.run(mark, cwd=tmp_path, check=True)
    page.set_content((tmp_path / "all.html").read_text(encoding="utf-8"))
    expect(page.get_by_text("Every requirement is met")).to_be_visible()
    expect(page.locator("blockquote")).to_have_text("Speed.")
    assert page.locator("img").evaluate("image => image.naturalWidth")
