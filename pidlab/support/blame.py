"""Say where in someone's own code an error arose."""

import sysconfig
import traceback
from pathlib import Path

_LIBRARIES = (
    str(Path(__file__).parents[1]),
    *(sysconfig.get_path(name) for name in ("stdlib", "purelib", "platlib")),
    "<frozen",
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


def summary(error: BaseException) -> str:
    text = error.msg if isinstance(error, SyntaxError) else error
    return f"{type(error).__name__}: {text}"
