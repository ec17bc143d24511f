"""The TCLab's serial protocol: one command and one reply a line."""

import math
import time
from collections.abc import Callable
from contextlib import suppress

import serial

from pidlab.support.errors import PidlabError

_RATES = 115_200, 9_600  # the second is that of old firmware
_TRIES = 3
_GREETINGS = 4  # an Uno restarts when its port opens, and is deaf for about two seconds
_LONGEST_REPLY = 200
_PLAUSIBLE = 0.0, 150.0  # °C
_FASTEST = 5.0  # °C in a second


class TcLab:
    """`patience` is how long a reply may take, in seconds."""

    def __init__(self, port: str, patience: float) -> None:
        self._last: tuple[float, float] | None = None  # the time and the temperature
        try:
            self._line = serial.Serial(
                port, _RATES[0], timeout=patience, write_timeout=patience, exclusive=True
            )
        except (OSError, ValueError):
            raise PidlabError(
                f"{port} cannot be opened. Check the cable, that you may use the port, and that "
                "no other run or program has it."
            ) from None
        for rate in _RATES:
            self._line.baudrate = rate
            if any("tclab" in self._ask("VER").lower() for _ in range(_GREETINGS)):
                return
        self._line.close()
        raise PidlabError(f"Whatever is on {port} does not answer as a TCLab does.")

    def temperature(self) -> float:
        def is_plausible(value: float) -> bool:
            then, before = self._last or (0.0, value)
            reach = _FASTEST * max(time.monotonic() - then, 1)
            return _PLAUSIBLE[0] < value < _PLAUSIBLE[1] and abs(value - before) <= reach

        found = self._number("T1", is_plausible)
        self._last = time.monotonic(), found
        return found

    def heat(self, power: float, heater: int = 1) -> None:
        if not 0 <= power <= 100:  # the firmware takes "nan" for full power
            raise PidlabError(f"The heater takes 0 to 100 %, not {power}.")
        power = round(power, 2)
        # Firmware up to 1.3.0 drops the decimals.
        self._number(
            f"Q{heater} {power:.2f}", lambda echo: abs(echo - power) < 0.02 or echo == int(power)
        )

    def switch_off(self) -> bool:
        """Whether the board confirmed that both heaters are off."""
        with suppress(PidlabError, OSError):
            self._ask("X")
            self.heat(0, heater=1)
            self.heat(0, heater=2)
            return True
        return False

    def close(self) -> None:
        self._line.close()

    def _number(self, command: str, is_sensible: Callable[[float], bool]) -> float:
        for _ in range(_TRIES):
            reply = self._ask(command)
            with suppress(ValueError):
                if math.isfinite(value := float(reply)) and is_sensible(value):
                    return value
        if not reply:
            raise PidlabError("The board has stopped answering.")
        raise PidlabError(f"The board's replies make no sense: {reply[:30]!r} to {command}.")

    def _ask(self, command: str) -> str:
        """A reply that is late, or cut short, is none."""
        try:
            self._line.read(self._line.in_waiting)
            self._line.write(f"{command}\r\n".encode())
            reply = self._line.read_until(b"\n", _LONGEST_REPLY)
        except OSError:
            raise PidlabError("The connection to the board is lost. Is its cable out?") from None
        return str(reply.decode("ascii", "replace").strip()) if reply.endswith(b"\n") else ""
