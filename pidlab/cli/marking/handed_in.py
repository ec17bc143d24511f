"""The files that a class hands in: loose, in folders, or in a learning platform's ZIP."""

import glob
import zipfile
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from pidlab.exercises import answers
from pidlab.support.errors import PidlabError

MOST_FILES, LARGEST_ZIP = 5000, 500_000_000
_MOST_BYTES = 200_000_000  # of answers in one ZIP, once unpacked
_DAMAGED = (zipfile.BadZipFile, zlib.error, EOFError, ValueError, RuntimeError)


class HandedIn(NamedTuple):
    name: str
    read: Callable[[], answers.Answers] | None  # None for what is plainly something else


def expanded(names: list[str]) -> Iterator[Path]:
    """Windows leaves *.json to the program."""
    for name in names:
        matches = [] if Path(name).exists() else sorted(glob.glob(name))  # noqa: PTH207
        yield from map(Path, matches or [name])


def handed_in(path: Path) -> Iterator[HandedIn]:
    """Nothing is unpacked to the disk."""
    if not path.is_dir():
        yield from _in_file(path)
        return
    found = []
    for each in path.rglob("*"):
        if each.is_file() and not _is_litter(each.relative_to(path).as_posix()):
            found.append(each)
        if len(found) > MOST_FILES:
            yield _refused(path, f"It holds more than {MOST_FILES:,} files.")
            return
    if not found:
        yield _refused(path, "The folder is empty.")
    for each in sorted(found):
        is_wanted = _may_be_answers(each.name) or each.suffix.lower() == ".zip"
        yield from _in_file(each) if is_wanted else [HandedIn(str(each), None)]


def _in_file(path: Path) -> Iterator[HandedIn]:
    if path.suffix.lower() != ".zip":
        yield HandedIn(str(path), partial(_read, partial(path.open, "rb")))
        return
    try:
        if path.stat().st_size > LARGEST_ZIP:
            raise PidlabError(f"A ZIP may have up to {LARGEST_ZIP // 10**6} MB.")
        with zipfile.ZipFile(path) as archive:
            yield from _in_archive(path, archive)
    except PidlabError as error:
        yield _refused(path, f"{error} Unpack it, and mark the answers that it holds.")
    except OSError as error:
        yield _refused(path, f"{error.strerror or 'The ZIP is damaged'}.")
    except _DAMAGED:
        yield _refused(path, "The ZIP is damaged.")


def _in_archive(path: Path, archive: zipfile.ZipFile) -> Iterator[HandedIn]:
    entries = [x for x in archive.infolist() if not x.is_dir() and not _is_litter(x.filename)]
    wanted = {x for x in entries if _may_be_answers(x.filename)}
    if not 0 < len(entries) <= MOST_FILES:
        raise PidlabError(f"A ZIP may hold from 1 to {MOST_FILES:,} files.")
    if sum(min(x.file_size, answers.MAX_BYTES) for x in wanted) > _MOST_BYTES:
        raise PidlabError(f"Its answers come to more than {_MOST_BYTES // 10**6} MB.")
    for entry in sorted(entries, key=lambda x: x.filename):
        name = f"{path}/{entry.filename}"
        if entry not in wanted:
            yield HandedIn(name, None)
        elif entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            # Python unpacks the other kinds with no limit on their size.
            yield _refused(name, "It is packed in an unusual way. Unpack the ZIP first.")
        else:
            yield HandedIn(name, partial(_read, partial(archive.open, entry)))


def _may_be_answers(name: str) -> bool:
    """Platforms and students add to a name, as in answers.json.txt."""
    return ".json" in PurePosixPath(name).name.lower()


def _is_litter(name: str) -> bool:
    parts = PurePosixPath(name).parts
    return any(part == "__MACOSX" or (part.startswith(".") and part != "..") for part in parts)


def _refused(name: object, reason: str) -> HandedIn:
    def refuse() -> answers.Answers:
        raise PidlabError(reason)

    return HandedIn(str(name), refuse)


def _read(open_it: Callable[[], Any]) -> answers.Answers:
    try:
        with open_it() as file:
            data = file.read(answers.MAX_BYTES + 1)
    except OSError as error:
        raise PidlabError(f"{error.strerror}.") from error
    except _DAMAGED:
        raise PidlabError("It is damaged, or locked by a password.") from None
    return answers.loads(data)
