"""Take a file from the browser, in pieces small enough for any server on the way."""

from collections.abc import Callable, Sequence
from typing import Any

import anywidget
import traitlets

from pidlab.kit.views.basics import script, shared_layout


class Upload(anywidget.AnyWidget):
    """A button with a `label` that takes a file of up to `limit` bytes.

    `chosen` gets its name and contents. With `paste`, a box under those words takes text as well.
    """

    _esm = script("upload")
    description = traitlets.Unicode().tag(sync=True)
    paste = traitlets.Unicode().tag(sync=True)
    limit = traitlets.Int().tag(sync=True)

    def __init__(
        self, label: str, limit: int, chosen: Callable[[str, bytes], None], paste: str = ""
    ) -> None:
        super().__init__(description=label, limit=limit, paste=paste, layout=shared_layout())
        self.add_class("pidlab-upload")
        self._chosen = chosen
        self._file_id, self._contents, self._length = None, bytearray(), 0
        self.on_msg(self._received)

    def _received(self, _: object, piece: dict[str, Any], buffers: Sequence[memoryview]) -> None:
        if piece["id"] != self._file_id:
            self._file_id, self._contents, self._length = piece["id"], bytearray(), 0
        elif piece["at"] < self._length or not piece["size"]:  # our confirmation came late
            self.send({"id": piece["id"], "at": piece["at"]})
            return
        if piece["at"] != self._length or self._length + len(buffers[0]) > self.limit:
            return
        self._contents += buffers[0]
        self._length = len(self._contents)
        self.send({"id": piece["id"], "at": piece["at"]})
        if self._length == piece["size"]:
            contents, self._contents = bytes(self._contents), bytearray()
            self._chosen(str(piece["name"]), contents)
