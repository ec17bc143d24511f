"""A browser, the course, and a plain Voila server for the pages that the course is held to."""

import socket
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import nbformat
from playwright.sync_api import Browser, Page, sync_playwright

from pidlab.support.folders import lessons_folder
from tests.browser.pages import THIS_MACHINE_ONLY, chromium
from tests.commands import Server, running

LESSONS = sorted(path.name for path in lessons_folder().glob("[0-9]*.ipynb"))
_HERE = Path(__file__).parent


@contextmanager
def course(*options: str) -> Iterator[Server]:
    with (
        tempfile.TemporaryDirectory() as folder,
        running(Path(folder), "--no-browser", "--port", "0", *options) as server,
    ):
        yield server


@contextmanager
def plain_voila(*more: str) -> Iterator[Server]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    options = ("--no-browser", f"--port={port}", "--Voila.ip=127.0.0.1", *more)
    program = sys.executable, str(_HERE / "peers" / "server.py")
    with (
        tempfile.TemporaryDirectory() as folder,
        running(Path(folder), *options, program=program, OPENBLAS_NUM_THREADS="1") as server,
    ):
        yield server


def publish(server: Server, peer: str, call: str) -> str:
    """Make a notebook of a file in peers/, and return its name."""
    source = (_HERE / "peers" / f"{peer}.py").read_text(encoding="utf-8")
    notebook = nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(f"{source}\n{call}")])
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "", "language": "python"}
    nbformat.write(notebook, server.folder / f"{peer}.ipynb")
    return f"{peer}.ipynb"


@contextmanager
def browser() -> Iterator[Browser]:
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=chromium(), args=[THIS_MACHINE_ONLY])


@contextmanager
def new_page(browser: Browser) -> Iterator[Page]:
    """With nothing in the browser's cache. A site does not begin to keep itself for offline use."""
    size = {"width": 1366, "height": 768}
    with browser.new_context(viewport=size, service_workers="block") as context:
        context.add_init_script(path=_HERE / "stopwatch.js")
        page = context.new_page()
        page.set_default_timeout(120_000)
        yield page
        page.goto("about:blank")


@contextmanager
def visit(browser: Browser, server: Server, name: str) -> Iterator[Page]:
    with new_page(browser) as page:
        # Plain Voila sets no such cookie on a direct link, and could then not end its kernel.
        page.context.add_cookies([{"name": "_xsrf", "value": "00", "url": server.address}])
        page.goto(server.page(name), wait_until="commit")
        yield page


def finish_loading(page: Page) -> None:
    page.wait_for_selector(".pidlab-panel, .noUi-handle", state="attached")
    page.wait_for_function("!document.querySelector('[aria-busy], progress')", polling=200)
