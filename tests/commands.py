"""Run the `pidlab` command as a user would, with its Jupyter folders out of the way."""

import os
import re
import signal
import socket
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path

import psutil


def eventually(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "timed out"
        time.sleep(0.1)
    return result


def is_alive(process):
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


@dataclass
class Server:
    process: subprocess.Popen
    folder: Path
    address: str = ""
    is_site: bool = False

    def page(self, name):
        if self.is_site:
            return f"{self.address}{name.rpartition('.')[0]}.html"
        return f"{self.address}voila/render/{name}"

    @property
    def output(self):
        return (self.folder / "output.txt").read_text(encoding="utf-8")

    @property
    def kernel_processes(self):
        """Those of `pidlab serve` are children of its nursery, if it has one."""
        found = []
        for child in psutil.Process(self.process.pid).children():
            with suppress(psutil.NoSuchProcess):
                is_nursery = child.cmdline()[-1:] == ["pidlab.server.nursery"]
                found += child.children() if is_nursery else [child]
        return found

    @property
    def processes(self):
        server = psutil.Process(self.process.pid)
        return [server, *server.children(recursive=True)]

    @property
    def kernels(self):
        """The kernels that are running, by their connection files."""
        return {path.stem.removeprefix("kernel-") for path in self.folder.glob("voila_*/kernel-*")}

    def is_up(self):
        """Take the address from the output, and try it: Jupyter prints it before it listens."""
        assert self.process.poll() is None, self.output
        if not (found := re.search(r"http://127\.0\.0\.1:(\d+)/\S*", self.output)):
            return False
        self.address = found[0]
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", int(found[1]))) == 0


@contextmanager
def running(folder, *arguments, program=(sys.executable, "-m", "pidlab"), **environment):
    for name in ("TMPDIR", "JUPYTER_DATA_DIR", "JUPYTER_CONFIG_DIR", "JUPYTER_RUNTIME_DIR"):
        environment.setdefault(name, str(folder))
    environment.setdefault("PIDLAB_PROGRESS", str(folder / "progress"))
    with (folder / "output.txt").open("w") as output:
        process = subprocess.Popen(
            [*program, *arguments],
            stdout=output,
            stderr=subprocess.STDOUT,
            stdin=subprocess.DEVNULL,
            cwd=folder,
            env={**os.environ, **environment},
        )
    server = Server(process, folder)
    try:
        eventually(server.is_up)
        yield server
    finally:
        process.send_signal(signal.SIGTERM)
        try:
            process.wait(30)
        finally:
            process.kill()


def build_site(folder, *options):
    command = sys.executable, "-m", "pidlab", "site", str(folder), *map(str, options)
    done = subprocess.run(command, capture_output=True, text=True, cwd=folder.parent)
    assert done.returncode == 0, done.stderr
    return done.stdout


@contextmanager
def hosting(folder, path="", port=0):
    """A plain file server, with the site that lies under `path` as its address."""
    program = sys.executable, "-u", "-m", "http.server", "--bind", "127.0.0.1"
    with running(folder, str(port), program=program) as server:
        server.address, server.is_site = f"{server.address.rstrip(')')}{path}", True
        yield server
