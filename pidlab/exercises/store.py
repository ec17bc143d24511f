"""Files of answers on the student's own computer."""

import os
import tempfile
from itertools import count
from pathlib import Path

from pidlab.exercises import answers
from pidlab.exercises.answers import Answers
from pidlab.support.errors import PidlabError


def read(path: Path) -> Answers | None:
    """Raise OSError if the file is out of reach for now, and PidlabError if it is damaged."""
    try:
        return answers.loads(path.read_bytes())
    except FileNotFoundError:
        return None


def write(path: Path, contents: Answers) -> None:
    """All or nothing. A damaged file is put aside, since a newer pidlab may be able to read it."""
    path.parent.mkdir(parents=True, exist_ok=True, mode=0o700)
    try:
        read(path)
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
