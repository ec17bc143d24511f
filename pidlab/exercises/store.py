"""Where small files of answers are kept: a folder, or a browser. Names look like paths."""

import os
import tempfile
from collections.abc import Callable, Mapping
from contextlib import suppress
from fnmatch import fnmatchcase
from itertools import count
from pathlib import Path
from typing import Protocol

from pidlab.exercises import answers
from pidlab.exercises.answers import Answers
from pidlab.support.errors import PidlabError

Changes = Mapping[str, str | None]  # texts by name; None for one that has gone


class Store(Protocol):
    """Each method raises OSError if the store is out of reach for now."""

    def names(self, pattern: str) -> list[str]: ...

    def read(self, name: str) -> Answers | None:
        """Raise PidlabError if it is damaged."""

    def write(self, name: str, contents: Answers) -> None:
        """A damaged file is put aside, since a newer pidlab may be able to read it."""

    def remove(self, name: str) -> None: ...


class Folder:
    """On the student's own computer."""

    def __init__(self, path: Path) -> None:
        self._path = path

    def __str__(self) -> str:
        return str(self._path)

    def names(self, pattern: str) -> list[str]:
        return sorted(x.relative_to(self._path).as_posix() for x in self._path.glob(pattern))

    def read(self, name: str) -> Answers | None:
        try:
            return answers.loads((self._path / name).read_bytes())
        except FileNotFoundError:
            return None

    def write(self, name: str, contents: Answers) -> None:
        """All or nothing."""
        path = self._path / name
        path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
        try:
            self.read(name)
        except PidlabError:
            names = (path.with_suffix(f".unreadable{number or ''}") for number in count())
            path.replace(next(name for name in names if not name.exists()))
        handle, draft = tempfile.mkstemp(dir=path.parent, suffix=".draft")
        try:
            with os.fdopen(handle, "w", encoding="utf-8") as file:
                file.write(answers.dumps(contents))
                file.flush()
                os.fsync(file.fileno())
            Path(draft).replace(path)
        finally:
            Path(draft).unlink(missing_ok=True)

    def remove(self, name: str) -> None:
        with suppress(NotADirectoryError):
            (self._path / name).unlink(missing_ok=True)


class Memory:
    """A copy of what a browser keeps, to which it will `send` its changes; or of nothing."""

    def __init__(self, send: Callable[[Changes], None] | None = None) -> None:
        self.send, self._texts = send, dict[str, str]()
        self.is_refused = False  # whether the browser has failed to keep something

    def __str__(self) -> str:
        return "this browser"

    def names(self, pattern: str) -> list[str]:
        return sorted(name for name in self._texts if fnmatchcase(name, pattern))

    def read(self, name: str) -> Answers | None:
        return answers.loads(self._texts[name]) if name in self._texts else None

    def write(self, name: str, contents: Answers) -> None:
        try:
            self.read(name)
        except PidlabError:
            self._change({f"{name}.unreadable": self._texts[name]})
        self._change({name: answers.dumps(contents)})

    def remove(self, name: str) -> None:
        self._change({name: None})

    def take(self, changes: Changes) -> None:
        """From the browser."""
        for name, text in changes.items():
            if text is None:
                self._texts.pop(name, None)
            else:
                self._texts[name] = text

    def _change(self, changes: Changes) -> None:
        if any(self._texts.get(name) != text for name, text in changes.items()):
            self.take(changes)
            if self.send:
                self.send(changes)
