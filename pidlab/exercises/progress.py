"""Where answers are kept: in a folder on the student's own computer, or only in memory."""

import hashlib
import os
from collections.abc import Callable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

import platformdirs

from pidlab.exercises import answers, store
from pidlab.exercises.answers import Answers, Key
from pidlab.exercises.marking import score_of
from pidlab.exercises.registry import defined, identity
from pidlab.support.errors import PidlabError
from pidlab.support.page import current_page

FOLDER_VARIABLE = "PIDLAB_PROGRESS"  # empty for no folder


def own_folder() -> Path:
    return platformdirs.user_data_path("pidlab", appauthor=False) / "progress"


def usual_folder() -> Path | None:
    """A served page may be anyone's, so it keeps nothing unless `pidlab` says where."""
    if FOLDER_VARIABLE in os.environ:
        return Path(name) if (name := os.environ[FOLDER_VARIABLE]) else None
    return None if current_page().is_served else own_folder()


class Progress:
    """Each answer is a file of its own, so two open lessons never write the same one."""

    def __init__(self, folder: Path | None) -> None:
        self.folder, self.trouble = folder, ""
        self.in_tab = False  # whether the page keeps a copy for its browser tab
        self.listeners: list[Callable[[], None]] = []
        self._unsaved: dict[str, dict[Key, Any]] = {}  # by student
        last = self._read(folder / "student.json") if folder else None
        self.student = last.student if last else ""

    def given(self, name: str = "*") -> dict[Key, Any]:
        """The present student's answers, to every exercise or to one."""
        found: dict[Key, Any] = {}
        if folder := self._own_folder():
            with suppress(OSError):
                for path in sorted(folder.glob(f"{name}.*.json")):
                    found |= stored.given if (stored := self._read(path)) else {}
        for key, answer in self._own_unsaved().items():
            if name in ("*", key.exercise):
                found[key] = self._better(key, found, answer)
        return found

    def become(self, student: str) -> int:
        """Take this name. The answers given without one come along; return how many."""
        student = answers.checked_student(student)
        unnamed = self.given() if student and not self.student else {}
        old_folder, old_unsaved = self._own_folder(), self._own_unsaved()
        self.student = student
        for key, answer in unnamed.items():
            self.record(key._replace(unnamed=True), answer)
        # The next student at this computer must not inherit them as well.
        for key in unnamed:
            old_unsaved.pop(key, None)
            if old_folder and key._replace(unnamed=True) not in self._own_unsaved():
                with suppress(OSError):
                    (old_folder / _file_name(key)).unlink()
        if self.folder:
            self._write(self.folder / "student.json", {})
        self.announce()
        return len(unnamed)

    def record(self, key: Key, answer: Any) -> None:
        """Keep an answer, unless a better one to the same variant is kept already."""
        unsaved, self.trouble = self._own_unsaved(), ""
        unsaved[key] = self._better(key, unsaved, answer)
        if folder := self._own_folder():
            for waiting in list(unsaved):  # with any that could not be saved before
                if self._save(folder / _file_name(waiting), waiting, unsaved[waiting]):
                    del unsaved[waiting]

    def dumps(self) -> str:
        return answers.dumps(Answers(self.student, self.given()))

    def load(self, source: str | bytes) -> int:
        """Add a file's answers to those of its student, who becomes the present one."""
        found = answers.loads(source)
        self.become(found.student or self.student)
        adopted = bool(self.student and not found.student)
        for key, answer in found.given.items():
            self.record(key._replace(unnamed=True) if adopted else key, answer)
        self.announce()
        return len(found.given)

    def announce(self) -> None:
        for listener in self.listeners:
            listener()

    def _own_folder(self) -> Path | None:
        name = hashlib.sha256(identity(self.student).encode()).hexdigest()[:16]
        return self.folder / name if self.folder else None

    def _own_unsaved(self) -> dict[Key, Any]:
        return self._unsaved.setdefault(identity(self.student), {})

    def _better(self, key: Key, kept: Mapping[Key, Any], answer: Any) -> Any:
        if key not in kept or key.exercise not in defined():
            return answer
        return max(answer, kept[key], key=lambda x: score_of(self.student, key, x)[0])

    def _read(self, path: Path) -> Answers | None:
        try:
            return store.read(path)
        except (OSError, PidlabError) as error:
            self.trouble = f"{path} was passed over. {error}"
            return None

    def _save(self, path: Path, key: Key, answer: Any) -> bool:
        try:
            stored = store.read(path)
        except PidlabError:
            stored = None
        except OSError as error:  # such as a lock: the file may hold a better answer
            self._complain(error)
            return False
        return self._write(path, {key: self._better(key, stored.given if stored else {}, answer)})

    def _write(self, path: Path, given: dict[Key, Any]) -> bool:
        try:
            store.write(path, Answers(self.student, given))
        except OSError as error:
            self._complain(error)
            return False
        return True

    def _complain(self, error: OSError) -> None:
        self.trouble = (
            f"Nothing can be saved in {self.folder} just now: {error.strerror}. "
            "Download your answers before you leave this page."
        )


def _file_name(key: Key) -> str:
    return f"{key.exercise}.{key.variant}{'.unnamed' if key.unnamed else ''}.json"
