"""A student's copy of the lessons. Only a file that they have not changed is ever replaced."""

import hashlib
import json
import shutil
from collections import defaultdict
from contextlib import suppress
from pathlib import Path
from typing import Literal

from pidlab.support.errors import PidlabError
from pidlab.support.folders import lessons_folder
from pidlab.support.versioned import read_versioned

FORMAT, VERSION = "pidlab-copies", 1
RECORD = ".pidlab-copies.json"
# The first release left no record in the folder, so its fingerprints ship with the package.
FIRST_RELEASE = Path(__file__).with_name("first_release.json")
Outcome = Literal["added", "refreshed", "current", "changed", "changed and outdated"]


def copy_lessons(folder: Path) -> dict[Outcome, list[str]]:
    outcomes: dict[Outcome, list[str]] = defaultdict(list)
    record, first = _read(folder / RECORD), _read(FIRST_RELEASE)
    try:
        for name, ours in fingerprints(lessons_folder()).items():
            outcome = _compare(folder / name, ours, record.get(name, first.get(name)))
            outcomes[outcome].append(name)
            if outcome in ("added", "refreshed"):
                _copy(lessons_folder() / name, folder / name)
            if outcome in ("added", "refreshed", "current"):
                record[name] = ours
        if record != _read(folder / RECORD):
            (folder / RECORD).write_text(record_text(record), encoding="utf-8")
    except OSError as error:
        raise PidlabError(
            f"The lessons cannot be copied to {folder}: {error.strerror}. Name another folder."
        ) from error
    return dict(outcomes)


def fingerprints(source: Path) -> dict[str, str]:
    kinds = ("*.ipynb", "figures/*.svg", "records/*.csv")
    paths = sorted(path for kind in kinds for path in source.glob(kind))
    return {path.relative_to(source).as_posix(): _fingerprint(path) for path in paths}


def record_text(files: dict[str, str]) -> str:
    return json.dumps({"format": FORMAT, "version": VERSION, "files": files}, indent=1) + "\n"


def _compare(copy: Path, ours: str, as_copied: object) -> Outcome:
    if not copy.exists() and not copy.is_symlink():
        return "added"
    theirs = _fingerprint(copy) if copy.is_file() else ""
    if theirs == ours:
        return "current"
    if theirs == as_copied and not copy.is_symlink():
        return "refreshed"
    return "changed" if as_copied in (ours, None) else "changed and outdated"


def _fingerprint(path: Path) -> str:
    """Running and saving a notebook is no change, so only the text of its cells counts."""
    content = path.read_bytes().replace(b"\r\n", b"\n")
    if path.suffix == ".ipynb":
        with suppress(ValueError, KeyError, TypeError):
            cells = [(c["cell_type"], "".join(c["source"])) for c in json.loads(content)["cells"]]
            content = json.dumps([cell for cell in cells if cell[1].strip()]).encode()
    return hashlib.sha256(content).hexdigest()[:20]


def _copy(original: Path, copy: Path) -> None:
    copy.parent.mkdir(parents=True, exist_ok=True)
    draft = copy.with_name(f".{copy.name}.draft")
    shutil.copyfile(original, draft)  # without its permissions, which may be read-only
    draft.replace(copy)


def _read(record: Path) -> dict[str, str]:
    """Without a record that can be read, a file that differs counts as changed, and is kept."""
    with suppress(OSError, PidlabError):
        files = read_versioned(record.read_bytes(), "record", FORMAT, VERSION, 100_000).get("files")
        if isinstance(files, dict):
            return files
    return {}
