import os
import shutil
from contextlib import suppress
from pathlib import Path
from urllib.parse import urlsplit

import pytest
from playwright.sync_api import Error, expect, sync_playwright

from tests.browser.pages import THIS_MACHINE_ONLY, chromium
from tests.commands import build_site, hosting, running

expect.set_options(timeout=60_000)
HARMLESS = (
    "Cannot send",  # a page that is left while it loads has said goodbye to its kernel
    "[anywidget] Failed to initialize",  # on a busy machine; insides.js recovers from it
)


@pytest.fixture(scope="module")  # while Playwright is up, its event loop would defer panels' work
def browser():
    if not (path := chromium()):
        stop = pytest.fail if os.environ.get("CI") else pytest.skip
        stop("Chromium was not found: put it on the PATH, or name it in PIDLAB_CHROMIUM.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=path, args=[THIS_MACHINE_ONLY])


@pytest.fixture(scope="session")
def built_site(tmp_path_factory):
    """.ci/run builds it from the wheel beforehand."""
    if built := os.environ.get("PIDLAB_SITE"):
        return Path(built).resolve()
    if not shutil.which("npm"):
        pytest.skip("Building the site needs npm.")
    build_site(folder := tmp_path_factory.mktemp("built") / "site")
    return folder


@pytest.fixture(scope="module")
def served(browser, tmp_path_factory):
    with running(tmp_path_factory.mktemp("course"), "--no-browser", "--port", "0") as server:
        yield server


@pytest.fixture(scope="module")
def site(browser, built_site, tmp_path_factory):
    folder = tmp_path_factory.mktemp("host")
    shutil.copytree(built_site, folder / "some one" / "pid")
    with hosting(folder, "some%20one/pid/") as server:
        yield server


@pytest.fixture(params=["served", "site"])
def course(request):
    return request.getfixturevalue(request.param)


@pytest.fixture
def page(browser, request):
    """A page that fails its test on a console error, or on a request to another machine."""
    problems = []

    def check(url):
        if urlsplit(url).scheme not in ("data", "blob") and urlsplit(url).hostname != "127.0.0.1":
            problems.append(f"request to {url}")

    # A site's service worker would copy all of it, for every test.
    workers = "allow" if request.node.get_closest_marker("offline") else "block"
    context = browser.new_context(viewport={"width": 1366, "height": 768}, service_workers=workers)
    page = context.new_page()
    page.problems = problems
    page.set_default_timeout(60_000)
    page.on("console", lambda m: m.type == "error" and problems.append(f"{m.text} {m.location}"))
    page.on("pageerror", lambda error: problems.append(str(error)))
    page.on("request", lambda request: check(request.url))
    page.on("websocket", lambda socket: check(socket.url))
    yield page
    seen = [text for text in problems if not any(words in text for words in HARMLESS)]
    with suppress(Error):  # the test may have closed the page
        page.goto("about:blank")  # says goodbye to the kernel
    context.close()
    assert seen == []
