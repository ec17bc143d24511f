"""Slow work, between the kernel's messages, so that the sliders stay alive."""

import asyncio
import math
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable, Iterable
from typing import TypeVar

from pidlab.support.jobs import SlowWork, new_job

T = TypeVar("T")
Item = TypeVar("Item")

_SLICE = 0.015  # seconds
_PAUSE = 0.002
_PATIENCE = 0.25
_KEPT = 32


class Background:
    """A panel's `background`. Outside a kernel there is no later, so all work is done at once."""

    def __init__(
        self,
        guard: Callable[[Callable[[], None]], None],
        progress: Callable[[float | None], None],
        redraw: Callable[[], None],
    ) -> None:
        self._guard, self._progress, self._redraw = guard, progress, redraw
        self._done: OrderedDict[Hashable, SlowWork] = OrderedDict()
        self._jobs: dict[Hashable, SlowWork] = {}
        self._asked: dict[Hashable, SlowWork] = {}  # by the present redraw
        self._wanted: list[SlowWork] = []  # by the last one
        self._scheduled = self._paused = self._owes_redraw = False
        self._not_before = 0.0

    @property
    def busy(self) -> bool:
        """Whether a redraw is still to come."""
        return bool(self._jobs) or self._owes_redraw

    def each(
        self, key: Hashable, function: Callable[[Item], T], items: Iterable[Item]
    ) -> list[T] | None:
        """Return `function` of each of the `items`, or None while they are on their way.

        The panel is redrawn when they arrive. `key` must name all that they depend on. Work that
        a redraw does not ask for again is abandoned.
        """
        job = (
            self._done.get(key) or self._jobs.get(key) or self._begin(key, new_job(function, items))
        )
        self._asked[key] = job
        if key not in self._done:
            return None
        self._done.move_to_end(key)
        return job.outcome()

    def result(self, key: Hashable, work: Callable[[], T]) -> T | None:
        """The same under `key` for one piece of `work`."""
        found = self.each(key, lambda _: work(), [None])
        return found[0] if found else None

    def start(self, work: Callable[[], T], then: Callable[[Callable[[], T]], None]) -> None:
        """Do `work` outside any redraw. `then` gets a function that returns it, or raises."""
        job = new_job(lambda _: work(), [None])
        job.then = lambda: then(lambda: job.outcome()[0])
        self._begin(job, job)

    def sliders_rest(self) -> bool:
        """Whether no knob has just moved. If one has, the panel is redrawn when they rest."""
        if time.perf_counter() >= self._not_before or not self._schedule():
            return True
        self._owes_redraw = True
        return False

    def forget(self) -> None:
        """Drop every result, and all work."""
        self._done.clear()
        self._abandon(list(self._jobs))

    def hold_off(self) -> None:
        """Start nothing for a moment: it would slow the slider that is still moving."""
        self._not_before = time.perf_counter() + _PATIENCE

    def pause(self, paused: bool) -> None:
        """Start nothing while `paused`."""
        self._paused = paused
        self.hold_off()  # the browser has the panel still to draw
        if self.busy:
            self._schedule()

    def drop_unwanted(self) -> None:
        """After a redraw, abandon the work that it did not ask for."""
        self._abandon([k for k, job in self._jobs.items() if k not in self._asked and not job.then])
        self._wanted, self._asked = list(self._asked.values()), {}
        while len(self._done) > _KEPT + len(self._wanted):
            self._done.popitem(last=False)
        self._show_progress()

    def _begin(self, key: Hashable, job: SlowWork) -> SlowWork:
        self._jobs[key] = job
        if not self._schedule():
            try:
                while not job.is_done:
                    job.run_one()
            finally:
                del self._jobs[key]
            self._finish(key, job)
            if job.then:
                self._redraw()
        self._show_progress()
        return job

    def _finish(self, key: Hashable, job: SlowWork) -> None:
        if job.then:
            job.then()
        else:
            self._done[key] = job

    def _abandon(self, keys: Iterable[Hashable]) -> None:
        for key in keys:
            self._jobs.pop(key).cancel()

    def _schedule(self) -> bool:
        try:
            events = asyncio.get_running_loop()
        except RuntimeError:
            return False
        if not self._scheduled:
            events.call_later(_PAUSE, self._guard, self._work)
            self._scheduled = True
        return True

    def _work(self) -> None:
        self._scheduled = False
        if self._paused or not self.busy:
            return
        self._schedule()
        if time.perf_counter() < self._not_before:
            return
        if self._owes_redraw:
            self._owes_redraw = False
            self._redraw()
            return
        key, job = next(iter(self._jobs.items()))
        try:
            job.advance(time.perf_counter() + _SLICE)
        except Exception:
            self._abandon(list(self._jobs))
            raise
        finally:
            self._show_progress()
        if job.is_done:
            del self._jobs[key]
            self._finish(key, job)
            self._redraw()

    def _show_progress(self) -> None:
        """Work that is one piece has a share only if it tells one."""
        done = sum(len(job.results) for job in self._wanted)
        count = sum(len(job.items) for job in self._wanted)
        told = [job.share_of_item for job in self._jobs.values() if len(job.items) == 1]
        share = done / count if count > 1 and done < count else math.nan
        if told and not math.isnan(told[0]):
            share = told[0]
        self._progress(share if self._jobs else None)
