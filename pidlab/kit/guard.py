"""The edge between browser and Python, where an exception would otherwise vanish."""

import logging
import threading
from collections.abc import Callable

from pidlab.support.blame import own_lines, summary
from pidlab.support.errors import PidlabError

_log = logging.getLogger("pidlab")


class Guard:
    """Runs one action at a time. `refused` shows bad input, and `crashed` a fault in the code."""

    def __init__(
        self,
        owner: object,
        refused: Callable[[PidlabError, str], None],
        crashed: Callable[[str], None],
    ) -> None:
        self._owner, self._refused, self._crashed = owner, refused, crashed
        # JupyterLab delivers widget messages on another thread than the one that runs cells.
        self.lock = threading.RLock()

    def __call__(self, action: Callable[[], object], outcome: str = "Nothing was changed.") -> None:
        with self.lock:
            try:
                action()
            except PidlabError as error:
                self._refused(error, outcome)
            except Exception as error:
                _log.exception("%r failed", self._owner)
                self._crashed(_crash_report(error))


def _crash_report(error: Exception) -> str:
    """A lesson's own author gets the line."""
    if lines := own_lines(error):
        return f"{summary(error)}, in {lines[-1]}."
    return f"pidlab could not compute this ({type(error).__name__})."
