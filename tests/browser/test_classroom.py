import json
import os
import sys
from pathlib import Path

import pytest
from playwright.sync_api import expect

from tests.browser.pages import assert_a_slider_moves_a_curve
from tests.browser.projects import TANK_FILE, find_a_model
from tests.commands import eventually, free_port, running

HUB = Path(__file__).parents[2] / "deploy" / "jupyterhub_config.py"


def test_a_student_whose_kernel_died_is_told_to_reload_and_keeps_their_answers(page, tmp_path):
    with running(tmp_path, "--no-browser", "--port", "0", "--token", "room-twelve-a") as server:
        held = []
        page.route("**/voila.js*", lambda route: held.append(route), times=1)
        page.goto(server.address, wait_until="commit")
        expect(page.get_by_text("Opening the lesson")).to_be_visible()
        eventually(lambda: page.wait_for_timeout(1) or held)[0].continue_()
        assert "token" not in page.url
        page.get_by_label("Name or student ID").fill("Ada")
        page.keyboard.press("Enter")
        link = page.get_by_role("link", name="Download answers")
        expect(link).to_have_attribute("download", "answers-Ada.json")
        eventually(lambda: "Ada" in page.evaluate("JSON.stringify(localStorage)"))

        (lost,) = server.kernels
        server.kernel_processes[0].kill()
        expect(page.get_by_role("alert")).to_contain_text("Reload it to go on")
        with page.expect_download() as download:
            link.click()
        assert json.loads(download.value.path().read_bytes())["student"] == "Ada"
        page.get_by_role("button", name="Reload").click()
        expect(page.get_by_role("alert")).to_be_hidden()
        expect(page.get_by_label("Name or student ID")).to_have_value("Ada")

        other = page.context.browser.new_page()  # another student's browser
        other.goto(server.address)
        expect(other.get_by_label("Name or student ID")).to_have_value("")
        other.close()
        page.goto("about:blank")
    page.problems[:] = [problem for problem in page.problems if lost not in problem]
    assert not (tmp_path / "progress").exists()


@pytest.mark.skipif(os.name == "nt", reason="JupyterHub does not run on Windows")
def test_a_student_logs_in_to_a_hub_and_lands_on_the_course(page, tmp_path):
    """The shipped configuration, with stand-ins for the machine's accounts."""
    address = f"http://127.0.0.1:{free_port()}/control-lab/"
    (tmp_path / "hub.py").write_text(
        f"""
load_subconfig({str(HUB)!r})
c.JupyterHub.bind_url = {address!r}
c.JupyterHub.hub_bind_url = "http://127.0.0.1:{free_port()}"
c.ConfigurableHTTPProxy.api_url = "http://127.0.0.1:{free_port()}"
c.JupyterHub.authenticator_class = "dummy"
c.JupyterHub.spawner_class = "simple"
c.SimpleLocalProcessSpawner.home_dir_template = {str(tmp_path / "{username}")!r}
c.Spawner.environment["PIDLAB_ASSIGNMENTS"] = {str(TANK_FILE)!r}
c.Spawner.args = [*c.Spawner.args, "--allow-root"]
""",
        encoding="utf-8",
    )
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    hub = (sys.executable, "-m", "jupyterhub")
    with running(tmp_path, "-f", "hub.py", program=hub, PATH=path) as server:
        eventually(lambda: "JupyterHub is now running" in server.output)
        page.goto(address)
        page.get_by_label("Username").fill("ada")
        page.get_by_label("Password").fill("anything")
        page.get_by_role("button", name="Sign in").click()
        page.get_by_label("Name or student ID").fill("Ada")
        page.keyboard.press("Enter")
        assert page.url == f"{address}user/ada/course/index.ipynb"
        eventually(lambda: list((tmp_path / "ada").rglob("student.json")))
        page.get_by_role("link", name="1. P, I and D by hand").click()
        assert_a_slider_moves_a_curve(page, page.locator(".pidlab-panel").nth(2))
        eventually(lambda: "Kernel shutdown" in server.output)
        page.wait_for_event("response", lambda reply: "no_track_activity" in reply.url and reply.ok)
        expect(page.get_by_role("alert")).to_be_hidden()
        page.goto(f"{address}user/ada/course/{TANK_FILE.name}")
        find_a_model(page)
        eventually(lambda: list((tmp_path / "ada").rglob("tank.0.json")))
        page.goto("about:blank")
    # The proxy written in Python drops a socket's subprotocol, and the page then does without.
    page.problems[:] = [text for text in page.problems if "Sec-WebSocket-Protocol" not in text]
