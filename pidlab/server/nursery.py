"""A process that has imported all that a lesson needs, and forks a kernel for each request.

The kernels start at once, and share its memory. It must hold one thread, and no widget. It ends
when the server does, however that ends, and its kernels follow it.
"""

import gc
import json
import os
import signal
import sys
from importlib import import_module
from typing import Any

from pidlab.insides import do_without_debugger

_PRELOADED = (
    "ipykernel.kernelapp",
    "ipykernel.debugger",
    "IPython.core.magics",
    "IPython.extensions.storemagic",
    "pidlab.panels",
    "pidlab.server.deferred",
    "scipy.linalg",
    "scipy.optimize",
)


def run_kernel(arguments: list[str]) -> None:
    from ipykernel.kernelapp import IPKernelApp

    IPKernelApp.launch_instance(arguments)


def _next_kernel() -> dict[str, Any] | None:
    """Return only in a new kernel, with its request; or with None when the server has gone."""
    with os.fdopen(os.dup(0)) as requests, os.fdopen(os.dup(1), "w", buffering=1) as replies:
        os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
        os.dup2(2, 1)
        for name in _PRELOADED:
            import_module(name)
        import_module("pidlab.exercises.registry").defined()
        gc.freeze()  # or each kernel's first collection would copy every page
        signal.signal(signal.SIGCHLD, signal.SIG_IGN)
        print("ready", file=replies)
        for line in requests:
            if not (kernel := os.fork()):
                return dict(json.loads(line))
            print(kernel, file=replies)
    return None


def _become_kernel(request: dict[str, Any], nursery: int) -> None:
    os.setsid()
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    os.environ.clear()
    os.environ.update(request["environment"])
    os.chdir(request["folder"])
    import_module("numpy.random").seed()
    # ipykernel has read its parent's id from the environment already, at import.
    run_kernel([*request["arguments"], f"--IPKernelApp.parent_handle={nursery}"])


if __name__ == "__main__":
    do_without_debugger()  # no page can use it, and its import costs time and memory
    own_id = os.getpid()
    if sys.argv[1:]:  # where there is no forking, each kernel starts from nothing
        run_kernel(sys.argv[1:])
    elif found := _next_kernel():
        _become_kernel(found, own_id)
