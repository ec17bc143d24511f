"""How long work tells whoever waits for it how far it has come, and learns that nobody does."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar

Listener = Callable[[float | None], None]
_listener: ContextVar[Listener | None] = ContextVar("listener", default=None)
waits_with: ContextVar[Callable[[], None] | None] = ContextVar("waits_with", default=None)


def checkpoint(share: float | None = None) -> None:
    """The listener may raise, and so end the work."""
    if listener := _listener.get():
        listener(share)
    give_way()


@contextmanager
def listening(listener: Listener) -> Iterator[None]:
    token = _listener.set(listener)
    try:
        yield
    finally:
        _listener.reset(token)


def give_way() -> None:
    """Where there are no threads, let the page have its turn. This never raises a PidlabError."""
    if wait := waits_with.get():
        wait()
