"""The one way in which a file gets to the reader. `scripts/download.js` is the other half."""

import ipywidgets as widgets


def send_file(messenger: widgets.Widget, name: str, contents: bytes) -> None:
    """The script of `messenger` must call `receiveFiles`."""
    messenger.send({"file": name}, [contents])
