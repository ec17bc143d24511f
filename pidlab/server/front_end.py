"""Voila's scripts and the widgets' extensions, which every page loads."""

from functools import cache
from pathlib import Path
from typing import Any

from tornado.log import app_log
from voila.configuration import VoilaConfiguration
from voila.paths import collect_static_paths
from voila.utils import get_page_config, get_voila_labextensions_path

_NOT_LOADED = (".map", ".ttf", ".eot", ".txt")  # a browser takes the fonts' other forms


@cache
def config(base_url: str) -> dict[str, Any]:
    """Any address for MathJax, even Jupyter's default, would replace the bundled one by a CDN's."""
    found = get_page_config(base_url, {}, app_log, VoilaConfiguration())
    return {**found, "fullMathjaxUrl": None, "mathjaxConfig": None, "jupyterLabTheme": "light"}


def files() -> dict[str, Path]:
    """By their addresses under voila/. Of two with one name, the first is served."""
    folders = [("static", Path(x)) for x in collect_static_paths(["voila"], "lab")]
    for name in (extension["name"] for extension in config("/")["federated_extensions"]):
        places = (Path(root, name, "static") for root in get_voila_labextensions_path())
        folders += [(f"labextensions/{name}/static", place) for place in places]
    return {
        f"{address}/{path.relative_to(folder).as_posix()}": path
        for address, folder in reversed(folders)
        for path in folder.rglob("*")
        if path.is_file() and (path.suffix not in _NOT_LOADED or "license" in path.name.lower())
    }
