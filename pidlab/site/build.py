"""A course as a folder of files. Every name under assets/ follows from the contents.

So a browser may keep an asset for ever, and can never mix two builds.
"""

import hashlib
import json
import re
import tempfile
from collections.abc import Callable, Mapping
from html import unescape
from pathlib import Path
from typing import Any
from urllib.parse import quote, unquote

from pidlab.server import front_end
from pidlab.server.course import ASSIGNMENTS_VARIABLE, SOLVED_VARIABLE, Course
from pidlab.server.pages import page_html
from pidlab.server.text import page_parts
from pidlab.site import contents, parts, runtime
from pidlab.site.contents import Contents
from pidlab.support.errors import PidlabError
from pidlab.support.folders import COURSE_VARIABLE, FRONT_PAGE
from pidlab.support.page import site_name

RECORD = ".pidlab-site"  # lists what a build wrote, which is all that the next may remove
_IN_THE_PAGE = ("download-bar", "messages", "trial", "bridge")
_AT_THE_START = ("wasm.bin", "libraries.bin", "pidlab.bin", "course.bin")


def build(course: Course, folder: Path, solved: str, say: Callable[[str], None]) -> Contents:
    """`solved` has the best designs for the assignments' tasks, so that no browser need search."""
    earlier = written_in(folder)
    parts.program("node")  # before a long download
    python = runtime.build(parts.fetch(say), say)
    found = contents.gather(course, python.importable)
    say(f"Writing {len(found.pages)} pages…")
    loose = python.files | {"course.bin": runtime.packed(found.files)}
    loose["worker.js"] = _script("python", "worker")
    places = {name: f"assets/{_digest({name: x})}-{name}" for name, x in loose.items()}
    files = {places[name]: content for name, content in loose.items()}
    voila = {name: path.read_bytes() for name, path in front_end.files().items()}
    scripts = f"assets/{_digest(voila)}"
    files |= {f"{scripts}/{name}": content for name, content in voila.items()}
    site = {
        "files": places,
        "archives": _AT_THE_START,
        "size": sum(len(loose[name]) for name in _AT_THE_START),
        "environment": {
            "PYTHONPATH": f"/{runtime.LIBRARY}",
            COURSE_VARIABLE: f"/{contents.COURSE}",
            ASSIGNMENTS_VARIABLE: ":".join(f"/{place}" for place in found.assignments),
            SOLVED_VARIABLE: solved,
        },
        "lacking": sorted(found.lacking),
    }
    config = front_end.config("/") | {
        "fullStaticUrl": f"{scripts}/static",
        "fullLabextensionsUrl": f"{scripts}/labextensions",
        "kernelId": "site",
        "frontPage": site_name(FRONT_PAGE),
    }
    for name, page in found.pages.items():
        own = config | {"site": site | {"page": f"/{page.place}"}}
        files[name] = _html(page.notebook, course, own, found).encode()
    listing = json.dumps({"version": _digest(files), "files": sorted(files)})
    files["service-worker.js"] = f"const SITE = {listing};\n".encode() + _script("service-worker")
    files["NOTICE.txt"] = parts.notice().encode()
    files[".nojekyll"] = b""  # or GitHub Pages would leave some files out
    _write(folder, files, earlier)
    return found


def written_in(folder: Path) -> list[Path]:
    """The files of an earlier build. Any other folder must be new, or empty."""
    if not folder.exists() or (folder.is_dir() and not any(folder.iterdir())):
        return []
    try:
        paths = [folder / x for x in (folder / RECORD).read_text(encoding="utf-8").splitlines()]
    except (OSError, ValueError):
        words = "is not a site that pidlab made, so it was left alone"
        raise PidlabError(f"{folder} {words}. Name a new folder.") from None
    return [path for path in paths if path.resolve().is_relative_to(folder.resolve())]


def _html(notebook: dict[str, Any], course: Course, config: dict[str, Any], found: Contents) -> str:
    pages = {page.file.name for page in found.pages.values()} | {FRONT_PAGE}

    def link(match: re.Match[str]) -> str:
        name = unquote(unescape(match[1]))
        return f'href="{quote(site_name(name))}' if name in pages else match[0]

    pieces = page_parts(notebook["cells"], course.folder)
    for piece in (x for x in pieces if "html" in x):
        piece["html"] = re.sub(r'href="(?:\./)?([^"#?]+)', link, piece["html"])
    title = notebook.get("metadata", {}).get("title", "pidlab")
    return page_html(title, pieces, config, bridge=_script(*_IN_THE_PAGE).decode())


def _script(*names: str) -> bytes:
    return b"\n".join((runtime.SCRIPTS / f"{name}.js").read_bytes() for name in names)


def _digest(files: Mapping[str, bytes]) -> str:
    each = (name.encode() + hashlib.sha256(files[name]).digest() for name in sorted(files))
    return hashlib.sha256(b"".join(each)).hexdigest()[:12]


def _write(folder: Path, files: Mapping[str, bytes], earlier: list[Path]) -> None:
    """The pages go in after their assets, in case the folder is being served meanwhile."""
    if foreign := [x for x in files if (folder / x).exists() and folder / x not in earlier]:
        raise PidlabError(
            f"{folder / foreign[0]} was not made by pidlab. Move it, and build again."
        )
    folder.mkdir(parents=True, exist_ok=True)
    names = {*files, *(path.relative_to(folder).as_posix() for path in earlier)}
    (folder / RECORD).write_text("\n".join(sorted(names)), encoding="utf-8")  # if we are stopped
    with tempfile.TemporaryDirectory(dir=folder, prefix=".") as scratch:
        for name in sorted(files, key=lambda name: not name.startswith("assets/")):
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            (whole := Path(scratch, "next")).write_bytes(files[name])
            whole.replace(folder / name)
    for name in names - files.keys():
        (folder / name).unlink(missing_ok=True)
    for path in sorted(folder.glob("assets/**/"), reverse=True):
        if not any(path.iterdir()):
            path.rmdir()
    (folder / RECORD).write_text("\n".join(sorted(files)), encoding="utf-8")
