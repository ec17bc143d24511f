"""A lesson as a page, for `pidlab serve` and for a Jupyter server alike."""

import re
from pathlib import Path
from typing import Any

from jupyter_server.base.handlers import JupyterHandler
from jupyter_server.services.contents.filemanager import FileContentsManager
from jupyter_server.utils import url_escape, url_path_join
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell
from tornado.httputil import url_concat
from tornado.web import HTTPError, authenticated
from traitlets.config import Config
from voila.configuration import VoilaConfiguration
from voila.tornado.handler import TornadoVoilaHandler

from pidlab.support.folders import FRONT_PAGE, lessons_folder, notebooks_in

TEMPLATES = Path(__file__).with_name("templates")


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


class _Contents:
    """A course's own files, and behind them ours, so that it can link to our lessons."""

    def __init__(self, folder: Path) -> None:
        self._managers = [FileContentsManager(root_dir=str(x)) for x in (folder, lessons_folder())]
        for manager in self._managers:
            # Signing looks into a database in the home folder, and no stored output is shown.
            manager.mark_trusted_cells = lambda *_: None  # type: ignore[method-assign]

    def file_exists(self, path: str) -> bool:
        return any(manager.file_exists(path) for manager in self._managers)

    def get(self, path: str, **options: Any) -> Any:
        own, ours = self._managers
        return (own if own.file_exists(path) else ours).get(path, **options)


class LessonPage(TornadoVoilaHandler):
    """Serves the notebooks of `folder`, whichever folder the server itself works in."""

    def initialize(self, folder: Path) -> None:
        self._folder = folder
        config = Config()
        config.VoilaExecutor.startup_timeout = 300  # a whole class may arrive at once
        voila = VoilaConfiguration(
            allow_template_override="NO",
            allow_theme_override="NO",
            prelaunch_hook=lambda _, notebook, cwd: _defer_cells(notebook, folder),
        )
        super().initialize(
            config=config, template_paths=[str(TEMPLATES)], voila_configuration=voila
        )

    @property
    def contents_manager(self) -> Any:
        return _Contents(self._folder)

    @authenticated
    async def get(self, name: str) -> None:
        if name not in (*notebooks_in(self._folder), *notebooks_in(lessons_folder())):
            raise HTTPError(404)
        # Reading the token sets its cookie, without which a closing tab may not end its kernel.
        _ = self.xsrf_token
        await self.render_lesson(name)

    async def render_lesson(self, name: str) -> None:
        await super().get(name)


def _defer_cells(notebook: NotebookNode, folder: Path) -> None:
    """Leave a slot for each code cell, and run one cell that makes the slots' boxes."""
    code = [cell for cell in notebook.cells if cell.cell_type == "code"]
    sources = [cell.source for cell in code]
    for index, cell in enumerate(code):
        cell.cell_type = "raw"
        cell.metadata = {
            "slot": index,
            "panel": bool(re.search(r"\.[A-Z]\w*\(.*\)\s*\Z", cell.source)),
        }
        del cell["outputs"], cell["execution_count"]
    opening = (
        f"from pidlab.server.deferred import Lesson\nlesson = Lesson({sources!r}, {str(folder)!r})"
    )
    notebook.cells.append(new_code_cell(opening))
    _fold(notebook.cells)


def _fold(cells: list[NotebookNode]) -> None:
    """A heading that is collapsed in JupyterLab folds its section in the page too."""
    level = 0  # of the open fold
    for cell in cells:
        is_text = cell.cell_type == "markdown"
        heading = re.match(r"(#+) (.*)", cell.source) if is_text else None
        if level and (cell is cells[-1] or (heading and len(heading[1]) <= level)):
            cell.metadata.ends_fold, level = True, 0
        if heading and not level and cell.metadata.get("jp-MarkdownHeadingCollapsed"):
            cell.metadata.fold, level = heading[2], len(heading[1])
            cell.source = cell.source[heading.end() :]
