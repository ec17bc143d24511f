"""A page's kernel, which passes the widgets' messages to and from bridge.js."""

import json
import os
from collections.abc import Callable, Sequence
from typing import Any

import comm
from comm.base_comm import BaseComm

from pidlab.insides import send_widgets_through
from pidlab.server.request import request_variables
from pidlab.site.browser.widgets import import_lightly

Post = Callable[[str, list[bytes]], None]


class _Kernel:
    def __init__(self, post: Post) -> None:
        self._post = post
        self._parent: dict[str, Any] = {}  # the message that is being answered

    def publish(
        self, kind: str, content: object, metadata: object = None, buffers: Sequence[Any] = ()
    ) -> None:
        message = {"kind": kind, "content": content, "metadata": metadata, "parent": self._parent}
        self._post(json.dumps(message, default=_plain), [bytes(each) for each in buffers])

    def hear(self, text: str, buffers: Sequence[bytes]) -> None:
        message = json.loads(text) | {"buffers": [memoryview(each) for each in buffers]}
        self._parent = message["header"]
        try:
            getattr(comm.get_comm_manager(), self._parent["msg_type"])(None, None, message)
        finally:  # a slider sends its next value only after this
            self.publish("status", {"execution_state": "idle"})


class _Comm(BaseComm):
    kernel: _Kernel

    def publish_msg(
        self,
        msg_type: str,
        data: Any = None,
        metadata: Any = None,
        buffers: Any = None,
        **keys: Any,
    ) -> None:
        content = {"data": data or {}, "comm_id": self.comm_id, **keys}
        self.kernel.publish(msg_type, content, metadata, buffers or ())


def _plain(thing: Any) -> object:
    """For what JSON does not know: NumPy's numbers and arrays, and sets."""
    return thing.tolist() if hasattr(thing, "tolist") else list(thing)


def start(address: str, page: str, post: Post) -> Callable[[str, Sequence[bytes]], None]:
    """Run the first cell of the file `page`. Return what takes the browser's messages."""
    os.environ.update(request_variables(address, page))
    _Comm.kernel = _Kernel(post)
    send_widgets_through(_Comm)
    import_lightly()
    from pidlab.server.deferred import open_lesson

    open_lesson()
    return _Comm.kernel.hear
