"""Where worker.js enters Python. Its values become Python's here, and nowhere else."""

import gc
import os
import sys
from collections.abc import Callable
from typing import Any

from pyodide.ffi import to_js

from pidlab.site.browser import imports
from pidlab.support.errors import PidlabError
from pidlab.support.folders import COURSE_VARIABLE


def prepare(fetch_later: Any, lacking: Any) -> None:
    def fetch() -> bytes:
        if not (found := fetch_later()):
            raise PidlabError("A part of Python could not be downloaded. Go online, and try again.")
        return bytes(found.to_bytes())

    imports.install(fetch, lacking)


def open_page(address: str, page: str, post: Any) -> Callable[[str, Any], None]:
    from pidlab.site.browser.kernel import start

    hear = start(address, page, lambda text, buffers: post(text, to_js(buffers)))
    gc.freeze()
    gc.enable()
    return lambda text, buffers: hear(text, [each.to_bytes() for each in buffers])


def try_code(source: str, task: str) -> str:
    """In a worker of its own, which the page ends if the code does not."""
    from pidlab.exercises.trial import outcome_of

    gc.enable()
    sys.path.insert(0, os.environ[COURSE_VARIABLE])
    return outcome_of(source, task)
