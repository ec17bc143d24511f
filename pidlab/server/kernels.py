"""The kernels of `pidlab serve`: how many there may be, and when they end."""

import asyncio
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import UTC, datetime
from typing import Any

from jupyter_client.kernelspec import KernelSpec, KernelSpecManager
from jupyter_server.services.kernels.kernelmanager import AsyncMappingKernelManager

from pidlab.server.forking import COMMAND, Forker, Nursery

_ABANDONED_AFTER = 120  # seconds without a page, for a tab that could not say goodbye
_FILES_PER_PAGE, _OWN_FILES = 32, 64


def make_room_for(pages: int) -> int:
    """Raise the limit on open files, which is 256 on macOS. Return how many pages now fit."""
    if sys.platform == "win32":
        return pages
    import resource

    wanted = max(_OWN_FILES + _FILES_PER_PAGE * pages, 4096)
    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if soft == resource.RLIM_INFINITY or soft >= wanted:
        return pages
    allowed = wanted if hard == resource.RLIM_INFINITY else min(wanted, hard)
    with suppress(ValueError, OSError):  # macOS has a lower ceiling than it reports
        resource.setrlimit(resource.RLIMIT_NOFILE, (allowed, hard))
        soft = allowed
    return max(1, min(pages, (soft - _OWN_FILES) // _FILES_PER_PAGE))


class OwnPythonOnly(KernelSpecManager):
    """A "python3" kernel left by another installation would not have pidlab."""

    def _kernel_dirs_default(self) -> list[str]:
        return []

    def get_kernel_spec(self, kernel_name: str) -> KernelSpec:
        spec = super().get_kernel_spec(kernel_name)
        spec.argv = [*COMMAND, "-f", "{connection_file}"]
        return spec


class Kernels(AsyncMappingKernelManager):
    nursery: Nursery | None = None

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._opening: dict[object, str | None] = {}  # pages under way, and their kernels so far
        self._ending: set[str] = set()

    @property
    def in_use(self) -> int:
        """A page counts from its request, and no longer once it has said goodbye."""
        running = set(self.list_kernel_ids()) - self._ending
        return len(running - set(self._opening.values())) + len(self._opening)

    @contextmanager
    def opening(self) -> Iterator[None]:
        task = asyncio.current_task()
        self._opening[task] = None
        try:
            yield
        finally:
            del self._opening[task]

    async def start_kernel(self, **options: Any) -> str:  # type: ignore[override]
        kernel = self._opening[asyncio.current_task()] = self.new_kernel_id()
        # A class would queue for IPython's one history file.
        options["extra_arguments"] += ["--HistoryManager.enabled=False"]
        return await super().start_kernel(kernel_id=kernel, **options)

    def pre_start_kernel(self, kernel_name: str | None, kwargs: Any) -> Any:
        manager, name, kernel = super().pre_start_kernel(kernel_name, kwargs)
        if self.nursery:
            forker = Forker(kernel_id=kernel, kernel_spec=manager.kernel_spec, parent=manager)
            forker.nursery, manager.provisioner = self.nursery, forker
        return manager, name, kernel

    def start_watching_activity(self, kernel_id: str) -> None:
        """Jupyter would read every message of a kernel twice. Its page's own are sign enough."""
        kernel: Any = self.get_kernel(kernel_id)
        kernel.reason, kernel.execution_state = "", "idle"
        self.note_activity(kernel_id)

    def note_activity(self, kernel_id: str) -> None:
        if kernel_id in self:
            kernel: Any = self.get_kernel(kernel_id)
            kernel.last_activity = datetime.now(UTC)

    async def shutdown_kernel(  # type: ignore[override]
        self, kernel_id: str, now: bool = False, restart: bool = False
    ) -> None:
        """Always by killing it: answers are saved as they are given, and a board has its keeper.

        When ipykernel is interrupted or asked to end, its threads race, and print tracebacks.
        """
        if kernel_id not in self._ending:
            self._ending.add(kernel_id)
            try:
                kernel: Any = self.get_kernel(kernel_id)
                await kernel.provisioner.kill()  # Jupyter would interrupt it first
                await super().shutdown_kernel(kernel_id, now=True)
            finally:
                self._ending.remove(kernel_id)

    async def end_all(self) -> None:
        """Also wait for the kernels that are still starting, or ending already."""
        while self._opening or self.list_kernel_ids():
            started = set(self.list_kernel_ids()) - set(self._opening.values())
            await asyncio.gather(asyncio.sleep(0.05), *map(self.shutdown_kernel, started))

    async def cull_kernel_if_idle(self, kernel_id: str) -> None:
        if kernel_id not in self or kernel_id in self._opening.values():
            return
        kernel: Any = self.get_kernel(kernel_id)
        limit = self.cull_idle_timeout
        if not self.kernel_model(kernel_id)["connections"]:
            limit = min(limit, _ABANDONED_AFTER)
        quiet = (datetime.now(UTC) - kernel.last_activity).total_seconds()
        if quiet > limit or not await kernel.is_alive():
            await self.shutdown_kernel(kernel_id)
