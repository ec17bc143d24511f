"""What a site publishes of a course: its pages, and the files that their code needs."""

import ast
import json
from collections.abc import Iterator, Set
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from IPython.core.inputtransformer2 import TransformerManager

from pidlab.server.course import Course
from pidlab.site.runtime import PACKAGES
from pidlab.support.errors import PidlabError
from pidlab.support.folders import COURSE_CODE, FRONT_PAGE, lessons_folder, notebooks_in
from pidlab.support.page import site_name

COURSE, OURS = "course", f"{PACKAGES}/pidlab/notebooks"  # in the browser's file system


class SitePage(NamedTuple):
    file: Path
    place: str  # of that file, in the browser
    notebook: dict[str, Any]

    @property
    def code(self) -> list[str]:
        return [cell["source"] for cell in self.notebook["cells"] if cell["cell_type"] == "code"]


class Contents(NamedTuple):
    pages: dict[str, SitePage]  # by their names on the site
    assignments: list[str]  # their places
    files: dict[str, bytes]  # by their places
    own: list[str]  # the names of the course's files that go out whole
    lacking: dict[str, str]  # each import that cannot work, and the first file that makes it


def gather(course: Course, importable: Set[str]) -> Contents:
    pages = _pages(course)
    assignments = course.assignments.values()
    found = Contents(pages, [], {}, [path.name for path in assignments], {})
    for page in {page.place: page for page in pages.values()}.values():
        if page.file in assignments:
            found.assignments.append(page.place)
            found.files[page.place] = page.file.read_bytes()
        else:  # its outputs and its text are of no use to the kernel
            cells = [{"cell_type": "code", "source": source} for source in page.code]
            found.files[page.place] = json.dumps({"cells": cells}).encode()
            for source in page.code if page.file.parent == course.folder else ():
                _follow(source, page.file.name, course.folder, importable, found)
    _publish(course.folder / COURSE_CODE, course.folder, importable, found)
    return found


def _pages(course: Course) -> dict[str, SitePage]:
    own = notebooks_in(course.folder)
    pages: dict[str, SitePage] = {}
    for name in dict.fromkeys([*own, *notebooks_in(lessons_folder()), *course.assignments]):
        if not (file := course.find(name)):
            continue
        if clash := next((x for x in pages if x.casefold() == site_name(name).casefold()), None):
            raise PidlabError(
                f"{pages[clash].file.name} and {name} would both be {clash}. Rename one."
            )
        folder = OURS if file.parent == lessons_folder() else COURSE
        place = f"assignments/{name}" if name in course.assignments else f"{folder}/{name}"
        try:
            pages[site_name(name)] = SitePage(file, place, course.notebook(file))
        except (OSError, ValueError, LookupError, TypeError) as error:
            raise PidlabError(f"{name} is not a notebook that can be read.") from error
    pages[site_name(FRONT_PAGE)] = pages[site_name(own[0])]  # as a server opens on the first
    return pages


def _publish(path: Path, folder: Path, importable: Set[str], found: Contents) -> None:
    name = path.relative_to(folder).as_posix()
    if name not in found.own and path.is_file() and path.suffix != ".ipynb":
        found.own.append(name)
        content = found.files[f"{COURSE}/{name}"] = path.read_bytes()
        if path.suffix == ".py":
            _follow(content.decode("utf-8-sig", "replace"), name, folder, importable, found)


def _follow(source: str, origin: str, folder: Path, importable: Set[str], found: Contents) -> None:
    """Publish the modules that the code imports, and the files whose names it spells out."""
    try:
        nodes = list(ast.walk(ast.parse(TransformerManager().transform_cell(source))))
    except (SyntaxError, ValueError):  # its page will say so
        return
    for name in _imported(nodes):
        if (folder / f"{name}.py").is_file():
            _publish(folder / f"{name}.py", folder, importable, found)
        elif name not in importable and (modules := sorted(folder.glob(f"{name}/**/[!.]*.py"))):
            for module in modules:
                _publish(module, folder, importable, found)
        elif name not in importable:
            found.lacking.setdefault(name, origin)
    for node in nodes:
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            with suppress(OSError, ValueError):  # most texts are no name of a file in the folder
                path = (folder / node.value).resolve()
                if not any(part.startswith(".") for part in path.relative_to(folder).parts):
                    _publish(path, folder, importable, found)


def _imported(nodes: list[ast.AST]) -> Iterator[str]:
    for node in nodes:
        if isinstance(node, ast.Import):
            yield from (alias.name.partition(".")[0] for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and node.module and not node.level:
            yield node.module.partition(".")[0]
