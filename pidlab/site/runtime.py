"""The browser's Python: Pyodide, its library, the wheels and pidlab, as few files as can be."""

import gzip
import io
import json
import re
import tarfile
import tempfile
import zipfile
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

import pidlab
from pidlab.site import parts
from pidlab.site.browser.imports import LATER
from pidlab.support.folders import lessons_folder

SCRIPTS = Path(__file__).with_name("scripts")
LIBRARY = f"lib/python{parts.PYTHON}"
PACKAGES = f"{LIBRARY}/site-packages"
_UNUSED = re.compile(
    r"(^|/)(tests|f2py|_pyinstaller|include|nbextension|labextension|__pycache__)/(?!__init__.py$)"
    r"|\.data/|\.(pyi|pxd|pyx|a|map|typed)$|^(IPython/terminal|numpy/.*/tests)/|_tests\.cpython"
)
# pidlab's own that a page never runs. Its notebooks are the course's to publish.
_NOT_IN_A_PAGE = re.compile(
    r"cli/|notebooks/|site/(?!__init__|browser/)|server/(?!__init__|cells|course|deferred|request)"
    r"|rig/(keeper|tclab)|__main__|.*__pycache__|(.*/)?\."
)
_GLOSSARY = "glossary.toml"


class Runtime(NamedTuple):
    files: dict[str, bytes]  # by the names that python.js knows
    importable: set[str]  # the top-level names


def build(found: parts.Parts, say: Callable[[str], None]) -> Runtime:
    """What every page imports comes compiled, and the rest is fetched if it is ever imported."""
    with tarfile.open(found.pyodide) as archive:
        members = ((Path(x.name).name, archive.extractfile(x)) for x in archive)
        pyodide = {name: file.read() for name, file in members if file}
    sources = dict(_sources(pyodide["python_stdlib.zip"], found.wheels))
    say("Compiling the Python that pages import…")
    compiled, builtin = _compiled(pyodide, sources)
    own = {name: x for name, x in sources.items() if name.startswith(f"{PACKAGES}/pidlab/")}
    is_needed = re.compile(r"dist-info/METADATA$").search
    first = {name: x for name, x in sources.items() if name in own or is_needed(name)}
    first = {name: x for name, x in first.items() if f"{name}c" not in compiled} | compiled
    later = {name: x for name, x in sources.items() if not {name, f"{name}c"} & first.keys()}
    first[LATER.lstrip("/")] = json.dumps(sorted(filter(None, map(_module, later)))).encode()
    ours = {name: first.pop(name) for name in list(first) if name.startswith(f"{PACKAGES}/pidlab/")}
    files = {
        "pyodide.js": pyodide["pyodide.mjs"],  # not every server knows the ending .mjs
        "pyodide.asm.js": pyodide["pyodide.asm.mjs"],
        "wasm.bin": gzip.compress(pyodide["pyodide.asm.wasm"], mtime=0),
        "libraries.bin": packed(first),
        "pidlab.bin": packed(ours),
        "later.zip": _zipped(later),
        "lock.json": json.dumps(
            {**json.loads(pyodide["pyodide-lock.json"]), "packages": {}}
        ).encode(),
    }
    return Runtime(files, {_module(name).partition(".")[0] for name in sources} | builtin)


def packed(files: Mapping[str, bytes]) -> bytes:
    """For python.js: a line that lists the names and sizes, and then the contents; all gzipped."""
    names = sorted(files)
    listing = json.dumps([(name, len(files[name])) for name in names])
    return gzip.compress(
        b"".join([f"{listing}\n".encode(), *map(files.__getitem__, names)]), mtime=0
    )


def _zipped(files: Mapping[str, bytes]) -> bytes:
    file = io.BytesIO()
    with zipfile.ZipFile(file, "w") as archive:
        for name in sorted(files):  # with no date, so that the next build is the same
            archive.writestr(zipfile.ZipInfo(name), files[name], zipfile.ZIP_DEFLATED)
    return file.getvalue()


def _sources(standard: bytes, wheels: list[Path]) -> Iterator[tuple[str, bytes]]:
    """Every file, by its place in the browser's file system."""
    for folder, content in ((LIBRARY, standard), *((PACKAGES, x.read_bytes()) for x in wheels)):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            for name in archive.namelist():
                if not name.endswith("/") and not _UNUSED.search(name):
                    yield f"{folder}/{name}", archive.read(name)
    package = Path(pidlab.__file__).parent
    for path in package.rglob("*"):
        if path.is_file() and not _NOT_IN_A_PAGE.match(
            name := path.relative_to(package).as_posix()
        ):
            yield f"{PACKAGES}/pidlab/{name}", path.read_bytes()
    for path in (lessons_folder() / _GLOSSARY, *lessons_folder().glob("records/*.csv")):
        name = path.relative_to(lessons_folder()).as_posix()
        yield f"{PACKAGES}/pidlab/notebooks/{name}", path.read_bytes()


def _compiled(
    pyodide: Mapping[str, bytes], sources: Mapping[str, bytes]
) -> tuple[dict[str, bytes], set[str]]:
    """Only Pyodide can make its bytecode, so Node runs `browser/rehearsal.py` in it."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for place, content in (*pyodide.items(), *((f"in/{x}", y) for x, y in sources.items())):
            (folder / place).parent.mkdir(parents=True, exist_ok=True)
            (folder / place).write_bytes(content)
        (folder / "compile.mjs").write_bytes((SCRIPTS / "compile.js").read_bytes())
        command = parts.program("node"), "compile.mjs", PACKAGES
        parts.run(command, folder, "Node.js could not run Pyodide", "It needs version 20 or later.")
        with zipfile.ZipFile(folder / "compiled.zip") as archive:
            return {x: archive.read(x) for x in archive.namelist()}, {
                *archive.comment.decode().split()
            }


def _module(file: str) -> str:
    """The name by which it is imported, or "" for a file of data."""
    found = re.fullmatch(
        rf"{LIBRARY}/(site-packages/)?([\w/]+?)(/__init__)?(\.py|\.[\w-]+\.so)", file
    )
    return found[2].replace("/", ".") if found else ""
