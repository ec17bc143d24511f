"""The board's failsafe: a process that holds the port, and so outlives a kernel that dies.

It reads a request a line: "read", or a power. It answers each with a line of JSON. However it
comes to end, short of being killed, it switches the heaters off and then says why.
"""

import json
import queue
import signal
import sys
import threading
import time
from contextlib import suppress
from typing import Any

from pidlab.rig.board import Board
from pidlab.rig.tclab import TcLab
from pidlab.support.errors import PidlabError

_FULL_POWER, _LEAST_RISE = 95.0, 1.0  # % and °C


def keep(board: Board) -> None:
    lab, reason = None, "The run ended with an error."
    try:
        lab = TcLab(board.port, board.patience)
        if not lab.switch_off():
            raise PidlabError("The board does not confirm its orders.")
        _tell(value=0)
        _serve(lab, board)
        reason = ""
    except PidlabError as error:
        reason = str(error)
    finally:
        _on_signals(signal.SIG_IGN)
        if lab:
            unsure = "The heaters may still be on: unplug their power supply."
            reason += " The heaters are off." if lab.switch_off() else f" {unsure}"
            lab.close()
        _tell(end=reason.strip())


def _serve(lab: TcLab, board: Board) -> None:
    requests: queue.Queue[str] = queue.Queue()
    threading.Thread(target=_listen, args=[requests], daemon=True).start()
    begun, power = time.monotonic(), 0.0
    risen_at, risen_to = begun, 0.0
    while True:
        try:
            request = requests.get(timeout=board.silence)
        except queue.Empty:
            raise PidlabError("The lesson fell silent.") from None
        if not request:
            return
        if request != "read":
            lab.heat(power := float(request))
            _tell(value=power)
            continue
        temperature, now = lab.temperature(), time.monotonic()
        if temperature > board.hottest:
            raise PidlabError(f"The board passed its limit of {board.hottest:g} °C.")
        if now - begun > board.longest:
            raise PidlabError(f"The run reached its limit of {board.longest / 60:g} minutes.")
        if power < _FULL_POWER or temperature > risen_to + _LEAST_RISE:
            risen_at, risen_to = now, temperature
        elif now - risen_at > board.stalled:
            raise PidlabError("Full power does not warm the sensor. Is the power supply in?")
        _tell(value=temperature)


def _listen(requests: "queue.Queue[str]") -> None:
    """Not by sys.stdin, whose lock this thread would still hold when Python ends."""
    with open(0, "rb", buffering=0, closefd=False) as lines:
        for line in lines:
            requests.put(line.decode().strip())
    requests.put("")


def _tell(**news: object) -> None:
    with suppress(OSError), open(1, "wb", buffering=0, closefd=False) as out:
        out.write(f"{json.dumps(news)}\n".encode())


def _interrupted(*_: object) -> None:
    raise PidlabError("The computer stopped the run.")


def _on_signals(handler: Any) -> None:
    for name in ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK"):
        if hasattr(signal, name):
            signal.signal(getattr(signal, name), handler)


if __name__ == "__main__":
    _on_signals(_interrupted)
    keep(Board(**json.loads(sys.argv[1])))
