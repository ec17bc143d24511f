"""A student's name and answers, as every open page of theirs shares them through one store."""

import hashlib
import os
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path
from types import MappingProxyType
from typing import Any, NamedTuple

import platformdirs

from pidlab.exercises import answers
from pidlab.exercises.answers import Answers, Help, Key, Note, Notes, latest, saved_at
from pidlab.exercises.marking import score_of, solved
from pidlab.exercises.registry import defined, identity
from pidlab.exercises.store import Changes, Folder, Memory, Store
from pidlab.support.errors import PidlabError
from pidlab.support.page import current_page

FOLDER_VARIABLE = "PIDLAB_PROGRESS"  # empty for no folder
_NOBODY = Answers("", {})
_STUDENT = "student.json"  # the last name that was entered
_EARLIER = "earlier.json"  # the one before, while its work may still be taken along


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
    notes: Notes = MappingProxyType({})


class Progress:
    """Each variant has a file of its own, so two open lessons never write the same one."""

    def __init__(self, folder: Path | None) -> None:
        self.folder, self.trouble, self.student = folder, "", ""
        self.earlier = ""  # a name whose work is on offer to the present one
        self.memory = Memory()  # the store, if there is no folder
        self.listeners: list[Callable[[], None]] = []
        self._store: Store = Folder(folder) if folder else self.memory
        # What the store has yet to take, by the name of its file.
        self._unsaved: dict[str, tuple[str, Key, _Work]] = {}
        self._unremoved: set[str] = set()
        self._is_name_saved = True
        self._follow_the_stored_name()

    def kept(self, name: str = "*") -> Answers:
        """The present student's answers and help, for every exercise or for one."""
        return _as_answers(self.student, self._work(self.student, name))

    def given(self, name: str = "*") -> Mapping[Key, Any]:
        return self.kept(name).given

    @property
    def has_work(self) -> bool:
        kept = self.kept()
        return bool(kept.given or kept.notes)

    def become(self, student: str) -> int:
        """Take this name. The answers given without one come along; return how many."""
        student = answers.checked_student(student)
        unnamed = self._work("") if student and not self.student else {}
        self.student, self._is_name_saved = student, False
        self._adopt({key._replace(unnamed=True): work for key, work in unnamed.items()})
        self._drop("", unnamed)  # the next student at this computer must not inherit them as well
        self._save()
        self.announce()
        return sum(len(work.answers) for work in unnamed.values())

    def offer(self, earlier: str) -> None:
        """On every page, until it is taken, or withdrawn with an empty name."""
        self.earlier, self._is_name_saved = earlier, False
        self._save()

    def left_with(self, earlier: str) -> int:
        """How many variants with work under an `earlier` name the present one lacks."""
        own = self._work(self.student)
        return sum(own.get(key) != x for key, x in self._worth_having(self._carried(earlier)))

    def take_along(self, earlier: str) -> None:
        """They are copied, since the earlier name may after all be someone else's."""
        self._adopt(self._carried(earlier))
        self._save()
        self.announce()

    def forget(self) -> None:
        """Remove the present student's name and work, with the originals of what came along."""
        own = self._work(self.student)
        self._drop(self.student, own)
        for earlier in {key.given_as for key in own} - {""}:
            originals = self._work(earlier)
            self._drop(earlier, (x for x in originals if _moved(x, earlier, self.student) in own))
        self.student, self.earlier, self._is_name_saved = "", "", False
        self._save()
        self.announce()

    def record(self, key: Key, answer: Any) -> None:
        """Keep an answer, unless a better one to the same variant is kept already."""
        self._keep(self.student, key, _Work((answer,)))
        self._save()

    def record_latest(self, key: Key, answer: Mapping[str, Any]) -> None:
        """Keep an answer in place of the one before, whichever is better."""
        self.record(key, {**answer, "saved": _after(saved_at(self.given(key.exercise).get(key)))})

    def record_notes(self, key: Key, values: Mapping[str, Any]) -> None:
        """By name. Other notes stay as they are, whichever page has made them."""
        earlier = self.kept(key.exercise).notes.values()
        now = _after(max((x.saved for notes in earlier for x in notes.values()), default=None))
        notes = {name: Note(value, now) for name, value in values.items()}
        self._keep(self.student, key, _Work(notes=notes))
        self._save()

    def record_help(self, key: Key, opened: Help) -> None:
        self._keep(self.student, key, _Work(help=opened))
        self._save()

    def dumps(self) -> str:
        return answers.dumps(self.kept())

    def load(self, source: str | bytes) -> int:
        """Add a file's answers to those of its student, who becomes the present one."""
        found = answers.loads(source)
        self.become(found.student or self.student)
        adopted = bool(self.student and not found.student)
        for key, work in _work_in(found).items():
            self._keep(self.student, key._replace(unnamed=True) if adopted else key, work)
        self._save()
        self.announce()
        return len(found.given)

    def restore(self, sources: Sequence[str]) -> None:
        """Add files of several students. The last one's student becomes the present one."""
        files = [answers.loads(source) for source in sources]
        for found in files:
            for key, work in _work_in(found).items():
                self._keep(found.student, key, work)
        present, self.student = files[-1].student or self.student, files[-1].student
        self.become(present)

    def hear(self, changes: Changes) -> None:
        """Take what the browser has from another tab, unless this page has done better."""
        ours = {name: x for name, text in changes.items() if text and (x := self._read(name))}
        self.memory.take(changes)
        for name, found in ours.items():
            for key, work in _work_in(found).items():
                theirs = _work_in(self._read(name)).get(key, _Work())
                self._keep(found.student, key, _joined(found.student, key, work, theirs))
        self.refresh()

    def refresh(self) -> None:
        """Catch up with other pages."""
        self._save()
        self._follow_the_stored_name()
        self.announce()

    def announce(self) -> None:
        for listener in self.listeners:
            listener()

    def _follow_the_stored_name(self) -> None:
        if self._is_name_saved and (last := self._read(_STUDENT)):
            self.student, self.earlier = last.student, (self._read(_EARLIER) or _NOBODY).student

    def _carried(self, earlier: str) -> dict[Key, _Work]:
        return {_moved(key, earlier, self.student): x for key, x in self._work(earlier).items()}

    def _adopt(self, found: Mapping[Key, _Work]) -> None:
        """Changing one's name for a moment must not reopen a variant that was given away."""
        seen = self.kept().helped if found else {}
        for key, work in self._worth_having(found):
            is_spent = seen.get(key, Help()).solution
            self._keep(self.student, key, work._replace(answers=()) if is_spent else work)

    def _worth_having(self, found: Mapping[Key, _Work]) -> list[tuple[Key, _Work]]:
        """A failure would count as an earlier try, which could cost a mark that is earned."""
        done = solved(self.student, self.given()) if found else set()
        return [
            (key, work)
            for key, work in found.items()
            if key.exercise not in done
            or work.notes
            or any(solved(self.student, {key: x}) for x in work.answers)
        ]

    def _work(self, student: str, exercise: str = "*") -> dict[Key, _Work]:
        found: dict[Key, _Work] = {}
        with suppress(OSError):
            for name in self._store.names(f"{_short(student)}/{exercise}.*.json"):
                found |= {} if name in self._unremoved else _work_in(self._read(name))
        for owner, key, work in self._unsaved.values():
            if identity(owner) == identity(student) and exercise in ("*", key.exercise):
                found[key] = _joined(student, key, found.get(key, _Work()), work)
        return found

    def _keep(self, student: str, key: Key, work: _Work) -> None:
        name = _file_name(student, key)
        waiting = self._unsaved[name][2] if name in self._unsaved else _Work()
        self._unsaved[name] = student, key, _joined(student, key, waiting, work)

    def _drop(self, student: str, keys: Iterable[Key]) -> None:
        for name in [_file_name(student, key) for key in keys]:
            self._unsaved.pop(name, None)
            self._unremoved.add(name)

    def _read(self, name: str) -> Answers | None:
        try:
            return self._store.read(name)
        except (OSError, PidlabError) as error:
            self.trouble = f"{name} in {self._store} was passed over. {error}"
            return None

    def _save(self) -> None:
        """With whatever could not be saved before. Nothing is removed until all else is safe."""
        self.trouble = ""
        for name in list(self._unsaved):
            with self._unless_out_of_reach():
                self._write(name, *self._unsaved[name])
                del self._unsaved[name]
                self._unremoved.discard(name)
        with self._unless_out_of_reach():
            if not self._is_name_saved:
                if self.earlier:
                    self._store.write(_EARLIER, Answers(self.earlier, {}))
                else:
                    self._store.remove(_EARLIER)
                self._store.write(_STUDENT, Answers(self.student, {}))
                self._is_name_saved = True
            for name in [] if self._unsaved else list(self._unremoved):
                self._store.remove(name)
                self._unremoved.remove(name)

    def _write(self, name: str, student: str, key: Key, work: _Work) -> None:
        stored = None
        with suppress(PidlabError):  # but a locked file may hold a better answer
            stored = None if name in self._unremoved else self._store.read(name)
        best = _joined(student, key, _work_in(stored).get(key, _Work()), work)
        if best != _work_in(stored).get(key):
            self._store.write(name, _as_answers(student, {key: best}))

    @contextmanager
    def _unless_out_of_reach(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self.trouble = (
                f"Nothing can be saved in {self._store} just now: {error.strerror}. "
                "Download your answers before you leave this page."
            )


def _joined(student: str, key: Key, old: _Work, new: _Work) -> _Work:
    given = new.answers + old.answers
    if any(map(saved_at, given)):
        given = (max(given, key=lambda x: saved_at(x) or 0.0),)
    elif given[1:] and given[0] != given[1] and key.exercise in defined():
        given = (max(given, key=lambda x: score_of(student, key, x)[0]),)
    return _Work(given[:1], new.help.joined(old.help), latest([old.notes, new.notes]))


def _after(earlier: float | None) -> float:
    """The time now. Another computer's clock may have been ahead of this one."""
    return round(max(time.time(), (earlier or 0.0) + 0.002), 3)


def _moved(key: Key, earlier: str, student: str) -> Key:
    """Under `student`, the key of the numbers that `key` had under the `earlier` name."""
    seed = identity(key.seed(earlier))
    is_own = seed == identity(student)
    return key._replace(unnamed=not seed and not is_own, given_as="" if is_own else seed)


def _as_answers(student: str, work: Mapping[Key, _Work]) -> Answers:
    return Answers(
        student,
        {key: each.answers[0] for key, each in work.items() if each.answers},
        {key: each.help for key, each in work.items() if any(each.help)},
        {key: each.notes for key, each in work.items() if each.notes},
    )


def _work_in(found: Answers | None) -> dict[Key, _Work]:
    _, given, helped, notes = found or _NOBODY
    return {
        key: _Work(
            (given[key],) if key in given else (), helped.get(key, Help()), notes.get(key, {})
        )
        for key in (*given, *helped, *notes)
    }


def _file_name(student: str, key: Key) -> str:
    origin = ".unnamed" if key.unnamed else f".{_short(key.given_as)}" if key.given_as else ""
    return f"{_short(student)}/{key.exercise}.{key.variant}{origin}.json"


def _short(student: str) -> str:
    return hashlib.sha256(identity(student).encode()).hexdigest()[:16]
