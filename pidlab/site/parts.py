"""Pyodide and the wheels that run on it, fetched from their makers and kept for the next build."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from importlib.util import find_spec
from pathlib import Path
from typing import NamedTuple

import platformdirs

from pidlab.support.errors import PidlabError

CACHE_VARIABLE = "PIDLAB_CACHE"
PYODIDE, PYTHON, PLATFORM = "314.0.8", "3.14", "pyemscripten_2026_0_wasm32"
WHEELS = {
    "numpy": "2.6.0rc1",  # its first wheel for the browser
    "anywidget": "0.11.0",
    "bqplot": "0.13.1",
    "bqscales": "0.3.7",
    "charset_normalizer": "3.5.3",
    "comm": "0.2.3",
    "contourpy": "1.4.0",
    "et_xmlfile": "2.0.0",
    "ipython": "9.19.1",
    "ipywidgets": "8.1.9",
    "mistune": "3.4.0",
    "openpyxl": "3.1.5",
    "platformdirs": "4.16.0",
    "psygnal": "0.17.0",
    "python_dateutil": "4.0.0",
    "traitlets": "5.16.1",
    "traittypes": "0.2.3",
    "typing_extensions": "4.16.0",
}


class Parts(NamedTuple):
    pyodide: Path  # npm's archive
    wheels: list[Path]


def fetch(say: Callable[[str], None]) -> Parts:
    cache = Path(os.environ.get(CACHE_VARIABLE) or platformdirs.user_cache_path("pidlab", False))
    cache /= f"pyodide-{PYODIDE}"
    cache.mkdir(parents=True, exist_ok=True)
    pyodide = cache / f"pyodide-{PYODIDE}.tgz"
    if not pyodide.is_file():
        say(f"Fetching Pyodide {PYODIDE} with npm…")
        _download(
            [program("npm"), "pack", f"pyodide@{PYODIDE}"], "npm could not fetch Pyodide", cache
        )

    def wheel(name: str) -> Path | None:
        return next(cache.glob(f"{name}-{WHEELS[name]}-*.whl"), None)

    if missing := [f"{name}=={version}" for name, version in WHEELS.items() if not wheel(name)]:
        say(f"Fetching {len(missing)} packages with pip…")
        pip = [sys.executable, "-m", "pip"] if find_spec("pip") else [program("pip")]
        target = "--only-binary=:all:", f"--python-version={PYTHON}", f"--platform={PLATFORM}"
        _download(
            [*pip, "download", "--no-deps", *target, *missing], "pip could not fetch them", cache
        )
    return Parts(pyodide, [path for name in WHEELS if (path := wheel(name))])


def notice() -> str:
    """Whose work a site hands on."""
    wheels = ", ".join(f"{name} {version}" for name, version in WHEELS.items())
    return (
        "This site was made by pidlab, which is under the MIT licence. It holds:\n\n"
        f"Pyodide {PYODIDE}, under the Mozilla Public License 2.0, with Python under the PSF's.\n"
        "Its source is at https://github.com/pyodide/pyodide.\n\n"
        f"{wheels}. Their licences are in assets/*-later.zip.\n\n"
        "The scripts of Voila and of the widgets, with their licences beside them.\n"
    )


def program(name: str) -> str:
    if path := shutil.which(name):
        return path
    cure = "Install it" if name == "pip" else "Install Node.js 20 or later, from nodejs.org"
    raise PidlabError(f"Building a site needs {name}, which is not on the PATH. {cure}.")


def run(command: Sequence[str], folder: Path, failure: str, cure: str) -> None:
    done = subprocess.run(command, cwd=folder, capture_output=True, text=True, errors="replace")
    if done.returncode:
        said = (done.stderr.strip() or done.stdout.strip()).splitlines()[-4:]
        raise PidlabError(f"{failure}. {cure} It said: {' '.join(x[:200] for x in said)}")


def _download(command: Sequence[str], failure: str, cache: Path) -> None:
    """Only whole files enter the cache, however the download ends."""
    with tempfile.TemporaryDirectory(dir=cache) as folder:
        run(command, Path(folder), failure, "The first build needs the internet.")
        for path in Path(folder).iterdir():
            path.replace(cache / path.name)
