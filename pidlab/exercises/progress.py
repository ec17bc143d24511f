"""Where answers are kept: in a folder on the student's own computer, or only in memory."""

import hashlib
import os
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

import platformdirs

from pidlab.exercises import answers, store
from pidlab.exercises.answers import Answers, Help, Key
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


class _Work(NamedTuple):
    """All that is kept about one variant."""

    answers: tuple[Any, ...] = ()  # the best, if there is any
    help: Help = Help()


class Progress:
    """Each variant has a file of its own, so two open lessons never write the same one."""

    def __init__(self, folder: Path | None) -> None:
        self.folder, self.trouble = folder, ""
        self.in_tab = False  # whether the page keeps a copy for its browser tab
        self.listeners: list[Callable[[], None]] = []
        self._unsaved: dict[str, dict[Key, _Work]] = {}  # by student
        last = self._read(folder / "student.json") if folder else None
        self.student = last.student if last else ""

    def kept(self, name: str = "*") -> Answers:
        """The present student's answers and help, for every exercise or for one."""
        return self._as_answers(self._work(name))

    def given(self, name: str = "*") -> Mapping[Key, Any]:
        return self.kept(name).given

    def become(self, student: str) -> int:
        """Take this name. The answers given without one come along; return how many."""
        student = answers.checked_student(student)
        unnamed = self._work() if student and not self.student else {}
        old_folder, old_unsaved = self._own_folder(), self._own_unsaved()
        self.student = student
        seen = self.kept().helped
        for key, work in unnamed.items():
            # Dropping one's name for a moment must not reopen a variant that was given away.
            is_spent = seen.get(adopted := key._replace(unnamed=True), Help()).solution
            self._keep(adopted, work._replace(answers=()) if is_spent else work)
        # The next student at this computer must not inherit them as well.
        for key in unnamed:
            old_unsaved.pop(key, None)
            if old_folder and key._replace(unnamed=True) not in self._own_unsaved():
                with suppress(OSError):
                    (old_folder / _file_name(key)).unlink()
        if self.folder:
            self._write(self.folder / "student.json", {})
        self.announce()
        return sum(len(work.answers) for work in unnamed.values())

    def record(self, key: Key, answer: Any) -> None:
        """Keep an answer, unless a better one to the same variant is kept already."""
        self._keep(key, _Work((answer,)))

    def record_help(self, key: Key, opened: Help) -> None:
        self._keep(key, _Work(help=opened))

    def dumps(self) -> str:
        return answers.dumps(self.kept())

    def load(self, source: str | bytes) -> int:
        """Add a file's answers to those of its student, who becomes the present one."""
        found = answers.loads(source)
        self.become(found.student or self.student)
        adopted = bool(self.student and not found.student)
        for key, work in _work_in(found).items():
            self._keep(key._replace(unnamed=True) if adopted else key, work)
        self.announce()
        return len(found.given)

    def dumps_all(self) -> list[str]:
        """Without a folder: a file for each name that has work, and the present one last."""
        others = {
            x: work for x, work in self._unsaved.items() if work and x != identity(self.student)
        }
        files = (self._as_answers(work)._replace(student=x) for x, work in others.items())
        return [*map(answers.dumps, files), self.dumps()]

    def restore(self, sources: Sequence[str]) -> None:
        """The reverse of `dumps_all`."""
        for found in [answers.loads(source) for source in sources]:
            self.student = found.student
            for key, work in _work_in(found).items():
                self._keep(key, work)

    def announce(self) -> None:
        for listener in self.listeners:
            listener()

    def _work(self, name: str = "*") -> dict[Key, _Work]:
        found: dict[Key, _Work] = {}
        if folder := self._own_folder():
            with suppress(OSError):
                for path in sorted(folder.glob(f"{name}.*.json")):
                    found |= _work_in(self._read(path))
        for key, work in self._own_unsaved().items():
            if name in ("*", key.exercise):
                found[key] = self._joined(key, found, work)
        return found

    def _keep(self, key: Key, work: _Work) -> None:
        unsaved, self.trouble = self._own_unsaved(), ""
        unsaved[key] = self._joined(key, unsaved, work)
        if folder := self._own_folder():
            for waiting in list(unsaved):  # with any that could not be saved before
                if self._save(folder / _file_name(waiting), waiting, unsaved[waiting]):
                    del unsaved[waiting]

    def _as_answers(self, work: Mapping[Key, _Work]) -> Answers:
        return Answers(
            self.student,
            {key: each.answers[0] for key, each in work.items() if each.answers},
            {key: each.help for key, each in work.items() if any(each.help)},
        )

    def _own_folder(self) -> Path | None:
        name = hashlib.sha256(identity(self.student).encode()).hexdigest()[:16]
        return self.folder / name if self.folder else None

    def _own_unsaved(self) -> dict[Key, _Work]:
        return self._unsaved.setdefault(identity(self.student), {})

    def _joined(self, key: Key, kept: Mapping[Key, _Work], new: _Work) -> _Work:
        old = kept.get(key, _Work())
        given = new.answers + old.answers
        if given[1:] and key.exercise in defined():
            given = (max(given, key=lambda x: score_of(self.student, key, x)[0]),)
        return _Work(given[:1], new.help.joined(old.help))

    def _read(self, path: Path) -> Answers | None:
        try:
            return store.read(path)
        except (OSError, PidlabError) as error:
            self.trouble = f"{path} was passed over. {error}"
            return None

    def _save(self, path: Path, key: Key, work: _Work) -> bool:
        try:
            stored = store.read(path)
        except PidlabError:
            stored = None
        except OSError as error:  # such as a lock: the file may hold a better answer
            self._complain(error)
            return False
        return self._write(path, {key: self._joined(key, _work_in(stored), work)})

    def _write(self, path: Path, work: Mapping[Key, _Work]) -> bool:
        try:
            store.write(path, self._as_answers(work))
        except OSError as error:
            self._complain(error)
            return False
        return True

    def _complain(self, error: OSError) -> None:
        self.trouble = (
            f"Nothing can be saved in {self.folder} just now: {error.strerror}. "
            "Download your answers before you leave this page."
        )


def _work_in(found: Answers | None) -> dict[Key, _Work]:
    _, given, helped = found or Answers("", {})
    return {
        key: _Work((given[key],) if key in given else (), helped.get(key, Help()))
        for key in (*given, *helped)
    }


def _file_name(key: Key) -> str:
    return f"{key.exercise}.{key.variant}{'.unnamed' if key.unnamed else ''}.json"
