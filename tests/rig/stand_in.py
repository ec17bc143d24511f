"""A TCLab of our own, on a pseudo-terminal. Like the real one, it has no failsafe."""

import os
import select
import threading
import time
import tty
from contextlib import suppress


class StandIn:
    """`spoil` gets each command and its reply, and returns the bytes to send in its place."""

    def __init__(self):
        self._master, self._slave = os.openpty()
        tty.setraw(self._slave)
        self.port = os.ttyname(self._slave)
        self.commands, self.power, self.temperature = [], {"Q1": 0.0, "Q2": 0.0}, 21.0
        self.spoil = lambda command, reply: reply
        self._is_plugged = True
        self._thread = threading.Thread(target=self._serve, daemon=True)
        self._thread.start()

    @property
    def is_heating(self):
        return any(self.power.values())

    def unplug(self):
        self._is_plugged = False
        self._thread.join()

    def _serve(self):
        heard = b""
        while self._is_plugged:
            if select.select([self._master], [], [], 0.02)[0]:
                *lines, heard = (heard + os.read(self._master, 999)).split(b"\n")
                for line in lines:
                    self.commands.append(command := line.decode().strip())
                    reply = self.spoil(command, f"{self._obey(*command.split())}\r\n".encode())
                    with suppress(OSError):
                        os.write(self._master, reply)
        os.close(self._master)
        os.close(self._slave)

    def _obey(self, word, value="0"):
        if word in self.power:
            self.power[word] = 100.0 if value == "nan" else min(max(float(value), 0), 100)
            return f"{self.power[word]:.3f}"
        if word == "X":
            self.power = dict.fromkeys(self.power, 0.0)
        known = {"VER": "TCLab Firmware 2.0.1 stand-in", "T1": f"{self.temperature:.3f}"}
        return known.get(word, "Stop")


def late(seconds):
    def spoil(command, reply):
        time.sleep(seconds)
        return reply

    return spoil
