"""One piece of a panel's slow work, which gets on a slice of time at a time."""

import asyncio
import math
import time
from collections.abc import Callable, Iterable
from concurrent.futures import Future, ThreadPoolExecutor, wait
from functools import cache
from typing import Any

import numpy as np

from pidlab.support.errors import PidlabError
from pidlab.support.page import IN_BROWSER
from pidlab.support.progress import listening, waits_with


class SlowWork:
    """A `function` of each of the `items`."""

    def __init__(self, function: Callable[[Any], Any], items: Iterable[Any]) -> None:
        self._function, self.items = function, list(items)
        self.results: list[Any] = []
        self.refusal: PidlabError | None = None
        self.then: Callable[[], None] | None = None
        self.share_of_item = math.nan
        self._running: Future[None] | asyncio.Future[None] | None = None
        self._is_cancelled = False

    @property
    def is_done(self) -> bool:
        return not self._running and not self._has_more

    @property
    def _has_more(self) -> bool:
        return not self.refusal and len(self.results) < len(self.items)

    def advance(self, until: float) -> None:
        raise NotImplementedError

    def run_one(self) -> None:
        try:
            with np.errstate(all="ignore"), listening(self._hear):
                self.results.append(self._function(self.items[len(self.results)]))
        except PidlabError as refusal:
            self.refusal = refusal

    def _hear(self, share: float | None) -> None:
        if self._is_cancelled:
            raise PidlabError("Nobody waits for this any more.")
        self.share_of_item = math.nan if share is None else min(share, 1.0)

    def cancel(self) -> None:
        self._is_cancelled = True

    def outcome(self) -> list[Any]:
        if self.refusal:
            raise self.refusal.with_traceback(None)
        return self.results


class _InThread(SlowWork):
    """The kernel waits a moment for each item.

    So a quick item never contends with a slider for the interpreter, and a long one goes on while
    messages are answered.
    """

    _running: Future[None] | None

    def advance(self, until: float) -> None:
        while not self.is_done and (patience := until - time.perf_counter()) > 0:
            self._running = self._running or _threads().submit(self.run_one)
            if wait([self._running], patience).done:
                finished, self._running = self._running, None
                finished.result()

    def cancel(self) -> None:
        super().cancel()
        if self._running:
            self._running.cancel()


@cache
def _threads() -> ThreadPoolExecutor:
    return ThreadPoolExecutor(3)  # an abandoned item runs to its next checkpoint, and blocks none


class _InTurns(SlowWork):
    """A browser has no threads, so the work stops by itself when its slice is over.

    It can stop inside an item only if the browser can suspend WebAssembly (JSPI).
    """

    _running: asyncio.Future[None] | None
    _turn: asyncio.Future[None] | None = None

    def advance(self, until: float) -> None:
        self._until = until
        self._running = self._running or asyncio.ensure_future(self._run())
        if self._running.done():
            finished, self._running = self._running, None
            finished.result()
        elif self._turn and not self._turn.done():
            self._turn.set_result(None)

    def cancel(self) -> None:
        super().cancel()
        if self._turn:
            self._turn.cancel()

    async def _run(self) -> None:
        from pyodide.ffi import can_run_sync, run_sync

        def wait_if_late() -> None:
            if turn := self._next_turn():
                run_sync(turn)

        waits_with.set(wait_if_late if can_run_sync() else None)
        while self._has_more and not self._is_cancelled:
            self.run_one()
            if self._has_more and (turn := self._next_turn()):
                await turn

    def _next_turn(self) -> asyncio.Future[None] | None:
        if time.perf_counter() < self._until:
            return None
        self._turn = asyncio.get_running_loop().create_future()
        return self._turn


new_job: Callable[[Callable[[Any], Any], Iterable[Any]], SlowWork] = (
    _InTurns if IN_BROWSER else _InThread
)
