"""Imports of what was not downloaded at the start, and of what a browser does not have."""

import importlib
import io
import json
import sys
import zipfile
from collections.abc import Callable, Iterable
from functools import cache
from pathlib import Path

LATER = "/lib/later.json"  # the modules that are in later.zip
_NEVER = ("control", "matplotlib", "pandas", "scipy", "serial")


class _Finder:
    """It only puts a module's files in place. Python's own finders then take over."""

    def __init__(self, fetch: Callable[[], bytes], lacking: Iterable[str]) -> None:
        self._lacking = {*_NEVER, *lacking}
        self._waiting = set(json.loads(Path(LATER).read_bytes()))
        self._archive = cache(lambda: zipfile.ZipFile(io.BytesIO(fetch())))

    def find_spec(self, name: str, *_: object) -> None:
        if name in self._lacking:
            words = "cannot be used on this site, where Python runs in the browser"
            raise ModuleNotFoundError(f"{name} {words}. It works under pidlab serve.", name=name)
        if name in self._waiting:
            top, archive = name.partition(".")[0], self._archive()
            own = (x for x in archive.namelist() if f"/{top}/" in x or f"/{top}." in x)
            archive.extractall("/", own)
            self._waiting = {x for x in self._waiting if x.partition(".")[0] != top}
            importlib.invalidate_caches()


def install(fetch: Callable[[], bytes], lacking: Iterable[str]) -> None:
    """`fetch` returns later.zip."""
    sys.meta_path.insert(0, _Finder(fetch, lacking))
