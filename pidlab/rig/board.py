"""A TCLab on a serial port, run in real time. Only `keeper` ever opens the port."""

import json
import os
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass
from importlib.util import find_spec
from typing import Any, ClassVar

from pidlab.rig.live import LiveLoop
from pidlab.support.errors import PidlabError
from pidlab.support.page import current_page

PORT_VARIABLE = "PIDLAB_PORT"
# A kernel that ends kills its descendants, so the keeper's parent leaves at once.
_ORPHANING = "import subprocess, sys; subprocess.Popen(sys.argv[1:], stdin=0, stdout=1)"


@dataclass(frozen=True)
class Board:
    """The first heater and sensor of a TCLab, and the limits at which it is switched off.

    Parameters
    ----------
    port : str
    sample_time : float
    hottest : float
        In °C. All else is in seconds.
    longest : float
        A run.
    silence : float
        With no word from the page, or from the kernel.
    stalled : float
        At full power, with no rise.
    patience : float
        For each reply. There are three tries.
    """

    is_real: ClassVar[bool] = True
    limits: ClassVar[tuple[float, float]] = 0.0, 100.0
    rest: ClassVar[tuple[float, float]] = 0.0, 21.0

    port: str
    sample_time: float = 1.0
    hottest: float = 70.0
    longest: float = 1800.0
    silence: float = 15.0
    stalled: float = 90.0
    patience: float = 1.0


def ports() -> dict[str, str]:
    """The ports that this page may offer, and their descriptions. None is opened."""
    if current_page().is_shared or not find_spec("serial"):
        return {}
    from serial.tools.list_ports import comports

    found = {x.device: f"{x.device}: {x.description}".removesuffix(": n/a") for x in comports()}
    if named := os.environ.get(PORT_VARIABLE):
        found.setdefault(named, named)
    return found


def _apart_from_the_terminal() -> dict[str, Any]:
    """Or closing the terminal would end the keeper too, with the heater on."""
    if sys.platform == "win32":  # a hidden console of its own, which the keeper inherits
        return {"creationflags": subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP}
    return {"start_new_session": True}


class RealRun:
    """Steps `loop` by the clock, in a thread, and calls `sampled` there after every sample.

    The page must answer each of those by `heard`. `ending` is None for as long as it goes on.
    """

    def __init__(self, board: Board, loop: LiveLoop, sampled: Callable[[], None]) -> None:
        if board.port not in ports():
            raise PidlabError(f"There is no port {board.port} now. Check the cable.")
        self._board, self._loop, self._sampled = board, loop, sampled
        self.ending: str | None = None
        self._stopping, self._reason, self._last_words = threading.Event(), "", ""
        keeper = [sys.executable, "-P", "-m", "pidlab.rig.keeper", json.dumps(asdict(board))]
        self._keeper = subprocess.Popen(
            [sys.executable, "-I", "-c", _ORPHANING, *keeper],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            bufsize=0,
            **_apart_from_the_terminal(),
        )
        assert self._keeper.stdin
        assert self._keeper.stdout
        self._requests, self._replies = self._keeper.stdin, self._keeper.stdout
        self.heard()
        threading.Thread(target=self._run, daemon=True).start()

    def heard(self) -> None:
        self._heard_at = time.monotonic()

    def stop(self, reason: str) -> None:
        self._reason = self._reason or reason
        self._stopping.set()

    def read(self) -> float:
        return self._ask("read")

    def apply(self, u: float, load: float) -> None:
        self._ask("0" if self._stopping.is_set() else repr(float(u)))

    def _run(self) -> None:
        try:
            self._answer()
            self.heard()
            self._pace()
        except PidlabError as error:
            self.stop(str(error))
        except Exception:
            self.stop("The run ended with an error.")
            raise
        finally:
            self._requests.close()
            with suppress(PidlabError):
                while not self._last_words:
                    self._answer()
            self._replies.close()
            self._keeper.wait()
            self.ending = f"{self._reason} {self._last_words}".strip()
            self._sampled()

    def _pace(self) -> None:
        begun, due, dt = time.monotonic(), 0.0, self._board.sample_time
        while not self._loop.is_over and not self._stopping.wait(begun + due - time.monotonic()):
            if time.monotonic() - self._heard_at > self._board.silence:
                raise PidlabError("The page stopped answering.")
            # After a slow reply, the samples that were missed are left out.
            now = max(due, dt * ((time.monotonic() - begun) // dt))
            self._loop.step(self, now)
            self._sampled()
            due = now + dt

    def _ask(self, request: str) -> float:
        with suppress(OSError):  # its last words will say why it has gone
            self._requests.write(f"{request}\n".encode())
        return self._answer()

    def _answer(self) -> float:
        lost = (
            "The board's keeper has died. The heaters may still be on: unplug their power supply."
        )
        news = json.loads(line) if (line := self._replies.readline()) else {"end": lost}
        if "end" in news:
            self._last_words = news["end"]
            raise PidlabError("")
        return float(news["value"])
