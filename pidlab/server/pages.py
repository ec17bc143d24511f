"""A lesson as a page, for `pidlab serve` and for a Jupyter server alike."""

import os
import time
from functools import lru_cache
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader
from jupyter_server.base.handlers import JupyterHandler
from jupyter_server.utils import url_escape, url_path_join
from tornado.httputil import url_concat
from tornado.log import app_log
from tornado.web import HTTPError, authenticated

from pidlab.server import front_end
from pidlab.server.course import Course
from pidlab.server.request import request_variables
from pidlab.server.text import page_parts
from pidlab.support.folders import COURSE_VARIABLE, FRONT_PAGE, notebooks_in
from pidlab.support.stylesheet import stylesheet

TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")), autoescape=True
)
_OPENING = "--IPKernelApp.exec_lines=import pidlab.server.deferred as _; _.open_lesson(); del _"
_FRESH_FOR = 5  # seconds: a class shares one rendering, and an author soon sees a new picture


class FrontDoor(JupyterHandler):
    def initialize(self, prefix: str, folder: Path) -> None:
        self._prefix, self._folder = prefix, folder

    @authenticated
    def get(self) -> None:
        theme = self.get_argument("theme", "")
        query = f"?theme={theme}" if theme in ("light", "dark") else ""
        first, *_ = *notebooks_in(self._folder), FRONT_PAGE
        self.redirect(url_path_join(self._prefix, url_escape(first)) + query)


class WorkbenchDoor(JupyterHandler):
    """A short address for the workbench alone."""

    def initialize(self, prefix: str) -> None:
        self._prefix = prefix

    @authenticated
    def get(self) -> None:
        kept = {name: self.get_argument(name, "") for name in ("theme", "state")}
        page = url_path_join(self._prefix, "workbench.ipynb")
        self.redirect(url_concat(page, {name: value for name, value in kept.items() if value}))


class LessonPage(JupyterHandler):
    """Serves the course in `folder`, whichever folder the server itself works in.

    It is a page for Voila's scripts. Voila's own handler would compile its templates for each
    request, and send nothing until the kernel had answered.
    """

    def initialize(self, folder: Path) -> None:
        self._course = Course(folder)

    @authenticated
    async def get(self, name: str) -> None:
        if not (path := self._course.find(name)):
            raise HTTPError(404)
        # Reading the token sets its cookie, without which a closing tab may not end its kernel.
        _ = self.xsrf_token
        self.set_header("Cache-Control", "no-store")
        await self.render_lesson(path)

    async def render_lesson(self, path: Path) -> None:
        version = path.stat().st_mtime_ns, time.monotonic() // _FRESH_FOR
        title, parts = _text(self._course, path, version)
        request = request_variables(self.request.full_url(), str(path))
        request[COURSE_VARIABLE] = str(self._course.folder)
        kernel = await self.settings["kernel_manager"].start_kernel(
            kernel_name="python3",
            path="",
            env={**os.environ, **request},
            extra_arguments=[_OPENING],
        )
        config = front_end.config(self.base_url) | {"kernelId": kernel}
        self.finish(page_html(title, parts, config))


def page_html(
    title: str, parts: list[dict[str, Any]], config: dict[str, Any], bridge: str = ""
) -> str:
    """The `bridge` is a script that takes the server's place."""
    page = TEMPLATES.get_template("index.html.j2")
    config = {"frontPage": FRONT_PAGE} | config
    return page.render(
        title=title, parts=parts, page_config=config, stylesheet=stylesheet(), bridge=bridge
    )


@lru_cache(maxsize=32)
def _text(course: Course, path: Path, version: object) -> tuple[str, list[dict[str, Any]]]:
    try:
        notebook = course.notebook(path)
        title = notebook.get("metadata", {}).get("title", "pidlab")
        return title, page_parts(notebook["cells"], course.folder)
    except (OSError, ValueError, LookupError, TypeError) as error:
        app_log.error("%s is not a notebook that can be read: %r", path, error)
        raise HTTPError(400) from None
