"""What a server has to show: a folder's notebooks, our lessons behind them, and assignments."""

import json
import os
import re
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

from pidlab.exercises.assignments.file import title_of
from pidlab.support.errors import PidlabError
from pidlab.support.folders import FRONT_PAGE, assignments_in, lessons_folder, notebooks_in

ASSIGNMENTS_VARIABLE, SOLVED_VARIABLE = "PIDLAB_ASSIGNMENTS", "PIDLAB_SOLVED_TASKS"
_BACK = f"[Contents]({FRONT_PAGE})"


class Course(NamedTuple):
    folder: Path

    @property
    def assignments(self) -> dict[str, Path]:
        """By their names as pages."""
        named = filter(None, os.environ.get(ASSIGNMENTS_VARIABLE, "").split(os.pathsep))
        return {path.name: path for path in (*assignments_in(self.folder), *map(Path, named))}

    def find(self, name: str) -> Path | None:
        """Only a name from a listing leads to a file."""
        for folder in (self.folder, lessons_folder()):
            if name in notebooks_in(folder):
                return folder / name
        return self.assignments.get(name)

    def notebook(self, path: Path) -> dict[str, Any]:
        """The page for the file at `path`, with each cell's source as one text."""
        if path in self.assignments.values():
            title = _title(path)
            code = f"from pidlab import panels\n\npanels.assignment({str(path)!r})"
            cells = [_cell("markdown", f"{_BACK}\n\n# {_as_text(title)}"), _cell("code", code)]
            return {"metadata": {"title": title}, "cells": cells}
        found = dict(json.loads(path.read_text(encoding="utf-8-sig")))
        for cell in found["cells"]:
            cell["source"] = "".join(cell["source"])
        if path.name == FRONT_PAGE and (own := self.assignments):
            links = (f"[{_as_text(_title(x))}]({quote(name)})" for name, x in own.items())
            words, cells = f"**Assignments:** {' · '.join(links)}", found["cells"]
            # A paragraph of their own would push the shower's score off a laptop's screen.
            if cells and cells[0]["cell_type"] == "markdown" and cells[0]["source"].endswith("."):
                cells[0]["source"] += f" {words}"
            else:
                cells.insert(1, _cell("markdown", words))
        return found


def _title(path: Path) -> str:
    try:
        return title_of(path)
    except PidlabError:  # its own page says what is wrong
        return path.stem


def _cell(kind: str, source: str) -> dict[str, Any]:
    return {"cell_type": kind, "source": source, "metadata": {}}


def _as_text(words: str) -> str:
    """Neither Markdown, nor HTML, nor a formula."""
    return re.sub(r"[^\w ]|_", lambda sign: f"<span>&#{ord(sign[0])};</span>", words)
