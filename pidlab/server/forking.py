"""The server's side of `nursery`: kernels that are forked in place of being launched."""

import json
import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path
from typing import Any

import psutil
from jupyter_client.provisioning.local_provisioner import LocalProvisioner

COMMAND = [sys.executable, "-P", "-m", "pidlab.server.nursery"]


class Nursery:
    def __init__(self) -> None:
        self._process = subprocess.Popen(
            COMMAND,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            text=True,
            start_new_session=True,  # Ctrl-C is for the server, which ends the kernels in order
        )

    def wait_until_ready(self) -> None:
        assert self._process.stdout
        self._process.stdout.readline()

    def fork(self, arguments: list[str], environment: dict[str, str], folder: str) -> int | None:
        """The new kernel's process id, or None if the nursery has died."""
        assert self._process.stdin
        assert self._process.stdout
        request = {"arguments": arguments, "environment": environment, "folder": folder}
        with suppress(OSError, ValueError):
            print(json.dumps(request), file=self._process.stdin, flush=True)
            return int(self._process.stdout.readline())
        return None


class _Forked:
    """As much of Popen as a provisioner uses, for a process that is not our child."""

    stdin = stdout = stderr = None

    def __init__(self, pid: int) -> None:
        self.pid, self._process = pid, psutil.Process(pid)

    def poll(self) -> int | None:
        with suppress(psutil.Error):
            if self._process.is_running() and self._process.status() != psutil.STATUS_ZOMBIE:
                return None
        return 0

    wait = poll

    def send_signal(self, number: int) -> None:
        with suppress(psutil.NoSuchProcess):
            self._process.send_signal(number)


class Forker(LocalProvisioner):
    nursery: Nursery

    async def launch_kernel(self, cmd: list[str], **options: Any) -> Any:
        folder = str(options.get("cwd") or Path.cwd())
        environment = dict(options.get("env") or os.environ)
        if not (pid := self.nursery.fork(cmd[len(COMMAND) :], environment, folder)):
            return await super().launch_kernel(cmd, **options)
        self.process, self.pid = _Forked(pid), pid  # type: ignore[assignment]
        return self.connection_info
