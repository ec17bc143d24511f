"""A notebook's text as HTML, with a slot for each code cell."""

import base64
import re
from pathlib import Path
from typing import Any

from nbconvert.filters.markdown_mistune import MarkdownWithMath
from voila.exporter import VoilaMarkdownRenderer

from pidlab.support.folders import lessons_folder

_UNTIL_TOLD = -1  # the level of a fold that no heading ends


class _Pictures:
    """For Voila's renderer: a course's own files, and behind them ours."""

    def __init__(self, folder: Path) -> None:
        self._folders = folder.resolve(), lessons_folder().resolve()

    def file_exists(self, name: str) -> bool:
        return bool(self._find(name))

    def get(self, name: str, **_: object) -> dict[str, str]:
        return {"content": base64.b64encode(self._find(name)[0].read_bytes()).decode()}

    def _find(self, name: str) -> list[Path]:
        parts = Path(name.lstrip("/")).parts
        if len(name) > 250 or any(part.startswith(".") or ":" in part for part in parts):
            return []
        return [path for folder in self._folders if (path := folder.joinpath(*parts)).is_file()]


def page_parts(cells: list[dict[str, Any]], folder: Path) -> list[dict[str, Any]]:
    """A cell's metadata can begin or end a fold, and so does a heading collapsed in JupyterLab."""
    parts: list[dict[str, Any]] = []
    level = slot = 0  # of the open fold, and the next code cell's
    for cell in cells:
        part: dict[str, Any] = {}
        source, is_text = cell["source"], cell["cell_type"] == "markdown"
        heading = re.match(r"(#+) (.*)", source) if is_text else None
        metadata = cell.get("metadata", {})
        is_ended = metadata.get("ends_fold") or metadata.get("fold")
        if level and (is_ended or (heading and len(heading[1]) <= level)):
            part["ends_fold"], level = True, 0
        if title := metadata.get("fold"):
            part["fold"], level = str(title), _UNTIL_TOLD
        elif heading and not level and metadata.get("jp-MarkdownHeadingCollapsed"):
            part["fold"], level, source = heading[2], len(heading[1]), source[heading.end() :]
        if is_text:
            renderer = VoilaMarkdownRenderer(
                _Pictures(folder), escape=False, attachments=cell.get("attachments", {})
            )
            part["html"] = MarkdownWithMath(renderer=renderer).render(source)
            part["has_formulas"] = bool(re.search(r"\$|\\[(\[b]", part["html"]))
        elif cell["cell_type"] == "code":
            part["slot"], slot = slot, slot + 1
            part["is_panel"] = bool(re.search(r"\.[A-Z]\w*\(.*\)\s*\Z", source))
        parts.append(part)
    return [*parts, {"ends_fold": bool(level)}]
