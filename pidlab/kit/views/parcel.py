"""All the changes of one redraw as one message, so that the browser paints them in one frame.

Sent one by one, the first would start a frame that keeps the others waiting.
"""

import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

import ipywidgets as widgets

from pidlab.insides import divert_messages

W = TypeVar("W", bound=widgets.Widget)
Send = Callable[[dict[str, Any], list[Any]], None]


class _Open(threading.local):
    """Not a context variable, which work that is scheduled for later would inherit."""

    contents: list[tuple[str, Any, list[Any]]] | None = None


_open = _Open()


def parcelled(widget: W) -> W:
    """While a parcel is open, the changes of `widget` go into it."""
    name = widget.model_id

    def pack(data: Any, buffers: list[Any]) -> bool:
        if _open.contents is not None:
            _open.contents.append((name, data, buffers))
        return _open.contents is not None

    divert_messages(widget, pack)
    return widget


@contextmanager
def parcel(send: Send | None) -> Iterator[None]:
    """Without `send`, nobody is there to unpack it, and the changes go as usual."""
    if not send or _open.contents is not None:
        yield
        return
    contents: list[tuple[str, Any, list[Any]]] = []
    _open.contents = contents
    try:
        yield
    finally:
        _open.contents = None
        if contents:
            listed = [(name, data, len(buffers)) for name, data, buffers in contents]
            send({"parcel": listed}, [each for *_, buffers in contents for each in buffers])
