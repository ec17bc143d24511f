"""Say where in someone's own code an error arose."""

import inspect
import re
import sysconfig
import traceback
from pathlib import Path

from pidlab.support.errors import PidlabError

_LESSONS = str(Path(__file__).parents[1] / "lessons")
_LIBRARIES = (
    str(Path(__file__).parents[1]),
    *(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")),
    "<frozen",
    "<string>",  # what a dataclass generates
)


def own_lines(error: BaseException) -> list[str]:
    """Each line on the way to the error that is in no library, as "file, line 3: code"."""
    places = [
        (frame.filename, frame.lineno, frame.line)
        for frame in traceback.extract_tb(error.__traceback__)
    ]
    if isinstance(error, SyntaxError) and error.filename:
        places.append((error.filename, error.lineno, error.text))
    return [
        f"{Path(file).name}, line {number}: {(code or '').strip()}"
        for file, number, code in places
        if not file.startswith(_LIBRARIES)
    ]


def own_caller() -> str:
    """The nearest line of the running calls that is in no library, as "(file, line 3)"; or ""."""
    for frame, number in traceback.walk_stack(inspect.currentframe()):
        if (file := frame.f_code.co_filename).startswith(_LESSONS):
            break
        if not file.startswith(_LIBRARIES):
            return f"({Path(file).name}, line {number})"
    return ""


def place_of(function: object) -> str:
    """Where it is defined, as "(file, line 3)"; or ""."""
    code = getattr(function, "__code__", None)
    return f"({Path(code.co_filename).name}, line {code.co_firstlineno})" if code else ""


def in_one_line(error: BaseException, place: str = "") -> str:
    """What went wrong, and at which line of someone's own code; or else at that `place`."""
    words = str(error) if isinstance(error, PidlabError) else summary(error)
    if re.search(r", line \d+[:)]", words):
        return words
    if lines := own_lines(error):
        return f"{words.removesuffix('.')}; in {lines[-1]}"
    return f"{words} {place}" if place else words


def summary(error: BaseException) -> str:
    text = error.msg if isinstance(error, SyntaxError) else error
    return f"{type(error).__name__}: {text}"
